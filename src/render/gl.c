#include "render/gl.h"

#include <string.h>

bool gl_check(const char *doing, Error *error)
{
    static const struct {
        GLenum code;
        const char *name;
    } names[] = {
        {GL_INVALID_ENUM, "GL_INVALID_ENUM"},
        {GL_INVALID_VALUE, "GL_INVALID_VALUE"},
        {GL_INVALID_OPERATION, "GL_INVALID_OPERATION"},
        {GL_INVALID_FRAMEBUFFER_OPERATION, "GL_INVALID_FRAMEBUFFER_OPERATION"},
        {GL_OUT_OF_MEMORY, "GL_OUT_OF_MEMORY (use a smaller size)"},
        {GL_CONTEXT_LOST_KHR, "GL_CONTEXT_LOST"},
    };
    GLenum code = glGetError();

    if (code == GL_NO_ERROR)
        return true;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (names[i].code == code)
            return FAIL_ENVIRONMENT(error, "the driver reported %s while %s", names[i].name, doing);
    return FAIL_ENVIRONMENT(error, "the driver reported the GL error 0x%04x while %s", code, doing);
}

static GLuint texture_start(GLint filter)
{
    GLuint texture = 0;

    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, filter);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, filter);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    return texture;
}

GLuint texture_create(Extent size, Storage storage, GLint filter)
{
    static const GLenum types[] = {
        [STORAGE_8BIT] = GL_UNSIGNED_BYTE, [STORAGE_HALF_FLOAT] = GL_HALF_FLOAT_OES, [STORAGE_FLOAT] = GL_FLOAT};

    /* Asked for 2.0, drivers give their newest version, where a float target needs its sized name. */
    bool sized = storage == STORAGE_FLOAT && !string_starts_with((const char *)glGetString(GL_VERSION), "OpenGL ES 2");
    GLuint texture = texture_start(filter);

    glTexImage2D(GL_TEXTURE_2D, 0, sized ? GL_RGBA32F_EXT : GL_RGBA, size.width, size.height, 0, GL_RGBA,
                 types[storage], NULL);
    return texture;
}

GLuint texture_create_grey(Extent size, GLint filter)
{
    GLuint texture = texture_start(filter);

    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE_ALPHA, size.width, size.height, 0, GL_LUMINANCE_ALPHA, GL_FLOAT, NULL);
    return texture;
}

static void attach_depth(Target *target, DepthKind depth)
{
    Extent size = target->size;

    if (depth == DEPTH_BUFFER) {
        bool deep = strstr((const char *)glGetString(GL_EXTENSIONS), "GL_OES_depth24") != NULL;

        glGenRenderbuffers(1, &target->depth_buffer);
        glBindRenderbuffer(GL_RENDERBUFFER, target->depth_buffer);
        glRenderbufferStorage(GL_RENDERBUFFER, deep ? GL_DEPTH_COMPONENT24_OES : GL_DEPTH_COMPONENT16, size.width,
                              size.height);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, target->depth_buffer);
    } else if (depth == DEPTH_TEXTURE) {
        target->depth_texture = texture_start(GL_NEAREST);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, size.width, size.height, 0, GL_DEPTH_COMPONENT,
                     GL_UNSIGNED_INT, NULL);
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, target->depth_texture, 0);
    }
}

bool target_create(Target *target, Extent size, Storage storage, DepthKind depth, Error *error)
{
    *target = (Target){.size = size, .texture = texture_create(size, storage, GL_NEAREST)};
    glGenFramebuffers(1, &target->framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, target->texture, 0);
    attach_depth(target, depth);

    GLenum status = glCheckFramebufferStatus(GL_FRAMEBUFFER);
    return gl_check("making a render target", error) &&
           (status == GL_FRAMEBUFFER_COMPLETE ||
            FAIL_ENVIRONMENT(
                error, "the driver refused a %s target of %d x %d (framebuffer status 0x%04x); use a smaller size",
                storage_name(storage), size.width, size.height, status));
}

void target_free(Target *target)
{
    if (target->framebuffer != 0) {
        glDeleteFramebuffers(1, &target->framebuffer);
        glDeleteRenderbuffers(1, &target->depth_buffer);
        glDeleteTextures(1, &target->texture);
        glDeleteTextures(1, &target->depth_texture);
    }
    *target = (Target){0};
}

void target_bind(const Target *target)
{
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    glViewport(0, 0, target->size.width, target->size.height);
}

void target_clear(const Target *target, Color color)
{
    const double *channels = color.channels;

    target_bind(target);
    glDepthMask(GL_TRUE);
    glClearColor((float)channels[0], (float)channels[1], (float)channels[2], (float)channels[3]);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

void gl_draw_triangles(GLuint program, const VertexArray *arrays, size_t array_count, size_t stride,
                       const uint16_t *indices, size_t index_count)
{
    for (size_t i = 0; i < array_count; i++) {
        GLint location = glGetAttribLocation(program, arrays[i].attribute);

        if (location >= 0) {
            glEnableVertexAttribArray((GLuint)location);
            glVertexAttribPointer((GLuint)location, arrays[i].floats, GL_FLOAT, GL_FALSE, (GLsizei)stride,
                                  arrays[i].first);
        }
    }
    glDrawElements(GL_TRIANGLES, (GLsizei)index_count, GL_UNSIGNED_SHORT, indices);
    for (size_t i = 0; i < array_count; i++)
        if (glGetAttribLocation(program, arrays[i].attribute) >= 0)
            glDisableVertexAttribArray((GLuint)glGetAttribLocation(program, arrays[i].attribute));
}
