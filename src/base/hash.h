/* Fingerprints of data, to notice change. Not for security. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* XXH3. Pass one result as the next `seed` to hash several pieces. */
uint64_t hash_bytes(uint64_t seed, const void *bytes, size_t length);
uint64_t hash_string(uint64_t seed, const char *string);
uint64_t hash_number(uint64_t seed, uint64_t number);
