/* The web server, on libmicrohttpd. It has no thread: the caller polls its descriptor, and then runs it. */
#pragma once

#include "base/error.h"
#include "preview/requests.h"

/* Who may use the server. Listening on the loopback address keeps other machines out. The token keeps out this
 * machine's other users, and the pages of other sites in the same browser. */

enum { TOKEN_LENGTH = 32 };

typedef struct {
    char text[TOKEN_LENGTH + 1];
} Token;

/* 128 bits from the kernel's generator, in hexadecimal. */
bool token_make(Token *token, Error *error);

/* What follows "/TOKEN" in the path; NULL if it starts otherwise. The time taken does not tell how much was right. */
const char *token_strip(const Token *token, const char *path);

/* Whether a Host header names this machine's loopback. A site that points its own name at 127.0.0.1 still sends that
 * name. Any port will do, since a forwarded one has another number. NULL is refused. */
bool host_is_loopback(const char *host);

typedef struct Http Http;

/* Listens on the loopback address; with port 0, on any free port. The cache and the path must outlive it. */
Http *http_create(int port, RunCache *cache, const char *scene_path, Error *error);
void http_destroy(Http *http);

/* "http://127.0.0.1:PORT/TOKEN/" */
char *http_address(const Http *http);

int http_descriptor(const Http *http);

/* The longest that the caller may wait on the descriptor, if that is less than `seconds`. */
double http_patience(Http *http, double seconds);

/* Takes new requests, and answers each whose wait is over. Never waits. */
void http_run(Http *http);

/* The run of the longest wait for a frame, and the first frame of it that is waited for. NULL if there is none. */
CachedRun *http_awaited(const Http *http, int *frame);
