/* A stamp's rim lies a little off its quad's: by the rounding of floats, or if it is turned, by the grid that the
 * driver snaps a quad's corners to. Between scattered sprites that cancels. It adds up where they pile on one spot or
 * along one row, so those places are tallied while a moment is drawn. */
#pragma once

#include "draw/placement.h"

typedef struct {
    uint32_t tag; /* tells it from the other places that hash to its slot, the latest of which takes the slot over */
    float levels; /* by which stamps could be off there */
} Pile;

/* Zero is ready for use. */
typedef struct {
    Pile *slots;            /* NULL until a batch is added */
    float levels_per_light; /* at most */
    float untallied;        /* levels that the latest sprites have handed on */
} Piles;

void piles_begin_batch(Piles *piles, const Scene *scene);

/* Adds a sprite to the tally. `rim` is the most that its picture has at its edge. False if, drawn as a stamp, it could
 * put a pixel more than a level off. */
bool piles_admit(Piles *piles, const Placement *placement, float rim);

void piles_clear(Piles *piles);
void piles_free(Piles *piles);
