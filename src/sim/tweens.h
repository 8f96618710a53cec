/* Values that move over a particle's life between two draws. */
#pragma once

#include "scene/model/scene.h"
#include "sim/draws.h"

/* `start` is the value that the tween begins from unless it has its own, and the result if there is no tween. */
static inline double tween_value(const Tween *tween, double start, uint64_t key, uint64_t counter, double fraction)
{
    if (tween->source == NULL)
        return start;
    if (varied_is_given(&tween->from))
        start = draw_varied(&tween->from, key, counter);

    double to = draw_varied(&tween->to, key, counter + 1);
    double share = curve_over_life(&tween->curve, fraction, key);
    return start + (tween->relative ? to : to - start) *
                       (tween->ease != EASE_LINEAR ? easing_value(tween->ease, share) : share);
}

/* What multiplies a particle's own velocity, and the degrees by which that is turned round z. */
static inline double pace_at(const Emitter *emitter, uint64_t key, double fraction)
{
    return curve_over_life(&emitter->over_life.speed, fraction, key) *
           tween_value(&emitter->tween.speed, 1, key, DRAW_TWEEN_SPEED, fraction);
}

static inline double turn_at(const Emitter *emitter, uint64_t key, double fraction)
{
    return tween_value(&emitter->tween.turn, 0, key, DRAW_TWEEN_TURN, fraction);
}

/* Whether either ever differs from 1 and 0. */
static inline bool emitter_steers(const Emitter *emitter)
{
    return !curve_is_one(&emitter->over_life.speed) || emitter->tween.speed.source != NULL ||
           emitter->tween.turn.source != NULL;
}
