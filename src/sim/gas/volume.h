/* What the simulation hands on of the gas: the part of its grid that holds anything, at one moment. */
#pragma once

#include "base/memory.h"
#include "base/vector.h"

#include <stdint.h>

enum { VOLUME_CELL_BYTES = 5 * sizeof(float) };

/* Values stand at the centres of cells; x runs fastest, then y. Zero is the empty volume. */
typedef struct {
    int size[3];  /* in cells; all 0 while there is no gas to see. A flat gas is 1 deep */
    Vec3 origin;  /* the centre of the first cell */
    double cell;  /* its side, in units */
    float *smoke; /* one allocation holds all five */
    float *heat;
    float *velocity[3];
    size_t capacity; /* in cells */

    bool is_unfaded[3][2]; /* for each axis, whether a collider or a source is at the low side, and at the high */
    double missed_share;   /* of the sources so far, those that were outside the box or within a collider */
} Volume;

static inline size_t volume_cell_count(const Volume *volume)
{
    return (size_t)volume->size[0] * (size_t)volume->size[1] * (size_t)volume->size[2];
}

static inline size_t volume_index(const Volume *volume, int x, int y, int z)
{
    return ((size_t)z * (size_t)volume->size[1] + (size_t)y) * (size_t)volume->size[0] + (size_t)x;
}

static inline Vec3 volume_position(const Volume *volume, double x, double y, double z)
{
    return vec3_along(volume->origin, (Vec3){x, y, z}, volume->cell);
}

/* The values are then undefined. */
void volume_resize(Volume *volume, const int size[3]);

void volume_copy(Volume *copy, const Volume *volume);
void volume_free(Volume *volume);

/* Of its place and all its values. Stored manifests depend on it. */
uint64_t volume_hash(const Volume *volume);
