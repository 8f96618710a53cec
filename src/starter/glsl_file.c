#include "starter/glsl_file.h"

#include "base/directives.h"
#include "base/encoding.h"
#include "base/file.h"
#include "base/file_search.h"
#include "base/glsl.h"
#include "base/pasted.h"
#include "base/path.h"
#include "base/translators.h"
#include "glsl/declarations.h"
#include "glsl/hlsl.h"
#include "glsl/language.h"
#include "glsl/spirv.h"
#include "scene/rules/rules.h"
#include "starter/names.h"

#include <ctype.h>
#include <string.h>

bool text_mentions_any(const char *text, const char *const *names)
{
    while (text != NULL && *names != NULL && !glsl_mentions(text, *names))
        names++;
    return text != NULL && *names != NULL;
}

bool text_declares_function(const char *text, const char *name)
{
    Declarations declared = declarations_find(glsl_mentions(text, name) ? text : "");
    bool found = false;

    FOR_EACH (const Declaration, declaration, &declared)
        found |= declaration->kind == DECLARED_FUNCTION && string_equal(declaration->name, name);
    declarations_free(&declared);
    return found;
}

/* Following includes. */

typedef struct {
    GlslFile *file;
    Words include_paths; /* that the user gave */
    Text text;
} Reading;

/* The scene's reader warns of pasted characters. */
static const char *read_text(GlslFile *file, const char *path, Error *error)
{
    Text read = {0};
    const char *text = text_file_read(path, MEGABYTE, &read, error)
                           ? arena_adopt(&file->arena, pasted_mend(text_string(&read), &(const char *){NULL}))
                           : NULL;

    text_free(&read);
    return text;
}

static const char *find_in(GlslFile *file, const char *folder, const char *name)
{
    static const char *const endings[] = {"", ".glsl", "/index.glsl"};
    const char *bare = name + (name[0] == '/' || name[0] == '\\');
    Error ambiguity;

    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        const char *whole = arena_adopt(&file->arena, string_printf("%s%s", bare, endings[i]));
        const char *path = arena_adopt(&file->arena, file_search(folder, whole, &ambiguity));

        if (path != NULL && !file_is_folder(path))
            return path;
    }
    return NULL;
}

/* If the folder holds the name, it becomes one of the file's `include_paths`. */
static const char *find_in_new_path(GlslFile *file, const char *folder, const char *name)
{
    const char *path = find_in(file, folder, name);
    char *found = path != NULL ? file_path_from(".", folder) : NULL;

    if (found != NULL && !string_list_contains(&file->include_paths, found))
        ARRAY_PUSH(&file->include_paths, found);
    else
        free(found);
    return path;
}

/* Last, it looks in each folder above, as far as a project's root is likely to be, and among their npm packages. */
static const char *find_include(const Reading *reading, const char *folder, const char *name)
{
    enum { MOST_LEVELS = 8 };
    GlslFile *file = reading->file;
    const char *path = name[0] != '/' && name[0] != '\\' ? find_in(file, folder, name) : NULL;

    for (size_t i = 0; path == NULL && i < reading->include_paths.count; i++)
        path = find_in(file, reading->include_paths.items[i], name);
    for (int level = 0; path == NULL && level < MOST_LEVELS; level++) {
        path = find_in_new_path(file, folder, name);
        if (path == NULL)
            path = find_in_new_path(file, arena_adopt(&file->arena, path_join(folder, "node_modules")), name);
        folder = arena_adopt(&file->arena, path_join(folder, ".."));
    }
    return path;
}

static void append_with_includes(Reading *reading, const char *text, const char *folder)
{
    enum { MOST_FILES = 1000 };
    GlslFile *file = reading->file;

    text_printf(&reading->text, "%s\n", text);
    for (Directive line = directive_first(text); line.start != NULL; line = directive_next(line)) {
        const char *name = directive_is_include(line) ? arena_adopt(&file->arena, directive_include(line).name) : NULL;
        const char *path = name != NULL ? find_include(reading, folder, name) : NULL;
        const char *real = path != NULL ? arena_adopt(&file->arena, file_resolve(path)) : NULL;
        Error unreadable;

        if (real == NULL || string_list_contains(&file->included, real) || file->included.count == MOST_FILES)
            continue;
        ARRAY_PUSH(&file->included, string_copy(real));

        const char *inner = read_text(file, path, &unreadable);
        if (inner != NULL)
            append_with_includes(reading, inner, arena_adopt(&file->arena, path_folder(path)));
    }
}

static void follow_includes(GlslFile *file, const char *text, const char *folder, Words include_paths)
{
    Reading reading = {file, include_paths, {0}};

    append_with_includes(&reading, text, folder);
    file->text = arena_adopt(&file->arena, text_release(&reading.text));
}

/* Telling what it is. */

