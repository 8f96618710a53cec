#include "sim/emitter_plan.h"

#include "base/random.h"

static ForcePlans sorted_kicks(Arena *arena, ForcePlans forces)
{
    ForcePlan *kicks = arena_allocate(arena, forces.count, sizeof *kicks);
    size_t count = 0;

    for (size_t i = 0; i < forces.count; i++) {
        if (forces.items[i].force->type != FORCE_KICK)
            continue;

        size_t place = count++;
        for (; place > 0 && kicks[place - 1].force->at > forces.items[i].force->at; place--)
            kicks[place] = kicks[place - 1];
        kicks[place] = forces.items[i];
    }
    return (ForcePlans){kicks, count};
}

StoreLayout emitter_layout(const Scene *scene, const Emitter *emitter)
{
    StoreLayout layout = {.launches = emitter->stateless || shader_may_read_launches(&emitter->shader) ||
                                      emitter->align == ALIGN_LAUNCH,
                          .history_length = trail_history_length(emitter)};

    FOR_EACH (const Emitter, parent, &scene->emitters)
        FOR_EACH (const SubEmitter, sub, &parent->sub_emitters)
            layout.tints |= sub->inherit.color && &scene->emitters.items[sub->target] == emitter;
    return layout;
}

static EmitterPlan plan_create(Arena *arena, const Scene *scene, const Emitter *emitter, Timeline timeline,
                               const struct GasRun *gas)
{
    EmitterPlan plan = {
        .scene = scene,
        .emitter = emitter,
        .timeline = timeline,
        .key = random_key_for_name((uint64_t)scene->seed, emitter->name),
        .shape = shape_plan_create(arena, emitter),
        .surfaces = surfaces_create(arena, emitter),
        .is_transformed = !transform_is_identity(&emitter->transform),
        .carried = forces_carry(emitter) || IS_PRESENT(&emitter->path),
    };

    plan.forces = force_plans_create(arena, emitter, &timeline, plan.key, gas);
    plan.kicks = sorted_kicks(arena, plan.forces);
    plan.layout = emitter_layout(scene, emitter);
    plan.layout.contacts = plan.surfaces.count > 0;
    FOR_EACH (const SubEmitter, sub, &emitter->sub_emitters)
        plan.triggers |= 1U << sub->when;
    return plan;
}

const EmitterPlan *plans_create(Arena *arena, const Scene *scene, const struct GasRun *gas, bool keeps_launches)
{
    EmitterPlan *plans = arena_allocate(arena, scene->emitters.count, sizeof *plans);
    Timeline timeline = timeline_of(scene);

    for (size_t i = 0; i < scene->emitters.count; i++) {
        plans[i] = plan_create(arena, scene, &scene->emitters.items[i], timeline, gas);
        plans[i].layout.launches |= keeps_launches;
    }
    return plans;
}
