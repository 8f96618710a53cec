#include "preview/cached_run.h"

#include "base/clock.h"
#include "scene/limits.h"

Reel *reel_create(const char *selection, unsigned id)
{
    Reel *reel = memory_allocate(1, sizeof *reel);

    reel->selection = string_copy(selection);
    reel->id = id;
    return reel;
}

static void footage_free(Footage *footage)
{
    for (int frame = 0; frame < footage->facts.frames; frame++)
        text_free(&footage->pictures[frame].png);
    free(footage->pictures);
    file_marks_free(&footage->files);
    string_list_free(&footage->warnings);
    free(footage->description);
    free(footage->culprit);
    *footage = (Footage){0};
}

void reel_destroy(Reel *reel)
{
    if (reel == NULL)
        return;
    footage_free(&reel->footage);
    free(reel->selection);
    free(reel);
}

void reel_restart(Reel *reel, unsigned id)
{
    footage_free(&reel->footage);
    reel->id = id;
    reel->revision++;
}

void reel_describe(Reel *reel, SceneFacts facts, const char *description)
{
    Footage *footage = &reel->footage;

    if (footage->description != NULL)
        return;
    footage->facts = facts;
    footage->description = string_copy(description);
    footage->pictures = memory_allocate((size_t)facts.frames, sizeof *footage->pictures);
    reel->revision++;
}

void reel_warn(Reel *reel, const char *warning)
{
    if (string_list_contains(&reel->footage.warnings, warning))
        return;
    ARRAY_PUSH(&reel->footage.warnings, string_copy(warning));
    reel->revision++;
}

static void drop_picture(Reel *reel, int frame)
{
    Footage *footage = &reel->footage;
    Picture *picture = &footage->pictures[frame];

    if (picture->png.length == 0)
        return;
    footage->bytes -= picture->png.capacity;
    footage->finished -= picture->quality == QUALITY_FINAL;
    text_free(&picture->png);
    reel->revision++;
}

void reel_store(Reel *reel, int frame, Quality quality, const char *png, size_t length)
{
    Footage *footage = &reel->footage;

    if (frame >= footage->facts.frames || reel_picture(reel, frame, quality) != NULL)
        return;

    Picture *picture = &footage->pictures[frame];
    drop_picture(reel, frame);
    text_append_bytes(&picture->png, png, length);
    picture->quality = quality;
    footage->bytes += picture->png.capacity;
    footage->finished += quality == QUALITY_FINAL;
    if (picture->png.capacity > footage->largest_picture)
        footage->largest_picture = picture->png.capacity;
    reel->revision++;
}

void reel_fail(Reel *reel, int frame, const Error *error, const char *culprit)
{
    Footage *footage = &reel->footage;

    if (footage->failure.kind == ERROR_NONE)
        footage->failed_at = clock_seconds();
    footage->failure = *error;
    footage->failed_from = footage->description != NULL ? frame : 0;
    free(footage->culprit);
    footage->culprit = culprit[0] != '\0' ? string_copy(culprit) : NULL;
    reel->revision++;
}

const Picture *reel_picture(const Reel *reel, int frame, Quality quality)
{
    if (frame >= reel->footage.facts.frames)
        return NULL;

    const Picture *picture = &reel->footage.pictures[frame];
    return picture->png.length > 0 && (picture->quality == QUALITY_FINAL || quality == QUALITY_DRAFT) ? picture : NULL;
}

bool reel_has_failed_at(const Reel *reel, int frame)
{
    return reel->footage.failure.kind != ERROR_NONE && frame >= reel->footage.failed_from;
}

int reel_first_frame(const Reel *reel)
{
    return reel->origin < reel->footage.facts.frames ? reel->origin : reel->footage.facts.frames - 1;
}

/* It only shrinks while the files stay as they are, so no frame is dropped and drawn by turns. */
static int count_kept(const Reel *reel, size_t budget)
{
    const Footage *footage = &reel->footage;
    size_t fitting = footage->largest_picture > 0 ? budget / footage->largest_picture : SIZE_MAX;

    return fitting == 0 ? 1 : fitting < (size_t)footage->facts.frames ? (int)fitting : footage->facts.frames;
}

