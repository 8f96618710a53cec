/* Placing rectangles on pages. */
#pragma once

#include "base/memory.h"
#include "scene/model/values.h"

typedef struct {
    Extent size;
    int page, x, y; /* set by the packer */
} Tile;

typedef struct {
    int largest; /* a page's side; every tile fits within it */
    int padding; /* between tiles */
    bool power_of_two;
    int columns; /* of a grid; 0 for as near a square as may be */
} PackRules;

typedef ARRAY(Extent) PageSizes;

/* Tightly, in any order, on as few and as small pages as a skyline finds. */
PageSizes pack_tiles(Tile *tiles, size_t count, PackRules rules);

/* In rows, in order, each in a cell of the largest tile's size. */
PageSizes pack_grid(Tile *tiles, size_t count, PackRules rules);

/* How many pages a grid of `count` cells takes. Packing as many smaller tiles hardly ever takes more. */
size_t pack_count_grid_pages(Extent cell, size_t count, PackRules rules);
