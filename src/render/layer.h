/* One emitter as GL sees it: its sprite's texture, and a program for each way that its batches need drawing. */
#pragma once

#include "render/context.h"

/* What differs from one batch to the next within an emitter. The last two are only for shortcuts.h. */
enum { VARIANT_POINT = 1, VARIANT_TWO_CELLS = 2, VARIANT_UPRIGHT = 4, VARIANT_SPECK = 8, VARIANT_COUNT = 16 };

/* Emitters with the same sprite share one. */
typedef struct {
    Atlas atlas;
    GLuint texture;
    Storage storage;
} SpriteTexture;

typedef struct {
    DrawStyle *style;
    const SpriteTexture *sprite;
    bool is_stock; /* the files that draw its own primitive are built in, and unedited */
    bool has_drawn, outgrew_points;
    unsigned noted; /* a bit for each variant whose files are in the context's usage */
    Feed feeds[VARIANT_COUNT];
} Layer;

/* Set the first two members first. Completes the style from what the shaders say, and warns of a key that they cannot
 * draw. The scene's own shaders are compiled now, so that their faults show early. */
bool layer_prepare(Layer *layer, RenderContext *context, Error *error);
void layer_free(Layer *layer);

/* Compiles it on first use. NULL on failure. */
const Feed *layer_feed(Layer *layer, RenderContext *context, unsigned variant, Error *error);

/* Notes a variant's files as drawing, without compiling them. */
bool layer_note(Layer *layer, const RenderContext *context, unsigned variant, Error *error);

/* Binds the sprite, and sets the uniform sources that describe it. */
void layer_bind_sprite(const Layer *layer, UniformValues *uniforms);
