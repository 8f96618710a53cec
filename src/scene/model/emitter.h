/* An emitter, as the scene gives it. */
#pragma once

#include "document/node.h"
#include "scene/model/curve.h"
#include "scene/model/gas.h"
#include "scene/model/look.h"
#include "scene/model/mesh.h"
#include "scene/model/motion.h"
#include "scene/model/pass.h"

/* How an emitter is turned and scaled. */

typedef enum { SPACE_WORLD, SPACE_LOCAL } Space;

typedef struct {
    const Node *source;
    Curve rotation, scale;
    Vec3 axis;
} Transform;

static inline bool transform_turns(const Transform *transform)
{
    return !curve_is_constant(&transform->rotation) || transform->rotation.keys[0].value[0] != 0;
}

static inline bool transform_is_identity(const Transform *transform)
{
    return !transform_turns(transform) && curve_is_one(&transform->scale);
}

/* Where an emitter's own axes lie in the world at one moment, and how they are moving. */
typedef struct {
    Vec3 origin;
    Basis axes; /* its x, y and z, each of length 1 */
    double scale;
    double degrees; /* round the transform's axis */

    Vec3 velocity; /* of the origin */
    Vec3 spin;     /* along the axis, in radians a second */
    double growth; /* of the scale, in a second */
} Pose;

/* `position` is the emitter's track, and `clock` is as timeline_clock gives it. */
Pose transform_pose(const Transform *transform, const Curve *position, double clock);

/* A direction in the emitter's own axes, turned. */
static inline Vec3 pose_direction(const Pose *pose, Vec3 own)
{
    return basis_apply(&pose->axes, own);
}

/* A length or a velocity in them, turned and scaled. */
static inline Vec3 pose_vector(const Pose *pose, Vec3 own)
{
    return vec3_scale(pose_direction(pose, own), pose->scale);
}

/* A place in them, as a place in the world. */
static inline Vec3 pose_point(const Pose *pose, Vec3 own)
{
    return vec3_add(pose->origin, pose_vector(pose, own));
}

/* How fast that place moves through the world, as the emitter travels, turns and grows. */
Vec3 pose_point_velocity(const Pose *pose, Vec3 own);

/* Undoes pose_vector. At a scale of 0 it gives zero. */
Vec3 pose_own_vector(const Pose *pose, Vec3 world);

/* Emission that is counted step by step, as game engines count it. */

typedef enum { COUNTING_SMOOTH, COUNTING_STEPS, COUNTING_MILLISECONDS } Counting;

typedef struct {
    const Node *source;
    Varied from, to; /* once read, `to` holds its default if it was not given */
    bool relative;
    Curve curve;
    bool shared;
} CycleValue;

typedef struct {
    const Node *source;
    Varied delay, duration;
    bool repeat;
    CycleValue rate, life, head_start, width, height;

    /* Derived. If a life can pass the emitter's own, `life_over_time` is no longer applied, and holds by how much. */
    double longest_life;
    bool outlives;
} Cycle;

/* The most that it can come to. */
double cycle_value_peak(const CycleValue *value);

/* Its mean over a cycle, with both ends at the middle of their ranges, and nothing below 0. */
double cycle_value_mean(const CycleValue *value);

typedef enum { SPREAD_BY_SOLID_ANGLE, SPREAD_BY_ANGLE } SpreadBy;
typedef enum { LEAN_RANDOM, LEAN_OUTWARD } Lean;
typedef enum { PLAYS_ALWAYS, PLAYS_IN_INTRO, PLAYS_IN_OUTRO } Playing;
typedef enum { ALIGN_NONE, ALIGN_LAUNCH, ALIGN_VELOCITY } Alignment;

typedef struct {
    const Node *source;
    Curve size, width, height, opacity, color, intensity, rotation, speed;
} OverLife;

typedef struct {
    const Node *source;
    Varied from, to;
    bool relative;
    Curve curve;
    Easing ease;
} Tween;

typedef struct {
    const Node *source;
    ColorChoice to;
    bool clamp_ends;
    Easing ease;
} ColorTween;

typedef struct {
    const Node *source;
    Tween size, height, rotation, opacity, speed, turn;
    ColorTween color;
} Tweens;

typedef struct {
    const Node *source;
    const char *name;

    Varied rate;
    double rate_interval;
    Curve rate_over_time;
    double rate_over_distance;
    LIST_OF(Burst) bursts;
    Pool pool;
    double start;
    double duration; /* infinite if not given */
    Playing clip;
    bool stays; /* once read: its bursts have `life: scene`, so they go on through an outro */
    Varied delay;
    int max_alive; /* 0: no cap */
    int min_alive;
    Counting counting;
    Cycle cycle;

    Curve position;
    Transform transform;
    Space space;
    Shape shape;
    VariedVector offset;
    bool planar;
    Direction direction;
    double spread;
    SpreadBy spread_by;
    Lean lean;
    Varied speed;
    VariedVector velocity;
    double inherit_velocity;
    Varied life, mass;
    Curve life_over_time;

    LIST_OF(Force) forces;
    Path path;
    LIST_OF(Collider) colliders;
    LIST_OF(SubEmitter) sub_emitters;
    Death death;
    GasEmission feeds;
    bool stateless;

    Varied size, height, rotation, spin, opacity, intensity;
    Varied tumble;
    Vec3 tumble_axis; /* zero: each particle has its own */
    SizeUnit size_unit;
    Alignment align;
    ColorChoice color;
    Flicker flicker;
    OverLife over_life;
    Tweens tween;

    bool visible;
    Sprite sprite;
    Dissolve dissolve;
    Curve ramp, distort;
    Vec3 scroll;
    Blend blend;
    Primitive primitive;
    Facing facing;
    Varied stretch;
    Trail trail;
    MeshLook mesh;
    Beam beam;
    bool antialias;
    SortOrder sort;
    double soft;
    double resolution;
    Lit lit;
    Glow glow;
    Shader shader;
    Pipeline pipeline;
} Emitter;

