#include "render/variant.h"

/* llvmpipe shades whole blocks of 4 x 4 pixels, so every edge wastes some, and a quad's diagonal is an edge twice. The
 * figures are in pixels shaded. */
static float saving_as_point(const Placement *placement)
{
    const float second_triangle = 100;
    const float per_side = 6;
    float width = placement->extent[0] + 1;
    float height = placement->extent[1] + 1;
    float point = placement->point_size + 3;

    return width * height + per_side * (width + height) + second_triangle - point * point;
}

/* Small and upright sprites cost the driver less as one point than as two triangles. A few would not repay the program.
 */
static bool suits_points(const Layer *layer, const Placement *placements, size_t count)
{
    const float least_saving = 100000;
    float largest_point = (float)device_info(layer->device)->largest_point;
    float saving = 0;

    if (!layer->shortcuts || !layer->smooth || layer->emitter->primitive == PRIMITIVE_STREAK ||
        layer->emitter->facing.type != FACING_CAMERA)
        return false;
    for (size_t i = 0; i < count; i++) {
        if (placements[i].point_size > largest_point)
            return false;
        saving += saving_as_point(&placements[i]);
    }
    return saving > least_saving;
}

static bool are_upright(const Placement *placements, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (placements[i].heading[0] != 1 || placements[i].heading[1] != 0)
            return false;
    return true;
}

/* Sprites that are upright and of one colour all over need no texture. */
static bool are_specks(const Layer *layer, const Placement *placements, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (placements[i].extent[0] > 2 || placements[i].extent[1] > 2)
            return false;
    return layer->atlas->flat_when_tiny;
}

/* Whether the profile draws each within a level of what the atlas would. */
static bool suits_profile(const Layer *layer, const Placement *placements, size_t count)
{
    const float steepest_encoding = 12.92F; /* of sRGB, near black */
    float allowed = 1 / (255 * (layer->linear ? steepest_encoding : 1));

    for (const Placement *placement = placements; placement < placements + count; placement++) {
        const Particle *particle = placement->particle;
        float strength =
            (layer->emitter->blend.premultiply_color ? particle->color[3] : 1) * fmaxf(particle->intensity, 1);

        if (placement->extent[0] != placement->extent[1] ||
            !(profile_error(&layer->atlas->profile, placement->levels[0]) * strength <= allowed))
            return false;
    }
    return true;
}

static bool reads_two_cells(const Layer *layer, const Placement *placement)
{
    const float *levels = placement->levels;

    return !layer->plain &&
           (layer->emitter->sprite.flipbook.blend || levels[0] != floorf(levels[0]) || levels[1] != floorf(levels[1]));
}

/* A point past the driver's cap would be cut short, so its group is drawn as quads, which look the same. */
unsigned variant_choose(Layer *layer, const Placement *placements, size_t count)
{
    bool as_points = suits_points(layer, placements, count);
    unsigned variant = layer->emitter->primitive == PRIMITIVE_POINT || as_points ? VARIANT_POINT : 0;
    float largest_point = (float)device_info(layer->device)->largest_point;

    if (as_points && are_specks(layer, placements, count))
        return VARIANT_POINT | VARIANT_UPRIGHT | VARIANT_SPECK;
    if (as_points && suits_profile(layer, placements, count))
        return VARIANT_POINT | VARIANT_UPRIGHT | VARIANT_RADIAL;
    if (as_points && are_upright(placements, count))
        variant |= VARIANT_UPRIGHT;
    for (const Placement *placement = placements; placement < placements + count; placement++) {
        if (reads_two_cells(layer, placement))
            variant |= VARIANT_TWO_CELLS;
        if ((variant & VARIANT_POINT) != 0 && placement->point_size > largest_point) {
            layer->outgrew_points = true;
            variant &= layer->plain ? ~0U : ~(unsigned)VARIANT_POINT;
        }
    }
    return variant;
}
