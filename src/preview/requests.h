/* What each address under the token means. Nothing here knows of HTTP's library, or reads a file.
 *
 *   (nothing), and NAME       the page, and its parts in pages/live/
 *   frame/N.png?SELECTION     the final picture of the files as they are now. It waits for that
 *   state?SELECTION           the run's state. `frame=N` moves the focus; `seen=RUN.REVISION` waits for news
 *   run/ID/N.png             the picture that a state has listed, which may be a draft. It never waits
 *
 * Only the first two are promised to users; the page is made with the server, so the others may change. */
#pragma once

#include "preview/cached_run.h"

typedef struct {
    unsigned status; /* 0 while there is no answer yet */
    const char *type;
    Text body;
} Reply;

typedef struct {
    const char *key, *value;
} QueryItem;

typedef ARRAY(QueryItem) Query;

/* Zero may be freed. */
typedef struct {
    Reply reply;
    CachedRun *run; /* held while it waits */
    int frame;      /* that it waits for; -1 if it waits for news */
    char seen[32];
    double arrived;
} Request;

/* `path` follows "/TOKEN/". */
void request_begin(Request *request, RunCache *cache, const char *path, const Query *query);

/* Gives it its reply, if what it waits for has come. Says whether it has one. */
bool request_try(Request *request, RunCache *cache, const char *scene_path);

/* Gives it a line of plain text as its reply. */
void request_refuse(Request *request, unsigned status, const char *format, ...) PRINTF_LIKE(3);

void request_free(Request *request);
