#include "render/programs.h"

#include "base/glsl.h"
#include "base/hash.h"

#include <ctype.h>
#include <string.h>

enum { LOG_SIZE = 4096, MOST_PROGRAMS = 256, MOST_MESSAGES = 6 };

/* gl_FragColor is mediump, so clamping it in place would round it to 16 bits. */
#define CLAMP_BEFORE "#define main emberbake_main\n"
#define CLAMP_AFTER(output)                                                                                            \
    "\n#undef main\nvoid main() { emberbake_main(); highp vec4 c = " output "; " output " = clamp(c, 0.0, 1.0); }\n"

static long count_lines(const char *text, size_t length)
{
    long lines = 0;

    for (size_t i = 0; i < length; i++)
        lines += text[i] == '\n';
    return lines;
}

/* Where a line of what the driver was given comes from. `#line` means different things in different versions of the
 * language, so the added lines are subtracted here instead. */
static Place origin_of(Stage stage, long line, long column)
{
    long before = count_lines(stage.shader.text, glsl_preamble_length(stage.shader.text));
    long added = count_lines(stage.defines, strlen(stage.defines));
    long prelude = stage.prelude.name != NULL ? count_lines(stage.prelude.text, strlen(stage.prelude.text)) + 1 : 0;

    if (line > before + added)
        line -= added;
    else if (line > before + added - prelude)
        return (Place){stage.prelude.name, (int)(line - (before + added - prelude)), (int)column};
    else if (line > before)
        line = before + 1;
    return (Place){stage.shader.name, (int)line, (int)column};
}

/* Mesa writes "0:12(5): error: ...", others "ERROR: 0:12: ...". */
static void append_message(Text *messages, Stage stage, const char *message)
{
    const char *start = string_starts_with(message, "ERROR: ") ? message + strlen("ERROR: ") : message;
    Place place = {.file = stage.shader.name};
    Error located;

    if (isdigit((unsigned char)start[0]) && start[1] == ':') {
        char *rest = NULL;
        long line = strtol(start + 2, &rest, 10);

        place = origin_of(stage, line, *rest == '(' ? strtol(rest + 1, &rest, 10) : 1);
        start = rest + strspn(rest, "): ");
    }
    (void)FAIL_AT(&located, place, "%s", start);
    text_printf(messages, "%s%s", messages->length > 0 ? "\n" : "", located.message);
}

static GLuint compile_stage(GLenum kind, Stage stage)
{
    const char *text = stage.shader.text;
    size_t preamble = glsl_preamble_length(text);
    bool writes_data = glsl_find_name(text, "gl_FragData", strlen("gl_FragData")) != NULL;
    const char *clamp = writes_data ? CLAMP_AFTER("gl_FragData[0]") : CLAMP_AFTER("gl_FragColor");
    const char *const pieces[] = {text, stage.defines, stage.clamped ? CLAMP_BEFORE : "", text + preamble,
                                  stage.clamped ? clamp : ""};
    const GLint lengths[] = {(GLint)preamble, -1, -1, -1, -1};
    GLuint shader = glCreateShader(kind);

    glShaderSource(shader, COUNT_OF(pieces), pieces, lengths);
    glCompileShader(shader);
    return shader;
}

char *stage_compile_log(Stage stage)
{
    GLuint shader = compile_stage(GL_VERTEX_SHADER, stage);
    GLint length = 0;

    glGetShaderiv(shader, GL_INFO_LOG_LENGTH, &length);
    char *log = memory_allocate((size_t)length + 1, 1);
    glGetShaderInfoLog(shader, length, NULL, log);
    glDeleteShader(shader);
    return log;
}

static bool compile(GLuint program, GLenum kind, Stage stage, Error *error)
{
    GLuint shader = compile_stage(kind, stage);
    GLint compiled = GL_FALSE;
    char log[LOG_SIZE] = "";

    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    glAttachShader(program, shader);
    glDeleteShader(shader); /* once its program is */
    if (compiled)
        return true;

    Text messages = {0};
    char *next = NULL;
    int count = 0;
    for (const char *line = strtok_r(log, "\n", &next); line != NULL && count < MOST_MESSAGES;
         line = strtok_r(NULL, "\n", &next)) {
        if (strstr(line, "warning:") == NULL) {
            append_message(&messages, stage, line);
            count++;
        }
    }
    if (count == 0)
        append_message(&messages, stage, "does not compile, and the driver gives no reason");
    error_set(error, ERROR_INPUT, "%s", text_string(&messages));
    text_free(&messages);
    return false;
}

