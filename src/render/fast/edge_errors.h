/* A cutout's edge lies a little off its twin's: by the rounding of floats, or if it has another shape, by the grid that
 * the driver snaps corners to. Between scattered sprites that cancels. It adds up where they pile on one spot or along
 * one row, so those places are tallied while a moment is drawn. */
#pragma once

#include "draw/placement.h"

typedef struct {
    uint32_t tag; /* tells it from the other places that hash to its slot, the latest of which takes the slot over */
    float levels; /* by which cutouts could be off there */
} Pile;

/* Zero is ready for use. */
typedef struct {
    Pile *slots;            /* NULL until a batch is begun */
    float middle[2];        /* of the target, in pixels */
    float levels_per_light; /* at most */
    float least_intensity;  /* a sprite that covers can change a pixel however dim it is */
    float untallied;        /* levels of rounding that the latest sprites have handed on */
} Piles;

/* `covers` says that the sprites' alpha changes the target, and not only their light. */
void piles_begin_batch(Piles *piles, const Frame *frame, bool covers);

/* Each adds one of a sprite's two errors to the tally, and is false if a pixel could then be more than a level off.
 * `rim` is the most that the sprite's picture has at its edge. */
bool piles_admit_rounding(Piles *piles, const Placement *placement);
bool piles_admit_snapping(Piles *piles, const Placement *placement, float rim);

/* Call it a little ahead for a turned sprite. The driver's work pushes the tally out of the processor's cache. */
void piles_prefetch(const Piles *piles, const Placement *placement);

void piles_clear(Piles *piles);
void piles_free(Piles *piles);
