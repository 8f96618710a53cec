/* A libGDX emitter's images, as one sprite. */
#pragma once

#include "import/libgdx/particle_file.h"

/* The shape of the sprite, or of one cell of its flipbook. */
typedef struct {
    double aspect;                /* its height over its width */
    double widening, heightening; /* how much larger it is than the image that the file's scales measure */
} GdxCell;

/* Writes the sprite and the blend. */
bool libgdx_write_sprite(const Reading *reading, const GdxEmitter *gdx, GdxCell *cell);
