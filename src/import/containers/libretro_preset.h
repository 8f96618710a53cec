/* A libretro preset's file: `key = value` lines, and the presets that it refers to. */
#pragma once

#include "import/containers/reader.h"

typedef struct {
    const char *key, *value;
    Place place;  /* of the value */
    bool is_used; /* something has asked for it */
} Setting;

/* Zero is empty. */
typedef struct {
    ARRAY(Setting *) settings; /* of all its files */
    HashMap root;              /* those of the file at the end of the first references, which has the passes */
    HashMap latest;            /* those that count for parameters and for textures' paths, which any file may change */
    size_t files;
} Preset;

/* The settings last as long as the container. Free the preset even on failure. */
bool preset_read(Preset *preset, Container *container, const char *text, Error *error);
void preset_free(Preset *preset);

/* The setting whose key the format gives, in `root` or in `latest`; or NULL. */
const Setting *preset_find(const HashMap *settings, const char *format, ...) PRINTF_LIKE(2);

/* Each leaves the value as it is if the setting is NULL. */
bool setting_read_number(const Setting *setting, double *value, Error *error);
void setting_read_flag(Container *container, const Setting *setting, bool *value);

/* Warns of the settings that nothing has asked for. */
void preset_warn_of_unused(const Preset *preset, Container *container);