static inline bool emitter_is_mesh(const Emitter *emitter)
{
    return emitter->primitive == PRIMITIVE_MESH;
}

/* Whether it bends what is behind it, in place of being drawn. */
static inline bool emitter_distorts(const Emitter *emitter)
{
    return emitter->visible && emitter->distort.count > 0 && !shader_is_given(&emitter->shader);
}

/* Whether its sprite's picture moves or repeats, and so wraps round. */
static inline bool emitter_scrolls(const Emitter *emitter)
{
    return emitter->scroll.x != 0 || emitter->scroll.y != 0 || emitter->sprite.tiles.x != 1 ||
           emitter->sprite.tiles.y != 1;
}

/* Whether a ribbon shows its whole sprite from end to end, unless the scene says otherwise. */
static inline bool emitter_has_long_picture(const Emitter *emitter)
{
    return emitter->sprite.texture.path != NULL || emitter->sprite.shape == SPRITE_SPIKE || emitter_scrolls(emitter);
}

/* Whether it hides the particles behind it that are drawn later. */
static inline bool emitter_writes_depth(const Emitter *emitter)
{
    const Blend *blend = &emitter->blend;

    return emitter->visible && emitter_is_mesh(emitter) && emitter->mesh.rim == 0 && !emitter_distorts(emitter) &&
           !blend_is_filter(blend) &&
           (blend->destination_color == FACTOR_ONE_MINUS_SRC_ALPHA || blend->destination_color == FACTOR_ZERO);
}

static inline bool emitter_tumbles(const Emitter *emitter)
{
    return emitter->tumble.min != 0 || emitter->tumble.max != 0;
}

/* Whether it draws quads or points that are turned to the camera, before any tumbling. */
static inline bool emitter_is_billboard(const Emitter *emitter)
{
    return (emitter->primitive == PRIMITIVE_QUAD || emitter->primitive == PRIMITIVE_POINT) &&
           emitter->facing.type == FACING_CAMERA;
}

/* Whether its sprites lie flat on the screen. */
static inline bool emitter_faces_camera(const Emitter *emitter)
{
    return emitter->facing.type == FACING_CAMERA && !(emitter_tumbles(emitter) && emitter->primitive == PRIMITIVE_QUAD);
}

/* Whether its particles remember where they have been. */
static inline bool emitter_has_trail(const Emitter *emitter)
{
    return emitter->primitive == PRIMITIVE_TRAIL;
}

/* Whether it is drawn into a picture of its own, for its passes to work on. */
static inline bool emitter_is_drawn_alone(const Emitter *emitter)
{
    return emitter->visible && pipeline_has_stage(&emitter->pipeline, STAGE_AFTER);
}

/* Whether it is drawn into a smaller picture, which is then scaled up. */
static inline bool emitter_is_scaled_up(const Emitter *emitter)
{
    return emitter->visible && emitter->resolution < 1;
}

static inline bool emitter_counts_steps(const Emitter *emitter)
{
    return emitter->counting != COUNTING_SMOOTH;
}

static inline bool emitter_has_cycle(const Emitter *emitter)
{
    return IS_PRESENT(&emitter->cycle);
}

static inline bool emitter_flows_steadily(const Emitter *emitter)
{
    return !emitter_counts_steps(emitter) && varied_is_constant(&emitter->rate) &&
           curve_is_constant(&emitter->rate_over_time) && emitter->rate_over_distance == 0;
}

/* Whether `max_alive` meets the births in the order in which they are asked for, and so can skip them unseen. */
static inline bool emitter_caps_in_order(const Emitter *emitter)
{
    return emitter->max_alive > 0 && varied_is_constant(&emitter->delay);
}

/* Its force of type `gas`, or NULL. */
const Force *emitter_gas_force(const Emitter *emitter);

/* Whether the gas flows round this collider of the emitter. */
bool collider_blocks_gas(const Emitter *emitter, const Collider *collider);

/* In local space, the degrees that a sprite turns for each of the transform's: 1 or -1 if it faces along the axis,
 * and otherwise 0. One that faces the camera is taken to face z, as for `align`. */
double emitter_sprite_turn(const Emitter *emitter);

/* Whether `shade` knows where each of its particles is drawn, and so can light it as a ball. `emitter` may be NULL. */
bool emitter_can_be_lumpy(const Emitter *emitter);
