#include "glsl/hazards.h"

#include "base/directives.h"
#include "base/glsl.h"
#include "glsl/declarations.h"
#include "glsl/driver_log.h"

#include <ctype.h>
#include <string.h>

#define UNSET_MESSAGE                                                                                                  \
    "'%.*s' is read before it is set; it is 0 here and in WebGL, but another driver may give it any value"

static Place place_of_stage(const GlslSource *source)
{
    return shader_place(source->files.items[0].shader, 0, 0);
}

static void warn_of_unwritten_varyings(const GlslSource *writer, const GlslSource *fragment, StringList *warnings)
{
    Declarations declared = declarations_find(writer->text.data);

    FOR_EACH (const Declaration, varying, &declared)
        if ((varying->kind == DECLARED_VARYING || varying->kind == DECLARED_OUT) &&
            glsl_count_mentions(writer->text.data, varying->name) == 1 &&
            glsl_count_mentions(fragment->text.data, varying->name) > 1)
            string_list_warn(warnings, glsl_place_of(writer, varying->at),
                             "'%s' is never written, and the fragment shader reads it; give it a value", varying->name);
    declarations_free(&declared);

    /* Mesa links desktop GLSL all the same. */
    declared = declarations_find(fragment->text.data);
    FOR_EACH (const Declaration, varying, &declared)
        if ((varying->kind == DECLARED_VARYING || varying->kind == DECLARED_IN) &&
            !glsl_mentions(fragment->text.data, "location") &&
            glsl_count_mentions(fragment->text.data, varying->name) > 1 &&
            !glsl_mentions(writer->text.data, varying->name))
            string_list_warn(warnings, glsl_place_of(fragment, varying->at),
                             "%s has no '%s', so its value here is anything; other drivers refuse that",
                             writer->files.items[0].shader.name, varying->name);
    declarations_free(&declared);
}

static bool is_one_of(const char *token, size_t length, const char *words)
{
    return length > 0 && glsl_find_name(words, token, length) != NULL;
}

/* A translation has variables of its own. */
static bool is_users_name(const GlslSource *source, const char *name, size_t length)
{
    return !glsl_is_translated(source) || glsl_find_name(source->written.data, name, length) != NULL;
}

/* `float sum;` and then `sum += ...`, which Mesa's own warning misses. */
static void warn_of_sums_from_nothing(const GlslSource *source, StringList *warnings)
{
    size_t length = 0;
    int depth = 0;

    for (const char *type = glsl_next_token(source->text.data, &length); length > 0;
         type = glsl_next_token(type + length, &length)) {
        size_t name_length = 0;
        size_t next_length = 0;
        const char *name = glsl_next_token(type + length, &name_length);

        depth += (*type == '{') - (*type == '}');
        if (depth == 0 || !is_one_of(type, length, "float int vec2 vec3 vec4") ||
            *glsl_next_token(name + name_length, &next_length) != ';')
            continue;

        const char *use = glsl_find_name(name + name_length, name, name_length);
        const char *next = use != NULL && use[-1] != '.' ? glsl_next_token(use + name_length, &next_length) : "";
        if (use != NULL && use[-1] != '.' && is_one_of(next, next_length, "+= -= *= /=") &&
            is_users_name(source, name, name_length))
            string_list_warn(warnings, glsl_place_of(source, use), UNSET_MESSAGE, (int)name_length, name);
    }
}

void hazards_warn(const GlslProgram *program, bool draws_points, StringList *warnings)
{
    bool has_geometry = glsl_program_has(program, GEOMETRY_STAGE);
    const GlslSource *last = &program->stages[has_geometry ? GEOMETRY_STAGE : VERTEX_STAGE];
    const GlslSource *fragment = &program->stages[FRAGMENT_STAGE];

    for (ShaderStage stage = 0; stage < STAGE_COUNT; stage++)
        if (glsl_program_has(program, stage) && !glsl_is_built_in(&program->stages[stage]))
            warn_of_sums_from_nothing(&program->stages[stage], warnings);
    if (!draws_points && !has_geometry && !glsl_is_built_in(fragment) &&
        glsl_mentions(fragment->text.data, "gl_PointCoord"))
        string_list_warn(warnings, place_of_stage(fragment),
                         "gl_PointCoord has no value on a triangle; use `primitive: point`");
    if (glsl_is_built_in(last) && !directive_defines(fragment->text.data, "gl_TexCoord") &&
        (glsl_mentions(fragment->text.data, "gl_TexCoord") || glsl_mentions(fragment->text.data, "gl_Color")))
        string_list_warn(warnings, place_of_stage(fragment),
                         "nothing writes gl_TexCoord or gl_Color; add `dialect: fixed-function`");
    if (glsl_is_built_in(last))
        return;
    if (!glsl_mentions(last->text.data, "gl_Position"))
        string_list_warn(warnings, place_of_stage(last),
                         "it never writes gl_Position, so where it draws is undefined; write it");
    if (draws_points && !has_geometry && !glsl_mentions(last->text.data, "gl_PointSize"))
        string_list_warn(warnings, place_of_stage(last),
                         "it never writes gl_PointSize, so the points' size is undefined; write it");
    if (fragment->unwritten_input != NULL)
        string_list_warn(warnings, place_of_stage(last),
                         "it never writes what the fragment shader reads as '%s', which is 0 here; give it a value",
                         fragment->unwritten_input);
    if (!glsl_is_translated(last) && !glsl_is_translated(fragment)) /* theirs match by location */
        warn_of_unwritten_varyings(last, fragment, warnings);
}

char *hazards_probe(const GlslSource *source)
{
    return string_printf("%s\nconst int " OWN_PREFIX "end = " OWN_PREFIX "undeclared;\n", source->text.data);
}

/* A variable that is passed on its own may be for an `inout` parameter that the function only sets. */
static bool is_only_an_argument(const GlslSource *source, long line_number, const char *name)
{
    const char *line = source->text.data;
    size_t length = 0;

    while (--line_number > 0)
        line = string_next_line(line);

    const char *use = glsl_find_name(line, name, strlen(name));
    const char *before = use;
    while (before != NULL && before > line && isspace((unsigned char)before[-1]))
        before--;
    return before != NULL && before > line && strchr("(,", before[-1]) != NULL &&
           strchr(",)", *glsl_next_token(use + strlen(name), &length)) != NULL;
}

/* Mesa also warns of a global that another function sets, so globals are left out. */
void hazards_warn_of_log(const GlslSource *source, const char *log, StringList *warnings)
{
    Declarations globals = declarations_find(source->text.data);
    StringList seen = {0};

    for (; *log != '\0'; log = string_next_line(log)) {
        long line = 0;
        char *name = glsl_unset_variable_in_log(log, &line);
        if (name == NULL)
            continue;

        if (!string_list_contains(&seen, name) && !is_only_an_argument(source, line, name) &&
            declarations_named(&globals, name) == NULL && !string_starts_with(name, "gl_") &&
            is_users_name(source, name, strlen(name)))
            string_list_warn(warnings, glsl_place_of_line(source, line, 1), UNSET_MESSAGE, (int)strlen(name), name);
        ARRAY_PUSH(&seen, name);
    }
    string_list_free(&seen);
    declarations_free(&globals);
}
