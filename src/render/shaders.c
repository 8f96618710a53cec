#include "render/shaders.h"

#include "base/embedded.h"
#include "base/encoding.h"
#include "base/file.h"
#include "base/glsl.h"
#include "base/path.h"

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

    ok = ok && text_file_read(path, MEGABYTE, &text, error);
    if (ok) {
        shader_set_replace(set, name, (ShaderText){path, text_string(&text)});
        set->rewritten |= string_starts_with(name, "particle.") &&
                          glsl_hash(text_string(&text)) != glsl_hash(embedded_find(EMBEDDED_SHADERS, name));
    }
    text_free(&text);
    free(path);
    return ok;
}

bool shader_set_load(ShaderSet *set, const char *folder, Error *error)
{
    StringList names = {0};
    bool ok = folder_list(folder, &names, error);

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
