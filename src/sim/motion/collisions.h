/* Collisions: the geometry of what particles hit, and one particle's contacts with it within one step. */
#pragma once

#include "scene/model/scene.h"

/* A bowl is the inside of a sphere, a block is a solid box, and ground is a height map. */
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

/* Of its colliders, and of the edge of its `death.outside`. */
Surfaces surfaces_create(Arena *arena, const Emitter *emitter);
Surfaces surfaces_of_collider(Arena *arena, const Collider *collider);

/* Negative within the solid. `normal` is set to the unit vector that leads out. */
double surface_distance(const Surface *surface, Vec3 point, Vec3 *normal);

/* A share of the way along a straight line at which it lies deeper than `depth` in the solid, or a negative number
 * if it never does. However long the line and thin the solid, none is missed. */
double surface_find_inside(const Surface *surface, Vec3 from, Vec3 to, double depth);

enum { MOST_CONTACTS = 12 }; /* in a step; after that the particle waits for the next */

/* Where the integrator took a particle, as a parabola. */
typedef struct {
    Vec3 position, velocity; /* at the start */
    Vec3 bend;               /* the acceleration that meets the integrator's end position */
    Vec3 acceleration;       /* the one that meets its end velocity */
    double span;             /* seconds */
} Flight;

typedef struct {
    double time; /* seconds into the flight */
    Vec3 position, velocity;
} ParticleState;

/* What becomes of a flight that touches something. */
typedef struct {
    ParticleState end; /* before the end of the span if the particle stuck or died */
    Response ending;   /* RESPONSE_STICK, RESPONSE_DIE, or else RESPONSE_BOUNCE */
    int impact_count;
    ParticleState impacts[MOST_CONTACTS]; /* with the velocity of the rebound; settling and sliding are not impacts */
} Trajectory;

Flight flight_between(ParticleState start, ParticleState end);
ParticleState flight_at(const Flight *flight, double time);

/* False if the flight touches nothing. `step` is a whole step's length: a hop shorter than that comes to rest. */
bool flight_collide(const Flight *flight, Surfaces surfaces, double step, Trajectory *trajectory);

/* Along straight lines between the impacts. */
ParticleState trajectory_at(const Flight *flight, const Trajectory *trajectory, double time);
