#include "preview/reel_cache.h"

#include "base/clock.h"

enum { MOST_REELS = 16 };

/* Long enough to span the gap between one request of a page and its next. */
#define LINGER_SECONDS 0.5

void reel_cache_free(ReelCache *cache)
{
    for (size_t i = 0; i < cache->reels.count; i++)
        reel_destroy(cache->reels.items[i]);
    free(cache->reels.items);
    *cache = (ReelCache){0};
}

bool reel_cache_is_wanted(const ReelCache *cache, const Reel *reel)
{
    return reel == cache->latest || reel->holders > 0 || clock_seconds() - reel->asked_at < LINGER_SECONDS;
}

void reel_cache_refresh(ReelCache *cache, Reel *reel)
{
    if (!file_marks_are_current(&reel->footage.files))
        reel_restart(reel, ++cache->last_id);
}

Reel *reel_cache_choose(ReelCache *cache, const char *selection)
{
    Reel *reel = NULL;

    for (size_t i = 0; reel == NULL && i < cache->reels.count; i++)
        reel = string_equal(cache->reels.items[i]->selection, selection) ? cache->reels.items[i] : NULL;
    if (reel == NULL) {
        reel = reel_create(selection, ++cache->last_id);
        ARRAY_PUSH(&cache->reels, reel);
    }
    if (!reel_cache_is_wanted(cache, reel))
        reel->chosen_at = clock_seconds();
    reel->asked_at = clock_seconds();
    reel_cache_refresh(cache, reel);
    cache->latest = reel;
    return reel;
}

Reel *reel_cache_find(const ReelCache *cache, unsigned id)
{
    for (size_t i = 0; i < cache->reels.count; i++)
        if (cache->reels.items[i]->id == id)
            return cache->reels.items[i];
    return NULL;
}

size_t reel_cache_share(const ReelCache *cache)
{
    size_t wanted = 0;

    for (size_t i = 0; i < cache->reels.count; i++)
        wanted += reel_cache_is_wanted(cache, cache->reels.items[i]);
    return cache->budget / (wanted > 0 ? wanted : 1);
}

static bool is_over_budget(const ReelCache *cache)
{
    size_t bytes = 0;

    for (size_t i = 0; i < cache->reels.count; i++)
        bytes += cache->reels.items[i]->footage.bytes;
    return bytes > cache->budget;
}

/* False if every reel is wanted. */
static bool drop_stalest(ReelCache *cache)
{
    Reel **stalest = NULL;

    for (size_t i = 0; i < cache->reels.count; i++) {
        Reel **reel = &cache->reels.items[i];

        if (!reel_cache_is_wanted(cache, *reel) && (stalest == NULL || (*reel)->asked_at < (*stalest)->asked_at))
            stalest = reel;
    }
    if (stalest == NULL)
        return false;
    reel_destroy(*stalest);
    *stalest = cache->reels.items[--cache->reels.count];
    return true;
}

void reel_cache_trim(ReelCache *cache)
{
    while ((cache->reels.count > MOST_REELS || is_over_budget(cache)) && drop_stalest(cache))
        continue;
    for (size_t i = 0; i < cache->reels.count && is_over_budget(cache); i++)
        reel_trim(cache->reels.items[i], reel_cache_share(cache));
}
