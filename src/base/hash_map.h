/* A map from hashes to pointers. It holds no names, so an entry takes a few bytes however long its name is. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t hash;
    const void *value;
} HashEntry;

/* Zero is the empty map. */
typedef struct {
    HashEntry *entries;
    size_t count, capacity;
} HashMap;

/* NULL if the hash has no value. */
const void *hash_map_get(const HashMap *map, uint64_t hash);

/* Returns the value that the hash already has, and keeps it; or stores `value`, which is not NULL, and returns NULL. */
const void *hash_map_add(HashMap *map, uint64_t hash, const void *value);

void hash_map_free(HashMap *map);
