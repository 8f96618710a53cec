/* The pictures on particles, including the built-in ones. */
#pragma once

#include "draw/float_image.h"

/* The whole sheet of cells, with straight alpha. Built-in pictures are grey, to be tinted, apart from the flame and the
 * test card. */
FloatImage sprite_image(const Sprite *sprite);
