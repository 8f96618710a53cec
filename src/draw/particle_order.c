#include "draw/particle_order.h"

#include <string.h>

enum { DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS };

/* Bits that compare as the floats do. */
static uint32_t sortable(float value)
{
    uint32_t bits = 0;

    value += 0.0F; /* -0 becomes 0 */
    memcpy(&bits, &value, sizeof bits);
    return (bits >> 31) != 0 ? ~bits : bits | 1U << 31;
}

/* Lower is drawn sooner. Sprites face the camera's plane, so their order is by depth, not by distance to the eye. */
static float rank(const Frame *frame, const Particle *particle, SortOrder by)
{
    if (by == SORT_DISTANCE)
        return (float)-view_local(&frame->view, vec3_load(particle->position)).z;
    return by == SORT_NEWEST_FIRST ? particle->age : -particle->age;
}

/* A stable radix sort on the upper 32 bits. An even number of passes leaves the result in `keys`. */
static void sort_keys(uint64_t *keys, uint64_t *spare, size_t count)
{
    for (int shift = 32; shift < 64; shift += DIGIT_BITS) {
        size_t starts[DIGITS + 1] = {0};
        uint64_t *sorted = spare;

        for (size_t i = 0; i < count; i++)
            starts[(keys[i] >> shift) % DIGITS + 1]++;
        for (size_t digit = 0; digit < DIGITS; digit++)
            starts[digit + 1] += starts[digit];
        for (size_t i = 0; i < count; i++)
            sorted[starts[(keys[i] >> shift) % DIGITS]++] = keys[i];
        spare = keys;
        keys = sorted;
    }
}

/* Sorts the particles of the visible emitters from `first` up to `end` together. */
static void order_sort(Order *order, const Frame *frame, size_t first, size_t end, SortOrder by)
{
    ARRAY(uint64_t) origins = {0}; /* the emitter, then the particle, of each key */

    order->keys.count = 0;
    for (size_t emitter = first; emitter < end; emitter++) {
        const ParticleGroup *group = &frame->snapshot->groups[emitter];

        for (size_t i = 0; frame->scene->emitters.items[emitter].visible && i < group->particles.count; i++) {
            ARRAY_PUSH(&order->keys,
                       (uint64_t)sortable(rank(frame, &group->particles.items[i], by)) << 32 | origins.count);
            ARRAY_PUSH(&origins, (uint64_t)emitter << 32 | i);
        }
    }

    size_t count = order->particles.count = order->emitters.count = origins.count;
    ARRAY_RESERVE(&order->spare, count);
    ARRAY_RESERVE(&order->particles, count);
    ARRAY_RESERVE(&order->emitters, count);
    sort_keys(order->keys.items, order->spare.items, count);
    for (size_t i = 0; i < count; i++) {
        uint64_t origin = origins.items[(uint32_t)order->keys.items[i]];

        order->emitters.items[i] = (uint32_t)(origin >> 32);
        order->particles.items[i] = (uint32_t)origin;
    }
    free(origins.items);
}

void order_free(Order *order)
{
    free(order->particles.items);
    free(order->emitters.items);
    free(order->keys.items);
    free(order->spare.items);
}

static bool draw_run(BatchSink *sink, const DrawStyle *style, const Frame *frame, ParticleRun run, Error *error)
{
    return run.count == 0 || style->primitive->draw(sink, style, frame, run, error);
}

static bool draw_in_order(BatchSink *sink, const DrawStyle *styles, const Frame *frame, const Order *order,
                          Error *error)
{
    bool ok = true;

    for (size_t start = 0, stop = 0; ok && start < order->particles.count; start = stop) {
        while (stop < order->particles.count && order->emitters.items[stop] == order->emitters.items[start])
            stop++;
        ok = draw_run(sink, &styles[order->emitters.items[start]], frame,
                      (ParticleRun){order->particles.items + start, stop - start}, error);
    }
    return ok;
}

bool particles_draw(BatchSink *sink, const DrawStyle *styles, const Frame *frame, size_t first, size_t end,
                    Order *order, Error *error)
{
    const Scene *scene = frame->scene;
    bool ok = true;

    if (scene->sort != SORT_BY_EMITTER) {
        order_sort(order, frame, first, end, scene->sort);
        return draw_in_order(sink, styles, frame, order, error);
    }

    for (size_t i = first; ok && i < end; i++) {
        const Emitter *emitter = &scene->emitters.items[i];

        if (emitter->sort != SORT_OLDEST_FIRST) {
            order_sort(order, frame, i, i + 1, emitter->sort);
            ok = draw_in_order(sink, styles, frame, order, error);
        } else if (emitter->visible) {
            ok = draw_run(sink, &styles[i], frame, (ParticleRun){NULL, frame->snapshot->groups[i].particles.count},
                          error);
        }
    }
    return ok;
}
