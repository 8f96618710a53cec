#include "sim/cache.h"

#include "base/hash.h"
#include "scene/fields/tables.h"
#include "scene/model/timeline.h"
#include "scene/scene_file.h"
#include "sim/emitter_plan.h"

#include <string.h>

/* What a simulation depends on. That is every key but those of the look, and the few ways in which a look acts on it.
 */

static bool look_moves_particles(const Emitter *emitter)
{
    bool passes_color_on = false;

    FOR_EACH (const SubEmitter, sub, &emitter->sub_emitters)
        passes_color_on |= sub->inherit.color;
    return passes_color_on || emitter->feeds.enabled || emitter->death.opacity_below > 0;
}

static void hash_key(void *context, const char *key, const char *value)
{
    uint64_t *hash = context;

    *hash = hash_string(hash_string(*hash, key), value);
}

static uint64_t hash_look(uint64_t hash, const Scene *scene, const Emitter *emitter)
{
    const StoreLayout layout = emitter_layout(scene, emitter);
    const double stored[] = {layout.launches, emitter->align == ALIGN_LAUNCH, layout.tints,
                             (double)layout.history_length, layout.history_length > 0 ? emitter->trail.duration : 0};

    hash = hash_bytes(hash, stored, sizeof stored);
    FOR_EACH (const Collider, collider, &emitter->colliders)
        hash = hash_number(hash, scene->gas.enabled && collider_blocks_gas(emitter, collider));
    if (look_moves_particles(emitter))
        record_each_key(&(FieldWriter){.files = FILES_BY_CONTENT}, &EMITTER_TABLE, emitter, hash_key, &hash);
    if (emitter->death.leaves_view)
        hash =
            shot_hash(hash_bytes(hash_number(hash, scene_hash(scene)), &scene->size, sizeof scene->size), scene->shot);
    return hash;
}

uint64_t simulation_key(const Scene *scene)
{
    const Timeline timeline = timeline_of(scene);
    const double numbers[] = {scene->seed,
                              timeline.step,
                              timeline.period,
                              timeline.stop,
                              (double)timeline.gas_join_step,
                              (double)timeline.gas_blend_steps};
    uint64_t hash = hash_bytes(scene_motion_hash(scene), numbers, sizeof numbers);

    FOR_EACH (const Emitter, emitter, &scene->emitters)
        hash = hash_look(hash, scene, emitter);
    return hash;
}

/* The cache. */

/* The states of one simulation, in order of time. */
typedef struct {
    uint64_t key;
    ARRAY(CachedState) states;
} Recording;

struct SimulationCache {
    ARRAY(Recording) recordings; /* the last is the latest to be used */
    double bytes, most_bytes;
};

SimulationCache *simulation_cache_create(double most_bytes)
{
    SimulationCache *cache = memory_allocate(1, sizeof *cache);

    cache->most_bytes = most_bytes;
    return cache;
}

static void drop_earliest_states(SimulationCache *cache, Recording *recording, size_t count)
{
    CachedState *states = recording->states.items;

    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < states[i].store_count; k++)
            store_free(&states[i].stores[k]);
        free(states[i].stores);
        volume_free(&states[i].gas);
        cache->bytes -= states[i].bytes;
    }
    recording->states.count -= count;
    if (count > 0)
        memmove(states, states + count, recording->states.count * sizeof *states);
}

/* Takes it out of the list, and keeps the order of the rest. */
static Recording take_recording(SimulationCache *cache, size_t index)
{
    Recording *place = &cache->recordings.items[index];
    Recording taken = *place;

    memmove(place, place + 1, (--cache->recordings.count - index) * sizeof *place);
    return taken;
}

static void drop_stalest_recording(SimulationCache *cache)
{
    Recording stalest = take_recording(cache, 0);

    drop_earliest_states(cache, &stalest, stalest.states.count);
    free(stalest.states.items);
}

void simulation_cache_clear(SimulationCache *cache)
{
    while (cache->recordings.count > 0)
        drop_stalest_recording(cache);
}

void simulation_cache_destroy(SimulationCache *cache)
{
    if (cache == NULL)
        return;
    simulation_cache_clear(cache);
    free(cache->recordings.items);
    free(cache);
}

double simulation_cache_bytes(const SimulationCache *cache)
{
    return cache->bytes;
}

/* Makes it the latest to be used. It is added if it is new. */
static Recording *use_recording(SimulationCache *cache, uint64_t key)
{
    size_t after = cache->recordings.count;

    while (after > 0 && cache->recordings.items[after - 1].key != key)
        after--;

    Recording recording = after > 0 ? take_recording(cache, after - 1) : (Recording){.key = key};
    ARRAY_PUSH(&cache->recordings, recording);
    return &cache->recordings.items[cache->recordings.count - 1];
}

static size_t count_states_before(const Recording *recording, Ticks time)
{
    size_t low = 0;

    for (size_t high = recording->states.count; low < high;) {
        size_t middle = low + (high - low) / 2;

        if (recording->states.items[middle].time < time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const CachedState *simulation_cache_find(SimulationCache *cache, uint64_t key, Ticks time)
{
    const Recording *recording = use_recording(cache, key);
    size_t index = count_states_before(recording, time);

    return index < recording->states.count && recording->states.items[index].time == time
               ? &recording->states.items[index]
               : NULL;
}

CachedState *simulation_cache_add(SimulationCache *cache, uint64_t key, Ticks time, double bytes)
{
    use_recording(cache, key);
    while (cache->bytes + bytes > cache->most_bytes && cache->recordings.count > 1)
        drop_stalest_recording(cache);

    Recording *recording = use_recording(cache, key);
    size_t earlier = count_states_before(recording, time);
    double excess = cache->bytes + bytes - cache->most_bytes;
    size_t dropped = 0;

    for (; excess > 0 && dropped < earlier; dropped++)
        excess -= recording->states.items[dropped].bytes;
    if (excess > 0)
        return NULL;
    drop_earliest_states(cache, recording, dropped);

    size_t index = earlier - dropped;
    ARRAY_PUSH(&recording->states, (CachedState){0});
    CachedState *state = &recording->states.items[index];
    memmove(state + 1, state, (recording->states.count - 1 - index) * sizeof *state);
    *state = (CachedState){.time = time, .bytes = bytes};
    cache->bytes += bytes;
    return state;
}