static bool has_hlsl_entry(const char *text, ShaderStage stage)
{
    StringList names = {0};

    hlsl_find_entries(text, stage, &names);

    bool found = names.count > 0;
    string_list_free(&names);
    return found;
}

bool text_has_entry(const char *text)
{
    for (const char *const *name = KEYS("main", "mainImage", "transition", "effect", "position"); *name != NULL; name++)
        if (text_declares_function(text, *name))
            return true;
    if (strstr(text, "@vertex") != NULL || strstr(text, "@fragment") != NULL)
        return glsl_mentions(text, "fn");
    return language_of_text(NULL, text) == LANGUAGE_HLSL &&
           (has_hlsl_entry(text, VERTEX_STAGE) || has_hlsl_entry(text, FRAGMENT_STAGE));
}

static bool is_well_formed(const char *text)
{
    size_t length = 0;
    char last = ';';
    int depth = 0;

    for (text = glsl_next_token(text, &length); length > 0 && depth >= 0; text = glsl_next_token(text, &length)) {
        depth += (strchr("([{", *text) != NULL) - (strchr(")]}", *text) != NULL);
        last = (char)(*text == '#' ? last : *text);
        text = *text == '#' ? directive_first(text).end : text + length;
    }
    return depth == 0 && strchr(";}", last) != NULL;
}

static void find_stages(GlslFile *file, const char *text)
{
    bool has_main = text_declares_function(text, "main");
    bool is_vertex = text_mentions_any(text, KEYS("gl_Position", "project_vertex")) ||
                     (!has_main && text_declares_function(text, "position")) ||
                     path_has_any_extension(file->path, KEYS(".vert", ".vsh", ".vp", ".vs", ".vertex", ".glslv"));

    file->has_stage[GEOMETRY_STAGE] = glsl_mentions(text, "EmitVertex");
    if (file->has_stage[GEOMETRY_STAGE])
        return;
    file->has_stage[VERTEX_STAGE] = is_vertex;
    file->has_stage[FRAGMENT_STAGE] = !is_vertex ||
                                      text_mentions_any(text, KEYS("gl_FragColor", "FRAGMENT", "FRAGMENT_SHADER")) ||
                                      (file->language == LANGUAGE_VULKAN && strstr(text, "stage fragment") != NULL) ||
                                      (!has_main && text_declares_function(text, "effect"));
}

/* WGSL and Slang mark their entry points. In any other language, only the file's name can tell. */
static void find_marked_stages(GlslFile *file)
{
    bool has_vertex = strstr(file->text, "@vertex") != NULL || strstr(file->text, "shader(\"vertex\")") != NULL;
    bool has_fragment = strstr(file->text, "@fragment") != NULL || strstr(file->text, "shader(\"fragment\")") != NULL;

    file->has_stage[VERTEX_STAGE] =
        has_vertex || (!has_fragment && name_has(path_name(file->path), "=vert =vertex =vs"));
    file->has_stage[FRAGMENT_STAGE] = has_fragment || !file->has_stage[VERTEX_STAGE];
    file->has_entry = has_vertex || has_fragment || !path_has_extension(file->path, ".wgsl");
    file->is_well_formed = true;
}

/* Pairing, and the fragment shader that shows a vertex shader's varyings, go by declarations in GLSL. Each is given
 * twice, since one that is mentioned once counts as unused. */
static void declare_hlsl_varyings(GlslFile *file, ShaderStage stage)
{
    StringList entries = {0};
    Text text = {0};

    hlsl_find_entries(file->text, stage, &entries);
    text_append(&text, file->text);

    HlslVariables varyings =
        hlsl_find_variables(file->text, entries.count > 0 ? entries.items[0] : "main", stage == VERTEX_STAGE);
    FOR_EACH (const HlslVariable, varying, &varyings) {
        const char *size = varying->type + strcspn(varying->type, "234");
        const char *type = *size != '\0' ? arena_adopt(&file->arena, string_printf("vec%s", size)) : varying->type;
        const char *own = hlsl_built_in_varying(varying->semantic, type);

        for (int i = 0;
             i < 2 && string_starts_with(varying->type, "float") && strstr(varying->semantic, "POSITION") == NULL; i++)
            text_printf(&text, "varying %s %s%s;\n", type, own != NULL ? "" : SEMANTIC_OUTPUT,
                        own != NULL ? own : varying->semantic);
    }
    file->text = arena_adopt(&file->arena, text_release(&text));
    hlsl_variables_free(&varyings);
    string_list_free(&entries);
}

