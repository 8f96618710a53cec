#include "starter/use.h"

#include "base/glsl.h"
#include "glsl/declarations.h"
#include "scene/rules/rules.h"
#include "starter/names.h"

#include <string.h>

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

Use use_choose(const Subject *subject)
{
    if (subject_mentions(subject, "gl_PointSize") || subject_mentions(subject, "gl_PointCoord") ||
        text_mentions_any(subject->texts[GEOMETRY_STAGE], KEYS("points")))
        return USE_POINTS;
    return is_pass(subject) ? USE_PASS : uses_normals(subject) ? USE_BALL : choose_surface(subject);
}
