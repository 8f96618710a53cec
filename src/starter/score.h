/* How well a picture shows a shader at work, which is what makes a golden of it worth having. */
#pragma once

#include "image/image.h"

/* From 0 to 1. `plain` is the test card as it is drawn with no shader, for one that reads it: the picture should then
 * differ from that, and still be like it. With NULL, it should have contrast and be no mere noise. */
double score_picture(const Image *picture, const Image *plain);
