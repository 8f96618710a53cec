/* What can be seen of an effect in a frame. */
#pragma once

#include "image/edit.h"

/* Round the pixels that differ from the backdrop by enough to see; of no size if there are none. */
Rectangle visible_area(const Image *image, const Image *backdrop);

/* The least area that holds both. One of no width is nothing. */
Rectangle area_union(Rectangle a, Rectangle b);

static inline bool area_touches_edge(Rectangle area, int width, int height)
{
    return area.width > 0 &&
           (area.x == 0 || area.y == 0 || area.x + area.width == width || area.y + area.height == height);
}
