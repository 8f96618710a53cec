/* One particle's contacts within one step. */
#pragma once

#include "sim/motion/surfaces.h"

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
} Moment;

typedef struct {
    Moment end;      /* before the end of the span if the particle stuck or died */
    Response ending; /* RESPONSE_STICK, RESPONSE_DIE, or else RESPONSE_BOUNCE */
    int impact_count;
    Moment impacts[MOST_CONTACTS]; /* with the velocity of the rebound; settling and sliding are not impacts */
} Trajectory;

Flight flight_between(Moment start, Moment end);
Moment flight_at(const Flight *flight, double time);

/* False if the flight touches nothing. `step` is a whole step's length: a hop shorter than that comes to rest. */
bool flight_collide(const Flight *flight, Surfaces surfaces, double step, Trajectory *trajectory);

/* Along straight lines between the impacts. */
Moment trajectory_at(const Flight *flight, const Trajectory *trajectory, double time);
