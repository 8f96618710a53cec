/* The geometry of what particles hit. */
#pragma once

#include "scene/model/scene.h"

typedef enum { SURFACE_PLANE, SURFACE_BALL, SURFACE_BOWL, SURFACE_BLOCK, SURFACE_GROUND } SurfaceType;

/* A collider or the edge of a `death.outside` region, with its margin applied. A box that keeps particles in becomes
 * its walls, so that one sliding along the floor still bounces off the others. */
typedef struct {
    SurfaceType type;
    Vec3 center, normal, half_size;
    double radius;
    const Collider *collider;
    bool is_region;
} Surface;

typedef LIST_OF(Surface) Surfaces;

Surfaces surfaces_create(Arena *arena, const Emitter *emitter);
Surfaces surfaces_of_collider(Arena *arena, const Collider *collider);

/* Negative within the solid. `normal` is set to the unit vector that leads out. */
double surface_distance(const Surface *surface, Vec3 point, Vec3 *normal);

/* A share of the way along a straight line at which it lies deeper than `depth` in the solid, or a negative number
 * if it never does. However long the line and thin the solid, none is missed. */
double surface_find_inside(const Surface *surface, Vec3 from, Vec3 to, double depth);
