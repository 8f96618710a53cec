/* One emitter as GL sees it: its sprite's texture, and a program for each way that its batches need drawing. */
#pragma once

#include "render/context.h"
#include "render/fast/cutout_sprite.h"

/* What differs from one batch to the next within an emitter. */
enum {
    VARIANT_POINT = 1 << 0,
    VARIANT_TWO_CELLS = 1 << 1,
    VARIANT_UNTEXTURED = 1 << 2, /* see SHORTCUT_UNTEXTURED */
    VARIANT_CUTOUT = 1 << 3,     /* it draws points and quads alike. The rest are only for cutouts */
    VARIANT_UPRIGHT = 1 << 4,
    VARIANT_WHITE = 1 << 5,
    VARIANT_TWO_TEXELS = 1 << 6,
    VARIANT_FOUR_TEXELS = 1 << 7,
    VARIANT_NEXT_TWO_TEXELS = 1 << 8, /* the same for the second cell, if that is smaller than the first */
    VARIANT_NEXT_FOUR_TEXELS = 1 << 9,
    VARIANT_COUNT = 1 << 10,
};

/* Emitters with the same sprite share one. */
typedef struct {
    Atlas atlas;
    GLuint texture;
    CutoutSprite cutout; /* zero if it cannot be cut out */
} SpriteTexture;

typedef struct {
    DrawStyle *style;
    const SpriteTexture *sprite;
    bool is_stock; /* the files that draw its own primitive are built in, and unedited */
    bool has_drawn, outgrew_points;
    unsigned recorded;                     /* a bit for each variant that layer_record_reference has seen */
    BoundProgram *programs[VARIANT_COUNT]; /* each is NULL until it is used */
} Layer;

/* Set the first two members first. Completes the style from what the shaders say, and warns of a key that they cannot
 * draw. The scene's own shaders are compiled now, so that their faults show early. */
bool layer_prepare(Layer *layer, RenderContext *context, Error *error);
void layer_free(Layer *layer);

/* Compiles it on first use. NULL on failure. */
const BoundProgram *layer_program(Layer *layer, RenderContext *context, unsigned variant, Error *error);

/* Records in the context's usage the files of a reference variant that a shortcut replaces, without compiling them. The
 * manifest and the audit need them, since an edit to one would turn the shortcut off and be drawn. */
bool layer_record_reference(Layer *layer, const RenderContext *context, unsigned variant, Error *error);

/* Binds the sprite as the variant reads it, and sets the uniform sources that describe it. */
void layer_bind_sprite(const Layer *layer, unsigned variant, UniformValues *uniforms);
