/* The kinds of value that scene keys hold. */
#pragma once

#include "base/memory.h"
#include "base/vector.h"
#include "image/image.h"

#define LIST_OF(Type)                                                                                                  \
    struct {                                                                                                           \
        const Type *items;                                                                                             \
        size_t count;                                                                                                  \
    }

/* A time, as a whole number of 1/705,600,000 s, held in a double so that loops over times vectorise. The usual frame
 * rates, NTSC included, divide it, so moments that coincide on paper compare equal. */
typedef double Ticks;

#define TICKS_PER_SECOND 705600000.0

static inline Ticks ticks_from_seconds(double seconds)
{
    return maths_round(seconds * TICKS_PER_SECOND);
}

static inline double ticks_to_seconds(Ticks ticks)
{
    return ticks / TICKS_PER_SECOND;
}

/* A number drawn for each particle: uniform from `min` to `max`, then held within the key's range. */
typedef struct {
    double min, max;
    double floor, ceiling;
    double mean, variance; /* as written; the variance is 0 if it was written another way */
} Varied;

static inline bool varied_is_constant(const Varied *varied)
{
    return varied->min == varied->max;
}

/* False for an absent key that has no default. */
static inline bool varied_is_given(const Varied *varied)
{
    return varied->floor != varied->ceiling;
}

/* The value at `share` of the way from the least to the greatest. */
static inline double varied_at(const Varied *varied, double share)
{
    return maths_clamp(maths_mix(varied->min, varied->max, share), varied->floor, varied->ceiling);
}

typedef struct {
    Varied axes[3];
} VariedVector;

/* Red, green, blue and straight alpha, from 0 to 1. */
typedef struct {
    double channels[4];
} Color;

typedef enum {
    COLOR_FIXED,
    COLOR_RANGE,    /* a point between two colours */
    COLOR_VARIANCE, /* a mean and a half-width, each channel drawn apart */
    COLOR_PALETTE,
} ColorChoiceKind;

typedef struct {
    ColorChoiceKind kind;
    LIST_OF(Color) colors;
} ColorChoice;

typedef struct {
    int numerator, denominator;
} Ratio;

typedef struct {
    int width, height;
} Extent;

typedef enum { DIRECTION_OUTWARD, DIRECTION_AROUND, DIRECTION_ALL, DIRECTION_VECTOR } DirectionKind;

typedef struct {
    DirectionKind kind;
    Vec3 vector;
    double degrees; /* as written, if it was written as an angle */
    bool is_angle;
} Direction;

typedef LIST_OF(Vec3) PointList;
typedef LIST_OF(int) IntegerList;

typedef struct {
    const char *path;
    Image image;
} NamedImage;

typedef ARRAY(NamedImage *) NamedImages;

/* A file that a scene names, read when the scene is. `path` is NULL if the key is absent. */
typedef struct {
    const char *path; /* as written */
    const Image *image;
} ImageFile;
