/* Built-in pictures for trying a shader. They are made by arithmetic that gives the same bits everywhere. Goldens show
 * them, so they must never change. */
#pragma once

#include "image/image.h"

enum { TESTCARD_SIDE = 256 };

#define TESTCARD_NAME "testcard"
#define TESTCUBE_NAME "testcube"
#define TESTVOLUME_NAME "testvolume"

/* docs/shaders.md lists them. "testcard" has no symmetry, and has colour, gradients and partial alpha. */
bool testcard_is_named(const char *name);
Image testcard_make(const char *name);

/* The straight colour of "testcard", at a place from 0 to 1 with (0, 0) at the top left. */
void testcard_color(double x, double y, double color[4]);
