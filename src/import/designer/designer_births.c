#include "import/designer/designer_births.h"

enum { MOST_STARLING_PARTICLES = 16383 };

#define SHORTEST_STARLING_LIFE 0.01 /* seconds */
#define SLACK 1e-6                  /* so that a count that is whole on paper counts as whole */

/* Every engine emits for the whole of the step in which its time runs out. Starling never stops if the duration is
 * below 0, and the others only if it is exactly -1. */
static double emitting_steps(const Effect *effect, double duration)
{
    if (effect_is_starling(effect))
        return duration < 0 ? HUGE_VAL : maths_max(ceil(duration / ENGINE_STEP - SLACK), 1);
    return duration == -1 ? HUGE_VAL : floor(maths_max(duration, 0) / ENGINE_STEP + SLACK) + 1;
}

/* A life of 0 makes cocos2d's rate infinite, which is the format's way to ask for a burst. */
static double rate_of(Effect *effect, const Emission *emission)
{
    double stated = effect->engine == ENGINE_CREATOR ? effect_number(effect, "emissionRate") : 0;

    if (effect_is_starling(effect))
        return maths_max(emission->count - 1, 1) / emission->life.mean;

    double rate = stated > 0 ? stated : emission->life.mean > 0 ? emission->count / emission->life.mean : HUGE_VAL;
    return maths_min(rate, maths_min(emission->count / ENGINE_STEP, LIMIT_MAGNITUDE));
}

bool designer_read_emission(Effect *effect, Emission *emission)
{
    Error *error = effect->reading->error;

    emission->count = floor(effect_number(effect, "maxParticles"));
    emission->steps = emitting_steps(effect, effect_number(effect, "duration"));
    emission->life = effect_spread(effect, "particleLifespan", NULL);
    if (!effect->ok)
        return false;
    if (emission->count < 1 || emission->count > LIMIT_PARTICLES)
        return FAIL_AT(error, effect_take(effect, "maxParticles").place,
                       "'maxParticles' is missing, or not from 1 to %d, so this is no usable particle effect",
                       LIMIT_PARTICLES);
    if (effect_is_starling(effect)) {
        emission->count = maths_min(emission->count, MOST_STARLING_PARTICLES);
        emission->life.mean = maths_max(emission->life.mean, SHORTEST_STARLING_LIFE);
    }
    if (emission->life.mean + emission->life.variance <= 0)
        return FAIL_AT(error, effect_take(effect, "particleLifespan").place,
                       "'particleLifespan' and its variance leave no particle any life; raise one");
    emission->rate = rate_of(effect, emission);
    return effect->ok;
}

/* The mean of a life that is cut off at 0. */
static double mean_life(Spread life)
{
    double longest = life.mean + life.variance;

    return life.mean >= life.variance ? life.mean : longest * longest / (4 * life.variance);
}

static void write_looped_flow(Effect *effect, const Emission *emission)
{
    double filling = emission->count / mean_life(emission->life);

    if (emission->rate * (emission->life.mean + emission->life.variance) > emission->count + SLACK)
        reading_warn(effect->reading, effect_take(effect, "maxParticles").place,
                     "a loop cannot cap the particles alive, so maxParticles holds only on average");
    reading_key(effect->reading, "rate", "%.7g", maths_min(emission->rate, filling));
}

/* Starling gives each birth its own moment, and the first comes at once. */
static void write_starling_flow(Effect *effect, const Emission *emission)
{
    const Reading *reading = effect->reading;

    if (emission->count == 1)
        reading_warn(reading, effect_take(effect, "maxParticles").place,
                     "'maxParticles' is 1, and one particle is shown; Starling's rate is then 0, and it emits none");
    reading_key(reading, "rate", "%.7g", emission->rate);
    if (isfinite(emission->steps))
        reading_key(reading, "duration", "%.7g",
                    (ceil(emission->steps * ENGINE_STEP * emission->rate - SLACK) - 0.5) / emission->rate);
    if (!reading->options->looping)
        reading_key(reading, "max_alive", "%.0f", emission->count);
}

static void write_counted_flow(Effect *effect, const Emission *emission)
{
    const Reading *reading = effect->reading;

    if (emission->steps * ENGINE_STEP * emission->rate < 1 - SLACK)
        reading_warn(reading, effect_take(effect, "duration").place,
                     "'duration' is over before the first particle is due, at %.3g s, so the engine emits none",
                     1 / emission->rate);
    reading_key(reading, "counting", "steps");
    reading_key(reading, "rate", "%.10g", emission->rate);
    if (isfinite(emission->steps))
        reading_key(reading, "duration", "%.7g", (emission->steps - 0.5) * ENGINE_STEP);
    reading_key(reading, "max_alive", "%.0f", emission->count);
}

void designer_write_births(Effect *effect, const Emission *emission)
{
    if (effect->reading->options->looping && !isfinite(emission->steps))
        write_looped_flow(effect, emission);
    else if (effect_is_starling(effect))
        write_starling_flow(effect, emission);
    else
        write_counted_flow(effect, emission);
    reading_key(effect->reading, "life", "%s", spread_text_above(effect, emission->life, 0));
}

/* What is shown of an endless effect holds at least one birth. */
void designer_write_timing(const Effect *effect, const Emission *emission)
{
    bool endless = !isfinite(emission->steps);
    double longest_life = emission->life.mean + emission->life.variance;

    reading_set_timing(effect->reading, endless, longest_life + (endless ? 0 : emission->steps * ENGINE_STEP),
                       emission->rate < 1 ? 1 / emission->rate : 0);
}
