#include "glsl/shader_set.h"

#include "base/directives.h"
#include "base/embedded.h"
#include "base/encoding.h"
#include "base/file.h"
#include "base/glsl.h"
#include "base/path.h"
#include "glsl/released.h"

#include <string.h>

#define WRITES_THEM "`emberbake manual shaders -o DIR` writes"

ShaderText shader_text_copy(ShaderText shader, Arena *arena)
{
    Place *start = &shader.inline_place.start;

    shader.name = arena_string(arena, shader.name);
    shader.text = arena_string(arena, shader.text);
    start->file = start->file != NULL ? arena_string(arena, start->file) : NULL;
    return shader;
}

void shader_set_replace(ShaderSet *set, const char *replaces, ShaderText shader)
{
    ARRAY_PUSH(&set->replacements,
               (Replacement){arena_string(&set->arena, replaces), shader_text_copy(shader, &set->arena)});
}

static bool has_replacement(const ShaderSet *set, const char *name)
{
    FOR_EACH (const Replacement, replacement, &set->replacements)
        if (string_equal(replacement->replaces, name))
            return true;
    return false;
}

/* Reads the file, if the folder has it and it was not read before; then whatever it includes. */
static bool load_file(ShaderSet *set, const char *folder, const char *name, Error *error)
{
    enum { MOST_FILES = 1000 };
    const char *path = arena_adopt(&set->arena, path_join(folder, name));
    Text text = {0};

    if (has_replacement(set, name) || !file_exists(path))
        return true;
    if (set->replacements.count == MOST_FILES)
        return FAIL_INPUT(error, "%s: the shaders include more than %d files; use fewer", path, MOST_FILES);

    bool ok = text_file_read(path, MEGABYTE, &text, error);
    if (ok)
        shader_set_replace(set, name, (ShaderText){.name = path, .text = text_string(&text)});
    for (Directive line = directive_first(text_string(&text)); ok && line.start != NULL; line = directive_next(line)) {
        Include include = directive_include(line);

        if (include.name != NULL && !include.is_slot)
            ok = load_file(set, folder, include.name, error);
        free(include.name);
    }
    text_free(&text);
    return ok;
}

/* A stage at the top of the folder must be one of ours. Any other file is refused only if it looks like a slip. */
static bool check_unused_file(const char *folder, const char *name, Error *error)
{
    Suggestion suggestion = {.typed = name};
    bool is_stage = path_has_extension(name, ".vert") || path_has_extension(name, ".frag");

    for (const EmbeddedFile *built_in = EMBEDDED_SHADERS; built_in->name != NULL; built_in++)
        if (string_equal(path_extension(built_in->name), path_extension(name)))
            suggestion_offer(&suggestion, built_in->name);
    if (strchr(name, '/') != NULL ? suggestion.best == NULL : !is_stage)
        return true;

    char *path = path_join(folder, name);
    (void)FAIL_AT(error, (Place){.file = path}, "no built-in shader has this name; " WRITES_THEM " them all");
    free(path);
    return false;
}

/* `part` is "" for the folder itself, or one of the built-in shaders' own folders with its slash. */
static bool check_unused_files(ShaderSet *set, const char *folder, const char *part, Error *error)
{
    const char *path = part[0] != '\0' ? arena_adopt(&set->arena, path_join(folder, part)) : folder;
    StringList names = {0};
    bool ok = (part[0] != '\0' && !file_is_folder(path)) || folder_list(path, &names, error);

    for (size_t i = 0; ok && i < names.count; i++) {
        const char *name = arena_adopt(&set->arena, string_printf("%s%s", part, names.items[i]));

        ok = has_replacement(set, name) || check_unused_file(folder, name, error);
    }
    string_list_free(&names);
    return ok;
}

bool shader_set_load(ShaderSet *set, const char *folder, Error *error)
{
    StringList parts = {0};
    bool ok = true;

    for (const EmbeddedFile *built_in = EMBEDDED_SHADERS; ok && built_in->name != NULL; built_in++) {
        char *part = string_printf("%.*s", (int)(path_name(built_in->name) - built_in->name), built_in->name);

        ok = load_file(set, folder, built_in->name, error);
        if (string_list_contains(&parts, part))
            free(part);
        else
            ARRAY_PUSH(&parts, part);
    }
    for (size_t i = 0; ok && i < parts.count; i++)
        ok = check_unused_files(set, folder, parts.items[i], error);
    string_list_free(&parts);
    return ok && (set->replacements.count > 0 ||
                  FAIL_INPUT(error, "%s: holds no file that replaces a built-in shader; " WRITES_THEM " them", folder));
}

void shader_set_free(ShaderSet *set)
{
    free(set->replacements.items);
    arena_free(&set->arena);
    *set = (ShaderSet){0};
}

static ShaderText resolve(const ShaderSet *set, ShaderText shader)
{
    for (size_t i = 0; set != NULL && i < set->replacements.count; i++) {
        const Replacement *replacement = &set->replacements.items[i];

        if (string_equal(replacement->replaces, shader.name) && replacement->shader.is_scenes == shader.is_scenes) {
            shader.name = replacement->shader.name;
            shader.text = replacement->shader.text;
        }
    }
    return shader;
}

ShaderText shader_set_built_in(const ShaderSet *set, const char *name)
{
    const char *own = embedded_find(EMBEDDED_SHADERS, name);
    ShaderText shader = resolve(set, (ShaderText){.name = name, .text = own});

    shader.is_stock = shader.text == own;
    if (own != NULL && !shader.is_stock) {
        uint64_t hash = glsl_hash(shader.text);

        shader.is_stock = hash == glsl_hash(own) || released_shader_has_tokens(hash);
    }
    return shader;
}

ShaderText shader_set_users(const ShaderSet *set, const TextFile *file)
{
    if (file->text == NULL)
        return (ShaderText){0};
    return resolve(
        set,
        (ShaderText){.name = file->found, .text = file->text, .is_scenes = true, .inline_place = file->inline_place});
}

bool shader_set_is_edited(const ShaderSet *set)
{
    for (size_t i = 0; set != NULL && i < set->replacements.count; i++)
        if (!shader_set_built_in(set, set->replacements.items[i].replaces).is_stock)
            return true;
    return false;
}

bool shader_set_mentions(const ShaderSet *set, const char *name)
{
    for (size_t i = 0; set != NULL && i < set->replacements.count; i++) {
        const Replacement *replacement = &set->replacements.items[i];

        if (glsl_find_name(replacement->shader.text, name, strlen(name)) != NULL &&
            !shader_set_built_in(set, replacement->replaces).is_stock)
            return true;
    }
    return false;
}

Place shader_place(ShaderText shader, int line, int column)
{
    return inline_place_of(shader.inline_place, (Place){shader.name, line, column});
}
