/* Height fields: the one grid that both collisions and drawing use. */
#pragma once

#include "scene/model/motion.h"

/* From the collider's image, or its noise. */
Terrain terrain_build(Arena *arena, const Collider *collider);

/* The world height at (x, z), bilinear between the grid's points, and the unit normal there. */
double terrain_height(const Collider *collider, double x, double z, Vec3 *normal);
