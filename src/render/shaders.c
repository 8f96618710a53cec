#include "render/shaders.h"

#include "base/embedded.h"
#include "base/encoding.h"
#include "base/file.h"
#include "base/path.h"

#include <ctype.h>
#include <string.h>

void shader_set_replace(ShaderSet *set, const char *replaces, ShaderText shader)
{
    Arena *arena = &set->arena;

    ARRAY_PUSH(&set->replacements, (Replacement){arena_string(arena, replaces),
                                                 {arena_string(arena, shader.name), arena_string(arena, shader.text)}});
}

static bool load_file(ShaderSet *set, const char *folder, const char *name, Error *error)
{
    char *path = path_join(folder, name);
    Text text = {0};
    bool ok =
        embedded_find(EMBEDDED_SHADERS, name) != NULL ||
        FAIL_INPUT(error, "%s: no built-in shader has this name; `emberbake manual shaders -o DIR` writes them all",
                   path);

    ok = ok && file_read(path, MEGABYTE, &text, error) && encoding_normalize(&text, path, error);
    if (ok)
        shader_set_replace(set, name, (ShaderText){path, text_string(&text)});
    text_free(&text);
    free(path);
    return ok;
}

bool shader_set_load(ShaderSet *set, const char *folder, Error *error)
{
    StringList names = {0};
    bool ok = folder_list(folder, &names, error);

    set->from_folder = true;
    for (size_t i = 0; ok && i < names.count; i++)
        if (path_has_extension(names.items[i], ".vert") || path_has_extension(names.items[i], ".frag"))
            ok = load_file(set, folder, names.items[i], error);
    string_list_free(&names);
    return ok &&
           (set->replacements.count > 0 ||
            FAIL_INPUT(error,
                       "%s: holds no .vert or .frag file; `emberbake manual shaders -o DIR` writes the built-in ones",
                       folder));
}

void shader_set_free(ShaderSet *set)
{
    free(set->replacements.items);
    arena_free(&set->arena);
    *set = (ShaderSet){0};
}

static ShaderText resolve(const ShaderSet *set, ShaderText shader)
{
    for (size_t i = 0; set != NULL && i < set->replacements.count; i++)
        if (string_equal(set->replacements.items[i].replaces, shader.name))
            shader = set->replacements.items[i].shader;
    return shader;
}

ShaderText shader_set_built_in(const ShaderSet *set, const char *name)
{
    return resolve(set, (ShaderText){name, embedded_find(EMBEDDED_SHADERS, name)});
}

ShaderText shader_set_stage(const ShaderSet *set, const TextFile *users, const char *built_in)
{
    return users->path != NULL ? resolve(set, (ShaderText){users->found, users->text})
                               : shader_set_built_in(set, built_in);
}

static const char *skip_space(const char *text)
{
    for (;;) {
        text += strspn(text, " \t\r\n\f\v");
        if (string_starts_with(text, "//"))
            text += strcspn(text, "\n");
        else if (string_starts_with(text, "/*"))
            text = strstr(text + 2, "*/") != NULL ? strstr(text + 2, "*/") + 2 : text + strlen(text);
        else
            return text;
    }
}

const char *shader_next_token(const char *text, size_t *length)
{
    static const char *const pairs[] = {"++", "--", "+=", "-=", "*=", "/=", "<=", ">=", "==", "!=", "&&", "||", "^^"};
    const char *start = skip_space(text);
    char *end = (char *)start;

    if (isdigit((unsigned char)start[0]) || (start[0] == '.' && isdigit((unsigned char)start[1])))
        (void)strtod(start, &end);
    else
        while (isalnum((unsigned char)*end) || *end == '_')
            end++;

    *length = end > start ? (size_t)(end - start) : *start != '\0';
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (string_starts_with(start, pairs[i]))
            *length = 2;
    return start;
}

const char *shader_find_name(const char *text, const char *name, size_t length)
{
    size_t found = 0;

    for (text = shader_next_token(text, &found); found > 0; text = shader_next_token(text + found, &found))
        if (found == length && memcmp(text, name, length) == 0)
            return text;
    return NULL;
}
