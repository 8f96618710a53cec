/* The attributes and uniforms that a scene's own shaders read, for whoever is to bind them; and their outputs. */
#pragma once

#include "scene/model/shader.h"

typedef enum {
    FEED_NOTHING,
    FEED_SCENE,   /* the scene binds it */
    FEED_DEFAULT, /* the shader states its value */
    FEED_OTHER,   /* the dialect or emberbake does */
} Feed;

typedef struct {
    bool is_attribute; /* or a varying that is fed as one */
    const char *name, *type;
    size_t numbers; /* in one element; 0 for a sampler */
    size_t length;  /* of an array; otherwise 1 */
    bool is_array;
    Feed feed;
} ShaderInput;

enum { OUTPUT_NAME_SIZE = 48 };

/* A colour output of one of a scene's shaders, other than the one that is drawn. */
typedef struct {
    const Shader *shader;
    int location;
    char name[OUTPUT_NAME_SIZE];
} FurtherOutput;

typedef ARRAY(FurtherOutput) FurtherOutputs;

/* Zero is empty. */
typedef struct {
    ShaderInput *items;
    size_t count, capacity;
    Arena arena;
} ShaderInputs;

static inline void shader_inputs_free(ShaderInputs *inputs)
{
    free(inputs->items);
    arena_free(&inputs->arena);
    *inputs = (ShaderInputs){0};
}