bool reel_keeps(const Reel *reel, int frame, size_t budget)
{
    int frames = reel->footage.facts.frames;

    return frames == 0 ||
           (frame < frames && (frame - reel_first_frame(reel) + frames) % frames < count_kept(reel, budget));
}

void reel_trim(Reel *reel, size_t budget)
{
    int frames = reel->footage.facts.frames;

    for (int ahead = frames - 1; ahead > 0 && reel->footage.bytes > budget; ahead--)
        drop_picture(reel, (reel_first_frame(reel) + ahead) % frames);
}

static bool lacks(const Reel *reel, int frame, Quality quality)
{
    return reel_picture(reel, frame, quality) == NULL && !reel_has_failed_at(reel, frame);
}

bool reel_next_job(const Reel *reel, Quality quality, size_t budget, Job *job)
{
    int frames = reel->footage.facts.frames;

    if (frames == 0) {
        *job = (Job){reel->id, quality, reel->origin, LIMIT_FRAMES};
        return reel->footage.failure.kind == ERROR_NONE;
    }
    for (int ahead = 0; ahead < count_kept(reel, budget); ahead++) {
        int frame = (reel_first_frame(reel) + ahead) % frames;

        if (!lacks(reel, frame, quality))
            continue;
        *job = (Job){reel->id, quality, frame, frame + 1};
        while (job->end < frames && lacks(reel, job->end, quality))
            job->end++;
        return true;
    }
    return false;
}

static void write_optional(Text *json, const char *key, const char *value)
{
    text_printf(json, ", \"%s\": ", key);
    if (value != NULL)
        text_append_quoted(json, value);
    else
        text_append(json, "null");
}

/* What a page needs to know of an error, apart from its words. */
static void write_fault(Text *json, const Footage *footage)
{
    static const char *const reasons[] = {
        [REASON_OTHER] = "other", [REASON_NOT_WHOLE] = "not whole", [REASON_NO_MATCH] = "no match"};
    const Error *error = &footage->failure;

    text_printf(json, ", \"fault\": {\"reason\": \"%s\"", reasons[error->reason]);
    write_optional(json, "key", error->key[0] != '\0' ? error->key : NULL);
    write_optional(json, "choice", footage->culprit);
    text_append(json, "}");
}

void reel_write_state(const Reel *reel, const char *scene_path, Text *json)
{
    static const char *const activities[] = {[ACTIVITY_LOADING] = "loading",
                                             [ACTIVITY_FITTING] = "fitting",
                                             [ACTIVITY_SIMULATING] = "simulating",
                                             [ACTIVITY_DRAWING] = "drawing"};
    const Footage *footage = &reel->footage;

    text_printf(json, "{\"reel\": %u, \"revision\": %u, \"activity\": \"%s\", \"percent\": %d, \"scene\": %s", reel->id,
                reel->revision, activities[footage->stage.activity], footage->stage.percent,
                footage->description != NULL ? footage->description : "null");
    write_optional(json, "path", scene_path);
    write_optional(json, "error", footage->shows_failure ? footage->failure.message : NULL);
    if (footage->shows_failure)
        write_fault(json, footage);

    text_append(json, ", \"warnings\": [");
    for (size_t i = 0; i < footage->warnings.count; i++) {
        text_append(json, i > 0 ? ", " : "");
        text_append_quoted(json, footage->warnings.items[i]);
    }

    /* A letter for each frame: final, draft or none. */
    text_append(json, "], \"pictures\": \"");
    for (int frame = 0; frame < footage->facts.frames; frame++) {
        const Picture *picture = reel_picture(reel, frame, QUALITY_DRAFT);

        text_append(json, picture == NULL ? "-" : picture->quality == QUALITY_FINAL ? "F" : "d");
    }
    text_append(json, "\"}");
}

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
