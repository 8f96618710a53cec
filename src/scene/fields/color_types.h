/* The colours that have names. Letter case does not count. */
#pragma once

#include "base/text.h"

/* As "#rrggbb" or "#rrggbbaa"; NULL if no colour has the name. */
const char *color_name_find(const char *name);
