/* A palette file of any kind. */
#include "image/palette.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Text bytes = {0};
    Image palette = {0};
    Error error = {0};

    text_append_bytes(&bytes, data, size);
    if (!palette_decode(&bytes, size % 2 == 0 ? "fuzz.gpl" : "fuzz.hex", &palette, &error))
        fuzz_check_error(&error);
    else if (palette.width < 1 || palette.width > PALETTE_MOST_COLORS)
        abort();
    image_free(&palette);
    text_free(&bytes);
    return 0;
}
