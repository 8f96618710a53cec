/* The rules of `counting`, `min_alive` and `cycle`. */
#pragma once

#include "scene/fields/field.h"
#include "scene/model/scene.h"

/* Refuses the keys that do not go with births counted in steps, and fills in the derived members. */
bool emitter_finish_counting(const FieldReader *reader, Emitter *emitter);
