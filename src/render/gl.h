/* What the files of this folder share about GL. Nothing outside it includes this. */
#pragma once

#include "render/device.h"
#include "scene/values.h"

#include <GLES2/gl2.h>
#include <GLES2/gl2ext.h>

/* False, with the error's name, if any GL call has failed since the last check. `doing` reads "drawing particles". */
bool gl_check(const char *doing, Error *error);

/* Makes the pbuffer this size, and current. */
bool device_resize(Device *device, Extent size, Error *error);

/* Empty, clamped at its edges, and left bound: RGBA, or a float grey and alpha. */
GLuint texture_create(Extent size, Storage storage, GLint filter);
GLuint texture_create_grey(Extent size, GLint filter);

typedef enum { DEPTH_NONE, DEPTH_BUFFER, DEPTH_TEXTURE } DepthKind;

/* Something to draw into. With no framebuffer it stands for the pbuffer. */
typedef struct {
    Extent size;
    GLuint framebuffer, texture, depth_buffer, depth_texture;
} Target;

bool target_create(Target *target, Extent size, Storage storage, DepthKind depth, Error *error);
void target_free(Target *target);
void target_bind(const Target *target);

/* Binds it, and fills it with a premultiplied colour and the farthest depth. */
void target_clear(const Target *target, Color color);

typedef struct {
    const char *attribute;
    GLint floats;
    const float *first;
} VertexArray;

/* With the program in use. An array that it does not read is left out. */
void gl_draw_triangles(GLuint program, const VertexArray *arrays, size_t array_count, size_t stride,
                       const uint16_t *indices, size_t index_count);
