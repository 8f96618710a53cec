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
    bool carried;        /* a particle's whole velocity is more than its own */
    unsigned triggers;   /* a bit for each Trigger that some sub-emitter waits for */
} EmitterPlan;

/* One for each of the scene's emitters. Without `keeps_launches`, only those whose keys need them keep them. */
const EmitterPlan *plans_create(Arena *arena, const Scene *scene, const struct GasRun *gas, bool keeps_launches);

static inline bool plan_has_trigger(const EmitterPlan *plan, Trigger trigger)
{
    return (plan->triggers & 1U << trigger) != 0;
}
