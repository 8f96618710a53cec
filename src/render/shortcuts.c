#include "render/shortcuts.h"

#include "draw/materials.h"
#include "draw/primitives.h"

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

/* Only llvmpipe is known to gain by points, and to place them as it does quads. With fewer bits the target rounds after
 * each sprite, and a pile of them could round the other way every time. */
static bool may_use_points(const Layer *layer, const RenderContext *context)
{
    const DrawStyle *style = layer->style;
    const DriverInfo *driver = device_info(context->device);
    bool faces_camera = style->primitive == primitive_kind(PRIMITIVE_QUAD) || style->primitive->is_point;

    return layer->is_stock && style->smooth && faces_camera && !emitter_uses_surface(context->scene, style->emitter) &&
           driver->is_llvmpipe && driver->target_storage == STORAGE_FLOAT &&
           context->scene->precision == PRECISION_FLOAT;
}

/* Small and upright sprites cost the driver less as one point than as two triangles. A few would not repay the program.
 */
static bool gains_from_points(const RenderContext *context, const Placement *placements, size_t count)
{
    const float least_saving = 100000;
    float largest_point = (float)device_info(context->device)->largest_point;
    float saving = 0;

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
    return layer->sprite->atlas.flat_when_tiny && layer->sprite->storage == STORAGE_FLOAT;
}

unsigned shortcuts_choose(Shortcuts *shortcuts, Piles *piles, const Layer *layer, const RenderContext *context,
                          unsigned twin, const Placement *placements, size_t count)
{
    if (!may_use_points(layer, context) || !gains_from_points(context, placements, count))
        return twin;

    bool upright = are_upright(placements, count);
    if (!piles_admit(piles, context->scene, placements, count, upright) || !shortcut_take(shortcuts, SHORTCUT_POINTS))
        return twin;
    if (!upright || !shortcut_take(shortcuts, SHORTCUT_UPRIGHT))
        return twin | VARIANT_POINT;
    if (!are_specks(layer, placements, count) || !shortcut_take(shortcuts, SHORTCUT_SPECKS))
        return twin | VARIANT_POINT | VARIANT_UPRIGHT;
    return VARIANT_POINT | VARIANT_UPRIGHT | VARIANT_SPECK;
}
