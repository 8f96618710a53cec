/* The effect that Particle Designer's formats all describe: one flat set of settings, under their names in a plist. */
#pragma once

#include "import/reading.h"

/* Whose way of running it is followed. */
typedef enum { RUNTIME_COCOS, RUNTIME_VENDOR, RUNTIME_STARLING } Runtime;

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

/* Writes the scene. */
bool designer_convert(const Reading *reading, Settings *settings, Runtime runtime);
