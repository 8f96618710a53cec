/* The reels that are kept, within a limit on their number and their memory, and in step with the files. */
#pragma once

#include "preview/cached_run.h"

/* Zero, with a budget, is empty. */
typedef struct {
    size_t budget; /* in bytes, for all the pictures */
    ARRAY(Reel *) reels;
    Reel *latest; /* the last that was asked for */
    unsigned last_id;
} ReelCache;

void reel_cache_free(ReelCache *cache);

/* The reel of a selection, made if need be, and of the files as they are now. It lasts while it has holders. */
Reel *reel_cache_choose(ReelCache *cache, const char *selection);

/* NULL if its files have changed since, or if it was dropped. */
Reel *reel_cache_find(const ReelCache *cache, unsigned id);

/* Whether a request holds it or only just has. The latest is always wanted, so that a save is drawn, and its mistakes
 * are printed, though no page is open. */
bool reel_cache_is_wanted(const ReelCache *cache, const Reel *reel);

/* Restarts the reel if one of its files has changed. */
void reel_cache_refresh(ReelCache *cache, Reel *reel);

/* Gets back within the limits: first by dropping the reels that have gone longest unwanted. */
void reel_cache_trim(ReelCache *cache);

/* The bytes that a reel may fill: the wanted ones share the budget. */
size_t reel_cache_share(const ReelCache *cache);
