#include "preview/guard.h"

#include "base/memory.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/random.h>

bool token_make(Token *token, Error *error)
{
    unsigned char bytes[TOKEN_LENGTH / 2];

    if (getentropy(bytes, sizeof bytes) != 0)
        return FAIL_ENVIRONMENT(error, "cannot get random bytes for the address: %s", strerror(errno));
    for (size_t i = 0; i < sizeof bytes; i++)
        snprintf(&token->text[2 * i], 3, "%02x", bytes[i]);
    return true;
}

const char *token_strip(const Token *token, const char *path)
{
    volatile unsigned difference = 0; /* so that the compiler cannot end the loop early */

    if (path[0] != '/' || strlen(path) < 1 + TOKEN_LENGTH)
        return NULL;
    for (size_t i = 0; i < TOKEN_LENGTH; i++)
        difference |= (unsigned char)(path[1 + i] ^ token->text[i]);

    const char *rest = path + 1 + TOKEN_LENGTH;
    return difference == 0 && (*rest == '/' || *rest == '\0') ? rest : NULL;
}

static bool is_port_or_nothing(const char *text)
{
    enum { MOST_DIGITS = 5 };
    size_t digits = text[0] == ':' ? strspn(text + 1, "0123456789") : 0;

    return text[0] == '\0' || (digits > 0 && digits <= MOST_DIGITS && text[1 + digits] == '\0');
}

bool host_is_loopback(const char *host)
{
    static const char *const names[] = {"127.0.0.1", "localhost", "[::1]"};

    for (size_t i = 0; host != NULL && i < COUNT_OF(names); i++)
        if (strncasecmp(host, names[i], strlen(names[i])) == 0 && is_port_or_nothing(host + strlen(names[i])))
            return true;
    return false;
}
