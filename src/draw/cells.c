#include "draw/cells.h"

#include "sim/draws.h"

FlipbookStep flipbook_step(const Flipbook *flipbook, const Particle *particle)
{
    const double slack = 1e-4; /* of a cell: an age that lands on a boundary, but for rounding, shows the new cell */
    int count = flipbook->count;
    bool at_random = flipbook->by == FLIP_BY_RANDOM || flipbook->random_start;
    double played = flipbook->by == FLIP_BY_LIFE
                        ? maths_min((double)particle->age / particle->life * flipbook->cycles * count + slack,
                                    flipbook->cycles * count - slack)
                    : flipbook->by == FLIP_BY_RATE ? particle->age * flipbook->rate + slack
                                                   : 0;
    uint64_t first = at_random ? random_bits(particle->key, DRAW_CELL) % (uint64_t)count : 0;
    int cell = (int)((first + (uint64_t)maths_max(played, 0)) % (uint64_t)count);
    bool is_last = flipbook->by == FLIP_BY_LIFE && floor(played) + 1 >= flipbook->cycles * count;

    return (FlipbookStep){cell, is_last ? cell : (cell + 1) % count, (float)maths_fraction(played)};
}
