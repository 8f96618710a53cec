#include "base/memory.h"

#include "base/cleanup.h"

#include <malloc.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { EXIT_OUT_OF_MEMORY = 3 };

static void *memory_or_exit(void *memory, size_t count, size_t item_size)
{
    if (memory == NULL) {
        fprintf(stderr, "emberbake: out of memory, asking for %.0f MB more; use fewer particles or a smaller size\n",
                (double)count * (double)item_size / 1e6);
        cleanup_remove_files();
        _exit(EXIT_OUT_OF_MEMORY);
    }
    return memory;
}

/* A large block is soon filled, and taking it a small page at a time costs more than filling it. */
static void prefer_huge_pages(char *memory, size_t size)
{
    const size_t huge_page = 2 << 20;
    size_t before = -(uintptr_t)memory % huge_page;

    if (size >= before + huge_page)
        madvise(memory + before, (size - before) / huge_page * huge_page, MADV_HUGEPAGE);
}

void *memory_allocate(size_t count, size_t item_size)
{
    void *memory = memory_or_exit(calloc(count > 0 ? count : 1, item_size > 0 ? item_size : 1), count, item_size);

    prefer_huge_pages(memory, count * item_size);
    return memory;
}

void *memory_resize(void *memory, size_t count, size_t item_size)
{
    size_t size = 0;
    void *resized = __builtin_mul_overflow(count, item_size, &size) ? NULL : realloc(memory, size > 0 ? size : 1);

    return memory_or_exit(resized, count, item_size);
}

void *memory_reserve(void *items, size_t *capacity, size_t needed, size_t item_size)
{
    if (items != NULL && needed <= *capacity)
        return items;

    size_t grown = *capacity + *capacity / 2 + 4;
    *capacity = needed > grown ? needed : grown;
    return memory_resize(items, *capacity, item_size);
}

void *arena_adopt(Arena *arena, void *memory)
{
    ARRAY_PUSH(arena, memory);
    return memory;
}

void *arena_allocate(Arena *arena, size_t count, size_t item_size)
{
    return arena_adopt(arena, memory_allocate(count, item_size));
}

char *arena_string(Arena *arena, const char *string)
{
    size_t size = strlen(string) + 1;

    return memcpy(arena_allocate(arena, size, 1), string, size);
}

void arena_free(Arena *arena)
{
    for (size_t i = 0; i < arena->count; i++)
        free(arena->items[i]);
    free(arena->items);
    *arena = (Arena){0};
}

void memory_keep_freed(void)
{
#ifdef M_TRIM_THRESHOLD
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    mallopt(M_TRIM_THRESHOLD, 256 << 20);
#endif
}
