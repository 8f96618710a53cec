/* The keys that change a particle's pixels, on any primitive. The tables in material_fields.c say what each member
 * means. */
#pragma once

#include "document/node.h"
#include "scene/model/curve.h"

typedef enum { PATTERN_CLOUDS, PATTERN_BUBBLES, PATTERN_CRACKS } NoisePattern;

typedef struct {
    const Node *source;
    bool enabled;
    double width;
    Color color;
    double intensity;
} BurningEdge;

typedef struct {
    const Node *source;
    bool enabled;
    Curve amount;
    Vec3 noise;
    NoisePattern pattern;
    int octaves;
    ImageFile texture;
    Vec3 sweep;       /* zero if there is none */
    double roughness; /* once read, the share of the noise or the texture: 1 with no sweep, 0 with only a sweep */
    Vec3 scroll;
    double softness;
    BurningEdge edge;
} Dissolve;
