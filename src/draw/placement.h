/* How a particle's sprite is mirrored and turned, and where and how large it lands on the target. */
#pragma once

#include "draw/frame.h"
#include "draw/style.h"
#include "sim/particles.h"

/* -1 for each axis of the particle's sprite that is mirrored, or else 1. */
Vec3 sprite_mirroring(const Emitter *emitter, const Particle *particle);

/* The axes turned counter-clockwise, seen from the tip of the unit axis. */
Basis basis_turned(Basis axes, Vec3 axis, Angle angle);

/* The particle's right, up and front, given what they would be if it did not tumble. */
Basis tumble_apply(const Emitter *emitter, const Particle *particle, Basis axes);

typedef struct {
    const Particle *particle;
    float center[2];  /* pixels right and up from the middle of the target */
    float shift[3];   /* from the particle to that centre, in the world; zero unless it has a pivot */
    float extent[2];  /* pixels */
    float point_size; /* the side of the square point that holds all that shows of it */
    float heading[2]; /* the cosine and sine of its angle on screen */
    float lag;        /* pixels from a streak's centre forward to the particle */
    float gain;       /* its true area over the area drawn */
    float levels[2];  /* of the atlas */
} Placement;

static inline bool placement_is_upright(const Placement *placement)
{
    return placement->heading[0] == 1 && placement->heading[1] == 0;
}

/* False if it need not be drawn. */
bool placement_find(const DrawStyle *style, const Frame *frame, const Particle *particle, Placement *placement);

/* The sprite's right, up and front in the world. */
Basis placement_basis(const DrawStyle *style, const Frame *frame, const Placement *placement);

/* The step in the world for a pixel along the sprite's width, and along its height. */
void placement_axes(const DrawStyle *style, const Frame *frame, const Placement *placement, float across[3],
                    float upward[3]);

/* For how long a streak reaches back along the particle's velocity, in seconds. */
double streak_seconds(const Emitter *emitter, const Particle *particle);
