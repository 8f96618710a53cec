/* Vectors in three dimensions, with the same bits everywhere. */
#pragma once

#include "base/maths.h"

typedef struct {
    double x, y, z;
} Vec3;

static inline Vec3 vec3_load(const float values[3])
{
    return (Vec3){values[0], values[1], values[2]};
}

static inline void vec3_store(float values[3], Vec3 v)
{
    values[0] = (float)v.x;
    values[1] = (float)v.y;
    values[2] = (float)v.z;
}

static inline double vec3_component(Vec3 v, int axis)
{
    return axis == 0 ? v.x : axis == 1 ? v.y : v.z;
}

static inline Vec3 vec3_unit_axis(int axis)
{
    return (Vec3){axis == 0, axis == 1, axis == 2};
}

static inline Vec3 vec3_add(Vec3 a, Vec3 b)
{
    return (Vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline Vec3 vec3_subtract(Vec3 a, Vec3 b)
{
    return (Vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline Vec3 vec3_scale(Vec3 v, double factor)
{
    return (Vec3){v.x * factor, v.y * factor, v.z * factor};
}

static inline Vec3 vec3_multiply(Vec3 a, Vec3 b)
{
    return (Vec3){a.x * b.x, a.y * b.y, a.z * b.z};
}

/* from + direction * distance */
static inline Vec3 vec3_along(Vec3 from, Vec3 direction, double distance)
{
    return vec3_add(from, vec3_scale(direction, distance));
}

static inline Vec3 vec3_mix(Vec3 from, Vec3 to, double share)
{
    return vec3_along(from, vec3_subtract(to, from), share);
}

static inline double vec3_dot(Vec3 a, Vec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vec3 vec3_cross(Vec3 a, Vec3 b)
{
    return (Vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double vec3_length(Vec3 v)
{
    return sqrt(vec3_dot(v, v));
}

static inline double vec3_distance(Vec3 a, Vec3 b)
{
    return vec3_length(vec3_subtract(a, b));
}

/* The unit vector along `v`, or `fallback` if it has no length. */
static inline Vec3 vec3_unit_or(Vec3 v, Vec3 fallback)
{
    double length = vec3_length(v);

    return length > 0 ? (Vec3){v.x / length, v.y / length, v.z / length} : fallback;
}

static inline Vec3 vec3_unit(Vec3 v)
{
    return vec3_unit_or(v, (Vec3){0, 0, 0});
}

/* The part of `v` at right angles to a unit vector. */
static inline Vec3 vec3_reject(Vec3 v, Vec3 unit)
{
    return vec3_along(v, unit, -vec3_dot(v, unit));
}

static inline Vec3 vec3_turn_round_z(Vec3 v, Angle angle)
{
    return (Vec3){v.x * angle.cosine - v.y * angle.sine, v.x * angle.sine + v.y * angle.cosine, v.z};
}

/* Three unit vectors at right angles, right-handed: first x second = axis. */
typedef struct {
    Vec3 first, second, axis;
} Basis;

/* `first` is as near +x as it can be, so the z axis gives x, y, z. */
static inline Basis basis_around(Vec3 axis)
{
    axis = vec3_unit_or(axis, (Vec3){0, 0, 1});
    Vec3 first = vec3_unit(vec3_reject(fabs(axis.x) < 0.999 ? (Vec3){1, 0, 0} : (Vec3){0, 1, 0}, axis));

    return (Basis){first, vec3_cross(axis, first), axis};
}

static inline Vec3 basis_apply(const Basis *basis, Vec3 local)
{
    return vec3_along(vec3_along(vec3_scale(basis->first, local.x), basis->second, local.y), basis->axis, local.z);
}
