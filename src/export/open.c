#include "export/open.h"

#include "base/encoding.h"
#include "base/file.h"
#include "base/path.h"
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

Scene *scene_open(const char *path, const OpenOptions *options, StringList *warnings, Error *error)
{
    (void)warnings;
    return scene_load(path, &options->scene, error);
}
