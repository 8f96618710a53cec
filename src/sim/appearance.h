/* A particle's size, angle and colour, which follow from its key and its age. */
#pragma once

#include "scene/model/scene.h"
#include "sim/draws.h"
#include "sim/store.h"

/* A tween moves a value between two draws over a particle's life. It begins from `start` unless it has a `from` of its
 * own. Without a tween the result is `start`. */
static inline double tween_value(const Tween *tween, double start, uint64_t key, uint64_t counter, double fraction)
{
    if (!IS_PRESENT(tween))
        return start;
    if (varied_is_given(&tween->from))
        start = draw_varied(&tween->from, key, counter);

    double to = draw_varied(&tween->to, key, counter + 1);
    double share = curve_over_life(&tween->curve, fraction, key);
    return start + (tween->relative ? to : to - start) *
                       (tween->ease != EASE_LINEAR ? easing_value(tween->ease, share) : share);
}

/* What multiplies a particle's own velocity, and the degrees by which that is turned round z. */
static inline double speed_factor_at(const Emitter *emitter, uint64_t key, double fraction)
{
    return curve_over_life(&emitter->over_life.speed, fraction, key) *
           tween_value(&emitter->tween.speed, 1, key, DRAW_TWEEN_SPEED, fraction);
}

static inline double turn_degrees_at(const Emitter *emitter, uint64_t key, double fraction)
{
    return tween_value(&emitter->tween.turn, 0, key, DRAW_TWEEN_TURN, fraction);
}

/* Whether the factor is ever other than 1, or the turn other than 0. */
static inline bool emitter_steers(const Emitter *emitter)
{
    return !curve_is_one(&emitter->over_life.speed) || IS_PRESENT(&emitter->tween.speed) ||
           IS_PRESENT(&emitter->tween.turn);
}

/* Sets `key`, `age` and `life` for a stored particle at `time`, and from them `width`, `height`, `rotation`, `color`
 * and `intensity`. */
void appearance_of_row(const Emitter *emitter, const Store *store, size_t row, Ticks time, Particle *particle);

/* -1 for the width and for the height if `mirror: by_size` has let it pass below 0, or else 1. */
Vec3 appearance_signs(const Emitter *emitter, const Particle *particle);

/* The fraction of life at which the opacity falls under `death.opacity_below`: 1 if it never does, and 0 if it
 * never reaches it. */
double appearance_fading_point(const Emitter *emitter, uint64_t key);
