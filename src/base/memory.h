/* Allocation that does not return failure. Sizes that users control are checked against stated limits first, so
 * running out means that the machine is too small: the process says so and ends with the environment's exit code.
 *
 * Ownership, for the whole tree: what `x_create` returns is freed by `x_destroy`, which accepts NULL; a struct that
 * the caller holds by value is emptied by `x_free`, which accepts a zeroed one; a returned `char *` is freed by
 * `free`; a returned `const` pointer is borrowed. */
#pragma once

#include <stddef.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Zeroed memory for `count` items. */
void *memory_allocate(size_t count, size_t item_size) __attribute__((returns_nonnull, malloc));

/* Like realloc: added memory is not zeroed. */
void *memory_resize(void *memory, size_t count, size_t item_size) __attribute__((returns_nonnull));

/* Makes room for `needed` items, growing geometrically. */
void *memory_reserve(void *items, size_t *capacity, size_t needed, size_t item_size) __attribute__((returns_nonnull));

/* A growable array. Zero is the empty one; free `items` when done. */
#define ARRAY(Type)                                                                                                    \
    struct {                                                                                                           \
        Type *items;                                                                                                   \
        size_t count;                                                                                                  \
        size_t capacity;                                                                                               \
    }

#define ARRAY_RESERVE(array, needed)                                                                                   \
    ((array)->items = memory_reserve((array)->items, &(array)->capacity, needed, sizeof *(array)->items))

#define ARRAY_PUSH(array, ...)                                                                                         \
    (ARRAY_RESERVE(array, (array)->count + 1), (array)->items[(array)->count] = (__VA_ARGS__), (void)(array)->count++)

/* Points `item` at each of anything with `items` and `count`. An empty one may have NULL items, to which not even 0
 * may be added. */
/* NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in them */
#define FOR_EACH(Type, item, array)                                                                                    \
    for (Type *item = (array)->items; (item) != NULL && (item) < (array)->items + (array)->count; (item)++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Many allocations with one lifetime. Zero is the empty arena. */
typedef ARRAY(void *) Arena;

void *arena_allocate(Arena *arena, size_t count, size_t item_size) __attribute__((returns_nonnull));

/* Takes over memory from malloc, and returns it. */
void *arena_adopt(Arena *arena, void *memory);

char *arena_string(Arena *arena, const char *string);
void arena_free(Arena *arena);

/* Has malloc keep large freed blocks for reuse: every frame would otherwise fault its pages in afresh. */
void memory_keep_freed(void);
