/* What the libFuzzer targets share. */
#pragma once

#include "base/text.h"

#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A refusal must say something. */
static inline void fuzz_check_error(const Error *error)
{
    if (error->kind == ERROR_NONE || error->message[0] == '\0')
        abort();
}
