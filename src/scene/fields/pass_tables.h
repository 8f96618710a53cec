/* Field types that only the built-in passes have. */
#pragma once

#include "scene/fields/field.h"

extern const FieldType TYPE_PALETTE; /* a NamedImage: the colours, and their name if they were given by one */
extern const FieldType TYPE_AMOUNT;  /* a double from 0 to 1, or false or true for those */
extern const FieldType TYPE_LEVELS;  /* two doubles, the first the lower */
