/* Cutting a polygon into triangles. */
#pragma once

#include "base/vector.h"

#include <stddef.h>
#include <stdint.h>

/* Twice the polygon's area, along the normal from which it runs counter-clockwise. */
Vec3 polygon_area_vector(const Vec3 *points, size_t count);

/* Fills `triangles` with the 3 × (count - 2) indices of triangles that turn the same way as the polygon, which may be
 * concave. One that crosses itself has no right answer, and gets some triangles all the same. Each test of a point is
 * taken from `budget`; false if that runs out. */
bool polygon_triangulate(const Vec3 *points, size_t count, uint32_t *triangles, size_t *budget);
