/* A golden manifest, explained against another. */
#include "harness/manifest.h"
#include "fuzz.h"
#include "harness/causes.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Manifest read = {0};
    Manifest other = {.emberbake = "1.0.0"};
    StringList lines = {0};
    Text text = {0};
    Error error = {0};

    text_append_bytes(&text, data, size);
    manifest_add(&other, SECTION_SIMULATION, "emitter0", "00000000 11111111", NULL);
    manifest_add(&other, SECTION_SHADERS, "screen.vert", "0", "screen.vert");
    if (manifest_read(&read, "manifest.json", text.data, &error) == MANIFEST_READ) {
        causes_find(&read, &other, &lines);
        causes_find(&other, &read, &lines);
    } else {
        fuzz_check_error(&error);
    }
    string_list_free(&lines);
    manifest_free(&read);
    manifest_free(&other);
    text_free(&text);
    return 0;
}
