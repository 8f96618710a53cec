#include "render/gl/gl.h"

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

bool extension_is_listed(const char *list, const char *name)
{
    size_t length = strlen(name);

    for (const char *found = list != NULL ? strstr(list, name) : NULL; found != NULL;
         found = strstr(found + length, name))
        if (found[length] == ' ' || found[length] == '\0')
            return true;
    return false;
}

bool gl_has_extension(const char *name)
{
    return extension_is_listed((const char *)glGetString(GL_EXTENSIONS), name);
}

bool gl_is_desktop(void)
{
    return !string_starts_with((const char *)glGetString(GL_VERSION), "OpenGL ES");
}

bool gl_is_es2(void)
{
    return string_starts_with((const char *)glGetString(GL_VERSION), "OpenGL ES 2");
}

void gl_use_point_sprites(bool wanted)
{
    enum { POINT_SPRITE = 0x8861 };

    (wanted ? glEnable : glDisable)(POINT_SPRITE);
}

GLenum storage_type(Storage storage)
{
    if (storage == STORAGE_HALF_FLOAT)
        return gl_is_es2() ? GL_HALF_FLOAT_OES : GL_HALF_FLOAT;
    return storage == STORAGE_FLOAT ? GL_FLOAT : GL_UNSIGNED_BYTE;
}

void gl_set_blend(const Blend *blend)
{
    static const GLenum factors[] = {
        [FACTOR_ZERO] = GL_ZERO,
        [FACTOR_ONE] = GL_ONE,
        [FACTOR_SRC_COLOR] = GL_SRC_COLOR,
        [FACTOR_ONE_MINUS_SRC_COLOR] = GL_ONE_MINUS_SRC_COLOR,
        [FACTOR_SRC_ALPHA] = GL_SRC_ALPHA,
        [FACTOR_ONE_MINUS_SRC_ALPHA] = GL_ONE_MINUS_SRC_ALPHA,
        [FACTOR_DST_ALPHA] = GL_DST_ALPHA,
        [FACTOR_ONE_MINUS_DST_ALPHA] = GL_ONE_MINUS_DST_ALPHA,
        [FACTOR_DST_COLOR] = GL_DST_COLOR,
        [FACTOR_ONE_MINUS_DST_COLOR] = GL_ONE_MINUS_DST_COLOR,
        [FACTOR_SRC_ALPHA_SATURATE] = GL_SRC_ALPHA_SATURATE,
    };

    (blend != NULL ? glEnable : glDisable)(GL_BLEND);
    if (blend != NULL)
        glBlendFuncSeparate(factors[blend->source_color], factors[blend->destination_color],
                            factors[blend->source_alpha], factors[blend->destination_alpha]);
}

GLenum texture_target(TextureType type)
{
    static const GLenum targets[TEXTURE_TYPE_COUNT] = {GL_TEXTURE_2D, GL_TEXTURE_2D, GL_TEXTURE_CUBE_MAP, GL_TEXTURE_3D,
                                                       GL_TEXTURE_2D_ARRAY};

    return targets[type];
}

/* `set` is glTexParameteri with a target, or glSamplerParameteri with an object. */
static void set_sampling(void (*set)(GLuint, GLenum, GLint), GLuint owner, TextureSampling sampling, bool has_depth)
{
    static const GLint wraps[] = {[WRAP_CLAMP] = GL_CLAMP_TO_EDGE,
                                  [WRAP_REPEAT] = GL_REPEAT,
                                  [WRAP_MIRROR] = GL_MIRRORED_REPEAT,
                                  [WRAP_BORDER] = GL_CLAMP_TO_BORDER_OES};
    bool is_nearest = sampling.filter == FILTER_NEAREST;
    GLint filter = is_nearest ? GL_NEAREST : GL_LINEAR;

    set(owner, GL_TEXTURE_MIN_FILTER,
        !sampling.mipmaps ? filter
        : is_nearest      ? GL_NEAREST_MIPMAP_NEAREST
                          : GL_LINEAR_MIPMAP_LINEAR);
    set(owner, GL_TEXTURE_MAG_FILTER, filter);
    set(owner, GL_TEXTURE_WRAP_S, wraps[sampling.wrap]);
    set(owner, GL_TEXTURE_WRAP_T, wraps[sampling.wrap]);
    if (has_depth)
        set(owner, GL_TEXTURE_WRAP_R, wraps[sampling.wrap]);
}

