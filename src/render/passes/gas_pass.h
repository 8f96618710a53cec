/* Rows of the plan that march through the gas. */
#pragma once

#include "draw/gas/cloud_slices.h"
#include "render/fast/shared_march.h"

/* The gas of the moment in hand. The renderers of maps use that of the colour's. Zero is ready for an update. */
typedef struct {
    Workers *workers; /* may be NULL. It is destroyed with the pass */
    Cloud cloud;
    CloudGlow glow;
    GLuint slices[SLICES_COUNT], fire;
    Extent texture_size; /* of the slices, which only grow */
    MapKind lit_for;     /* what SLICES_LIGHT holds; MAP_COUNT for nothing yet */
    bool is_tight;       /* how SLICES_MATTER was packed */
    SharedMarch shared;
    double missed_share, time; /* as of the last moment */
} GasPass;

/* Also adds the fire's lamps to the lighting, which must be up to date. */
void gas_pass_update(GasPass *gas, const Frame *frame, Lighting *lighting);
void gas_pass_free(GasPass *gas);

/* Warns of what the moments so far have shown to be wrong with the gas's box. */
void gas_pass_warn(const GasPass *gas, const Scene *scene, StringList *warnings);

/* `bound` is from image_pass_connect. */
bool gas_pass_run(GasPass *gas, const BoundProgram *bound, RenderContext *context, const PlanPass *pass,
                  const Frame *frame, Error *error);
