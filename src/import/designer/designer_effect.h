/* Reading the settings of a Particle Designer effect as numbers. */
#pragma once

#include "import/designer/settings.h"

typedef struct {
    const Reading *reading;
    Settings *settings;
    Engine engine;
    bool ok; /* false after the first bad number, whose error stands */
} Effect;

static inline bool effect_is_cocos(const Effect *effect)
{
    return effect->engine == ENGINE_COCOS2D_X || effect->engine == ENGINE_CREATOR;
}

static inline bool effect_is_starling(const Effect *effect)
{
    return effect->engine == ENGINE_STARLING || effect->engine == ENGINE_STARLING_2020;
}

/* Marks it as used. A missing one is empty. */
Setting effect_take(Effect *effect, const char *name);

/* A missing number is 0. So is a placeholder such as __maxRadius__, which one editor leaves in unused fields. */
double effect_number(Effect *effect, const char *name);

/* A uniform draw. The variance is a half-width. */
typedef struct {
    double mean, variance;
} Spread;

/* Without `variance_name`, the variance's name is `name` and then "Variance". */
Spread effect_spread(Effect *effect, const char *name, const char *variance_name);

Spread spread_scaled(Spread value, double factor);
bool spread_is_zero(Spread value);

/* As YAML. In the second, draws below `least` are raised to it. */
const char *spread_text(const Effect *effect, Spread value);
const char *spread_text_above(const Effect *effect, Spread value, double least);
