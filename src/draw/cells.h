/* Which parts of the atlas a particle shows. */
#pragma once

#include "draw/atlas.h"
#include "sim/particles.h"

typedef struct {
    AtlasCell first, next;
    float mix; /* how much of `next` to take */
} CellMix;

typedef struct {
    int cell, next;
    float mix;
} FlipbookStep;

FlipbookStep flipbook_step(const Flipbook *flipbook, const Particle *particle);

/* The levels are from levels_pick. */
static inline CellMix cells_pick(const Flipbook *flipbook, const Particle *particle, float level_across,
                                 float level_down)
{
    FlipbookStep step = flipbook->count > 1 ? flipbook_step(flipbook, particle) : (FlipbookStep){0};

    /* There are two reads to spend. Blending cells needs both, and makes do with the nearest size. */
    if (flipbook->blend) {
        int across = (int)(level_across + 0.5F);
        int down = (int)(level_down + 0.5F);

        return (CellMix){{step.cell, across, down}, {step.next, across, down}, step.mix};
    }

    int across = (int)level_across;
    int down = (int)level_down;
    float mix_across = level_across - (float)across;
    float mix_down = level_down - (float)down;
    float mix = float_max(mix_across, mix_down);
    return (CellMix){
        {step.cell, across, down}, {step.cell, across + (2 * mix_across > mix), down + (2 * mix_down > mix)}, mix};
}
