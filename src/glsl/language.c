#include "glsl/language.h"

#include "base/directives.h"
#include "base/glsl.h"
#include "base/path.h"
#include "base/translators.h"
#include "scene/fields/dialect.h"

#include <string.h>
#include <strings.h>

/* A search for words that no plain GLSL compiler takes. */
typedef struct {
    const Shader *shader; /* NULL for a text alone */
    const char *text;     /* of the main file */
    int files_left;
    Language found;
} Search;

static bool is_among(const char *token, size_t length, const char *words)
{
    return length > 0 && glsl_find_name(words, token, length) != NULL;
}

static bool is_name(const char *token)
{
    return (*token >= 'a' && *token <= 'z') || (*token >= 'A' && *token <= 'Z') || *token == '_';
}

/* What the token at `word` shows, given the one before it. */
static Language sign_at(const char *before, const char *word, size_t length, bool is_in_layout)
{
    size_t next_length = 0;
    const char *next = glsl_next_token(word + length, &next_length);

    if (is_in_layout && is_among(word, length, "set push_constant constant_id input_attachment_index"))
        return LANGUAGE_VULKAN;
    if (*word == 'g' && is_among(word, length, "gl_VertexIndex gl_InstanceIndex"))
        return LANGUAGE_VULKAN;
    if (string_starts_with(before, "uniform") && is_name(next) && is_among(word, length, "texture2D sampler"))
        return LANGUAGE_VULKAN;
    if (*before == ':' && (strncasecmp(word, "SV_Target", 9) == 0 || strncasecmp(word, "SV_Position", 11) == 0))
        return LANGUAGE_HLSL;
    if (*before == '[' && string_starts_with(word, "vk::"))
        return LANGUAGE_HLSL;
    if (*before == ':' && *next == '{' && (strncasecmp(word, "COLOR", 5) == 0 || strncasecmp(word, "POSITION", 8) == 0))
        return LANGUAGE_HLSL;
    return *word == 'c' && is_name(next) && is_among(word, length, "cbuffer") ? LANGUAGE_HLSL : LANGUAGE_GLSL;
}

/* A host may make plain GLSL of such a word, with a macro or a replacement. */
static bool is_redefined(const Search *search, const char *word, size_t length)
{
    const Shader *shader = search->shader;
    char *name = string_trimmed(word, length);
    bool found = shader == NULL
                     ? directive_defines(search->text, name)
                     : shader_has_text(shader, directive_defines, name) || bindings_find(shader->defines, name) != NULL;

    for (size_t i = 0; shader != NULL && i < shader->replace.count; i++)
        found = found || string_contains(shader->replace.items[i].name, name);
    free(name);
    return found;
}

static void search_code(Search *search, const char *text, const char *end)
{
    const char *before = "";
    bool is_in_layout = false;
    size_t length = 0;

    for (text = glsl_next_token(text, &length); text < end && search->found == LANGUAGE_GLSL;
         text = glsl_next_token(text + length, &length)) {
        Language sign = is_name(text) ? sign_at(before, text, length, is_in_layout) : LANGUAGE_GLSL;

        if (sign != LANGUAGE_GLSL && !is_redefined(search, text, length))
            search->found = sign;
        is_in_layout = *text == '(' ? string_starts_with(before, "layout") : is_in_layout && *text != ')';
        before = text;
    }
}

/* `#ifndef NAME` and then `#define NAME`. */
static bool is_guard(Directive line)
{
    Directive next = directive_next(line);
    size_t length = 0;
    size_t defined_length = 0;
    const char *name = glsl_next_token(line.word + line.word_length, &length);

    return directive_is(line, "ifndef") && next.start != NULL && directive_is(next, "define") &&
           strncmp(glsl_next_token(next.word + next.word_length, &defined_length), name, length) == 0 &&
           defined_length == length;
}

static void search_file(Search *search, const char *text, const char *found_as)
{
    int depth = 0; /* in #if lines, other than an include guard */

    for (Directive line = directive_first(text); search->found == LANGUAGE_GLSL; line = directive_next(line)) {
        if (depth == 0)
            search_code(search, text, line.start != NULL ? line.start : text + strlen(text));
        if (line.start == NULL)
            return;
        text = line.end;
        if (depth > 0 || (directive_depth_change(line) > 0 && !is_guard(line)))
            depth += directive_depth_change(line);
        if (depth == 0 && string_starts_with(directive_pragma(line, "stage"), "fragment") &&
            strstr(search->text, "stage vertex") != NULL)
            search->found = LANGUAGE_VULKAN;

        char *name =
            depth == 0 && search->shader != NULL && search->files_left > 0 ? directive_include(line).name : NULL;
        const TextFile *included = name != NULL ? shader_find_include(search->shader, found_as, name) : NULL;
        search->files_left -= included != NULL;
        if (included != NULL)
            search_file(search, included->text, included->found);
        free(name);
    }
}

