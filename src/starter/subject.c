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
#include "starter/names.h"

#include <string.h>

/* `text` may be NULL, and `names` ends with NULL. */
static bool text_mentions_any(const char *text, const char *const *names)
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

/* Choosing what to draw with the shader. */

/* How often the text reads the variables of a kind whose type and name fit the patterns. `in` counts as any input. */
static size_t count_uses(const char *text, DeclaredAs kind, const char *type, const char *pattern)
{
    Declarations declared = declarations_find(text != NULL ? text : "");
    bool is_input = kind == DECLARED_ATTRIBUTE || kind == DECLARED_VARYING;
    size_t uses = 0;

    FOR_EACH (const Declaration, declaration, &declared) {
        if ((declaration->kind != kind && !(is_input && declaration->kind == DECLARED_IN)) ||
            !name_has(declaration->type, type) || !name_has(declaration->name, pattern) ||
            declarations_named(&declared, declaration->name) != declaration)
            continue;
        uses += glsl_count_mentions(text, declaration->name);
        FOR_EACH (const Declaration, again, &declared)
            uses -= string_equal(again->name, declaration->name) && uses > 0;
    }
    declarations_free(&declared);
    return uses;
}

/* A normal that is only handed on to a fragment shader, which ignores it, does not count. */
static bool uses_normals(const Subject *subject)
{
    const char *vertex = subject->texts[VERTEX_STAGE];
    const char *fragment = subject->texts[FRAGMENT_STAGE];
    const char *normal = "norm nor$ nrm";
    const char *vector = "vec+3 vec+4";
    size_t read = count_uses(vertex, DECLARED_ATTRIBUTE, vector, normal);
    size_t handed_on = count_uses(vertex, DECLARED_VARYING, vector, normal);

    if (vertex == NULL)
        return count_uses(fragment, DECLARED_VARYING, vector, normal) > 0;
    if (subject->dialect != NULL && string_equal(subject->dialect->name, "three") && read == 0)
        read = glsl_count_mentions(vertex, "normal") + glsl_mentions(vertex, "beginnormal_vertex");
    handed_on = count_uses(vertex, DECLARED_OUT, vector, normal) + (glsl_mentions(vertex, "varying") ? handed_on : 0);
    return read > 0 && (read > handed_on || count_uses(fragment, DECLARED_VARYING, vector, normal) > 0);
}

static bool assigns_to(const char *text, const char *axis)
{
    for (const char *at = glsl_find_name(text, axis, 1); at != NULL; at = glsl_find_name(at + 1, axis, 1)) {
        size_t length = 0;
        const char *next = glsl_next_token(at + 1, &length);

        if (at > text && at[-1] == '.' && (length == 1 ? *next == '=' : strchr("+-", *next) != NULL && next[1] == '='))
            return true;
    }
    return false;
}

/* A sprite's vertex shader is written for four corners, and a model's for many. */
static Use choose_surface(const Subject *subject)
{
    const char *vertex = subject->texts[VERTEX_STAGE];
    bool is_model = subject->dialect == NULL || !subject->dialect->draws_sprites ||
                    count_uses(vertex, DECLARED_UNIFORM, "mat", "model world") > 0;
    bool bends = text_mentions_any(vertex, KEYS("sin", "cos", "texture", "texture2D", "floor", "fract", "distance",
                                                "length", "snoise", "cnoise", "noise"));

    if (!is_model || !bends || subject->texts[GEOMETRY_STAGE] != NULL ||
        !(assigns_to(vertex, "y") || assigns_to(vertex, "z") || assigns_to(vertex, "x") ||
          glsl_mentions(vertex, "modelViewMatrix")) ||
        (subject->dialect != NULL && string_equal(subject->dialect->name, "pixi")))
        return USE_SPRITE;
    return assigns_to(vertex, "y") && !assigns_to(vertex, "z") && text_mentions_any(vertex, KEYS("z", "xz"))
               ? USE_FLOOR
               : USE_SHEET;
}

static bool is_pass(const Subject *subject)
{
    const char *vertex = subject->texts[VERTEX_STAGE];

    if (subject->texts[FRAGMENT_STAGE] == NULL || subject->texts[GEOMETRY_STAGE] != NULL ||
        (subject->dialect != NULL && subject->dialect->draws_sprites))
        return false;
    if (vertex == NULL)
        return !text_mentions_any(subject->texts[FRAGMENT_STAGE], KEYS("v_age", "v_life_fraction", "v_random")) &&
               !uses_normals(subject);

    /* A filter's vertex shader has matrices too. */
    if (subject_mentions(subject, "tDiffuse") || text_mentions_any(vertex, KEYS("outputFrame", "uOutputFrame")))
        return true;
    return count_uses(vertex, DECLARED_UNIFORM, "mat", "") == 0 &&
           !text_mentions_any(vertex, KEYS("projectionMatrix", "project_vertex"));
}

Use subject_choose_use(const Subject *subject)
{
    if (subject_mentions(subject, "gl_PointSize") || subject_mentions(subject, "gl_PointCoord") ||
        text_mentions_any(subject->texts[GEOMETRY_STAGE], KEYS("points")))
        return USE_POINTS;
    return is_pass(subject) ? USE_PASS : uses_normals(subject) ? USE_BALL : choose_surface(subject);
}
