/* Up to eight --set arguments, one a line. */
#include "fuzz.h"
#include "scene/model/scene.h"
#include "scene/scene_file.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char yaml[] = "{camera: perspective, hdr: true, emitters: [{name: a, life: 2, shape: disc, forces: "
                               "[gravity, {type: curl}]}, {name: a.b, pool: 3}]}";
    Override overrides[8];
    SceneOptions options = {.overrides = overrides, .for_testing = true};
    Text text = {0};
    Error error = {0};
    char *rest = NULL;

    text_append_bytes(&text, data, size);
    for (char *line = strtok_r(text.data, "\n", &rest); line != NULL && options.override_count < COUNT_OF(overrides);
         line = strtok_r(NULL, "\n", &rest))
        overrides[options.override_count++] = (Override){line, "--set"};

    const Scene *scene = scene_parse(yaml, "scenes/features/fuzz.yaml", &options, &error);
    if (scene == NULL)
        fuzz_check_error(&error);
    scene_destroy(scene);
    text_free(&text);
    return 0;
}
