/* The shapes that a particle can take. Each is a row of the table in primitives.c, a function that fills batches, and
 * a file in shaders/primitives/. */
#pragma once

#include "draw/primitives/primitive_kind.h"

const PrimitiveKind *primitive_of(const Emitter *emitter);
const PrimitiveKind *primitive_kind(Primitive primitive);
