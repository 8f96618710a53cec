#include "glsl/messages.h"

#include "base/glsl.h"
#include "base/printable.h"

#include <ctype.h>
#include <string.h>

enum { MOST_MESSAGES = 6 };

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

bool glsl_fail_to_compile(const GlslSource *source, const char *log, Error *error)
{
    bool lacks_precision = strstr(log, "No precision specified") != NULL;
    bool reads_cube =
        strstr(log, "`texture(sampler2D, vec3") != NULL || strstr(log, "`textureLod(sampler2D, vec3") != NULL;
    int count = 0;

    locate_message(source, "does not compile, and the driver gives no reason", error);
    for (; *log != '\0' && count < MOST_MESSAGES; log = string_next_line(log)) {
        char *line = string_trimmed(log, strcspn(log, "\n"));
        Error later;

        if (line[0] != '\0' && strstr(line, "warning:") == NULL) {
            locate_message(source, line, count == 0 ? error : &later);
            if (count++ > 0)
                error_append(error, MESSAGE_LINE_BREAK "%s", later.message);
        }
        free(line);
    }
    if (lacks_precision && !glsl_is_built_in(source))
        error_append(error, MESSAGE_LINE_BREAK
                     "if your engine sets the precision, add its 'dialect', or `fragment_prelude: {text: "
                     "precision highp float;}`");
    if (reads_cube)
        error_append(error, MESSAGE_LINE_BREAK "a vec3 reads a cube map or a 3D texture, which emberbake cannot feed");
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
    if (stage == FRAGMENT_STAGE && !glsl_mentions(other->text.data, "gl_Position"))
        error_append(error,
                     MESSAGE_LINE_BREAK "a shader that never writes gl_Position is likely for " NO_TRANSFORM_FEEDBACK);
    free(reason);
    return false;
}
