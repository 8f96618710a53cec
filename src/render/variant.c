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

/* 0 where the keys do not tell. */
static double fewest_pixels(const Emitter *emitter, const Scene *scene)
{
    const Camera *camera = &scene->camera;
    double size = varied_at(&emitter->size, 0) * curve_least(&emitter->over_life.size) * scene->supersample;

    if (emitter->size_unit == SIZE_PIXELS)
        return size * scene_pixel_scale(scene);
    return camera->type == CAMERA_ORTHOGRAPHIC ? size * scene->size.height / curve_peak(&camera->height) : 0;
}

static bool stays_square(const Emitter *emitter)
{
    return (emitter->primitive == PRIMITIVE_QUAD || emitter->primitive == PRIMITIVE_POINT) &&
           !varied_is_given(&emitter->height) && curve_is_one(&emitter->over_life.width) &&
           curve_is_one(&emitter->over_life.height);
}

bool variant_suits_profile(const Layer *layer, const Scene *scene)
{
    const Emitter *emitter = layer->emitter;

    if (!layer->round || !stays_square(emitter) || emitter->tween.source != NULL || emitter->lit.enabled ||
        layer->linear || !emitter->blend.premultiply_color)
        return false;

    double pixels = fewest_pixels(emitter, scene);
    double strongest = varied_at(&emitter->opacity, 1) * curve_peak(&emitter->over_life.opacity) *
                       maths_max(varied_at(&emitter->intensity, 1) * curve_peak(&emitter->over_life.intensity), 1);
    return pixels >= PROFILE_SMALLEST_SIDE &&
           profile_error(&layer->atlas->profile, levels_pick(&layer->atlas->across, (float)pixels)) * strongest <=
               1.0 / 255;
}

static bool reads_two_cells(const Layer *layer, const Placement *placement)
{
    const float *levels = placement->levels;

    return !layer->plain && !layer->radial &&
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
    if (layer->radial)
        variant |= VARIANT_RADIAL;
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
