#include "base/noise.h"

#include "base/maths.h"
#include "base/random.h"

static double ease(double t)
{
    return t * t * t * (10 + t * (6 * t - 15));
}

/* The slope that the lattice point (column, row) gives, at an offset from it. */
static double slope_at(uint64_t key, double column, double row, double x, double y)
{
    const double widest = 1e15;
    uint64_t bits = random_bits(random_bits(key, (uint64_t)(int64_t)maths_clamp(column, -widest, widest)),
                                (uint64_t)(int64_t)maths_clamp(row, -widest, widest));

    return ((double)(bits & 0xffff) / 32767.5 - 1) * x + ((double)(bits >> 48) / 32767.5 - 1) * y;
}

static double noise_layer(uint64_t key, double x, double y)
{
    double column = floor(x);
    double row = floor(y);
    double u = x - column;
    double v = y - row;
    double below = maths_mix(slope_at(key, column, row, u, v), slope_at(key, column + 1, row, u - 1, v), ease(u));
    double above =
        maths_mix(slope_at(key, column, row + 1, u, v - 1), slope_at(key, column + 1, row + 1, u - 1, v - 1), ease(u));

    return maths_mix(below, above, ease(v));
}

double noise_fractal(uint64_t key, double x, double y, int octaves)
{
    const double gain = 1.4; /* one layer rarely passes 0.7 */
    double sum = 0;
    double weight = 1;

    for (int octave = 0; octave < octaves; octave++) {
        uint64_t layer = random_bits(key, (uint64_t)octave);

        /* The offsets keep the layers' lattices, where the noise is 0, apart. */
        sum += weight * noise_layer(layer, x / weight + random_unit(layer, 1), y / weight + random_unit(layer, 2));
        weight /= 2;
    }
    return maths_clamp(gain * sum, -1, 1);
}
