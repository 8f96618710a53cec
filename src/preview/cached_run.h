/* All that is known of one selection of the scene, from one reading of its files: the frames, or what went wrong. */
#pragma once

#include "preview/cached_run.h"
#include "preview/file_marks.h"
#include "preview/messages.h"

typedef struct {
    Text png; /* empty if the frame has not been drawn */
    Quality quality;
} Picture;

/* What a save throws away. Times are those of clock_seconds. */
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
} Footage;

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
    Footage footage;
} Reel;

Reel *reel_create(const char *selection, unsigned id);
void reel_destroy(Reel *reel);

/* Throws the footage away. */
void reel_restart(Reel *reel, unsigned id);

void reel_describe(Reel *reel, SceneFacts facts, const char *description);
void reel_warn(Reel *reel, const char *warning);

/* A draft never replaces a final picture. */
void reel_store(Reel *reel, int frame, Quality quality, const char *png, size_t length);

/* `culprit` may be empty. */
void reel_fail(Reel *reel, int frame, const Error *error, const char *culprit);

/* NULL unless the frame has a picture of at least this quality. */
const Picture *reel_picture(const Reel *reel, int frame, Quality quality);

bool reel_has_failed_at(const Reel *reel, int frame);

/* Its origin, or the last frame if that is past the end. It must have been described. */
int reel_first_frame(const Reel *reel);

/* A reel keeps as many frames as fit in `budget` bytes, going round from its origin. */
bool reel_keeps(const Reel *reel, int frame, size_t budget);
void reel_trim(Reel *reel, size_t budget);

/* The first run of the frames that it keeps, and lacks in this quality. False if there is none. */
bool reel_next_job(const Reel *reel, Quality quality, size_t budget, Job *job);

/* Appends the JSON that the page draws itself from. */
void reel_write_state(const Reel *reel, const char *scene_path, Text *json);

/* The reels that are kept, within a limit on their number and their memory, and in step with the files. */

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
