#include "import/find.h"

#include "base/encoding.h"
#include "base/file.h"
#include "base/file_write.h"
#include "base/path.h"
#include "base/translators.h"
#include "import/containers/container.h"
#include "import/import.h"
#include "scene/fields/tables.h"
#include "scene/limits.h"

#include <string.h>

static bool is_yaml(const char *path)
{
    return path_has_extension(path, ".yaml") || path_has_extension(path, ".yml");
}

/* An effect may have any name, since libGDX's editor gives it no extension. Editors' backups are left out. */
static bool may_be_scene(const char *name)
{
    return !string_equal(name, "manifest.json") && name[strlen(name) - 1] != '~' && !path_has_extension(name, ".bak") &&
           !path_has_extension(name, ".orig");
}

static bool has_string(const char *json, const char *string)
{
    char *quoted = string_printf("\"%s\"", string);
    bool found = strstr(json, quoted) != NULL;

    free(quoted);
    return found;
}

/* Test reports have "passes" too, so that key alone is not enough. */
static bool names_scene_keys(const char *json)
{
    bool has_pass = has_string(json, "shader") && has_string(json, "fragment");

    for (const char *const *type = pass_built_in_types(); *type != NULL; type++)
        has_pass = has_pass || (has_string(json, "type") && has_string(json, *type));
    return has_string(json, "emitters") || (has_string(json, "passes") && has_pass);
}

/* Projects are full of other JSON and plists: packages, sheets, reports. */
bool file_is_scene(const char *path)
{
    Text text = {0};
    Error unreadable;
    bool found = is_yaml(path) || import_is_effect(path) ||
                 (path_has_extension(path, ".json") &&
                  file_read(path, (size_t)LIMIT_DOCUMENT_MEGABYTES * MEGABYTE, &text, &unreadable) &&
                  encoding_normalize(&text, path, &unreadable) && names_scene_keys(text.data) &&
                  strstr(text.data, "\"$defs\"") == NULL);

    text_free(&text);
    return found;
}

bool path_is_shader(const char *path)
{
    static const char *const extensions[] = {".glsl",     ".frag",   ".vert", ".geom", ".fs", ".vs",    ".gs",
                                             ".fsh",      ".vsh",    ".gsh",  ".fp",   ".vp", ".glslf", ".glslv",
                                             ".fragment", ".vertex", ".essl", ".hlsl", ".fx", ".ps",    ".glslp",
                                             ".slangp",   ".slang",  ".isf",  NULL};

    return path_has_any_extension(path, extensions) || translator_for(path) != NULL;
}

bool file_is_shader(const char *path)
{
    static const char *const untranslated[] = {".wgsl", ".metal", ".gdshader", ".shader", NULL};

    if (path_has_extension(path, ".json"))
        return container_format_of(path) != NULL; /* a Shadertoy export */
    if (path_has_extension(path, ".glslp") || path_has_extension(path, ".slangp"))
        return true;
    if (!(path_is_shader(path) || path_has_any_extension(path, untranslated)) || file_is_stream(path) ||
        import_is_effect(path))
        return false;

    Arena arena = {0};
    Error not_yaml;
    const Node *root = node_read_file(&arena, path, &not_yaml);
    bool is_scene = node_get(root, "emitters") != NULL || node_get(root, "passes") != NULL;

    arena_free(&arena);
    return !is_scene;
}

/* One with a mistake in its YAML is still known by the key at the start of a line. */
bool file_is_suite(const char *path)
{
    Text text = {0};
    Arena arena = {0};
    Error unreadable;
    bool found = (is_yaml(path) || path_has_extension(path, ".json")) && !file_is_stream(path) &&
                 file_read(path, (size_t)LIMIT_DOCUMENT_MEGABYTES * MEGABYTE, &text, &unreadable) &&
                 encoding_normalize(&text, path, &unreadable) && strstr(text.data, "suite") != NULL;

    if (found) {
        const Node *root = node_parse(&arena, text.data, path, &unreadable);

        found = root != NULL ? node_get(root, "suite") != NULL
                             : string_starts_with(text.data, "suite:") || strstr(text.data, "\nsuite:") != NULL;
    }
    arena_free(&arena);
    text_free(&text);
    return found;
}

bool scenes_find(const char *path, bool with_suites, StringList *found, Error *error)
{
    if (!file_is_folder(path)) {
        ARRAY_PUSH(found, string_copy(path));
        return true;
    }

    StringList names = {0};
    size_t before = found->count;
    bool ok = folder_walk(path, may_be_scene, &names, error);

    for (size_t i = 0; ok && i < names.count; i++) {
        char *file = path_join(path, names.items[i]);

        if (file_is_scene(file) && (with_suites || !file_is_suite(file)))
            ARRAY_PUSH(found, file);
        else
            free(file);
    }
    string_list_free(&names);
    return ok && (found->count > before ||
                  FAIL_INPUT(error, "%s: no scene in this folder; `emberbake new fountain` prints one to start from%s",
                             path, with_suites ? ", and `emberbake new --shader FOLDER` a suite of shaders" : ""));
}
