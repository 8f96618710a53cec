/* All that is worked out once about an emitter. It never changes afterwards, so threads share it. */
#pragma once

#include "sim/birth/shapes.h"
#include "sim/motion/collisions.h"
#include "sim/motion/forces.h"

typedef struct {
    const Scene *scene;
    const Emitter *emitter;
    Timeline timeline;
    uint64_t key; /* of the seed and the emitter's name */
    StoreLayout layout;
    ShapePlan shape;
    ForcePlans forces;
    ForcePlans kicks; /* in order of time */
    Surfaces surfaces;
    bool is_transformed; /* its `transform` does something */
    bool carried;        /* flows, steering or a path add to a particle's own velocity */
    unsigned triggers;   /* a bit for each Trigger that some sub-emitter waits for */
} EmitterPlan;

/* The columns that its look needs. A plan adds those of its motion. */
StoreLayout emitter_layout(const Scene *scene, const Emitter *emitter);

/* One for each of the scene's emitters. With `keeps_launches` all of them store each particle's Launch, and otherwise
 * only those whose settings need it. */
const EmitterPlan *plans_create(Arena *arena, const Scene *scene, const struct GasRun *gas, bool keeps_launches);

static inline bool plan_has_trigger(const EmitterPlan *plan, Trigger trigger)
{
    return (plan->triggers & 1U << trigger) != 0;
}
