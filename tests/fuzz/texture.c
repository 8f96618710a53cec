/* A texture, as it is and as base64; and the same bytes as a file that stands in an output's way. */
#include "base/base64.h"
#include "fuzz.h"
#include "image/png.h"
#include "import/effect_images.h"

static void decode(const Text *bytes)
{
    Texture texture;
    Error error = {0};

    if (texture_decode(bytes->data, bytes->length, "fuzz", &texture, &error))
        image_free(&texture.image);
    else
        fuzz_check_error(&error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Text bytes = {0};
    Text decoded = {0};

    text_append_bytes(&bytes, data, size);
    decode(&bytes);
    png_inspect(data, size);
    if (base64_decode(bytes.data, &decoded))
        decode(&decoded);
    text_free(&decoded);
    text_free(&bytes);
    return 0;
}
