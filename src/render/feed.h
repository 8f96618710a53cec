/* Connecting a program's attributes and uniforms to their sources. */
#pragma once

#include "draw/batch.h"
#include "glsl/source.h"
#include "render/buffers.h"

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
    VertexLayout layout;
    ARRAY(UniformFeed) uniforms;
} Feed;

/* What a program's names are looked up in, in this order. Last, a name a_NAME or u_NAME of a built-in stage is fed by
 * the source NAME. */
typedef struct {
    const GlslSource *vertex, *fragment;
    const Shader *user; /* the scene's bindings; may be NULL, as may the next */
    const PlanInputs *inputs;
    Bindings values;   /* of uniforms */
    bool allows_unfed; /* a built-in stage's name with no source is left for the caller, or at zero */
} Wiring;

/* Free the feed even on failure. */
bool feed_connect(Feed *feed, GLuint program, const Wiring *wiring, Error *error);
void feed_free(Feed *feed);

/* Puts the program to use, with its uniforms set. */
void feed_use(const Feed *feed, const UniformValues *uniforms);

/* Draws the batch with the program in use. */
void feed_draw(const Feed *feed, const VertexBatch *batch);
