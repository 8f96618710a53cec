/* The pictures on particles, including the built-in ones. */
#pragma once

#include "draw/picture.h"

/* The whole sheet of cells, with straight alpha. Built-in pictures are grey, to be tinted, apart from the flame. */
Picture sprite_picture(const Sprite *sprite);