void texture_bind_as(GLuint texture, int unit, TextureType type, TextureSampling sampling)
{
    sampling.wrap = type == TEXTURE_CUBE ? WRAP_CLAMP : sampling.wrap;
    glActiveTexture(GL_TEXTURE0 + (GLenum)unit);
    glBindTexture(texture_target(type), texture);
    set_sampling(glTexParameteri, texture_target(type), sampling, type == TEXTURE_3D);
}

void texture_bind(GLuint texture, int unit, Filter filter, Wrap wrap)
{
    texture_bind_as(texture, unit, TEXTURE_2D, (TextureSampling){filter, wrap, false});
}

GLuint sampler_create(TextureSampling sampling)
{
    GLuint sampler = 0;

    glGenSamplers(1, &sampler);
    set_sampling(glSamplerParameteri, sampler, sampling, false);
    return sampler;
}

void texture_allocate(TextureType type, Extent size, int depth, Storage storage)
{
    /* After ES 2.0, a float target needs its sized name. */
    GLint format = storage == STORAGE_8BIT || gl_is_es2() ? GL_RGBA
                   : storage == STORAGE_FLOAT             ? GL_RGBA32F
                                                          : GL_RGBA16F;

    if (type == TEXTURE_3D || type == TEXTURE_ARRAY)
        glTexImage3D(texture_target(type), 0, format, size.width, size.height, depth, 0, GL_RGBA, storage_type(storage),
                     NULL);
    for (GLenum face = 0; type == TEXTURE_CUBE && face < CUBE_FACES; face++)
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, format, size.width, size.height, 0, GL_RGBA,
                     storage_type(storage), NULL);
    if (type == TEXTURE_2D)
        glTexImage2D(GL_TEXTURE_2D, 0, format, size.width, size.height, 0, GL_RGBA, storage_type(storage), NULL);
}

static GLuint texture_start(void)
{
    GLuint texture = 0;

    glGenTextures(1, &texture);
    texture_bind(texture, 0, FILTER_NEAREST, WRAP_CLAMP);
    return texture;
}

GLuint texture_create(Extent size, Storage storage)
{
    GLuint texture = texture_start();

    texture_allocate(TEXTURE_2D, size, 1, storage);
    return texture;
}

GLuint texture_create_grey(Extent size)
{
    GLuint texture = texture_start();

    glTexImage2D(GL_TEXTURE_2D, 0, gl_is_desktop() ? GL_LUMINANCE_ALPHA32F_EXT : GL_LUMINANCE_ALPHA, size.width,
                 size.height, 0, GL_LUMINANCE_ALPHA, GL_FLOAT, NULL);
    return texture;
}

GLuint texture_create_depth(Extent size)
{
    GLuint texture = texture_start();

    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, size.width, size.height, 0, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT,
                 NULL);
    return texture;
}

GLuint depth_buffer_create(Extent size)
{
    GLuint buffer = 0;

    glGenRenderbuffers(1, &buffer);
    glBindRenderbuffer(GL_RENDERBUFFER, buffer);
    glRenderbufferStorage(GL_RENDERBUFFER,
                          gl_is_desktop() || gl_has_extension("GL_OES_depth24") ? GL_DEPTH_COMPONENT24_OES
                                                                                : GL_DEPTH_COMPONENT16,
                          size.width, size.height);
    return buffer;
}

bool target_create(Target *target, Extent size, Storage storage, DepthAttachment depth, Error *error)
{
    *target = (Target){.size = size, .texture = texture_create(size, storage)};
    glGenFramebuffers(1, &target->framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, target->texture, 0);
    if (depth.buffer != 0)
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, depth.buffer);
    if (depth.texture != 0)
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, depth.texture, 0);

    GLenum status = glCheckFramebufferStatus(GL_FRAMEBUFFER);
    return gl_check("making a render target", error) &&
           (status == GL_FRAMEBUFFER_COMPLETE ||
            FAIL_ENVIRONMENT(
                error, "the driver refused a %s target of %d x %d (framebuffer status 0x%04x); use a smaller size",
                storage_name(storage), size.width, size.height, status));
}

void target_free(Target *target)
{
    glDeleteFramebuffers(1, &target->framebuffer);
    glDeleteTextures(1, &target->texture);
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
    glClearColor((float)channels[0], (float)channels[1], (float)channels[2], (float)channels[3]);
    glClear(GL_COLOR_BUFFER_BIT);
}

void target_clear_depth(const Target *target)
{
    target_bind(target);
    glDepthMask(GL_TRUE);
    glClear(GL_DEPTH_BUFFER_BIT);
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

void gl_set_vector(GLuint program, const char *name, Vec3 v)
{
    glUniform3f(glGetUniformLocation(program, name), (float)v.x, (float)v.y, (float)v.z);
}
