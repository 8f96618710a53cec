/* What the files of render/ share about GL. Nothing outside it includes this. */
#pragma once

#include "draw/texture_layout.h"
#include "render/gl/driver.h"

/* The built-in shaders need only ES 2.0. The later functions are for the scene's own. */
#include <GLES3/gl3.h>

#include <GLES2/gl2ext.h>

/* False, with the error's name, if any GL call has failed since the last check. `doing` reads "drawing particles". */
bool gl_check(const char *doing, Error *error);

/* Whether a list of extensions, with spaces between them, has this one. The list may be NULL. */
bool extension_is_listed(const char *list, const char *name);
bool gl_has_extension(const char *name);

/* NULL turns blending off. */
void gl_set_blend(const Blend *blend);

/* Whether the context in use is desktop OpenGL, and not ES. */
bool gl_is_desktop(void);

/* Asked for ES 2.0, most drivers give their newest version. This is whether it has really given that. */
bool gl_is_es2(void);

/* For desktop GL. Point sprites are the points of ES. Without them a point is a square of whole pixels, which llvmpipe
 * draws as a rectangle, and not by testing four edges. */
void gl_use_point_sprites(bool wanted);

GLenum storage_type(Storage storage);

/* Empty, clamped at its edges, and left bound: RGBA, a float grey and alpha, or depths. */
GLuint texture_create(Extent size, Storage storage);
GLuint texture_create_grey(Extent size);
GLuint texture_create_depth(Extent size);
GLuint depth_buffer_create(Extent size);

GLenum texture_target(TextureType type);

/* Gives each face of the bound texture its room. Only a 3D texture or an array has a `depth`. */
void texture_allocate(TextureType type, Extent size, int depth, Storage storage);

void texture_bind_as(GLuint texture, int unit, TextureType type, TextureSampling sampling);
void texture_bind(GLuint texture, int unit, Filter filter, Wrap wrap);

/* A sampler object, which overrides a texture's own sampling. ES 2.0 has none. */
GLuint sampler_create(TextureSampling sampling);

/* One of the two, or neither. The target does not own it. */
typedef struct {
    GLuint buffer, texture;
} DepthAttachment;

/* Something to draw into. With no framebuffer it stands for the pbuffer. */
typedef struct {
    Extent size;
    GLuint framebuffer, texture;
} Target;

bool target_create(Target *target, Extent size, Storage storage, DepthAttachment depth, Error *error);
void target_free(Target *target);
void target_bind(const Target *target);

/* Each binds it. The colour is premultiplied, and the depth is the farthest. */
void target_clear(const Target *target, Color color);
void target_clear_depth(const Target *target);

typedef struct {
    const char *attribute;
    GLint floats;
    const float *first;
} VertexArray;

/* With the program in use. An array that it does not read is left out. */
void gl_draw_triangles(GLuint program, const VertexArray *arrays, size_t array_count, size_t stride,
                       const uint16_t *indices, size_t index_count);

/* Sets a vec3 of the program in use. */
void gl_set_vector(GLuint program, const char *name, Vec3 v);
