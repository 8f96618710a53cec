/* Counter-based random numbers: a value is a pure function of a key and a counter, so no draw disturbs another.
 * Stored goldens depend on every constant here. */
#pragma once

#include <stdint.h>

/* 64 random bits, which also serve as the key of a further level. This is the SplitMix64 generator, at position
 * `counter` of the sequence that starts from `key`. */
static inline uint64_t random_bits(uint64_t key, uint64_t counter)
{
    uint64_t bits = key + (counter + 1) * 0x9e3779b97f4a7c15U;

    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

/* Uniform in [0, 1). */
static inline double random_unit(uint64_t key, uint64_t counter)
{
    return (double)(int64_t)(random_bits(key, counter) >> 11) * 0x1p-53;
}

/* Uniform in [-1, 1). */
static inline double random_signed(uint64_t key, uint64_t counter)
{
    return 2 * random_unit(key, counter) - 1;
}

static inline uint64_t random_key_for_name(uint64_t key, const char *name)
{
    for (key = random_bits(key, 0); *name != '\0'; name++)
        key = random_bits(key, (unsigned char)*name);
    return key;
}
