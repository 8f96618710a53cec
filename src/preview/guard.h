/* Who may use the server. Listening on the loopback address keeps other machines out. The token keeps out this
 * machine's other users, and the pages of other sites in the same browser. */
#pragma once

#include "base/error.h"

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
