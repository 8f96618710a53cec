/* Output names with {scene}, {variant}, {value}, {view}, {seed} and {frame} in them. {{ and }} stand for braces. */
#pragma once

#include "base/text.h"

typedef struct {
    const char *scene;
    int seed;
    const char *value;          /* of a sweep, or NULL */
    int frame;                  /* negative where an output holds many */
    const char *variant, *view; /* each NULL without its option */
} TemplateValues;

/* Refuses unknown names, and those that `values` lacks. */
bool template_check(const char *pattern, TemplateValues values, Error *error);

/* {frame} has at least four digits. */
char *template_expand(const char *pattern, TemplateValues values);

static inline char *template_expand_frame(const char *pattern, TemplateValues values, int frame)
{
    values.frame = frame;
    return template_expand(pattern, values);
}
