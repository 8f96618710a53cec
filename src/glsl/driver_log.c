#include "glsl/driver_log.h"

#include "base/glsl.h"
#include "base/printable.h"
#include "glsl/language.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { MOST_MESSAGES = 6 };

#define NO_PRECISION "No precision specified"

/* Mesa writes "0:12(5): error: ...", others "ERROR: 0:12: ...". */
static void locate_message(const GlslSource *source, const char *message, Error *error)
{
    const char *start = string_starts_with(message, "ERROR: ") ? message + strlen("ERROR: ") : message;
    Place place = shader_place(source->files.items[0].shader, 0, 0);

    if (isdigit((unsigned char)start[0]) && start[1] == ':') {
        char *rest = NULL;
        long line = strtol(start + 2, &rest, 10);

        place = glsl_place_of_line(source, line, *rest == '(' ? (int)strtol(rest + 1, &rest, 10) : 1);
        start = rest + strspn(rest, "): ");
    }
    (void)FAIL_AT(error, place, "%s", start);
}

/* Lists each name in capitals that stands between `before` and `after`. Returns whether there is any. */
static bool list_macros(ShaderFault *fault, const char *complaints, const char *before, const char *after)
{
    for (const char *found = strstr(complaints, before); found != NULL; found = strstr(found + 1, before)) {
        const char *name = found + strlen(before);
        size_t length = strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
        size_t used = strlen(fault->macros);

        if (length > 1 && isupper((unsigned char)name[0]) && !isalpha((unsigned char)name[length]) &&
            string_starts_with(name + length, after) && used + length + 1 < sizeof fault->macros)
            snprintf(fault->macros + used, sizeof fault->macros - used, "%.*s ", (int)length, name);
    }
    return fault->macros[0] != '\0';
}

static void note_undeclared(ShaderFault *fault, const char *complaints)
{
    char *first = string_trimmed(complaints, strcspn(complaints, "\n"));
    const char *quote = strpbrk(first, "`'");

    if (quote != NULL && (strstr(first, "' undeclared") != NULL || strstr(first, "no function with name") != NULL))
        snprintf(fault->undeclared, sizeof fault->undeclared, "%.*s", (int)strcspn(quote + 1, "'"), quote + 1);
    free(first);
}

/* The text of an #error often names the macro that its author wants defined. */
static ShaderFault fault_in(const char *complaints)
{
    ShaderFault fault = {.lacks_precision = strstr(complaints, NO_PRECISION) != NULL};
    const char *own_error = strstr(complaints, "#error");

    fault.computes_globals = strstr(complaints, "initializer of global variable") != NULL;
    note_undeclared(&fault, complaints);
    fault.tests_macros = list_macros(&fault, complaints, "undefined macro ", " ");
    if (!fault.tests_macros && !list_macros(&fault, complaints, "`", "' undeclared") && own_error != NULL)
        list_macros(&fault, own_error, " ", "");
    return fault;
}

bool glsl_fail_to_compile(const GlslSource *source, const char *log, Error *error)
{
    bool lacks_precision = strstr(log, NO_PRECISION) != NULL;
    bool reads_cube =
        strstr(log, "`texture(sampler2D, vec3") != NULL || strstr(log, "`textureLod(sampler2D, vec3") != NULL;
    const char *language =
        glsl_is_translated(source) ? NULL : language_without_translator(source->files.items[0].shader.text);
    Text shown = {0};
    int count = 0;

    if (language != NULL)
        return language_refuse(source->files.items[0].shader.name, language, error);
    locate_message(source, "does not compile, and the driver gives no reason", error);
    for (; *log != '\0' && count < MOST_MESSAGES; log = string_next_line(log)) {
        char *line = string_trimmed(log, strcspn(log, "\n"));
        Error later;

        if (line[0] != '\0' && strstr(line, "warning:") == NULL) {
            locate_message(source, line, count == 0 ? error : &later);
            text_printf(&shown, "%s\n", line);
            if (count++ > 0)
                error_append(error, MESSAGE_LINE_BREAK "%s", later.message);
        }
        free(line);
    }
    error->shader = fault_in(text_string(&shown));
    error->shader.cannot_feed = reads_cube;
    text_free(&shown);
    if (lacks_precision && !glsl_is_built_in(source))
        error_append(error, MESSAGE_LINE_BREAK
                     "if your engine sets the precision, add its 'dialect', or `fragment_prelude: {text: "
                     "precision highp float;}`");
    if (reads_cube)
        error_append(error, MESSAGE_LINE_BREAK "a vec3 reads a cube map or a 3D texture, which this sampler is not; "
                                               "bind it to `testcube` or `testvolume`, or give its texture a 'type'");
    return false;
}

/* The place is the first use of the name that the driver quotes. */
bool glsl_fail_to_link(const GlslProgram *program, const char *log, Error *error)
{
    char *reason = string_trimmed(log, strcspn(log, "\n"));
    bool has_geometry = glsl_program_has(program, GEOMETRY_STAGE);
    ShaderStage stage = strstr(reason, "fragment shader input") != NULL                          ? FRAGMENT_STAGE
                        : has_geometry && strstr(reason, "geometry") != NULL                     ? GEOMETRY_STAGE
                        : strstr(reason, "fragment") == NULL && strstr(reason, "vertex") != NULL ? VERTEX_STAGE
                                                                                                 : FRAGMENT_STAGE;
    const GlslSource *blamed = &program->stages[stage];
    const GlslSource *other = &program->stages[stage == VERTEX_STAGE                     ? FRAGMENT_STAGE
                                               : stage == FRAGMENT_STAGE && has_geometry ? GEOMETRY_STAGE
                                                                                         : VERTEX_STAGE];
    const char *quote = strpbrk(reason, "`'");
    Place place = shader_place(blamed->files.items[0].shader, 0, 0);

    if (quote != NULL && glsl_find_use(blamed, quote + 1, strcspn(quote + 1, "`'"), &place))
        place.column = 1;
    (void)FAIL_AT(error, place, "does not link with %s: %s", other->files.items[0].shader.name, reason);
    error->shader.cannot_feed = stage == FRAGMENT_STAGE && !glsl_mentions(other->text.data, "gl_Position");
    if (error->shader.cannot_feed)
        error_append(error,
                     MESSAGE_LINE_BREAK "a shader that never writes gl_Position is likely for " NO_TRANSFORM_FEEDBACK);
    free(reason);
    return false;
}

/* Mesa writes "0:12(5): warning: `name' used uninitialized". */
char *glsl_unset_variable_in_log(const char *log, long *line)
{
    char *message = string_trimmed(log, strcspn(log, "\n"));
    const char *quote = strchr(message, '`');
    char *name = NULL;

    if (quote != NULL && string_starts_with(message, "0:") && strstr(message, "' used uninitialized") != NULL) {
        name = string_trimmed(quote + 1, strcspn(quote + 1, "'"));
        *line = strtol(message + 2, NULL, 10);
    }
    free(message);
    return name;
}
