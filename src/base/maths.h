/* Maths that gives the same bits everywhere. It uses only operations that IEEE 754 defines exactly (+, -, *, /, sqrt,
 * floor, scaling by powers of two), in a fixed order; the C library's sin, exp and pow differ between systems. */
#pragma once

#include <float.h>
#include <math.h>
#include <stdbool.h>

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD == 2
#error "the simulation needs strict IEEE arithmetic: build without -ffast-math, and with SSE2 on 32-bit x86"
#endif

#define TAU 6.283185307179586
#define DEGREES_PER_TURN 360.0

static inline double maths_min(double a, double b)
{
    return a < b ? a : b;
}

static inline double maths_max(double a, double b)
{
    return a > b ? a : b;
}

/* NaN gives `low`. */
static inline double maths_clamp(double value, double low, double high)
{
    return maths_min(maths_max(value, low), high);
}

static inline float float_min(float a, float b)
{
    return a < b ? a : b;
}

/* NaN gives `b`. */
static inline float float_max(float a, float b)
{
    return a > b ? a : b;
}

static inline float float_clamp(float value, float low, float high)
{
    return float_min(float_max(value, low), high);
}

static inline double maths_mix(double from, double to, double share)
{
    return from + (to - from) * share;
}

/* Rises from 0 at `from` to 1 at `to`, with no slope at either end. */
static inline double maths_smooth_step(double from, double to, double value)
{
    double t = maths_clamp((value - from) / (to - from), 0, 1);

    return t * t * (3 - 2 * t);
}

static inline double maths_fraction(double value)
{
    return value - floor(value);
}

static inline double maths_round(double value)
{
    return floor(value + 0.5);
}

typedef struct {
    double cosine;
    double sine;
} Angle;

/* Angles are in turns, which reduce without error: quarter turns give exact zeros and ones. */
Angle maths_angle(double turns);

static inline Angle maths_degrees(double degrees)
{
    return maths_angle(degrees / DEGREES_PER_TURN);
}

/* The angle of (x, y) from +x, from -180 to 180; 0 for (0, 0). */
double maths_heading_degrees(double x, double y);

double maths_exp(double value);

/* For a value above 0. */
double maths_log(double value);

/* For a base of 0 or more; 0 to any power is 0. */
double maths_power(double base, double exponent);

/* Sine to within 1e-6 for |turns| below a million, without branches, so that loops over it vectorise. */
static inline float maths_fast_sine(float turns)
{
    const float rounder = 12582912.0F; /* adding 1.5 * 2^23 drops the fraction */
    float centred = turns - ((turns + rounder) - rounder);
    float x = (float)TAU * copysignf(0.25F - fabsf(0.25F - fabsf(centred)), centred);
    float s = x * x;

    return x * (1 + s * (-1.0F / 6 +
                         s * (1.0F / 120 + s * (-1.0F / 5040 + s * (1.0F / 362880 - s * (1.0F / 39916800.0F))))));
}
