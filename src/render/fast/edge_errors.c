#include "render/fast/edge_errors.h"

#include <string.h>

enum { SLOT_BITS = 16, SLOT_COUNT = 1 << SLOT_BITS };

/* 2^64 over the golden ratio. The top bits of a product with it depend on all the bits of the other factor. */
#define HASH_MULTIPLIER UINT64_C(0x9e3779b97f4a7c15)

/* How far an edge may be off, in pixels. */
#define ROUNDING_ERROR 1e-5F
#define SNAPPING_ERROR (1.0F / 400)

/* The errors of turned sprites that are near one another, but not on one spot, are random, so their squares add. Most
 * are far under the worst case, and only some of the edges cross any one pixel. So only this share of the sum is
 * counted. The figure is empirical, and not a proven bound. */
#define SHARE_OF_SQUARES 0.1F

/* In levels. It takes dozens of such errors to make one level, so a smaller one is carried over to the next sprite. */
#define SLIGHT (1.0F / 32)

typedef enum { PLACE_COLUMN, PLACE_ROW, PLACE_SPOT, PLACE_PATCH, PLACE_SIDE, PLACE_KIND_COUNT } PlaceKind;

static uint64_t step_of(float value, float steps_per_unit)
{
    return (uint64_t)(int64_t)(value * steps_per_unit + 0x1p14F * steps_per_unit);
}

/* Each pair of steps gives its own number. */
static uint64_t cell_of(const float point[2], float steps_per_unit)
{
    return step_of(point[0], steps_per_unit) << 32 ^ step_of(point[1], steps_per_unit);
}

static uint64_t spot_of(const Placement *placement)
{
    return cell_of(placement->center, 64) * HASH_MULTIPLIER + cell_of(placement->heading, 256);
}

static uint64_t patch_of(const Placement *placement)
{
    return cell_of(placement->center, 2);
}

static uint64_t hash_of(PlaceKind kind, uint64_t place)
{
    return (place * PLACE_KIND_COUNT + kind) * HASH_MULTIPLIER;
}

static PlaceError *slot_of(const EdgeErrors *errors, uint64_t hash)
{
    return &errors->slots[hash >> (64 - SLOT_BITS)];
}

static bool add(EdgeErrors *errors, PlaceKind kind, uint64_t place, float levels)
{
    uint64_t hash = hash_of(kind, place);
    PlaceError *slot = slot_of(errors, hash);
    uint32_t tag = (uint32_t)(hash >> (32 - SLOT_BITS));

    *slot = (PlaceError){tag, levels + (slot->tag == tag ? slot->levels : 0)};
    return slot->levels <= 1;
}

static bool add_upright(EdgeErrors *errors, const Placement *placement, float levels)
{
    return add(errors, PLACE_COLUMN, step_of(placement->center[0], 512), levels) &&
           add(errors, PLACE_ROW, step_of(placement->center[1], 512), levels);
}

static bool add_turned(EdgeErrors *errors, const Placement *placement, float levels)
{
    return add(errors, PLACE_SPOT, spot_of(placement), levels) &&
           add(errors, PLACE_PATCH, patch_of(placement), SHARE_OF_SQUARES * levels * levels);
}

/* Snapping moves an upright edge across the middles of pixels only if it lies right beside them. */
static bool add_sides(EdgeErrors *errors, const Placement *placement, float levels)
{
    const float center[2] = {placement->center[0] - placement->lag, placement->center[1]};

    for (unsigned side = 0; side < 4; side++) {
        unsigned axis = side % 2;
        float reach = (placement->extent[axis] + 1) / 2;
        float edge = errors->middle[axis] + center[axis] + (side < 2 ? -reach : reach);
        int pixel = (int)float_clamp(edge, 0, 0x1p20F);
        if (fabsf(edge - (float)pixel - 0.5F) > SNAPPING_ERROR)
            continue;

        uint64_t stretch = step_of(center[1 - axis], 1 / (4 * placement->extent[1 - axis] + 4));
        if (!add(errors, PLACE_SIDE, (stretch << 32 | (uint64_t)pixel) * 2 + axis, levels))
            return false;
    }
    return true;
}

void edge_errors_begin_batch(EdgeErrors *errors, const Frame *frame, bool covers)
{
    const double steepest_srgb = 12.92;
    const Hdr *hdr = &frame->scene->hdr;

    errors->middle[0] = 0.5F * (float)frame->size.width;
    errors->middle[1] = 0.5F * (float)frame->size.height;
    errors->levels_per_light = (float)(255 * (hdr->enabled ? steepest_srgb * hdr->exposure : 1));
    errors->least_intensity = covers ? 1 : 0;
    if (errors->slots == NULL)
        errors->slots = memory_allocate(SLOT_COUNT, sizeof *errors->slots);
}

/* By how much the sprite can change a pixel that it covers. */
static float levels_of(const EdgeErrors *errors, const Placement *placement)
{
    const Particle *particle = placement->particle;

    return errors->levels_per_light * float_max(particle->intensity, errors->least_intensity) * particle->color[3] *
           placement->gain;
}

bool edge_errors_add_rounding(EdgeErrors *errors, const Placement *placement)
{
    float levels = errors->untallied + levels_of(errors, placement) * ROUNDING_ERROR;

    errors->untallied = levels < SLIGHT ? levels : 0;
    return levels < SLIGHT || (placement_is_upright(placement) ? add_upright : add_turned)(errors, placement, levels);
}

bool edge_errors_add_snapping(EdgeErrors *errors, const Placement *placement, float rim)
{
    float levels = levels_of(errors, placement) * rim * SNAPPING_ERROR;

    return levels == 0 || (placement_is_upright(placement) ? add_sides : add_turned)(errors, placement, levels);
}

void edge_errors_prefetch(const EdgeErrors *errors, const Placement *placement)
{
    __builtin_prefetch(slot_of(errors, hash_of(PLACE_SPOT, spot_of(placement))));
    __builtin_prefetch(slot_of(errors, hash_of(PLACE_PATCH, patch_of(placement))));
}

void edge_errors_clear(EdgeErrors *errors)
{
    errors->untallied = 0;
    if (errors->slots != NULL)
        memset(errors->slots, 0, SLOT_COUNT * sizeof *errors->slots);
}

void edge_errors_free(EdgeErrors *errors)
{
    free(errors->slots);
}
