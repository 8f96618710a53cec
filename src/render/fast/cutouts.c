#include "render/fast/cutouts.h"

#include "draw/atlas.h"
#include "draw/materials.h"
#include "scene/model/workload.h"

#include <string.h>

/* In pixels shaded. An emitter with less work in a moment would not repay compiling another program. */
#define PROGRAM_COST 100000.0F

#define LARGEST_UNCROPPED 8.0F /* pixels; cropping a smaller point costs more than it saves */
#define CROP_SLACK 0.02F       /* pixels, for the grid that the driver snaps corners to */

bool cutouts_prefer_desktop_gl(const RenderContext *context)
{
    const double fewest_particles = 4000;

    return context_takes_shortcuts(context) && shortcut_is_allowed(context->shortcuts, SHORTCUT_SQUARES) &&
           !scene_gives_shaders(context->scene) && !shader_set_is_edited(context->shaders) &&
           scene_workload(context->scene, ESTIMATE_LIKELY).particles.amount >= fewest_particles;
}

static bool may_cut_out(const Layer *layer, const RenderContext *context)
{
    const DrawStyle *style = layer->style;

    return layer->is_stock && style->smooth && style->faces_camera && layer->sprite->cutout.atlas != NULL &&
           !emitter_uses_surface(context->scene, style->emitter);
}

/* A sorted scene comes in small batches, so each is taken as a sample of its emitter. */
static bool repays_program(const ParticleGroup *group, const Placement *placements, size_t count)
{
    float work = 0;
    float enough = PROGRAM_COST * (float)count / (float)group->particles.count;

    for (size_t i = 0; i < count && work < enough; i++)
        work += placements[i].extent[0] * placements[i].extent[1] + TRIANGLE_COST;
    return work >= enough;
}

/* Pixels from the sprite's centre: the box round an outline on screen, and along the sprite's own axes. */
typedef struct {
    SpritePart on_screen, own;
} Bounds;

static void widen(SpritePart *box, int axis, float low, float high)
{
    box->low[axis] = float_min(box->low[axis], low);
    box->high[axis] = float_max(box->high[axis], high);
}

/* A picture that reaches its edge goes on through the half pixel in which that edge fades. */
static void include_outline(Bounds *bounds, const Outline *outline, const Placement *placement)
{
    const float *extent = placement->extent;
    float cosine = placement->heading[0];
    float sine = placement->heading[1];
    const float weights[2][2] = {{cosine * extent[0], -sine * extent[1]}, {sine * extent[0], cosine * extent[1]}};
    float margin = (outline->rim > 0 ? 0.5F : 0) + CROP_SLACK;
    float turned_margin = margin * (fabsf(cosine) + fabsf(sine));

    for (int axis = 0; axis < 2 && !outline->is_empty; axis++) {
        float low = 0;
        float high = 0;

        outline_span(outline, weights[axis], &low, &high);
        widen(&bounds->on_screen, axis, low - turned_margin, high + turned_margin);
        widen(&bounds->own, axis, outline->box.low[axis] * extent[axis] - margin,
              outline->box.high[axis] * extent[axis] + margin);
    }
}

/* False if nothing of it shows. */
static bool crop(Cutout *cutout, const Outline *first, const Outline *next)
{
    static const SpritePart nothing = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    const Placement *placement = cutout->placement;
    const float *heading = placement->heading;
    Bounds bounds = {nothing, nothing};
    const SpritePart *box = &bounds.on_screen;

    if (first->is_empty && next->is_empty)
        return false;
    include_outline(&bounds, first, placement);
    if (next != first)
        include_outline(&bounds, next, placement);

    float side = float_max(box->high[0] - box->low[0], box->high[1] - box->low[1]);
    float x = (box->low[0] + box->high[0]) / 2;
    float y = (box->low[1] + box->high[1]) / 2;
    if (side < cutout->side) {
        cutout->side = float_max(side, 1);
        cutout->middle[0] = (x * heading[0] + y * heading[1]) / (placement->extent[0] + 1);
        cutout->middle[1] = (y * heading[0] - x * heading[1]) / (placement->extent[1] + 1);
    }
    for (int axis = 0; axis < 2; axis++) {
        cutout->part.low[axis] = float_max(bounds.own.low[axis] / (placement->extent[axis] + 1), -0.5F);
        cutout->part.high[axis] = float_min(bounds.own.high[axis] / (placement->extent[axis] + 1), 0.5F);
    }
    return true;
}

/* Whether the driver snaps the cutout's edges as it does its twin's, whichever way it is drawn. */
static bool snaps_like_twin(const Cutouts *cutouts, const Cutout *cutout)
{
    const Placement *placement = cutout->placement;
    bool is_whole = cutout->side == (float)(int)cutout->side;

    if (cutout->side != placement->point_size)
        return false;
    if (cutouts->twin_is_point)
        return is_whole || !cutouts->may_square;
    return is_whole && placement_is_upright(placement) && placement->extent[0] == placement->extent[1];
}

