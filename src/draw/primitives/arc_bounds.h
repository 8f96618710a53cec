/* The part of a sprite that an arc can reach. Drawing only that part gives the same picture sooner. */
#pragma once

#include "draw/batch.h"
#include "draw/outline.h"

/* For the particle whose sources are set. Its sprite must be a figure. */
SpritePart arc_bounds(const VertexBatch *batch);
