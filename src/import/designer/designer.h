/* The effect that Particle Designer's formats all describe: one flat set of settings, under their names in a plist. */
#pragma once

#include "import/reading.h"

typedef struct {
    const char *name, *text;
    Place place;
    bool used; /* the conversion has read it */
} Setting;

typedef ARRAY(Setting) Settings;

/* Copies the strings. A name that is there already, in any case, must have the same value. */
bool settings_add(const Reading *reading, Settings *settings, const char *name, const char *text, Place place);

/* Ignores case. NULL if absent. */
Setting *settings_find(const Settings *settings, const char *name);

/* Writes the scene. `detected` is the engine that the file seems to be made for, which the options may override. */
bool designer_convert(const Reading *reading, Settings *settings, Engine detected);
