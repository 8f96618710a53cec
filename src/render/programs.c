#include "render/programs.h"

#include "base/hash.h"
#include "glsl/messages.h"

#include <string.h>

enum { LOG_SIZE = 4096, MOST_PROGRAMS = 256 };

static GLuint compile_text(GLenum kind, const char *text)
{
    GLuint shader = glCreateShader(kind);

    glShaderSource(shader, 1, &text, NULL);
    glCompileShader(shader);
    return shader;
}

char *programs_compile_log(const char *text)
{
    GLuint shader = compile_text(GL_VERTEX_SHADER, text);
    GLint length = 0;

    glGetShaderiv(shader, GL_INFO_LOG_LENGTH, &length);
    char *log = memory_allocate((size_t)length + 1, 1);
    glGetShaderInfoLog(shader, length, NULL, log);
    glDeleteShader(shader);
    return log;
}

static bool attach(GLuint program, GLenum kind, const GlslSource *source, ColorOutput output, Error *error)
{
    char *text = glsl_with_color_output(source, output);
    GLuint shader = compile_text(kind, text);
    GLint compiled = GL_FALSE;
    char log[LOG_SIZE] = "";

    free(text);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    glAttachShader(program, shader);
    glDeleteShader(shader); /* once its program is */
    return compiled || glsl_fail_to_compile(source, log, error);
}

static bool link_program(GLuint program, const GlslSource *vertex, const GlslSource *fragment, Error *error)
{
    GLint linked = GL_FALSE;
    char log[LOG_SIZE] = "";

    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    return linked || glsl_fail_to_link(vertex, fragment, log, error);
}

static GLuint build_program(const GlslSource *vertex, const GlslSource *fragment, ColorOutput output, Error *error)
{
    GLuint program = glCreateProgram();

    if (attach(program, GL_VERTEX_SHADER, vertex, COLOR_AS_WRITTEN, error) &&
        attach(program, GL_FRAGMENT_SHADER, fragment, output, error) &&
        link_program(program, vertex, fragment, error) && gl_check("compiling shaders", error))
        return program;
    glDeleteProgram(program);

    /* Either the shader has another output, or it is faulty, and the messages should be about its own text. */
    return output != COLOR_AS_WRITTEN ? build_program(vertex, fragment, COLOR_AS_WRITTEN, error) : 0;
}

GLuint programs_get(Programs *programs, const GlslSource *vertex, const GlslSource *fragment, ColorOutput output,
                    Error *error)
{
    uint64_t hash = hash_string(hash_string(output, text_string(&vertex->text)), text_string(&fragment->text));

    FOR_EACH (const CachedProgram, cached, &programs->cache)
        if (cached->hash == hash)
            return cached->program;

    GLuint program = build_program(vertex, fragment, output, error);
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
    *programs = (Programs){0};
}
