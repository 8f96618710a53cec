/* The images that a scene draws for its goldens: each test frame's colour, and then its maps. */
#pragma once

#include "export/sink_part.h"

typedef struct {
    int frame;
    MapKind map;
    Image image;
    bool is_identical; /* its golden is the very same image; the comparison sets this */
} Shot;

/* Lives wherever the caller puts it; sink_destroy frees the images. */
typedef struct {
    Sink sink;
    ARRAY(Shot) list;
} Shots;

Shots shots_make(void);
