/* What a libGDX value can come to, and its parts as YAML. */
#pragma once

#include "import/libgdx/particle_file.h"

static inline double interval_middle(Interval interval)
{
    return (interval.min + interval.max) / 2;
}

static inline bool interval_is_fixed(Interval interval)
{
    return interval.min == interval.max;
}

static inline bool interval_is_zero(Interval interval)
{
    return interval.min == 0 && interval.max == 0;
}

/* A draw from it, times `factor`. */
const char *interval_text(const Reading *reading, Interval interval, double factor);

/* Whether its curve is flat. */
bool gdx_is_steady(const GdxValue *value);

/* The values that it can take where its curve is at `share`; and anywhere. */
Interval gdx_interval_at(const GdxValue *value, double share);
Interval gdx_extremes(const GdxValue *value);

/* Whether it is one uniform draw, the same all through: gdx_interval_at is then the whole truth. */
bool gdx_is_one_draw(const GdxValue *value);

/* offset + factor * the value's curve. */
const char *gdx_curve_text(const Reading *reading, const GdxValue *value, double offset, double factor);

/* When and where a libGDX emitter's particles are born. */

void libgdx_write_births(const Reading *reading, const GdxEmitter *gdx);

/* False for a point, and for an ellipse with no width or no height, which the engine takes for one. */
bool libgdx_has_shape(const GdxEmitter *gdx);

/* In seconds. */
typedef struct {
    bool is_endless;
    double settling; /* until it is in its stride or, if it is not endless, until its last particle is dead */
    double pulse;    /* how often it comes round, if its cycle shows; otherwise 0 */
} GdxTimes;

GdxTimes libgdx_times(const Reading *reading, const GdxEmitter *gdx);

/* A libGDX emitter's images, as one sprite. */

/* The shape of the sprite, or of one cell of its flipbook. */
typedef struct {
    double aspect;                /* its height over its width */
    double widening, heightening; /* how much larger it is than the image that the file's scales measure */
} GdxCell;

/* Writes the sprite and the blend. */
bool libgdx_write_sprite(const Reading *reading, const GdxEmitter *gdx, GdxCell *cell);