/* By the versions that are used with Vulkan. Every shader is searched often, so only these have their includes read. */
static bool may_be_vulkan(const char *text)
{
    Directive line = glsl_preamble_length(text) > 0 ? directive_first(text) : (Directive){0};
    long version = line.start != NULL ? strtol(line.word + line.word_length, NULL, 10) : 0;

    return version == 310 || version == 320 || version >= 400;
}

static Language language_of_file(const Shader *shader, const TextFile *file)
{
    enum { MOST_FILES = 200 };
    static const char *const extensions[] = {".hlsl", ".hlsli", ".fx", ".fxh", NULL};
    Search search = {shader, file->text, may_be_vulkan(file->text) ? MOST_FILES : 0, LANGUAGE_GLSL};

    search_file(&search, file->text, file->found);
    if (glsl_preamble_length(file->text) > 0)
        return search.found == LANGUAGE_VULKAN ? LANGUAGE_VULKAN : LANGUAGE_GLSL;
    if (search.found == LANGUAGE_GLSL && file->path != NULL && path_has_any_extension(file->path, extensions) &&
        (glsl_mentions(file->text, "float4") || !glsl_mentions(file->text, "vec4")) &&
        strstr(file->text, "gl_Frag") == NULL)
        return LANGUAGE_HLSL;
    return search.found;
}

Language language_of_text(const char *path, const char *text)
{
    return language_of_file(NULL, &(TextFile){.path = path, .text = text});
}

/* One stage in Vulkan's GLSL often has a partner that shows no sign of it. */
Language language_of_stage(const Shader *shader, const TextFile *file)
{
    if (translator_for(file->path) != NULL)
        return LANGUAGE_AUTO;
    if (shader->language != LANGUAGE_AUTO)
        return shader->language;
    if (shader->engine != NULL && shader->engine->language != LANGUAGE_AUTO)
        return shader->engine->language;

    Language own = file->text != NULL ? language_of_file(shader, file) : LANGUAGE_GLSL;
    bool may_follow = file->text != NULL && may_be_vulkan(file->text);
    for (size_t i = 0; may_follow && own == LANGUAGE_GLSL && i < SHADER_FILE_COUNT; i++) {
        const TextFile *other = shader_file(shader, i);

        if (other != file && other->text != NULL && translator_for(other->path) == NULL &&
            language_of_file(shader, other) == LANGUAGE_VULKAN)
            own = LANGUAGE_VULKAN;
    }
    return own;
}

bool shader_is_translated(const Shader *shader)
{
    return (shader->fragment.text != NULL && language_of_stage(shader, &shader->fragment) != LANGUAGE_GLSL) ||
           (shader->vertex.text != NULL && language_of_stage(shader, &shader->vertex) != LANGUAGE_GLSL);
}

const char *language_without_translator(const char *text)
{
    if (glsl_mentions(text, "shader_type"))
        return "Godot's shading language";
    if (glsl_mentions(text, "fn") && (glsl_mentions(text, "f32") || glsl_mentions(text, "vec4f")))
        return "WGSL";
    if (glsl_mentions(text, "metal_stdlib"))
        return "Metal's shading language";
    if (glsl_mentions(text, "CCEffect"))
        return "Cocos Creator's effect format";
    return glsl_mentions(text, "CGPROGRAM") || glsl_mentions(text, "HLSLPROGRAM") ? "Unity's ShaderLab" : NULL;
}

bool language_refuse(const char *path, const char *language, Error *error)
{
    const char *extension = path_extension(path);

    return FAIL_AT(
        error, (Place){.file = path},
        "this is %s, and emberbake reads only GLSL and HLSL; name a program that makes GLSL or SPIR-V of it, "
        "with --translate '%s=%s {in} {out}'",
        language, extension[0] != '\0' ? extension + 1 : "EXTENSION",
        string_equal(language, "WGSL") ? "naga -g" : "PROGRAM");
}
