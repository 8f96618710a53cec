/* Text files compiled into the binary by ci/embed. Each table is sorted and ends with a NULL name. */
#pragma once

#include "base/text.h"

typedef struct {
    const char *name;
    const char *text;
} EmbeddedFile;

extern const EmbeddedFile EMBEDDED_SHADERS[];  /* shaders/ */
extern const EmbeddedFile EMBEDDED_DIALECTS[]; /* shaders/dialects/, which is left out of those */
extern const EmbeddedFile EMBEDDED_PRESETS[];  /* scenes/ */
extern const EmbeddedFile EMBEDDED_PAGES[];    /* pages/ */
extern const EmbeddedFile EMBEDDED_DATA[];     /* data/ */

/* The file's text, or NULL. */
const char *embedded_find(const EmbeddedFile *files, const char *name);

/* Appends one of the pages, with `json` in place of its {{DATA}}, made safe for a script element. */
void embedded_fill_page(const char *name, const char *json, Text *page);
