/* A container, through to its scene. The first byte chooses its extension, and the files that it names are itself. */
#include "import/containers/container.h"
#include "base/file.h"
#include "base/path.h"
#include "fuzz.h"

static Overlaid kind_of(const void *context, const char *path)
{
    (void)context;
    return string_starts_with(path_name(path), "fuzzed.") ? OVERLAID_FILE : OVERLAID_NOTHING;
}

static bool read_overlaid(const void *context, const char *path, Text *contents, Error *error)
{
    const Text *text = context;

    (void)path;
    (void)error;
    text_append_bytes(contents, text->data, text->length);
    return true;
}

static void relist(const void *context, const char *folder, StringList *names)
{
    (void)context;
    (void)folder;
    (void)names;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const paths[] = {"fuzzed.fs",     "fuzzed.glsl",  "fuzzed.glslp",
                                        "fuzzed.slangp", "fuzzed.slang", "fuzzed.json"};
    const char *path = paths[size > 0 ? data[0] % COUNT_OF(paths) : 0];
    Text text = {0};
    Container container = {0};
    Error error = {0};

    text_append_bytes(&text, data + (size > 0), size - (size > 0));
    file_set_overlay(&(FileOverlay){kind_of, read_overlaid, relist, &text});
    if (container_format_of(path) != NULL) {
        const Scene *scene = container_read(&container, (ContainerOptions){path, path, NULL}, &error)
                                 ? container_load(&container, STAGING_PROBED, (SceneOptions){0}, &error)
                                 : NULL;

        if (scene == NULL)
            fuzz_check_error(&error);
        scene_destroy(scene);
    }
    file_set_overlay(NULL);
    container_free(&container);
    text_free(&text);
    return 0;
}
