#include "render/gl/programs.h"

#include "base/hash.h"
#include "glsl/driver_log.h"
#include "glsl/output.h"

#include <string.h>

enum { LOG_SIZE = 16384, MOST_PROGRAMS = 256 };

static GLuint compile_text(ShaderStage stage, const char *text)
{
    static const GLenum kinds[STAGE_COUNT] = {GL_VERTEX_SHADER, GL_GEOMETRY_SHADER_EXT, GL_FRAGMENT_SHADER};
    GLuint shader = glCreateShader(kinds[stage]);

    glShaderSource(shader, 1, &text, NULL);
    glCompileShader(shader);
    return shader;
}

char *programs_compile_log(ShaderStage stage, const char *text)
{
    GLuint shader = compile_text(stage, text);
    GLint length = 0;

    glGetShaderiv(shader, GL_INFO_LOG_LENGTH, &length);
    char *log = memory_allocate((size_t)length + 1, 1);
    glGetShaderInfoLog(shader, length, NULL, log);
    glDeleteShader(shader);
    return log;
}

static bool attach(GLuint program, ShaderStage stage, const GlslSource *source, const char *text, Error *error)
{
    GLuint shader = compile_text(stage, text);
    GLint compiled = GL_FALSE;
    char log[LOG_SIZE] = "";

    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    glAttachShader(program, shader);
    glDeleteShader(shader); /* once its program is */
    if (shader == 0) {
        gl_check("", error); /* which clears what the calls above have raised */
        return FAIL_ENVIRONMENT(error, "the driver has no %s shaders; use llvmpipe", STAGE_NAMES[stage]);
    }
    if (!compiled) {
        glsl_fail_to_compile(source, log, error);
        error->shader.is_in_vertex = stage == VERTEX_STAGE;
    }
    return compiled;
}

static bool link_program(GLuint program, const GlslProgram *text, Error *error)
{
    GLint linked = GL_FALSE;
    char log[LOG_SIZE] = "";

    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    return linked || glsl_fail_to_link(text, log, error);
}

/* `vertex` and `fragment` stand in for the text of those stages. */
static GLuint build_from(const GlslProgram *text, const char *vertex, const char *fragment, Error *error)
{
    const char *stages[STAGE_COUNT] = {vertex, text->stages[GEOMETRY_STAGE].text.data, fragment};
    GLuint program = glCreateProgram();
    bool ok = true;

    for (ShaderStage stage = 0; ok && stage < STAGE_COUNT; stage++)
        ok = !glsl_program_has(text, stage) || attach(program, stage, &text->stages[stage], stages[stage], error);
    if (ok && link_program(program, text, error) && gl_check("compiling shaders", error))
        return program;
    glDeleteProgram(program);
    return 0;
}

/* If no wrapping builds, either the shader's output is no colour, or it is faulty, and the messages should be about its
 * own text. */
static GLuint build_wrapped(const GlslProgram *text, const char *vertex, unsigned output_steps, Error *error)
{
    enum { MOST_GUESSES = 8 };
    const GlslSource *fragment = &text->stages[FRAGMENT_STAGE];
    GLuint program = 0;

    for (size_t guess = 0; output_steps != 0 && program == 0 && guess < MOST_GUESSES; guess++) {
        char *wrapped = output_wrap(fragment, output_steps, guess);

        program = wrapped != NULL ? build_from(text, vertex, wrapped, error) : 0;
        free(wrapped);
    }
    return program != 0 ? program : build_from(text, vertex, fragment->text.data, error);
}

/* A faulty vertex shader is compiled again as it was written, for the sake of its messages. */
static GLuint build_program(const GlslProgram *text, Rewrites rewrites, Error *error)
{
    char *snapped = snap_vertex_text(text, rewrites.snap);
    GLuint program = snapped != NULL ? build_wrapped(text, snapped, rewrites.output_steps, error) : 0;

    free(snapped);
    return program != 0 ? program
                        : build_wrapped(text, text->stages[VERTEX_STAGE].text.data, rewrites.output_steps, error);
}

static GLuint build_flat(const GlslProgram *text, Flatness flatness, Error *error)
{
    char *vertex = flat_stage_text(text, VERTEX_STAGE, flatness);
    char *fragment = flat_stage_text(text, FRAGMENT_STAGE, flatness);
    GLuint program = build_from(text, vertex, fragment, error);

    free(vertex);
    free(fragment);
    return program;
}

GLuint programs_get(Programs *programs, const GlslProgram *text, Rewrites rewrites, Error *error)
{
    uint64_t hash =
        hash_number(hash_number(hash_number(rewrites.copy, rewrites.output_steps), rewrites.flatness), rewrites.snap);

    for (int stage = 0; stage < STAGE_COUNT; stage++)
        hash = hash_string(hash, text_string(&text->stages[stage].text));
    FOR_EACH (const CachedProgram, cached, &programs->cache)
        if (cached->hash == hash)
            return cached->program;

    GLuint program = rewrites.flatness != FLAT_NOTHING ? build_flat(text, rewrites.flatness, error)
                                                       : build_program(text, rewrites, error);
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
