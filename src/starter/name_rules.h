/* What shaders' names usually mean. */
#pragma once

#include <stdbool.h>

/* Values that stand for a further choice. */
#define A_COLOR "a colour"
#define A_CARD_COLOR "a colour of the test card"
#define A_COLOR_TABLE "a colour table"
#define THE_MAIN_TEXTURE "the main texture"

typedef struct {
    const char *types;   /* with spaces between them */
    const char *pattern; /* see name_fits */
    const char *values;  /* YAML, with | between them, the likeliest first */
    const char *in_pass; /* if they differ there */
} Meaning;

/* The first that fits the type and the words of a name, or NULL. A float's last word counts most: `waveSpeed` is a
 * speed. Some types have a meaning that fits any name. */
const Meaning *name_rules_find(bool is_attribute, const char *type, const char *words, const char *context);
