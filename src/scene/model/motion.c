#include "scene/model/motion.h"

#include "base/noise.h"
#include "base/random.h"

enum { NOISE_POINTS_A_SIDE = 129 };

static double share_along(int index, int count)
{
    return (double)index / (count - 1) - 0.5;
}

Terrain terrain_build(Arena *arena, const Collider *collider)
{
    const Image *image = collider->image.image;
    const TerrainNoise *noise = &collider->noise;
    int columns = image != NULL ? image->width : NOISE_POINTS_A_SIDE;
    int rows = image != NULL ? image->height : NOISE_POINTS_A_SIDE;
    float *heights = arena_allocate(arena, (size_t)columns * (size_t)rows, sizeof *heights);
    uint64_t key = random_bits(0, (uint64_t)noise->seed);
    size_t point = 0;

    for (int row = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++, point++) {
            double level =
                image != NULL
                    ? image_brightness(image, point)
                    : 0.5 + 0.5 * noise_fractal(key, share_along(column, columns) * collider->size.x / noise->scale,
                                                share_along(row, rows) * collider->size.z / noise->scale,
                                                noise->octaves);
            heights[point] = (float)(maths_clamp(level, 0, 1) * collider->size.y);
        }
    }
    return (Terrain){columns, rows, heights};
}

/* Where a coordinate falls between two grid lines. */
typedef struct {
    size_t low, high;
    double share;
    double cells_per_unit; /* 0 past the edge, where the ground is level */
} Span;

static Span find_span(double offset, double length, int points)
{
    double last = points - 1;
    double place = (offset / length + 0.5) * last;
    double held = maths_clamp(place, 0, last);
    double low = maths_clamp(floor(held), 0, maths_max(last - 1, 0));

    return (Span){(size_t)low, (size_t)maths_min(low + 1, last), held - low, held == place ? last / length : 0};
}

double terrain_height(const Collider *collider, double x, double z, Vec3 *normal)
{
    const Terrain *terrain = &collider->terrain;
    Span across = find_span(x - collider->center.x, collider->size.x, terrain->columns);
    Span down = find_span(z - collider->center.z, collider->size.z, terrain->rows);
    const float *back = terrain->heights + down.low * (size_t)terrain->columns;
    const float *front = terrain->heights + down.high * (size_t)terrain->columns;

    double at_back = maths_mix(back[across.low], back[across.high], across.share);
    double at_front = maths_mix(front[across.low], front[across.high], across.share);
    double rise_across =
        maths_mix(back[across.high] - back[across.low], front[across.high] - front[across.low], down.share);

    *normal = vec3_unit((Vec3){-rise_across * across.cells_per_unit, 1, (at_back - at_front) * down.cells_per_unit});
    return collider->center.y + maths_mix(at_back, at_front, down.share);
}
