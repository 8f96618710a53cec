/* Keyframed values: numbers, vectors or colours, over a particle's life or over time. */
#pragma once

#include "scene/values.h"

enum { CURVE_CHANNELS = 4 };

typedef struct {
    double at;
    double value[CURVE_CHANNELS];
    double slope[CURVE_CHANNELS];
} CurveKey;

/* Keys are in order; two at one place make a jump. Outside them the curve holds its end values, or repeats. */
typedef struct {
    CurveKey *keys;
    size_t count; /* 0 only for an absent key with no default */
    bool smooth;  /* a cubic through the keys that never overshoots them; otherwise straight lines */
    bool repeat;  /* with the last key's place as its period */
} Curve;

/* Works out the slopes, once the keys are filled in. */
void curve_prepare(Curve *curve);

static inline bool curve_is_constant(const Curve *curve)
{
    return curve->count <= 1;
}

/* Whether it is the constant 1, the default of multipliers. */
static inline bool curve_is_one(const Curve *curve)
{
    return curve->count == 1 && curve->keys[0].value[0] == 1;
}

/* The largest value of a curve of numbers. */
double curve_peak(const Curve *curve);
double curve_least(const Curve *curve);

double curve_number(const Curve *curve, double at);
Vec3 curve_vector(const Curve *curve, double at);
Color curve_color(const Curve *curve, double at);

/* For a curve over a particle's life. `key` is the particle's. */
static inline double curve_over_life(const Curve *curve, double fraction, uint64_t key)
{
    (void)key;
    return curve_number(curve, fraction);
}

/* The rate of change, just after `at`. */
Vec3 curve_slope(const Curve *curve, double at);
