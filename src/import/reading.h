/* What the readers of all formats share. A reader writes its scene as YAML text, through these functions. */
#pragma once

#include "import/effect.h"

#define ENGINE_STEP (1.0 / 60) /* seconds: the engines are taken to run at the scene's default step rate */

/* One import in progress. */
typedef struct {
    Import *import;
    const char *path;
    const ImportOptions *options;
    Error *error;
} Reading;

/* Each takes the file as UTF-8 text, apart from a binary plist. */
bool plist_read(const Reading *reading, const Text *bytes);
bool pex_read(const Reading *reading, const Text *text);
bool json_effect_read(const Reading *reading, const Text *text);
bool libgdx_read(const Reading *reading, const Text *text);

/* Says what was dropped or approximated. Name the field. */
void reading_warn(const Reading *reading, Place place, const char *format, ...) PRINTF_LIKE(3);

/* Strings that last as long as the import. */
#define reading_format(reading, ...) arena_printf(&(reading)->import->arena, __VA_ARGS__)

/* Reads a field's number, with white space round it. */
bool reading_number(const Reading *reading, Place place, const char *field, const char *text, double *value);

/* Adds "key: value" to the emitter being written. */
void reading_key(const Reading *reading, const char *key, const char *format, ...) PRINTF_LIKE(3);

/* Starts an emitter, after `emitters:` has been written. */
void reading_start_emitter(const Reading *reading, const char *name);

/* Writes the warm-up of an endless effect, or notes the length of a one-shot. Both are limited to a minute. */
void reading_set_timing(const Reading *reading, bool endless, double settling_seconds, double cycle_seconds);

/* Makes the scene draw in 8 bits, for blends whose result depends on clamping to 1 as an engine's target does. */
void reading_use_8_bits(const Reading *reading);
