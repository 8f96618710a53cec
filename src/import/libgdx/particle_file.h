/* A libGDX particle file, as it is written. Times are in milliseconds. */
#pragma once

#include "import/reading.h"

typedef struct {
    double min, max;
} Interval;

/* value(t) = low + (relative ? high : high - low) * curve(t), with low and high each drawn from its interval. */
typedef struct {
    const char *name;
    Place place;
    bool active;
    Interval low, high;
    bool relative, independent;
    size_t keys;
    const double *times, *values; /* a tint has three values for each time */
} GdxValue;

/* Each is in the order of its words in particle_file.c. */
typedef enum { GDX_POINT, GDX_LINE, GDX_SQUARE, GDX_ELLIPSE } GdxShape;
typedef enum { GDX_BOTH_SIDES, GDX_TOP, GDX_BOTTOM } GdxSide;
typedef enum { GDX_SINGLE, GDX_RANDOM, GDX_ANIMATED } GdxSpriteMode;

typedef struct {
    const char *name;
    Place place;
    GdxValue delay, duration, emission, life, life_offset, x_offset, y_offset, spawn_width, spawn_height;
    GdxValue x_scale, y_scale, velocity, angle, rotation, wind, gravity, tint, transparency;
    double min_count, max_count;
    Place count_place, shape_place, images_place;
    GdxShape shape;
    GdxSide side; /* of an ellipse's edge */
    GdxSpriteMode sprite_mode;
    bool edges, continuous, aligned, additive, premultiplied;
    LIST_OF(char *) images;
} GdxEmitter;

typedef ARRAY(GdxEmitter) GdxEmitters;

/* Reads the old layout and the new. Free the items even on failure; all else is the import's. */
bool libgdx_parse(const Reading *reading, const char *text, GdxEmitters *emitters);
