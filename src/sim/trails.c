#include "sim/trails.h"

size_t trail_history_length(const Emitter *emitter)
{
    /* A duration of n intervals touches n + 1 remembered positions; the particle itself is one more point. */
    return emitter_has_trail(emitter) ? (size_t)emitter->trail.points + 2 : 0;
}

Ticks trail_interval(const Emitter *emitter, const Store *store, size_t row)
{
    double duration = emitter->trail.duration > 0 ? emitter->trail.duration : store->life[row];

    return maths_max(ceil(ticks_from_seconds(duration) / emitter->trail.points), 1);
}

static float *remembered(const Store *store, size_t row, uint64_t number)
{
    return store->history[row * store->layout.history_length + number % store->layout.history_length];
}

void trail_remember(Store *store, size_t row, uint64_t number, Vec3 position)
{
    vec3_store(remembered(store, row, number), position);
}

void trail_trace(const Emitter *emitter, const Store *store, size_t row, Ticks time, Vec3 position, TrailPoint *points)
{
    Ticks interval = trail_interval(emitter, store, row);
    Ticks age = time - store->birth[row];
    Ticks far_end = maths_max(age - interval * emitter->trail.points, 0);
    Ticks reached = age;
    double along = 0;

    for (size_t i = 0; i < store->layout.history_length; i++) {
        vec3_store(points[i].position, position);
        points[i].along = (float)along;
        along = 1;
        if (reached <= far_end)
            continue;

        double number = ceil(reached / interval) - 1;
        Ticks earlier = maths_max(number * interval, far_end);
        position = vec3_mix(position, vec3_load(remembered(store, row, (uint64_t)number)),
                            (reached - earlier) / (reached - number * interval));
        along = (age - earlier) / (age - far_end);
        reached = earlier;
    }
}