/* The line of the first declaration or use of the name that a link error quotes; 0 if the shader has none. */
static int line_of_quoted_name(const char *log, const char *text)
{
    const char *quote = strpbrk(log, "`'");
    size_t length = quote != NULL ? strcspn(quote + 1, "`'") : 0;
    const char *found = length > 0 ? glsl_find_name(text, quote + 1, length) : NULL;

    return found != NULL ? 1 + (int)count_lines(text, (size_t)(found - text)) : 0;
}

static bool link_program(GLuint program, Stage vertex, Stage fragment, Error *error)
{
    GLint linked = GL_FALSE;
    char log[LOG_SIZE] = "";

    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (linked)
        return true;

    glGetProgramInfoLog(program, sizeof log, NULL, log);
    log[strcspn(log, "\n")] = '\0';
    bool blames_vertex = strstr(log, "fragment") == NULL && strstr(log, "vertex") != NULL;
    ShaderText blamed = blames_vertex ? vertex.shader : fragment.shader;
    return FAIL_AT(error, ((Place){blamed.name, line_of_quoted_name(log, blamed.text), 1}), "does not link with %s: %s",
                   blames_vertex ? fragment.shader.name : vertex.shader.name, log);
}

static void note_stage(Programs *programs, Stage stage)
{
    Arena *notes = &programs->notes;

    for (size_t i = 0; i < programs->noted.count; i++)
        if (string_equal(programs->noted.items[i].shader.name, stage.shader.name) &&
            string_equal(programs->noted.items[i].defines, stage.defines))
            return;
    ARRAY_PUSH(&programs->noted,
               (Stage){{arena_string(notes, stage.shader.name), arena_string(notes, stage.shader.text)},
                       .defines = arena_string(notes, stage.defines)});
}

static GLuint build_program(Stage vertex, Stage fragment, Error *error)
{
    GLuint program = glCreateProgram();

    if (compile(program, GL_VERTEX_SHADER, vertex, error) && compile(program, GL_FRAGMENT_SHADER, fragment, error) &&
        link_program(program, vertex, fragment, error) && gl_check("compiling shaders", error))
        return program;
    glDeleteProgram(program);
    if (!fragment.clamped)
        return 0;

    /* Either the shader has another output, or it is faulty, and the messages should be about its own text. */
    fragment.clamped = false;
    return build_program(vertex, fragment, error);
}

GLuint programs_get(Programs *programs, Stage vertex, Stage fragment, Error *error)
{
    uint64_t hash =
        hash_string(hash_string(hash_string(hash_string(fragment.clamped, vertex.shader.text), vertex.defines),
                                fragment.shader.text),
                    fragment.defines);

    if (programs->noting) {
        note_stage(programs, vertex);
        note_stage(programs, fragment);
    }
    for (size_t i = 0; i < programs->cache.count; i++)
        if (programs->cache.items[i].hash == hash)
            return programs->cache.items[i].program;

    GLuint program = build_program(vertex, fragment, error);
    if (program != 0)
        ARRAY_PUSH(&programs->cache, (CachedProgram){hash, program});
    return program;
}

void programs_trim(Programs *programs)
{
    if (programs->cache.count <= MOST_PROGRAMS)
        return;

    size_t dropped = programs->cache.count / 2;
    for (size_t i = 0; i < dropped; i++)
        glDeleteProgram(programs->cache.items[i].program);
    programs->cache.count -= dropped;
    memmove(programs->cache.items, programs->cache.items + dropped,
            programs->cache.count * sizeof *programs->cache.items);
}

/* The programs themselves go with the context. */
void programs_free(Programs *programs)
{
    free(programs->cache.items);
    free(programs->noted.items);
    arena_free(&programs->notes);
    *programs = (Programs){0};
}
