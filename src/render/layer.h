/* One emitter as GL sees it: its textures, its blend, and a program for each way that its particles need drawing. */
#pragma once

#include "render/atlas.h"
#include "render/feed.h"
#include "render/frame.h"

/* What differs from one draw call to the next within an emitter. */
enum {
    VARIANT_POINT = 1,
    VARIANT_TWO_CELLS = 2,
    VARIANT_UPRIGHT = 4,
    VARIANT_SPECK = 8,
    VARIANT_RADIAL = 16,
    VARIANT_COUNT = 32
};

typedef struct {
    const Emitter *emitter;
    size_t index;
    Device *device;
    const ShaderSet *shaders;
    bool shortcuts; /* quads may be drawn as points */
    bool linear;    /* the scene has hdr */
    const Atlas *atlas;
    ARRAY(GLuint) extra_textures;
    bool plain;         /* a stage is the user's, so nothing that needs both built-in stages is used */
    bool smooth;        /* edges are anti-aliased */
    bool round;         /* a sprite as wide as it is high is not turned */
    bool radial;        /* every sprite is read from the atlas's profile */
    bool soft;          /* it fades, and there are solids to fade against */
    bool shaded;        /* one side of each sprite is brighter */
    bool skippable;     /* what is out of view or has no colour leaves the target alone */
    float point_margin; /* pixels added to the side of a point */
    bool has_drawn, outgrew_points;
    Feed feeds[VARIANT_COUNT];
} Layer;

/* Fills in the rest from the members up to `atlas`. A user's shaders are compiled now, so that their faults show early.
 */
bool layer_prepare(Layer *layer, bool has_solids, Storage storage, Error *error);
void layer_free(Layer *layer);

/* Compiles it on first use. NULL on failure. */
const Feed *layer_feed(Layer *layer, unsigned variant, Error *error);

/* Sets the blend and the textures, and gives the uniforms' values. */
void layer_bind(const Layer *layer, unsigned variant, const Frame *frame, UniformValues *uniforms);

/* Whether the emitter's sprite is drawn from smaller copies of itself. */
bool emitter_uses_mipmaps(const Emitter *emitter);
