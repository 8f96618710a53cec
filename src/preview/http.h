/* The web server, on libmicrohttpd. It has no thread: the caller polls its descriptor, and then runs it. */
#pragma once

#include "base/error.h"
#include "preview/requests.h"

typedef struct Http Http;

/* Listens on the loopback address; with port 0, on any free port. The cache and the path must outlive it. */
Http *http_create(int port, RunCache *cache, const char *scene_path, Error *error);
void http_destroy(Http *http);

/* "http://127.0.0.1:PORT/TOKEN/" */
char *http_address(const Http *http);

int http_descriptor(const Http *http);

/* The longest that the caller may wait on the descriptor, if that is less than `seconds`. */
double http_longest_wait(Http *http, double seconds);

/* Takes new requests, and answers each whose wait is over. Never waits. */
void http_run(Http *http);

/* The run of the longest wait for a frame, and the first frame of it that is waited for. NULL if there is none. */
CachedRun *http_awaited(const Http *http, int *frame);
