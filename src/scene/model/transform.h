/* How an emitter is turned and scaled. The table in transform_fields.c says what each member means. */
#pragma once

#include "document/node.h"
#include "scene/model/curve.h"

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
} Stance;

/* `position` is the emitter's track, and `clock` is as timeline_clock gives it. */
Stance transform_stance(const Transform *transform, const Curve *position, double clock);

/* A direction in the emitter's own axes, turned. */
static inline Vec3 stance_direction(const Stance *stance, Vec3 own)
{
    return basis_apply(&stance->axes, own);
}

/* A length or a velocity in them, turned and scaled. */
static inline Vec3 stance_vector(const Stance *stance, Vec3 own)
{
    return vec3_scale(stance_direction(stance, own), stance->scale);
}

/* A place in them, as a place in the world. */
static inline Vec3 stance_point(const Stance *stance, Vec3 own)
{
    return vec3_add(stance->origin, stance_vector(stance, own));
}

/* How fast that place moves through the world, as the emitter travels, turns and grows. */
Vec3 stance_point_velocity(const Stance *stance, Vec3 own);

/* Undoes stance_vector. At a scale of 0 it gives zero. */
Vec3 stance_own_vector(const Stance *stance, Vec3 world);
