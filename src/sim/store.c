#include "sim/store.h"

#include "base/wide.h"

#include <string.h>

enum { COLUMN_COUNT = 15 };

/* A column of any type: where the Store keeps its pointer, and the bytes of one row, 0 if it is not in use. */
typedef struct {
    size_t offset;
    size_t width;
} Column;

#define COLUMN(member, rows) ((Column){offsetof(Store, member), (size_t)(rows) * sizeof *store->member})

static Column column_at(const Store *store, int index)
{
    const StoreLayout *layout = &store->layout;
    const Column columns[COLUMN_COUNT] = {
        COLUMN(position[0], 1),
        COLUMN(position[1], 1),
        COLUMN(position[2], 1),
        COLUMN(velocity[0], 1),
        COLUMN(velocity[1], 1),
        COLUMN(velocity[2], 1),
        COLUMN(birth, 1),
        COLUMN(death, 1),
        COLUMN(life, 1),
        COLUMN(key, 1),
        COLUMN(id, 1),
        COLUMN(launch, layout->launches),
        COLUMN(tint, layout->tints),
        COLUMN(contacts, layout->contacts),
        COLUMN(history, layout->history_length),
    };

    return columns[index];
}

static char *column_data(const Store *store, Column column)
{
    char *data = NULL;

    memcpy(&data, (const char *)store + column.offset, sizeof data);
    return data;
}

void store_extend(Store *store, size_t added)
{
    store->count += added;
    if (store->count <= store->capacity)
        return;

    size_t grown = store->capacity + store->capacity / 4;
    store->capacity = store->count > grown ? store->count : grown;
    for (int i = 0; i < COLUMN_COUNT; i++) {
        Column column = column_at(store, i);
        void *data = column.width > 0 ? memory_resize(column_data(store, column), store->capacity, column.width) : NULL;

        memcpy((char *)store + column.offset, &data, sizeof data);
    }
}

void store_copy(Store *copy, const Store *store)
{
    copy->layout = store->layout;
    copy->count = 0;
    store_extend(copy, store->count);
    for (int i = 0; i < COLUMN_COUNT && store->count > 0; i++) {
        Column column = column_at(store, i);

        if (column.width > 0)
            memcpy(column_data(copy, column), column_data(store, column), store->count * column.width);
    }
}

/* Inlined with a constant width, the copy is a single move. */
static inline void gather(char *data, size_t width, const uint32_t *rows, size_t count)
{
    for (size_t i = 0; i < count; i++)
        memmove(data + i * width, data + rows[i] * width, width);
}

void store_sweep(Store *store, Ticks time)
{
    uint32_t *living = memory_resize(NULL, store->count, sizeof *living);
    size_t count = 0;

    for (size_t row = 0; row < store->count; row++) {
        living[count] = (uint32_t)row;
        count += store->death[row] > time;
    }
    for (int i = 0; i < COLUMN_COUNT; i++) {
        Column column = column_at(store, i);
        char *data = column_data(store, column);

        if (column.width == sizeof(float))
            gather(data, sizeof(float), living, count);
        else if (column.width == sizeof(double))
            gather(data, sizeof(double), living, count);
        else if (column.width > 0)
            gather(data, column.width, living, count);
    }
    store->count = count;
    free(living);
}

WIDE size_t store_count_alive(const Store *store, size_t first, size_t end, Ticks time)
{
    size_t alive = 0;

    for (size_t row = first; row < end; row++)
        alive += store->death[row] > time;
    return alive;
}

size_t store_row_bytes(const Store *store)
{
    size_t bytes = 0;

    for (int i = 0; i < COLUMN_COUNT; i++)
        bytes += column_at(store, i).width;
    return bytes;
}

void store_free(Store *store)
{
    for (int i = 0; i < COLUMN_COUNT; i++)
        free(column_data(store, column_at(store, i)));
    *store = (Store){.layout = store->layout};
}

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
