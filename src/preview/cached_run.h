/* The preview's cache. A cached run is all that is known of one selection of the scene, from one reading of its files:
 * the frames, or what went wrong. */
#pragma once

#include "preview/file_marks.h"
#include "preview/messages.h"

typedef struct {
    Text png; /* empty if the frame has not been drawn */
    Quality quality;
} Picture;

/* The pictures of a run, and all else that a save throws away. Times are those of clock_seconds. */
typedef struct {
    FileMarks files;
    SceneFacts facts;  /* of no frames, until the scene has been read */
    char *description; /* NULL until then */
    StringList warnings;
    Stage stage;

    Picture *pictures; /* one for each frame */
    size_t bytes, largest_picture;
    int finished;         /* how many of them are final */
    double frame_seconds; /* between the last two of those */

    bool wants_drafts;
    bool has_left_drafts; /* they failed, or are no quicker */
    int overtaken_drafts;
    int crashes;

    Error failure;   /* of no kind if there is none */
    int failed_from; /* the frames before this one may still be drawn */
    double failed_at;
    bool shows_failure; /* it has lasted, and so is not that of a file caught half saved */
    char *culprit;      /* the key of the choice that caused it, or NULL */
} Frames;

typedef struct {
    char *selection;
    unsigned id;       /* a new one for each reading */
    unsigned revision; /* counts the changes that a page would show */
    int focus;         /* the frame in view */
    int origin;        /* drawing starts here: the focus, or a frame that a request is waiting for */
    bool has_page;     /* a page has shown it. Nothing else has a use for drafts */
    int holders;       /* requests that point at it */
    double chosen_at;  /* when it was asked for, after a time of not being */
    double asked_at;   /* when it was last asked for */
    Frames cached;
} CachedRun;

void cached_run_describe(CachedRun *run, SceneFacts facts, const char *description);
void cached_run_warn(CachedRun *run, const char *warning);

/* A draft never replaces a final picture. */
void cached_run_store(CachedRun *run, int frame, Quality quality, const char *png, size_t length);

/* `culprit` may be empty. */
void cached_run_fail(CachedRun *run, int frame, const Error *error, const char *culprit);

/* NULL unless the frame has a picture of at least this quality. */
const Picture *cached_run_picture(const CachedRun *run, int frame, Quality quality);

bool cached_run_has_failed_at(const CachedRun *run, int frame);

/* Its origin, or the last frame if that is past the end. It must have been described. */
int cached_run_first_frame(const CachedRun *run);

/* A run keeps as many frames as fit in `budget` bytes, going round from its origin. */
bool cached_run_keeps(const CachedRun *run, int frame, size_t budget);

/* The first run of the frames that it keeps, and lacks in this quality. False if there is none. */
bool cached_run_next_job(const CachedRun *run, Quality quality, size_t budget, Job *job);

/* Appends the JSON that the page draws itself from. */
void cached_run_write_state(const CachedRun *run, const char *scene_path, Text *json);

/* The runs that are kept, within a limit on their number and their memory, and in step with the files. */

/* Zero, with a budget, is empty. */
typedef struct {
    size_t budget; /* in bytes, for all the pictures */
    ARRAY(CachedRun *) runs;
    CachedRun *latest; /* the last that was asked for */
    unsigned last_id;
} RunCache;

void run_cache_free(RunCache *cache);

/* The run of a selection, made if need be, and of the files as they are now. It lasts while it has holders. */
CachedRun *run_cache_choose(RunCache *cache, const char *selection);

/* NULL if its files have changed since, or if it was dropped. */
CachedRun *run_cache_find(const RunCache *cache, unsigned id);

/* Whether a request holds it or only just has. The latest is always wanted, so that a save is drawn, and its mistakes
 * are printed, though no page is open. */
bool run_cache_is_wanted(const RunCache *cache, const CachedRun *run);

/* Restarts the run if one of its files has changed. */
void run_cache_refresh(RunCache *cache, CachedRun *run);

/* Gets back within the limits: first by dropping the runs that have gone longest unwanted. */
void run_cache_trim(RunCache *cache);

/* The bytes that a run may fill: the wanted ones share the budget. */
size_t run_cache_share(const RunCache *cache);
