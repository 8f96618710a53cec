#include "base/hash_map.h"

#include "base/memory.h"

/* The hash's entry, or the empty one that it would take. The capacity is a power of two. */
static HashEntry *find_entry(const HashMap *map, uint64_t hash)
{
    size_t at = hash & (map->capacity - 1);

    while (map->entries[at].value != NULL && map->entries[at].hash != hash)
        at = (at + 1) & (map->capacity - 1);
    return &map->entries[at];
}

static void grow(HashMap *map)
{
    HashMap larger = {.count = map->count, .capacity = map->capacity > 0 ? 2 * map->capacity : 64};

    larger.entries = memory_allocate(larger.capacity, sizeof *larger.entries);
    for (size_t i = 0; i < map->capacity; i++)
        if (map->entries[i].value != NULL)
            *find_entry(&larger, map->entries[i].hash) = map->entries[i];
    free(map->entries);
    *map = larger;
}

const void *hash_map_get(const HashMap *map, uint64_t hash)
{
    return map->capacity > 0 ? find_entry(map, hash)->value : NULL;
}

const void *hash_map_add(HashMap *map, uint64_t hash, const void *value)
{
    if (4 * map->count >= 3 * map->capacity)
        grow(map);

    HashEntry *entry = find_entry(map, hash);
    if (entry->value != NULL)
        return entry->value;
    *entry = (HashEntry){hash, value};
    map->count++;
    return NULL;
}

void hash_map_free(HashMap *map)
{
    free(map->entries);
    *map = (HashMap){0};
}
