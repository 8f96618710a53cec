/* The pixels that one or more of a sheet's frames show, in the colour and in each map. */
#pragma once

#include "export/motion_vectors.h"
#include "image/edit.h"
#include "scene/model/map.h"

typedef struct {
    Image image;
    Image maps[MAP_COUNT]; /* each of the image's size; one that the sheet lacks has no pixels */
    uint64_t hash;         /* of the image */
    MotionField motion;    /* of the whole frame, until the sheet's scale is known and it becomes a map */
    int page, x, y;        /* once laid out */
} Cell;

/* Round the pixels of which any of the maps says something; of no size if there are none. */
Rectangle maps_bounds(const Image maps[MAP_COUNT]);

/* Copies the area of a whole frame. */
Cell cell_cut(const Image *image, const Image maps[MAP_COUNT], Rectangle area);

/* Whether the colour and every map are the same. */
bool cells_match(const Cell *a, const Cell *b);

void cell_free(Cell *cell);
