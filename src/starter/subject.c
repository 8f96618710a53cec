#include "starter/subject.h"

#include "base/encoding.h"
#include "base/file.h"
#include "base/glsl.h"
#include "base/pasted.h"
#include "base/path.h"
#include "glsl/declarations.h"
#include "glsl/program.h"
#include "scene/fields/assets.h"
#include "scene/rules/rules.h"

#include <string.h>

bool text_mentions_any(const char *text, const char *const *names)
{
    while (text != NULL && *names != NULL && !glsl_mentions(text, *names))
        names++;
    return text != NULL && *names != NULL;
}

static bool declares_function(const char *text, const char *name)
{
    Declarations declared = declarations_find(text);
    bool found = false;

    FOR_EACH (const Declaration, declaration, &declared)
        found |= declaration->kind == DECLARED_FUNCTION && string_equal(declaration->name, name);
    declarations_free(&declared);
    return found;
}

/* NULL for GLSL, which may have macros for the names of HLSL's types. */
static const char *other_language(const char *text)
{
    bool is_glsl = text_mentions_any(text, KEYS("gl_FragColor", "gl_Position", "mainImage"));

    if (glsl_mentions(text, "shader_type"))
        return "Godot's shading language";
    if (glsl_mentions(text, "fn") && text_mentions_any(text, KEYS("f32", "vec4f")))
        return "WGSL";
    if (glsl_mentions(text, "metal_stdlib"))
        return "Metal's shading language";
    if (glsl_mentions(text, "CCEffect"))
        return "Cocos Creator's effect format";
    if (text_mentions_any(text, KEYS("CGPROGRAM", "HLSLPROGRAM", "cbuffer")) ||
        (!is_glsl && !glsl_mentions(text, "vec4") && text_mentions_any(text, KEYS("float4", "half4", "fixed4"))))
        return "HLSL";
    return NULL;
}

static bool add_stage(Subject *subject, ShaderStage stage, const char *path, const char *text, Error *error)
{
    if (subject->paths[stage] != NULL)
        return FAIL_INPUT(
            error, "%s: this and %s are both %s shaders; give one program's files, and run it again for the other",
            path, subject->paths[stage], STAGE_NAMES[stage]);
    subject->paths[stage] = path;
    subject->texts[stage] = text;
    return true;
}

static bool add_file(Subject *subject, const char *path, Error *error)
{
    Text read = {0};
    bool ok = text_file_read(path, MEGABYTE, &read, error);
    const char *pasted = NULL; /* the scene's reader warns of it */
    const char *text = arena_adopt(&subject->arena, pasted_mend(text_string(&read), &pasted));

    text_free(&read);
    if (!ok)
        return false;
    if (other_language(text) != NULL)
        return FAIL_INPUT(
            error,
            "%s: this is %s, and emberbake runs only GLSL; test the GLSL that your engine or SPIRV-Cross makes of it",
            path, other_language(text));
    if (text_mentions_any(text, KEYS("local_size_x", "gl_GlobalInvocationID", "gl_TessCoord", "gl_TessLevelOuter")))
        return FAIL_INPUT(
            error, "%s: this is a compute or tessellation shader; emberbake runs vertex, geometry and fragment shaders",
            path);
    if (glsl_mentions(text, "EmitVertex"))
        return add_stage(subject, GEOMETRY_STAGE, path, text, error);

    bool has_main = declares_function(text, "main");
    bool is_vertex = text_mentions_any(text, KEYS("gl_Position", "project_vertex")) ||
                     (!has_main && declares_function(text, "position")) || path_has_extension(path, ".vert") ||
                     path_has_extension(path, ".vsh") || path_has_extension(path, ".vp") ||
                     path_has_extension(path, ".vs");
    bool is_fragment = !is_vertex || text_mentions_any(text, KEYS("gl_FragColor", "FRAGMENT", "FRAGMENT_SHADER")) ||
                       (!has_main && declares_function(text, "effect"));
    return (!is_vertex || add_stage(subject, VERTEX_STAGE, path, text, error)) &&
           (!is_fragment || add_stage(subject, FRAGMENT_STAGE, path, text, error));
}

bool subject_mentions(const Subject *subject, const char *name)
{
    for (int stage = 0; stage < STAGE_COUNT; stage++)
        if (subject->texts[stage] != NULL && (name[0] == '.' ? path_has_extension(subject->paths[stage], name)
                                                             : glsl_mentions(subject->texts[stage], name)))
            return true;
    return false;
}

const char *subject_text(const Subject *subject)
{
    return subject->texts[subject->texts[FRAGMENT_STAGE] != NULL ? FRAGMENT_STAGE : VERTEX_STAGE];
}

/* A dialect that gives the `main` is the likelier for a shader that has none, and the less likely for one that has. */
static long likeness(const Subject *subject, const Dialect *dialect)
{
    const char *text = subject_text(subject);
    long score = 0;

    FOR_EACH (const Binding, sign, &dialect->signs)
        score += subject_mentions(subject, sign->name) ? strtol(sign->text, NULL, 10) : 0;
    if (dialect->ending == NULL || score == 0)
        return score;
    return declares_function(text, "main") ? score - 2 : 2 * score + 2;
}

static void rank(Subject *subject, const Dialect *dialect)
{
    const long unrecognised = 3;
    const Dialect **ranked = subject->dialects.items;
    long score = dialect != NULL ? likeness(subject, dialect) : unrecognised;
    size_t place = subject->dialects.count++;

    for (; place > 0 && (ranked[place - 1] != NULL ? likeness(subject, ranked[place - 1]) : unrecognised) < score;
         place--)
        ranked[place] = ranked[place - 1];
    ranked[place] = dialect;
}

static bool list_dialects(Subject *subject, const char *wanted, Error *error)
{
    enum { MOST_DIALECTS = 64 };
    StringList unused = {0};
    Assets assets = {.folder = "", .inputs = &unused, .warnings = &unused};
    const FieldReader reader = {&subject->arena, &assets, error};
    const Node name = {.kind = NODE_SCALAR, .place = {.file = "--dialect"}, .text = wanted};
    int index = 0;
    bool ok = wanted == NULL || field_read_word(&reader, &(Field){.key = "dialect"}, &name, DIALECT_NAMES, &index);

    subject->dialects.items = arena_allocate(&subject->arena, MOST_DIALECTS, sizeof(const Dialect *));
    if (index == 0)
        rank(subject, NULL);
    for (int i = 1; ok && DIALECT_NAMES[i] != NULL; i++) {
        const Dialect *dialect = dialect_load(&reader, DIALECT_NAMES[i], name.place);

        ok = dialect != NULL;
        if (ok && (wanted != NULL ? i == index : likeness(subject, dialect) > 0))
            rank(subject, dialect);
    }
    free(assets.images.items);
    string_list_free(&unused);
    return ok;
}

bool subject_read(Subject *subject, const StringList *paths, const char *dialect, Error *error)
{
    for (size_t i = 0; i < paths->count; i++)
        if (!add_file(subject, paths->items[i], error))
            return false;
    if (subject->paths[GEOMETRY_STAGE] != NULL && subject->paths[VERTEX_STAGE] == NULL)
        return FAIL_INPUT(error, "%s: a geometry shader follows a vertex shader; add that with another --shader",
                          subject->paths[GEOMETRY_STAGE]);
    return list_dialects(subject, dialect, error);
}
