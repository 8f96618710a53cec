/* The parts of a scene that decide how particles are drawn. */
#pragma once

#include "document/node.h"
#include "scene/model/curve.h"

typedef enum {
    SPRITE_SOFT,
    SPRITE_SQUARE,
    SPRITE_DISC,
    SPRITE_RING,
    SPRITE_STAR,
    SPRITE_SPARK,
    SPRITE_PUFF,
    SPRITE_SNOWFLAKE,
    SPRITE_FLAME,
    SPRITE_TESTCARD,
    SPRITE_POLYGON,
    SPRITE_SPIKE,
} SpriteShape;

typedef enum { FILTER_LINEAR, FILTER_NEAREST } Filter;
typedef enum { FLIP_BY_LIFE, FLIP_BY_RATE, FLIP_BY_RANDOM } FlipBy;

typedef struct {
    const Node *source;
    Extent grid; /* if not given, filled in from the sprite */
    int count;   /* likewise */
    FlipBy by;
    double rate, cycles;
    bool random_start, blend;
} Flipbook;

typedef enum { MAPPING_FLAT, MAPPING_ROUND } SpriteMapping;
typedef enum {
    MIRROR_NONE,
    MIRROR_X,
    MIRROR_Y,
    MIRROR_BOTH,
    MIRROR_RANDOM_X,
    MIRROR_RANDOM_Y,
    MIRROR_RANDOM,
    MIRROR_BY_SIZE
} Mirror;

typedef struct {
    const Node *source;
    SpriteShape shape;
    ImageFile texture;
    Extent raw_size;
    Filter filter;
    bool mipmaps, premultiply;
    Flipbook flipbook;
    bool monochrome;
    Vec3 pivot, tiles;
    Mirror mirror;
    Color background;

    bool is_figure; /* derived: its outline is worked out for each pixel, and its picture is a texture or plain white */
    Curve thickness, arc, arc_start, taper, falloff;
    int sides;
    double inset, rotation;
    SpriteMapping mapping;
} Sprite;

static inline bool sprite_has_pivot(const Sprite *sprite)
{
    return sprite->pivot.x != 0 || sprite->pivot.y != 0;
}

typedef enum { BLEND_ALPHA, BLEND_ADDITIVE, BLEND_MULTIPLY, BLEND_SCREEN } BlendMode;

typedef enum {
    FACTOR_ZERO,
    FACTOR_ONE,
    FACTOR_SRC_COLOR,
    FACTOR_ONE_MINUS_SRC_COLOR,
    FACTOR_SRC_ALPHA,
    FACTOR_ONE_MINUS_SRC_ALPHA,
    FACTOR_DST_ALPHA,
    FACTOR_ONE_MINUS_DST_ALPHA,
    FACTOR_DST_COLOR,
    FACTOR_ONE_MINUS_DST_COLOR,
    FACTOR_SRC_ALPHA_SATURATE,
} BlendFactor;

/* Once read, the four factors are filled in whichever way the blend was written. */
typedef struct {
    const Node *source;
    BlendMode mode;
    BlendFactor source_color, destination_color, source_alpha, destination_alpha;
    bool premultiply_color;
} Blend;

/* Whether it only multiplies what is behind it. */
static inline bool blend_is_filter(const Blend *blend)
{
    return blend->source_color == FACTOR_DST_COLOR ||
           (blend->source_color == FACTOR_ZERO && blend->destination_color == FACTOR_SRC_COLOR);
}

typedef enum {
    PRIMITIVE_QUAD,
    PRIMITIVE_POINT,
    PRIMITIVE_STREAK,
    PRIMITIVE_TRAIL,
    PRIMITIVE_MESH,
    PRIMITIVE_BEAM
} Primitive;
typedef enum { SORT_OLDEST_FIRST, SORT_NEWEST_FIRST, SORT_DISTANCE, SORT_BY_EMITTER } SortOrder;
typedef enum { SIZE_WORLD, SIZE_PIXELS } SizeUnit;
typedef enum { TRAIL_CAPPED, TRAIL_STRETCHED } TrailMapping;

typedef struct {
    const Node *source;
    double amount;
    Varied frequency;
} Flicker;

typedef struct {
    const Node *source;
    double duration; /* 0: the whole life */
    int points;
    Curve width, opacity, color;
    TrailMapping mapping;
} Trail;

typedef enum { FACING_CAMERA, FACING_AXIS, FACING_PLANE } FacingType;

typedef struct {
    const Node *source;
    FacingType type;
    Vec3 axis; /* a plane's `normal` */
} Facing;

typedef struct {
    const Node *source;
    bool enabled;
    double shadow, relief;
} Lit;

typedef struct {
    const Node *source;
    bool enabled;
    double strength, radius;
} Glow;

typedef struct {
    const Node *source;
    Vec3 direction;
    Color color, ambient;
    double intensity;
} Light;

typedef enum { TONE_MAP_NONE, TONE_MAP_REINHARD, TONE_MAP_EXPONENTIAL, TONE_MAP_ACES } ToneMap;

typedef struct {
    const Node *source;
    bool enabled;
    double strength, radius, threshold;
} Bloom;

typedef struct {
    const Node *source;
    bool enabled;
    double exposure;
    ToneMap tone_map;
    Bloom bloom;
} Hdr;

typedef struct {
    const Node *source;
    bool enabled;
    double shutter;
    int samples;
} MotionBlur;

/* The keys that change a particle's pixels, on any primitive. */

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

/* The bolt of `primitive: beam`. */

enum { LIMIT_BEAM_DETAIL = 8, LIMIT_BEAM_FORKS = 64 };

typedef struct {
    const Node *source;
    double width; /* 0: there is no core */
    Color color;
} BeamCore;

typedef struct {
    const Node *source;
    Curve to;
    Varied length; /* if given, it stands in for `to` */
    double scatter;
    Curve reach;
    double jitter;
    int detail;
    double redraw;
    int forks;
    Varied fork_angle, fork_length;
    double fork_width;
    Curve width, opacity, color;
    BeamCore core;
    TrailMapping mapping;
} Beam;
