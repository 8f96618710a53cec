/* A halo round bright light: the sum of blurs that each double the last one's width. */
#pragma once

#include "render/passes.h"
#include "scene/scene.h"

enum { MOST_BLOOM_LEVELS = 16 };

/* Each level is half the size of the one before; the first, half the image's. */
typedef struct {
    const Bloom *bloom;
    int count;
    Target levels[MOST_BLOOM_LEVELS];
    float weights[MOST_BLOOM_LEVELS]; /* they sum to 1 */
} BloomChain;

bool bloom_create(BloomChain *chain, const Bloom *bloom, Extent size, Storage storage, Error *error);
void bloom_free(BloomChain *chain);

/* Adds the halo to the image. */
bool bloom_apply(const BloomChain *chain, Passes passes, const Target *image, Error *error);