static void find_hlsl_stages(GlslFile *file)
{
    file->has_stage[VERTEX_STAGE] = has_hlsl_entry(file->text, VERTEX_STAGE);
    file->has_stage[FRAGMENT_STAGE] = !file->has_stage[VERTEX_STAGE] || has_hlsl_entry(file->text, FRAGMENT_STAGE);
    file->has_entry = file->has_stage[VERTEX_STAGE] || has_hlsl_entry(file->text, FRAGMENT_STAGE) ||
                      text_declares_function(file->text, "main");
    if (file->has_stage[VERTEX_STAGE] != file->has_stage[FRAGMENT_STAGE])
        declare_hlsl_varyings(file, file->has_stage[VERTEX_STAGE] ? VERTEX_STAGE : FRAGMENT_STAGE);
}

static bool refuse_foreign(GlslFile *file, const char *own, Error *error)
{
    const char *language = language_without_translator(own);

    file->is_foreign =
        language != NULL ||
        text_mentions_any(own, KEYS("local_size_x", "gl_GlobalInvocationID", "gl_TessCoord", "gl_TessLevelOuter",
                                    "numthreads", "SV_DomainLocation", "SV_OutputControlPointID"));
    if (language != NULL)
        return language_refuse(file->path, language, error);
    return !file->is_foreign ||
           FAIL_INPUT(
               error,
               "%s: this is a compute or tessellation shader; emberbake runs vertex, geometry and fragment shaders",
               file->path);
}

bool glsl_file_read(GlslFile *file, const char *path, Words include_paths, Error *error)
{
    *file = (GlslFile){.path = path, .text = ""};

    const char *own = read_text(file, path, error);
    bool has_translator = translator_for(path) != NULL;
    if (own == NULL || (!has_translator && !refuse_foreign(file, own, error)))
        return false;

    follow_includes(file, own, arena_adopt(&file->arena, path_folder(path)), include_paths);
    file->language = has_translator ? LANGUAGE_AUTO : language_of_text(path, own);
    file->is_well_formed = is_well_formed(own);
    if (has_translator) {
        find_marked_stages(file);
    } else if (file->language == LANGUAGE_HLSL) {
        find_hlsl_stages(file);
    } else {
        /* A library that it includes may serve several stages, so it counts only if it is the body. */
        find_stages(file, text_has_entry(own) ? own : file->text);
        file->has_entry = text_has_entry(file->text);
    }
    return true;
}

void glsl_file_read_value(GlslFile *file, const Node *value, const char *folder, Words include_paths)
{
    const Node *text = node_get(value, "text");
    Error unreadable;

    *file = (GlslFile){.path = "", .text = ""};
    if (text != NULL) {
        follow_includes(file, text->text, folder, include_paths);
    } else if (value != NULL) {
        const char *path = arena_adopt(&file->arena, path_join(folder, value->text));
        const char *own = read_text(file, path, &unreadable);

        ARRAY_PUSH(&file->included, file_resolve(path));
        follow_includes(file, own != NULL ? own : "", arena_adopt(&file->arena, path_folder(path)), include_paths);
    }
    file->has_entry = text_has_entry(file->text);
}

void glsl_file_free(GlslFile *file)
{
    string_list_free(&file->included);
    string_list_free(&file->include_paths);
    arena_free(&file->arena);
}

/* Options. */

/* The driver and the dialects define some macros, and others choose the stage of a file that has two. */
static bool is_option(const char *text, const char *name)
{
    return (isalpha((unsigned char)name[0]) || (name[0] == '_' && name[1] != '_')) &&
           !string_starts_with(name, "GL_") &&
           !glsl_mentions("defined true false VERTEX VERTEX_SHADER VERT FRAGMENT FRAGMENT_SHADER FRAG PIXEL", name) &&
           !directive_defines(text, name);
}

/* `after` follows the macro's name, as `== 2` does. */
static char *value_to_try(const char *after)
{
    const char *sign = after + strspn(after, " \t");
    const char *digits = sign + strspn(sign, "=!<> \t");
    long number = digits > sign && isdigit((unsigned char)*digits) ? strtol(digits, NULL, 10) % 100000 : 1;

    return string_printf("%ld", number + (sign[0] == '>' && sign[1] != '='));
}

void text_find_options(const char *text, Arena *arena, MacroOptions *options)
{
    for (Directive line = directive_first(text); line.start != NULL; line = directive_next(line)) {
        size_t length = 0;

        for (const char *token = glsl_next_token(line.word + line.word_length, &length);
             directive_is_conditional(line) && length > 0 && token < line.end;
             token = glsl_next_token(token + length, &length)) {
            MacroOption option = {arena_adopt(arena, string_trimmed(token, length)),
                                  arena_adopt(arena, value_to_try(token + length))};
            bool is_new = true;

            FOR_EACH (const MacroOption, known, options)
                is_new =
                    is_new && !(string_equal(known->name, option.name) && string_equal(known->value, option.value));
            if (is_new && is_option(text, option.name))
                ARRAY_PUSH(options, option);
        }
    }
}
