/* A scene key that lists maps. */
#pragma once

#include "scene/fields/field.h"

extern const FieldType TYPE_MAPS; /* a MapSet of those that are drawn, so not MAP_MOTION */
