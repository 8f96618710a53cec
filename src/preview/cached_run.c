#include "preview/cached_run.h"

#include "base/clock.h"
#include "scene/limits.h"

static CachedRun *cached_run_create(const char *selection, unsigned id)
{
    CachedRun *run = memory_allocate(1, sizeof *run);

    run->selection = string_copy(selection);
    run->id = id;
    return run;
}

static void frames_free(Frames *cached)
{
    for (int frame = 0; frame < cached->facts.frames; frame++)
        text_free(&cached->pictures[frame].png);
    free(cached->pictures);
    file_marks_free(&cached->files);
    string_list_free(&cached->warnings);
    free(cached->description);
    free(cached->culprit);
    *cached = (Frames){0};
}

static void cached_run_destroy(CachedRun *run)
{
    if (run == NULL)
        return;
    frames_free(&run->cached);
    free(run->selection);
    free(run);
}

/* Throws its frames away. */
static void cached_run_restart(CachedRun *run, unsigned id)
{
    frames_free(&run->cached);
    run->id = id;
    run->revision++;
}

void cached_run_describe(CachedRun *run, SceneFacts facts, const char *description)
{
    Frames *cached = &run->cached;

    if (cached->description != NULL)
        return;
    cached->facts = facts;
    cached->description = string_copy(description);
    cached->pictures = memory_allocate((size_t)facts.frames, sizeof *cached->pictures);
    run->revision++;
}

void cached_run_warn(CachedRun *run, const char *warning)
{
    if (string_list_contains(&run->cached.warnings, warning))
        return;
    ARRAY_PUSH(&run->cached.warnings, string_copy(warning));
    run->revision++;
}

static void drop_picture(CachedRun *run, int frame)
{
    Frames *cached = &run->cached;
    Picture *picture = &cached->pictures[frame];

    if (picture->png.length == 0)
        return;
    cached->bytes -= picture->png.capacity;
    cached->finished -= picture->quality == QUALITY_FINAL;
    text_free(&picture->png);
    run->revision++;
}

void cached_run_store(CachedRun *run, int frame, Quality quality, const char *png, size_t length)
{
    Frames *cached = &run->cached;

    if (frame >= cached->facts.frames || cached_run_picture(run, frame, quality) != NULL)
        return;

    Picture *picture = &cached->pictures[frame];
    drop_picture(run, frame);
    text_append_bytes(&picture->png, png, length);
    picture->quality = quality;
    cached->bytes += picture->png.capacity;
    cached->finished += quality == QUALITY_FINAL;
    if (picture->png.capacity > cached->largest_picture)
        cached->largest_picture = picture->png.capacity;
    run->revision++;
}

void cached_run_fail(CachedRun *run, int frame, const Error *error, const char *culprit)
{
    Frames *cached = &run->cached;

    if (cached->failure.kind == ERROR_NONE)
        cached->failed_at = clock_seconds();
    cached->failure = *error;
    cached->failed_from = cached->description != NULL ? frame : 0;
    free(cached->culprit);
    cached->culprit = culprit[0] != '\0' ? string_copy(culprit) : NULL;
    run->revision++;
}

const Picture *cached_run_picture(const CachedRun *run, int frame, Quality quality)
{
    if (frame >= run->cached.facts.frames)
        return NULL;

    const Picture *picture = &run->cached.pictures[frame];
    return picture->png.length > 0 && (picture->quality == QUALITY_FINAL || quality == QUALITY_DRAFT) ? picture : NULL;
}

bool cached_run_has_failed_at(const CachedRun *run, int frame)
{
    return run->cached.failure.kind != ERROR_NONE && frame >= run->cached.failed_from;
}

int cached_run_first_frame(const CachedRun *run)
{
    return run->origin < run->cached.facts.frames ? run->origin : run->cached.facts.frames - 1;
}

/* It only shrinks while the files stay as they are, so no frame is dropped and drawn by turns. */
static int count_kept(const CachedRun *run, size_t budget)
{
    const Frames *cached = &run->cached;
    size_t fitting = cached->largest_picture > 0 ? budget / cached->largest_picture : SIZE_MAX;

    return fitting == 0 ? 1 : fitting < (size_t)cached->facts.frames ? (int)fitting : cached->facts.frames;
}

bool cached_run_keeps(const CachedRun *run, int frame, size_t budget)
{
    int frames = run->cached.facts.frames;

    return frames == 0 ||
           (frame < frames && (frame - cached_run_first_frame(run) + frames) % frames < count_kept(run, budget));
}

static void cached_run_trim(CachedRun *run, size_t budget)
{
    int frames = run->cached.facts.frames;

    for (int ahead = frames - 1; ahead > 0 && run->cached.bytes > budget; ahead--)
        drop_picture(run, (cached_run_first_frame(run) + ahead) % frames);
}

static bool lacks(const CachedRun *run, int frame, Quality quality)
{
    return cached_run_picture(run, frame, quality) == NULL && !cached_run_has_failed_at(run, frame);
}

