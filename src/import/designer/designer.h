/* The effect that Particle Designer's formats all describe: one flat set of settings, under their names in a plist. */
#pragma once

#include "import/reading.h"

/* One flat set of named values, as text. */

typedef struct {
    const char *name, *text;
    Place place;
    bool used;
} Setting;

typedef ARRAY(Setting) Settings;

/* Copies the strings. A name that is there already, in any case, must have the same value. */
bool settings_add(const Reading *reading, Settings *settings, const char *name, const char *text, Place place);

/* Ignores case. NULL if absent. */
Setting *settings_find(const Settings *settings, const char *name);

/* Reading the settings of a Particle Designer effect as numbers. */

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

/* When a Particle Designer effect's particles are born, and how long they live. */

typedef struct {
    double count; /* the most that are alive at once */
    double rate;  /* births a second, while there is room */
    double steps; /* in which the engine emits; infinite if it never stops */
    Spread life;
} Emission;

bool designer_read_emission(Effect *effect, Emission *emission);
void designer_write_births(Effect *effect, const Emission *emission);

/* After the emitter. */
void designer_write_timing(const Effect *effect, const Emission *emission);

/* A Particle Designer effect's texture and blend. */

/* Ends the emitter, since the blend may need keys of the scene's own. */
bool designer_write_sprite(Effect *effect, const Emission *emission);

/* Writes the scene. `shown` is the engine that the file points to, which --engine overrides. */
bool designer_convert(const Reading *reading, Settings *settings, Engine shown);
