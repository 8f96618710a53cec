/* Rows of the plan that draw particles: the BatchSink that hands draw/'s batches to GL. The same sprites
 * can also be drawn as the normals of balls, for a `shade` pass. */
#pragma once

#include "draw/particle_order.h"
#include "render/fast/cutouts.h"

typedef struct {
    BatchSink sink;
    RenderContext *context;
    DrawStyle *styles; /* one for each emitter, as are the next three. An unseen emitter's are zero */
    Layer *layers;
    SpriteTexture *sprites; /* zero too where an emitter shares an earlier one's */
    float *mean_alphas;
    Order order;
    Cutouts *cutouts;

    const PlanPass *pass;      /* the row in hand */
    Frame frame;               /* at the size of its target */
    const BoundProgram *bound; /* of the batch in hand */
    size_t unflushed;          /* points and triangles since the driver was last set going */
    size_t queued;             /* and since it was last waited for */
} ParticlePass;

/* Free it even on failure. */
bool particle_pass_create(ParticlePass *particles, RenderContext *context, Error *error);
void particle_pass_free(ParticlePass *particles);

bool particle_pass_run(ParticlePass *particles, const PlanPass *pass, const Frame *frame, Error *error);

/* `bound` has ball.vert and ball.frag. `particles` lends its styles, and its room for sorting. */
bool ball_pass_run(const BoundProgram *bound, ParticlePass *particles, const PlanPass *pass, const Frame *frame,
                   Error *error);
