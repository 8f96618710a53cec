/* Cutouts and the reference path round a sprite's edges differently: by the rounding of floats, and if the cutout has
 * another shape, by the grid that the driver snaps corners to. Between scattered sprites those errors cancel. They add
 * up where many sprites lie on one spot or along one row, so a hash table sums them by place during each moment. */
#pragma once

#include "draw/placement.h"

typedef struct {
    uint32_t tag; /* identifies the place. Another place with the same slot replaces it */
    float levels; /* by which cutouts could be off there */
} PlaceError;

/* Zero is ready for use. */
typedef struct {
    PlaceError *slots;      /* NULL until a batch is begun */
    float middle[2];        /* of the target, in pixels */
    float levels_per_light; /* at most */
    float least_intensity;  /* a sprite that covers can change a pixel however dim it is */
    float untallied;        /* levels of rounding too slight to tally yet, carried over to the next sprite */
} EdgeErrors;

/* `covers` says that the sprites' alpha changes the target, and not only their light. */
void edge_errors_begin_batch(EdgeErrors *errors, const Frame *frame, bool covers);

/* Each adds one of a sprite's two errors to the tally, and is false if a pixel could then be more than a level off.
 * `rim` is the most that the sprite's picture has at its edge. */
bool edge_errors_add_rounding(EdgeErrors *errors, const Placement *placement);
bool edge_errors_add_snapping(EdgeErrors *errors, const Placement *placement, float rim);

/* Call it a few sprites early for a turned one: the driver's work pushes the tally out of the processor's cache. */
void edge_errors_prefetch(const EdgeErrors *errors, const Placement *placement);

void edge_errors_clear(EdgeErrors *errors);
void edge_errors_free(EdgeErrors *errors);
