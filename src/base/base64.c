#include "base/base64.h"

#include <ctype.h>
#include <string.h>

static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

void base64_encode(const void *bytes, size_t length, Text *out)
{
    const unsigned char *data = bytes;

    for (size_t at = 0; at < length; at += 3) {
        size_t count = length - at < 3 ? length - at : 3;
        char group[4] = {'=', '=', '=', '='};
        unsigned bits = 0;

        for (size_t i = 0; i < count; i++)
            bits |= (unsigned)data[at + i] << (16 - 8 * i);
        for (size_t i = 0; i <= count; i++)
            group[i] = DIGITS[bits >> (18 - 6 * i) & 63];
        text_append_bytes(out, group, sizeof group);
    }
}

bool base64_decode(const char *text, Text *out)
{
    unsigned bits = 0;
    int held = 0;

    for (text_append(out, ""); *text != '\0'; text++) {
        const char *digit = strchr(DIGITS, *text);

        if (digit == NULL && !isspace((unsigned char)*text) && *text != '=')
            return false;
        if (digit == NULL)
            continue;
        bits = (bits << 6 | (unsigned)(digit - DIGITS)) & 0xffff;
        held += 6;
        if (held >= 8) {
            held -= 8;
            text_append_bytes(out, &(unsigned char){(unsigned char)(bits >> held)}, 1);
        }
    }
    return true;
}
