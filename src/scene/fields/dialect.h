/* What an engine puts round a user's shader. Each dialect is a file in shaders/dialects/, whose README says what the
 * keys mean. */
#pragma once

#include "scene/fields/field.h"
#include "scene/model/shader.h"

/* What differs between a pass and an emitter. */
typedef struct {
    const Node *source;
    YDirection y_axis;
    ShaderAlpha alpha;              /* if it is not the dialect's own */
    ExtraTexture textures, picture; /* only their filter, wrap and mipmaps */
    Bindings attributes, uniforms;
} DialectUse;

struct Dialect {
    const Node *source;
    const char *name, *file, *text; /* "love", "dialects/love.yaml", and that file's text */
    const char *title;
    Bindings signs;
    Words versions, ignored_directives;
    Language language;
    ShaderAlpha alpha;
    bool draws_sprites, is_wide, includes_once;
    const char *prelude, *ending, *fragment;
    Bindings includes, replace;
    DialectUse pass, emitter;
    const Dialect *previous; /* that was read for the same scene, or NULL */
    DialectUse sprite;       /* only its bindings, which take the place of the emitter's in 2D */
};

/* "none" and then each dialect's name, ending with NULL. */
extern const char *const DIALECT_NAMES[];

/* Whether the shader, or its dialect's own code, may read a name that the dialect binds. */
bool dialect_may_read(const Shader *shader, const char *name);

/* Messages about its text and its bindings point at `place`. NULL on failure. */
Dialect *dialect_load(const FieldReader *reader, const char *name, Place place);