bool cached_run_next_job(const CachedRun *run, Quality quality, size_t budget, Job *job)
{
    int frames = run->cached.facts.frames;

    if (frames == 0) {
        *job = (Job){run->id, quality, run->origin, LIMIT_FRAMES};
        return run->cached.failure.kind == ERROR_NONE;
    }
    for (int ahead = 0; ahead < count_kept(run, budget); ahead++) {
        int frame = (cached_run_first_frame(run) + ahead) % frames;

        if (!lacks(run, frame, quality))
            continue;
        *job = (Job){run->id, quality, frame, frame + 1};
        while (job->end < frames && lacks(run, job->end, quality))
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
static void write_fault(Text *json, const Frames *cached)
{
    static const char *const reasons[] = {
        [REASON_OTHER] = "other", [REASON_NOT_WHOLE] = "not whole", [REASON_NO_MATCH] = "no match"};
    const Error *error = &cached->failure;

    text_printf(json, ", \"fault\": {\"reason\": \"%s\"", reasons[error->reason]);
    write_optional(json, "key", error->key[0] != '\0' ? error->key : NULL);
    write_optional(json, "choice", cached->culprit);
    text_append(json, "}");
}

void cached_run_write_state(const CachedRun *run, const char *scene_path, Text *json)
{
    static const char *const activities[] = {[ACTIVITY_LOADING] = "loading",
                                             [ACTIVITY_FITTING] = "fitting",
                                             [ACTIVITY_SIMULATING] = "simulating",
                                             [ACTIVITY_DRAWING] = "drawing"};
    const Frames *cached = &run->cached;

    text_printf(json, "{\"run\": %u, \"revision\": %u, \"activity\": \"%s\", \"percent\": %d, \"scene\": %s", run->id,
                run->revision, activities[cached->stage.activity], cached->stage.percent,
                cached->description != NULL ? cached->description : "null");
    write_optional(json, "path", scene_path);
    write_optional(json, "error", cached->shows_failure ? cached->failure.message : NULL);
    if (cached->shows_failure)
        write_fault(json, cached);

    text_append(json, ", \"warnings\": [");
    for (size_t i = 0; i < cached->warnings.count; i++) {
        text_append(json, i > 0 ? ", " : "");
        text_append_quoted(json, cached->warnings.items[i]);
    }

    /* A letter for each frame: final, draft or none. */
    text_append(json, "], \"pictures\": \"");
    for (int frame = 0; frame < cached->facts.frames; frame++) {
        const Picture *picture = cached_run_picture(run, frame, QUALITY_DRAFT);

        text_append(json, picture == NULL ? "-" : picture->quality == QUALITY_FINAL ? "F" : "d");
    }
    text_append(json, "\"}");
}

/* The cache of runs. */

enum { MOST_RUNS = 16 };

/* Long enough to span the gap between one request of a page and its next. */
#define LINGER_SECONDS 0.5

void run_cache_free(RunCache *cache)
{
    for (size_t i = 0; i < cache->runs.count; i++)
        cached_run_destroy(cache->runs.items[i]);
    free(cache->runs.items);
    *cache = (RunCache){0};
}

bool run_cache_is_wanted(const RunCache *cache, const CachedRun *run)
{
    return run == cache->latest || run->holders > 0 || clock_seconds() - run->asked_at < LINGER_SECONDS;
}

void run_cache_refresh(RunCache *cache, CachedRun *run)
{
    if (!file_marks_are_current(&run->cached.files))
        cached_run_restart(run, ++cache->last_id);
}

CachedRun *run_cache_choose(RunCache *cache, const char *selection)
{
    CachedRun *run = NULL;

    for (size_t i = 0; run == NULL && i < cache->runs.count; i++)
        run = string_equal(cache->runs.items[i]->selection, selection) ? cache->runs.items[i] : NULL;
    if (run == NULL) {
        run = cached_run_create(selection, ++cache->last_id);
        ARRAY_PUSH(&cache->runs, run);
    }
    if (!run_cache_is_wanted(cache, run))
        run->chosen_at = clock_seconds();
    run->asked_at = clock_seconds();
    run_cache_refresh(cache, run);
    cache->latest = run;
    return run;
}

CachedRun *run_cache_find(const RunCache *cache, unsigned id)
{
    for (size_t i = 0; i < cache->runs.count; i++)
        if (cache->runs.items[i]->id == id)
            return cache->runs.items[i];
    return NULL;
}

size_t run_cache_share(const RunCache *cache)
{
    size_t wanted = 0;

    for (size_t i = 0; i < cache->runs.count; i++)
        wanted += run_cache_is_wanted(cache, cache->runs.items[i]);
    return cache->budget / (wanted > 0 ? wanted : 1);
}

static bool is_over_budget(const RunCache *cache)
{
    size_t bytes = 0;

    for (size_t i = 0; i < cache->runs.count; i++)
        bytes += cache->runs.items[i]->cached.bytes;
    return bytes > cache->budget;
}

/* False if every run is wanted. */
static bool drop_stalest(RunCache *cache)
{
    CachedRun **stalest = NULL;

    for (size_t i = 0; i < cache->runs.count; i++) {
        CachedRun **run = &cache->runs.items[i];

        if (!run_cache_is_wanted(cache, *run) && (stalest == NULL || (*run)->asked_at < (*stalest)->asked_at))
            stalest = run;
    }
    if (stalest == NULL)
        return false;
    cached_run_destroy(*stalest);
    *stalest = cache->runs.items[--cache->runs.count];
    return true;
}

void run_cache_trim(RunCache *cache)
{
    while ((cache->runs.count > MOST_RUNS || is_over_budget(cache)) && drop_stalest(cache))
        continue;
    for (size_t i = 0; i < cache->runs.count && is_over_budget(cache); i++)
        cached_run_trim(cache->runs.items[i], run_cache_share(cache));
}
