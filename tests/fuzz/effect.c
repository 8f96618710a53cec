/* Another tool's effect file, through to the scene that it becomes. With libGDX files as its seeds this is the
 * libGDX reader's target; with the others, theirs. */
#include "fuzz.h"
#include "import/import.h"
#include "scene/model/scene.h"
#include "scene/scene_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const ImportOptions options = {.texture = size % 2 == 0 ? "scenes/features/arrow.png" : NULL};
    Import import = {0};
    Text bytes = {0};
    Error error = {0};
    const Scene *scene = NULL;

    text_append_bytes(&bytes, data, size);
    if (import_effect(&import, "scenes/features/fuzz.p", &bytes, &options, &error))
        scene = scene_parse(import.yaml.data, "fuzz.p", &(SceneOptions){.generated = true, .images = &import.images},
                            &error);
    if (scene == NULL)
        fuzz_check_error(&error);
    scene_destroy(scene);
    import_free(&import);
    text_free(&bytes);
    return 0;
}
