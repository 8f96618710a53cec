/* What is decided once about how an emitter is drawn. */
#pragma once

#include "draw/atlas.h"
#include "draw/primitives/primitive_kind.h"

struct DrawStyle {
    const Emitter *emitter;
    size_t index; /* in the scene */
    const Atlas *atlas;
    const PrimitiveKind *primitive;
    Blend blend;
    unsigned materials; /* a bit for each row of MATERIALS that applies */
    bool user_shader;   /* a stage is the scene's own, so nothing that needs both built-in stages is used */
    bool skips_clear;   /* a particle with no colour leaves the target alone, so it is left out */
    bool faces_camera;  /* its sprites lie flat on the screen */
    bool linear_light;  /* colours are blended as light, and not in sRGB */
    bool smooth;        /* edges are anti-aliased */

    /* The renderer completes these, once it knows the shaders and the driver. */
    bool culls;         /* the vertex shader puts a particle where its keys say, so one out of view is left out */
    bool stays_upright; /* the sprite is round, and is not turned while it is as wide as it is high */
    float point_margin; /* pixels added to the side of a point */
};

DrawStyle style_make(const Scene *scene, size_t index, const PrimitiveKind *primitive, const Atlas *atlas);

static inline bool style_skips(const DrawStyle *style, const Particle *particle)
{
    return style->skips_clear && particle->color[3] == 0 && style->emitter->blend.premultiply_color;
}

/* Under hdr the background is laid in last, so a blend that multiplies it is drawn a second time, on the background. */
bool emitter_tints_backdrop(const Scene *scene, const Emitter *emitter);

/* The same blend, but leaving the target's alpha as it is. */
Blend blend_keeping_alpha(Blend blend);
