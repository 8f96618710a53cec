/* A particle's random draws. Each attribute has its own counter under the particle's key, so no draw depends on
 * another, and none needs storing. The numbers are part of every user's goldens: add to the end, never renumber. */
#pragma once

#include "base/random.h"
#include "scene/model/values.h"

/* A comment gives the number of counters that an attribute uses, where that is more than one. */
typedef enum {
    DRAW_LIFE = 0,
    DRAW_DELAY = 1,
    DRAW_SHAPE = 2,     /* three */
    DRAW_SCATTER = 5,   /* four */
    DRAW_DIRECTION = 9, /* two */
    DRAW_SPREAD = 11,   /* two */
    DRAW_SPEED = 13,
    DRAW_VELOCITY = 14, /* three */
    DRAW_MASS = 17,
    DRAW_SIZE = 18,
    DRAW_HEIGHT = 19,
    DRAW_ROTATION = 20,
    DRAW_SPIN = 21,
    DRAW_OPACITY = 22,
    DRAW_INTENSITY = 23,
    DRAW_COLOR = 24,     /* four */
    DRAW_END_COLOR = 28, /* four */
    DRAW_FLICKER = 32,   /* two */
    DRAW_PATH = 34,      /* five */
    DRAW_CELL = 39,
    DRAW_SHADER = 40, /* four */
    DRAW_STRETCH = 44,
    DRAW_OFFSET = 45,     /* three */
    DRAW_TWEEN_SIZE = 48, /* each tween has two */
    DRAW_TWEEN_HEIGHT = 50,
    DRAW_TWEEN_ROTATION = 52,
    DRAW_TWEEN_OPACITY = 54,
    DRAW_TWEEN_SPEED = 56,
    DRAW_TWEEN_TURN = 58,
    DRAW_TUMBLE = 60,      /* four */
    DRAW_MIRROR = 64,      /* two */
    DRAW_MATERIAL = 66,    /* four */
    DRAW_MESH = 70,        /* two */
    DRAW_BEAM = 72,        /* eight */
    DRAW_FEEDS = 80,       /* four */
    DRAW_CYCLE_TIMES = 84, /* each of a cycle's has two, under its own key if it is shared */
    DRAW_CYCLE_RATE = 86,
    DRAW_CYCLE_LIFE = 88,
    DRAW_CYCLE_HEAD_START = 90,
    DRAW_CYCLE_WIDTH = 92,
    DRAW_CYCLE_HEIGHT = 94,
    /* scene/model/curve.h has two at 1 << 12. */
    DRAW_FORCES = 1 << 16,       /* eight for each; see motion/forces.c */
    DRAW_SUB_EMITTERS = 1 << 24, /* one for each */
} Draw;

/* Counters under the emitter's key. Each gives a key for one source of births, or for the draws of its rate. */
enum { STREAM_RATE_BIRTHS = 0, STREAM_RATE_DRAWS = 1, STREAM_POOL = 2, STREAM_CYCLES = 3, STREAM_BURSTS = 1 << 20 };

static inline double draw_varied(const Varied *varied, uint64_t key, uint64_t counter)
{
    return varied_is_constant(varied) ? varied->min : varied_at(varied, random_unit(key, counter));
}

/* Uses three counters. */
static inline Vec3 draw_vector(const VariedVector *vector, uint64_t key, uint64_t counter)
{
    return (Vec3){draw_varied(&vector->axes[0], key, counter), draw_varied(&vector->axes[1], key, counter + 1),
                  draw_varied(&vector->axes[2], key, counter + 2)};
}

/* Maps two numbers from 0 to 1 evenly onto the unit sphere, or if `planar` onto the circle in the xy plane. */
static inline Vec3 direction_anywhere(bool planar, double around, double height)
{
    Angle angle = maths_angle(around);
    double z = planar ? 0 : 1 - 2 * height;
    double radius = sqrt(1 - z * z);

    return (Vec3){radius * angle.cosine, radius * angle.sine, z};
}
