/* Turning a quad or a mesh in three dimensions. */
#pragma once

#include "sim/particles.h"

/* Counter-clockwise, seen from the tip of the unit axis. */
Basis basis_turned(Basis axes, Vec3 axis, Angle angle);

/* The particle's right, up and front, given what they would be if it did not tumble. */
Basis tumble_apply(const Emitter *emitter, const Particle *particle, Basis axes);
