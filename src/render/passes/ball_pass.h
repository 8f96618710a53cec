/* Rows of the plan that draw an emitter's sprites as the normals of balls, each over those before it. */
#pragma once

#include "render/passes/particle_pass.h"

/* Free the feed even on failure. */
bool ball_pass_connect(Feed *feed, RenderContext *context, Error *error);

/* `particles` lends its styles, and its room for sorting. */
bool ball_pass_run(const Feed *feed, ParticlePass *particles, const PlanPass *pass, const Frame *frame, Error *error);