/* False if a pile of them could differ from its twin. */
static bool make_cutouts(Cutouts *cutouts, const Layer *layer, Shortcuts *shortcuts, const Placement *placements,
                         size_t count)
{
    enum { AHEAD = 16 };
    const CutoutSprite *sprite = &layer->sprite->cutout;
    const Flipbook *flipbook = &layer->style->emitter->sprite.flipbook;
    bool may_crop = shortcut_is_allowed(shortcuts, SHORTCUT_CROPS);
    bool has_cropped = false;
    Cutout *cutout = cutouts->cutouts.items;

    for (const Placement *placement = placements; placement < placements + count; placement++) {
        CellMix cells = cells_pick(flipbook, placement->particle, placement->levels[0], placement->levels[1]);
        const Cutout whole = {placement, WHOLE_SPRITE, .side = placement->point_size, .has_two_cells = cells.mix > 0};
        float rim = 1;

        if (placements + count - placement > AHEAD && !placement_is_upright(placement + AHEAD))
            piles_prefetch(&cutouts->piles, placement + AHEAD);
        *cutout = whole;
        if (sprite->outlines != NULL) {
            const Outline *first = cutout_sprite_outline(sprite, cells.first);
            const Outline *next = cells.mix > 0 ? cutout_sprite_outline(sprite, cells.next) : first;

            rim = first->rim + (next->rim - first->rim) * cells.mix;
            if (may_crop && cutout->side > LARGEST_UNCROPPED && !crop(cutout, first, next))
                continue;
        }
        if (!piles_admit_rounding(&cutouts->piles, placement))
            return false;
        if (!snaps_like_twin(cutouts, cutout) && !piles_admit_snapping(&cutouts->piles, placement, rim)) {
            *cutout = whole;
            cutout->keeps_shape = true;
        }
        has_cropped |= cutout->side < placement->point_size;
        cutout++;
    }
    cutouts->cutouts.count = (size_t)(cutout - cutouts->cutouts.items);
    if (has_cropped || cutouts->cutouts.count < count)
        shortcut_take(shortcuts, SHORTCUT_CROPS);
    return true;
}

/* Whether the sum of the sprites does not depend on their order. */
static bool only_adds(const Blend *blend)
{
    return blend->source_color == FACTOR_ONE && blend->destination_color == FACTOR_ONE &&
           blend->source_alpha == FACTOR_ZERO && blend->destination_alpha == FACTOR_ONE;
}

/* Puts first those that read one cell, and last those that keep their twin's shape. Returns how many do not. */
static size_t regroup(Cutouts *cutouts)
{
    Cutout *items = cutouts->cutouts.items;
    size_t count = cutouts->cutouts.count;
    size_t singles = 0;
    size_t doubles = 0;
    size_t shaped = 0;

    ARRAY_RESERVE(&cutouts->spare, count);
    for (size_t i = 0; i < count; i++) {
        if (items[i].keeps_shape)
            cutouts->spare.items[count - ++shaped] = items[i];
        else if (items[i].has_two_cells)
            cutouts->spare.items[doubles++] = items[i];
        else if (singles++ < i)
            items[singles - 1] = items[i];
    }
    memcpy(items + singles, cutouts->spare.items, doubles * sizeof *items);
    memcpy(items + singles + doubles, cutouts->spare.items + count - shaped, shaped * sizeof *items);
    return count - shaped;
}

bool cutouts_begin(Cutouts *cutouts, const Layer *layer, const RenderContext *context, const Frame *frame,
                   unsigned twin, const Placement *placements, size_t count)
{
    Shortcuts *shortcuts = context->shortcuts;

    if (!may_cut_out(layer, context) || !shortcut_is_allowed(shortcuts, SHORTCUT_CUTOUTS) ||
        !repays_program(&frame->snapshot->groups[layer->style->index], placements, count))
        return false;

    cutouts->next = 0;
    cutouts->twin_is_point = (twin & VARIANT_POINT) != 0;
    cutouts->may_square = gl_is_desktop() && shortcut_is_allowed(shortcuts, SHORTCUT_SQUARES);
    ARRAY_RESERVE(&cutouts->cutouts, count);
    piles_begin_batch(&cutouts->piles, frame, !only_adds(&layer->style->blend));
    if (!make_cutouts(cutouts, layer, shortcuts, placements, count))
        return false;
    cutouts->first_cut =
        only_adds(&layer->style->blend) && shortcut_is_allowed(shortcuts, SHORTCUT_RUNS) ? regroup(cutouts) : 0;
    return shortcut_take(shortcuts, SHORTCUT_CUTOUTS);
}

void cutouts_free(Cutouts *cutouts)
{
    free(cutouts->cutouts.items);
    free(cutouts->spare.items);
    piles_free(&cutouts->piles);
    tiling_free(&cutouts->tiling);
}
