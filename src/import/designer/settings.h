/* One flat set of named values, as text. */
#pragma once

#include "import/reading.h"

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
