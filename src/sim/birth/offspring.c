#include "sim/birth/offspring.h"

#include "sim/appearance.h"
#include "sim/space.h"

#include <string.h>

enum { EVENT_CHANCE, EVENT_COUNT, EVENT_FIRST_BIRTH };

/* The key depends on the sub-emitter's target and trigger, and not on its place in the list. So adding another leaves
 * its draws alone. */
static uint64_t link_key(const Emitter *emitter, size_t link, uint64_t parent_key)
{
    const SubEmitter *subs = emitter->sub_emitters.items;
    uint64_t counter = DRAW_SUB_EMITTERS + ((uint64_t)subs[link].when << 12);

    for (size_t i = 0; i < link; i++)
        counter += subs[i].target == subs[link].target && subs[i].when == subs[link].when;
    return random_key_for_name(random_bits(parent_key, counter), subs[link].emitter);
}

void events_add(Events *events, const EmitterPlan *plan, const Store *store, size_t row, size_t link, uint64_t number,
                Ticks time, ParticleState state)
{
    const SubEmitter *sub = &plan->emitter->sub_emitters.items[link];
    uint64_t key = random_bits(link_key(plan->emitter, link, store->key[row]), number);
    Event event = {time, row, link, number, key, NO_PARENT};

    if (random_unit(key, EVENT_CHANCE) >= sub->probability)
        return;

    state = space_world_state(plan, time, state);
    if (sub->inherit.position)
        vec3_store(event.origin.position, state.position);
    vec3_store(event.origin.velocity, vec3_scale(state.velocity, sub->inherit.velocity));
    if (sub->inherit.color) {
        Particle parent;

        appearance_of_row(plan->emitter, store, row, time, &parent);
        memcpy(event.origin.tint, parent.color, sizeof event.origin.tint);
    }
    ARRAY_PUSH(events, event);
}

void events_trigger(Events *events, const EmitterPlan *plan, const Store *store, size_t row, Trigger trigger,
                    uint64_t number, Ticks time, ParticleState state)
{
    for (size_t link = 0; link < plan->emitter->sub_emitters.count; link++)
        if (plan->emitter->sub_emitters.items[link].when == trigger)
            events_add(events, plan, store, row, link, number, time, state);
}

static int compare_events(const void *a, const void *b)
{
    const Event *first = a;
    const Event *second = b;

    if (first->time != second->time)
        return first->time < second->time ? -1 : 1;
    if (first->row != second->row)
        return first->row < second->row ? -1 : 1;
    if (first->link != second->link)
        return first->link < second->link ? -1 : 1;
    return (first->number > second->number) - (first->number < second->number);
}

void events_sort(Events *events)
{
    if (events->count > 1)
        qsort(events->items, events->count, sizeof *events->items, compare_events);
}

/* A child in local space is born where its parent is, and inherits the velocity relative to its own axes. */
static Origin local_origin(const Event *event, const SubEmitter *sub, const EmitterPlan *child)
{
    Pose pose = plan_pose(child, event->time);
    Origin origin = event->origin;
    Vec3 place = sub->inherit.position ? pose_own_vector(&pose, vec3_subtract(vec3_load(origin.position), pose.origin))
                                       : (Vec3){0};
    Vec3 velocity = vec3_along(vec3_load(origin.velocity), pose_point_velocity(&pose, place), -sub->inherit.velocity);

    vec3_store(origin.position, place);
    vec3_store(origin.velocity, pose_own_vector(&pose, velocity));
    return origin;
}

bool event_schedule(const Event *event, const SubEmitter *sub, const EmitterPlan *child, Schedule *schedule,
                    size_t room)
{
    uint64_t count = (uint64_t)maths_round(draw_varied(&sub->count, event->key, EVENT_COUNT));
    const Origin origin = plan_is_local(child) ? local_origin(event, sub, child) : event->origin;
    const BirthGroup group = {event->time, count, event->key, EVENT_FIRST_BIRTH, event->number * count, &origin};

    return schedule_add_group(schedule, child, &group, room);
}
