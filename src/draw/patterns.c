#include "draw/patterns.h"

#include "base/random.h"

enum { COUNT = PATTERN_SIDE * PATTERN_SIDE, BINS = 512 };

/* A grid that wraps round, with a random point in the unit square for each cell. */
typedef struct {
    uint64_t key;
    Extent cells;
} Lattice;

static Vec3 point_of(const Lattice *lattice, int column, int row)
{
    Extent cells = lattice->cells;
    int index = (row + cells.height) % cells.height * cells.width + (column + cells.width) % cells.width;

    return (Vec3){random_unit(lattice->key, 2 * (uint64_t)index), random_unit(lattice->key, 2 * (uint64_t)index + 1),
                  0};
}

/* Gradient noise. x and y are in cells. */
static double cloud_at(const Lattice *lattice, double x, double y)
{
    double sum = 0;

    for (int corner = 0; corner < 4; corner++) {
        int column = (int)x + corner % 2;
        int row = (int)y + corner / 2;
        Vec3 slope = point_of(lattice, column, row);
        double u = 1 - fabs(x - column);
        double v = 1 - fabs(y - row);

        sum +=
            ((slope.x - 0.5) * (x - column) + (slope.y - 0.5) * (y - row)) * u * u * (3 - 2 * u) * v * v * (3 - 2 * v);
    }
    return sum;
}

/* The distance to the nearest point. Each point has a head start of its own, so the holes differ in size. */
static double bubble_at(const Lattice *lattice, double x, double y)
{
    double nearest = 2;

    for (int row = (int)y - 1; row <= (int)y + 1; row++) {
        for (int column = (int)x - 1; column <= (int)x + 1; column++) {
            Vec3 point = point_of(lattice, column, row);
            Vec3 offset = {column + 0.15 + 0.7 * point.x - x, row + 0.15 + 0.7 * point.y - y, 0};

            nearest = maths_min(nearest, vec3_length(offset) + 0.25 * maths_fraction(97 * point.x));
        }
    }
    return nearest;
}

/* The distance to the edge of the area that is nearest to one point. Those areas have straight sides. */
static double crack_at(const Lattice *lattice, double x, double y)
{
    Vec3 offsets[9];
    const Vec3 *nearest = offsets;
    double to_edge = 2;

    for (int i = 0; i < 9; i++) {
        int column = (int)x + i % 3 - 1;
        int row = (int)y + i / 3 - 1;
        Vec3 point = point_of(lattice, column, row);

        offsets[i] = (Vec3){column + 0.1 + 0.8 * point.x - x, row + 0.1 + 0.8 * point.y - y, 0};
        nearest = vec3_dot(offsets[i], offsets[i]) < vec3_dot(*nearest, *nearest) ? &offsets[i] : nearest;
    }
    for (const Vec3 *other = offsets; other < offsets + 9; other++)
        if (other != nearest)
            to_edge = maths_min(to_edge,
                                vec3_dot(vec3_mix(*nearest, *other, 0.5), vec3_unit(vec3_subtract(*other, *nearest))));
    return to_edge;
}

static double (*const PATTERNS[])(const Lattice *, double, double) = {
    [PATTERN_CLOUDS] = cloud_at, [PATTERN_BUBBLES] = bubble_at, [PATTERN_CRACKS] = crack_at};

/* Replaces each number by the share of them that is below it. */
static void equalise(double *values)
{
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    double below[BINS + 2] = {0};

    for (size_t i = 0; i < COUNT; i++) {
        least = maths_min(least, values[i]);
        most = maths_max(most, values[i]);
    }
    for (size_t i = 0; i < COUNT; i++) {
        values[i] = (values[i] - least) / maths_max(most - least, 1e-9) * BINS;
        below[(size_t)values[i] + 1] += 1.0 / COUNT;
    }
    for (size_t bin = 0; bin <= BINS; bin++)
        below[bin + 1] += below[bin];
    for (size_t i = 0; i < COUNT; i++)
        values[i] = maths_mix(below[(size_t)values[i]], below[(size_t)values[i] + 1], maths_fraction(values[i]));
}

double *pattern_make(NoisePattern pattern, Extent blotches, int octaves)
{
    const double fading = 0.4; /* of each octave against the last */
    double *values = memory_allocate(COUNT, sizeof *values);
    double weight = 1;

    for (int octave = 0; octave < octaves; octave++) {
        const Lattice lattice = {random_bits(7, (uint64_t)octave),
                                 {blotches.width << octave, blotches.height << octave}};

        /* The shift keeps the octaves' lattices, where gradient noise is 0, apart. */
        for (int i = 0; i < COUNT; i++) {
            int row = i / PATTERN_SIDE;
            double x = (i % PATTERN_SIDE + 0.5) / PATTERN_SIDE * lattice.cells.width + 0.37 * octave;
            double y = (row + 0.5) / PATTERN_SIDE * lattice.cells.height + 0.61 * octave;

            values[i] += weight * PATTERNS[pattern](&lattice, x, y);
        }
        weight *= fading;
    }
    equalise(values);
    return values;
}
