/* The names that a shader reads and the scene does not bind, for whoever is to bind them. */
#pragma once

#include "base/text.h"

typedef struct {
    bool is_attribute; /* or a varying that is fed as one */
    const char *name, *type;
    size_t numbers; /* in one element; 0 for a sampler */
    size_t length;  /* of an array; otherwise 1 */
    bool is_array;
} UnboundInput;

/* Zero is empty. */
typedef struct {
    UnboundInput *items;
    size_t count, capacity;
    Arena arena;
} UnboundInputs;

static inline void unbound_inputs_free(UnboundInputs *inputs)
{
    free(inputs->items);
    arena_free(&inputs->arena);
    *inputs = (UnboundInputs){0};
}
