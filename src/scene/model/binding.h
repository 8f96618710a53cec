/* What the scene says feeds each of a shader's names. */
#pragma once

#include "scene/model/look.h"
#include "scene/model/sources.h"

typedef struct Formula Formula;

/* A source, a formula, or with neither a number. */
typedef struct {
    const Source *source;
    double number;
    const Formula *formula;
} Term;

/* How many numbers it stands for. A sampler counts as one. */
size_t term_numbers(const Term *term);

bool term_reads(const Term *term, const Source *source);

typedef enum { WRAP_CLAMP, WRAP_REPEAT, WRAP_MIRROR } Wrap;

/* The name by which a pass reads or writes the image so far. */
#define PICTURE_NAME "picture"

/* A file or a buffer. Both are NULL in a binding that is neither. */
typedef struct {
    const Node *source;
    ImageFile texture;
    const char *buffer;
    Filter filter;
    Wrap wrap;
    bool premultiply;
} ExtraTexture;

/* What feeds one name: its terms in a row, or a texture; for a define or a replacement, its text. */
typedef struct {
    const char *name;
    Place place;
    LIST_OF(Term) terms;
    ExtraTexture extra;
    const char *text;
    bool is_premultiplied; /* its texture is, by its own key or by the dialect */
    bool is_dialects;      /* the dialect gives it, and the scene does not */
} Binding;

typedef LIST_OF(Binding) Bindings; /* sorted by name */

/* NULL if there is none of that name. */
const Binding *bindings_find(Bindings bindings, const char *name);

void bindings_sort(Binding *bindings, size_t count);

static inline bool binding_is_texture(const Binding *binding)
{
    return binding->extra.texture.image != NULL || binding->extra.buffer != NULL;
}

bool binding_has_source(const Binding *binding, const char *name);

/* The buffer that it reads, which may be PICTURE_NAME; or NULL. */
const char *binding_buffer(const Binding *binding);
