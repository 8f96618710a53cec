/* Where a picture is not clear, as a convex polygon. Drawing only that much gives the same pixels sooner. */
#pragma once

#include "draw/float_image.h"
#include "draw/primitives/billboards.h"

enum { OUTLINE_CORNERS = 16 };

/* It holds all that linear filtering takes from the texels that are not clear. */
typedef struct {
    float x[OUTLINE_CORNERS], y[OUTLINE_CORNERS];
    SpritePart box;
    float rim; /* the largest channel of any texel at the picture's edge */
    bool is_empty;
} Outline;

/* Fills in one for each cell of the sheet, row by row. The grid must divide the sheet. */
void outlines_trace(const FloatImage *sheet, Extent grid, Outline *outlines);

/* The least and the greatest of x * weights[0] + y * weights[1] within it. */
static inline void outline_span(const Outline *outline, const float weights[2], float *low, float *high)
{
    float values[OUTLINE_CORNERS];

    for (int i = 0; i < OUTLINE_CORNERS; i++)
        values[i] = outline->x[i] * weights[0] + outline->y[i] * weights[1];

    /* Two chains each, so that a processor can run them side by side. */
    float lows[2] = {values[0], values[1]};
    float highs[2] = {values[0], values[1]};
    for (int i = 2; i < OUTLINE_CORNERS; i++) {
        lows[i % 2] = float_min(lows[i % 2], values[i]);
        highs[i % 2] = float_max(highs[i % 2], values[i]);
    }
    *low = float_min(lows[0], lows[1]);
    *high = float_max(highs[0], highs[1]);
}
