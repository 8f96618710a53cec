/* The rules for the emitters that draw meshes and beams. */
#pragma once

#include "scene/fields/field.h"
#include "scene/model/emitter.h"

/* Fills in the defaults that follow from the primitive, refuses what it cannot do, and warns of its idle keys. */
bool emitter_finish_primitive(const FieldReader *reader, Emitter *emitter);
