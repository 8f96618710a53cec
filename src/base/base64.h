/* Base64, as in RFC 4648. Both directions append to `out`. */
#pragma once

#include "base/text.h"

void base64_encode(const void *bytes, size_t length, Text *out);

/* White space is skipped and padding is optional. False at any other stray character. */
bool base64_decode(const char *text, Text *out);
