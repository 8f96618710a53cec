/* Ear clipping: a corner that turns the right way, with no other point in its triangle, can be cut off. */
#include "base/polygon.h"

#include "base/memory.h"

#include <string.h>

/* What is left of the polygon. */
typedef struct {
    const Vec3 *points;
    Vec3 normal;
    uint32_t *corners;
    size_t count;
} Outline;

Vec3 polygon_area_vector(const Vec3 *points, size_t count)
{
    Vec3 sum = {0};

    for (size_t i = 2; i < count; i++)
        sum = vec3_add(sum, vec3_cross(vec3_subtract(points[i - 1], points[0]), vec3_subtract(points[i], points[0])));
    return sum;
}

/* Above 0 if the way from a through b to c turns left. */
static double turn(const Outline *outline, Vec3 a, Vec3 b, Vec3 c)
{
    return vec3_dot(vec3_cross(vec3_subtract(b, a), vec3_subtract(c, a)), outline->normal);
}

static bool is_same(Vec3 a, Vec3 b)
{
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

static bool is_ear(const Outline *outline, const uint32_t triangle[3])
{
    Vec3 a = outline->points[triangle[0]];
    Vec3 b = outline->points[triangle[1]];
    Vec3 c = outline->points[triangle[2]];

    if (turn(outline, a, b, c) <= 0)
        return is_same(a, b) || is_same(b, c) || is_same(c, a);

    /* An outline that goes in to a hole and out again passes through some points twice. */
    for (size_t i = 0; i < outline->count; i++) {
        Vec3 point = outline->points[outline->corners[i]];

        if (turn(outline, c, a, point) >= 0 && turn(outline, a, b, point) >= 0 && turn(outline, b, c, point) >= 0 &&
            !is_same(point, a) && !is_same(point, b) && !is_same(point, c))
            return false;
    }
    return true;
}

bool polygon_triangulate(const Vec3 *points, size_t count, uint32_t *triangles, size_t *budget)
{
    Outline outline = {points, polygon_area_vector(points, count), memory_resize(NULL, count, sizeof(uint32_t)), count};
    uint32_t *corners = outline.corners;
    size_t misses = 0;

    for (size_t i = 0; i < count; i++)
        corners[i] = (uint32_t)i;
    for (size_t at = 1; outline.count >= 3 && *budget >= outline.count; at %= outline.count) {
        *budget -= outline.count;
        triangles[0] = corners[(at + outline.count - 1) % outline.count];
        triangles[1] = corners[at];
        triangles[2] = corners[(at + 1) % outline.count];
        if (outline.count == 3 || misses == outline.count || is_ear(&outline, triangles)) {
            memmove(&corners[at], &corners[at + 1], (--outline.count - at) * sizeof *corners);
            triangles += 3;
            misses = 0;
        } else {
            at++;
            misses++;
        }
    }
    free(corners);
    return outline.count < 3;
}
