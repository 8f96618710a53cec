#include "export/open.h"

#include "base/encoding.h"
#include "base/file.h"
#include "base/path.h"
#include "export/framing.h"
#include "scene/limits.h"

#include <string.h>

static bool has_scene_extension(const char *name)
{
    static const char *const extensions[] = {".yaml", ".yml", ".json"};

    for (size_t i = 0; i < COUNT_OF(extensions); i++)
        if (path_has_extension(name, extensions[i]))
            return !string_equal(name, "manifest.json");
    return false;
}

/* Projects are full of other JSON: packages, sheets, reports. */
static bool is_scene(const char *path)
{
    Text text = {0};
    Error unreadable;
    bool is_other = path_has_extension(path, ".json") &&
                    (!file_read(path, (size_t)LIMIT_DOCUMENT_MEGABYTES * MEGABYTE, &text, &unreadable) ||
                     !encoding_normalize(&text, path, &unreadable) || strstr(text.data, "\"emitters\"") == NULL ||
                     strstr(text.data, "\"$schema\": \"https://json-schema.org") != NULL);

    text_free(&text);
    return !is_other;
}

bool scenes_find(const char *path, StringList *found, Error *error)
{
    if (!file_is_folder(path)) {
        ARRAY_PUSH(found, string_copy(path));
        return true;
    }

    StringList names = {0};
    size_t before = found->count;
    bool ok = folder_walk(path, has_scene_extension, &names, error);

    for (size_t i = 0; ok && i < names.count; i++) {
        char *file = path_join(path, names.items[i]);

        if (is_scene(file))
            ARRAY_PUSH(found, file);
        else
            free(file);
    }
    string_list_free(&names);
    return ok &&
           (found->count > before ||
            FAIL_INPUT(error, "%s: no scene in this folder; `emberbake new fountain` prints one to start from", path));
}

/* Opens the scene again, with the camera that frames it. */
static Scene *reopen_fitted(const Scene *scene, const OpenOptions *options, Error *error)
{
    size_t count = options->scene.override_count;
    OpenOptions fitted = {.scene = options->scene, .threads = options->threads};
    StringList already_given = {0};
    Arena arena = {0};
    View view;

    if (!framing_fit(scene, options->threads, &view, error))
        return NULL;

    Override *overrides = arena_allocate(&arena, count + 1, sizeof *overrides);
    const char *camera = arena_adopt(&arena, framing_camera_yaml(scene, &view));
    for (size_t i = 0; i < count; i++)
        overrides[i] = options->scene.overrides[i];
    overrides[count] = (Override){arena_adopt(&arena, string_printf("camera=%s", camera)), "--fit"};
    fitted.scene.overrides = overrides;
    fitted.scene.override_count++;

    Scene *reopened = scene_open(scene->path, &fitted, &already_given, error);
    string_list_free(&already_given);
    arena_free(&arena);
    return reopened;
}

Scene *scene_open(const char *path, const OpenOptions *options, StringList *warnings, Error *error)
{
    (void)warnings;
    Scene *scene = scene_load(path, &options->scene, error);

    if (scene == NULL || !options->fit)
        return scene;

    Scene *fitted = reopen_fitted(scene, options, error);
    scene_destroy(scene);
    return fitted;
}
