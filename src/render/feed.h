/* Connecting a program's attributes and uniforms to their sources. */
#pragma once

#include "render/programs.h"
#include "scene/scene.h"

enum { MOST_ATTRIBUTES = 32, MOST_FLOATS = 4 * MOST_ATTRIBUTES };
enum { UNIT_SPRITE, UNIT_SOLID_DEPTHS, UNIT_FIRST_EXTRA, MOST_UNITS = 16 };

/* All that a vertex can hold. Feed.gather indexes it as an array of floats. */
typedef struct {
    AttributeValues values;
    float constants[MOST_FLOATS];
} VertexInputs;

typedef struct {
    GLint location;
    GLenum type;
    GLsizei length; /* of an array; otherwise 1 */
    ARRAY(Term) terms;
} UniformFeed;

/* Zero is a feed that is not connected yet. */
typedef struct {
    GLuint program;
    struct {
        GLuint location;
        GLint floats;
    } attributes[MOST_ATTRIBUTES];
    size_t attribute_count;
    uint16_t gather[MOST_FLOATS]; /* for each float of a vertex, where in VertexInputs it comes from */
    float constants[MOST_FLOATS]; /* what VertexInputs.constants must hold */
    size_t stride;                /* floats in a vertex */
    ARRAY(UniformFeed) uniforms;
} Feed;

/* A name of a built-in stage is fed by the source of that name; a name of the user's, by the scene's bindings.
 * The user's extra textures take the units from UNIT_FIRST_EXTRA, in the order of their bindings. */
bool feed_connect(Feed *feed, GLuint program, const Shader *user, ShaderText vertex, ShaderText fragment, Error *error);
void feed_free(Feed *feed);

/* Draws with the program. `indices` is NULL for points. */
void feed_draw(const Feed *feed, const UniformValues *uniforms, const float *vertices, const uint16_t *indices,
               size_t count);
