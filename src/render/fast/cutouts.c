#include "render/fast/cutouts.h"

#include "draw/materials.h"
#include "render/fast/edge_errors.h"
#include "scene/model/workload.h"

#include <string.h>

/* Costs are in pixels shaded. */
#define TRIANGLE_COST 100.0F /* of setting one up */
#define DRAW_CALL_COST 8000.0F
#define PROGRAM_COST 100000.0F /* an emitter with less work in a moment would not repay compiling another program */

#define LARGEST_UNCROPPED 8.0F /* pixels; cropping a smaller point costs more than it saves */
#define CROP_SLACK 0.02F       /* pixels, for the grid that the driver snaps corners to */

struct Cutout {
    const Placement *placement;
    SpritePart part;        /* of its quad that shows */
    float middle[2];        /* of the point that holds that, on the same scale */
    float side;             /* of that point, in pixels */
    uint8_t next_levels[2]; /* of its second cell */
    bool has_two_cells;
    bool keeps_shape; /* it must be the very point or quad that the reference path draws; see edge_errors.h */
};

/* Room for sorting points by tile. */
typedef struct {
    Extent target;
    int tile_columns;
    size_t tile_count;
    ARRAY(uint16_t) keys, cells;
    ARRAY(uint32_t) starts;
} Tiling;

struct Cutouts {
    ARRAY(Cutout) cutouts, spare;
    size_t next;      /* the first cutout that no run has taken */
    size_t first_cut; /* no run goes across it */
    bool reference_is_point, may_square;
    EdgeErrors errors;
    Tiling tiling;
};

Cutouts *cutouts_create(void)
{
    return memory_allocate(1, sizeof(Cutouts));
}

void cutouts_destroy(Cutouts *cutouts)
{
    if (cutouts == NULL)
        return;
    free(cutouts->cutouts.items);
    free(cutouts->spare.items);
    edge_errors_free(&cutouts->errors);
    free(cutouts->tiling.keys.items);
    free(cutouts->tiling.cells.items);
    free(cutouts->tiling.starts.items);
    free(cutouts);
}

void cutouts_reset(Cutouts *cutouts)
{
    edge_errors_clear(&cutouts->errors);
}

/* Making cutouts of a batch of sprites. */

bool cutouts_prefer_desktop_gl(const RenderContext *context)
{
    const double fewest_particles = 4000;

    return context_takes_shortcuts(context) && shortcut_is_allowed(context->shortcuts, SHORTCUT_SQUARES) &&
           !scene_has_own_shaders(context->scene) && !shader_set_is_edited(context->shaders) &&
           scene_workload(context->scene, ESTIMATE_LIKELY).particles.amount >= fewest_particles;
}

static bool may_cut_out(const Layer *layer, const RenderContext *context)
{
    const DrawStyle *style = layer->style;

    return layer->is_stock && style->smooth && style->faces_camera && layer->sprite->cutout.atlas != NULL &&
           !emitter_uses_surface(context->scene, style->emitter);
}

/* A sorted scene comes in small batches, so the emitter's whole work is estimated from the batch's. */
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

/* Whether the driver snaps the cutout's edges as it does on the reference path, whichever way it is drawn. */
static bool snaps_like_reference(const Cutouts *cutouts, const Cutout *cutout)
{
    const Placement *placement = cutout->placement;
    bool is_whole = cutout->side == (float)(int)cutout->side;

    if (cutout->side != placement->point_size)
        return false;
    if (cutouts->reference_is_point)
        return is_whole || !cutouts->may_square;
    return is_whole && placement_is_upright(placement) && placement->extent[0] == placement->extent[1];
}

static void make_whole(Cutout *cutout, const Placement *placement)
{
    cutout->placement = placement;
    cutout->part = WHOLE_SPRITE;
    cutout->middle[0] = cutout->middle[1] = 0;
    cutout->side = placement->point_size;
}

/* False if their errors could add up to more than a level. */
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
        float rim = 1;

        if (placements + count - placement > AHEAD && !placement_is_upright(placement + AHEAD))
            edge_errors_prefetch(&cutouts->errors, placement + AHEAD);
        make_whole(cutout, placement);
        cutout->has_two_cells = cells.mix > 0;
        cutout->next_levels[0] = (uint8_t)cells.next.across;
        cutout->next_levels[1] = (uint8_t)cells.next.down;
        if (sprite->outlines != NULL) {
            const Outline *first = cutout_sprite_outline(sprite, cells.first);
            const Outline *next = cells.mix > 0 ? cutout_sprite_outline(sprite, cells.next) : first;

            rim = first->rim + (next->rim - first->rim) * cells.mix;
            if (may_crop && cutout->side > LARGEST_UNCROPPED && !crop(cutout, first, next))
                continue;
        }
        if (!edge_errors_add_rounding(&cutouts->errors, placement))
            return false;
        cutout->keeps_shape =
            !snaps_like_reference(cutouts, cutout) && !edge_errors_add_snapping(&cutouts->errors, placement, rim);
        if (cutout->keeps_shape)
            make_whole(cutout, placement);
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

/* Puts first those that read one cell, and last those that keep the reference path's shape. Returns how many do not. */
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
                   unsigned reference, const Placement *placements, size_t count)
{
    Shortcuts *shortcuts = context->shortcuts;

    if (!may_cut_out(layer, context) || !shortcut_is_allowed(shortcuts, SHORTCUT_CUTOUTS) ||
        !repays_program(&frame->snapshot->groups[layer->style->index], placements, count))
        return false;

    cutouts->next = 0;
    cutouts->reference_is_point = (reference & VARIANT_POINT) != 0;
    cutouts->may_square = gl_is_desktop() && shortcut_is_allowed(shortcuts, SHORTCUT_SQUARES);
    ARRAY_RESERVE(&cutouts->cutouts, count);
    edge_errors_begin_batch(&cutouts->errors, frame, !only_adds(&layer->style->blend));
    if (!make_cutouts(cutouts, layer, shortcuts, placements, count))
        return false;
    cutouts->first_cut =
        only_adds(&layer->style->blend) && shortcut_is_allowed(shortcuts, SHORTCUT_RUNS) ? regroup(cutouts) : 0;
    return shortcut_take(shortcuts, SHORTCUT_CUTOUTS);
}

/* Tiles: llvmpipe draws one tile of the target at a time, and waits on memory for each point that was not sent beside
 * the last one in that tile. So small points are sent tile by tile. Any two that overlap keep their order, so no pixel
 * changes. */

/* Fewer or larger points gain nothing. */
enum { TILING_FEWEST_POINTS = 1024 };
#define TILING_LARGEST_POINT 7.5F

/* Overlap is judged on a grid of cells. A point no wider than one, with its slack, touches at most 2 x 2. */
enum { CELL_PIXELS = 8, CELLS_PER_TILE = 8 };

#define TILING_SLACK 0.25F /* pixels, for the vertex shader's rounding */

static int cell_at(float pixels_from_middle, int side)
{
    return (int)float_clamp(pixels_from_middle + 0.5F * (float)side, 0, (float)(side - 1)) / CELL_PIXELS;
}

static uint16_t larger(uint16_t a, uint16_t b)
{
    return a > b ? a : b;
}

/* The count is at most 65,536. */
static void tiling_begin(Tiling *tiling, Extent target, size_t count)
{
    const int tile_pixels = CELL_PIXELS * CELLS_PER_TILE;

    tiling->target = target;
    tiling->tile_columns = (target.width + tile_pixels - 1) / tile_pixels;
    tiling->tile_count = (size_t)tiling->tile_columns * (size_t)((target.height + tile_pixels - 1) / tile_pixels);
    tiling->keys.count = 0;

    size_t cells = tiling->tile_count * CELLS_PER_TILE * CELLS_PER_TILE;
    ARRAY_RESERVE(&tiling->keys, count);
    ARRAY_RESERVE(&tiling->cells, cells);
    ARRAY_RESERVE(&tiling->starts, tiling->tile_count + 1);
    memset(tiling->cells.items, 0, cells * sizeof *tiling->cells.items);
    memset(tiling->starts.items, 0, (tiling->tile_count + 1) * sizeof *tiling->starts.items);
}

/* A point's key is the number of its tile, or the key of an earlier point in one of its cells if that is higher. The
 * centre is in pixels from the target's middle. */
static void tiling_add(Tiling *tiling, const float center[2], float side)
{
    size_t columns = (size_t)tiling->tile_columns * CELLS_PER_TILE;
    float reach = side / 2 + TILING_SLACK;
    int left = cell_at(center[0] - reach, tiling->target.width);
    int right = cell_at(center[0] + reach, tiling->target.width);
    int bottom = cell_at(center[1] - reach, tiling->target.height);
    uint16_t *low = &tiling->cells.items[(size_t)bottom * columns];
    uint16_t *high = &tiling->cells.items[(size_t)cell_at(center[1] + reach, tiling->target.height) * columns];
    uint16_t tile = (uint16_t)(bottom / CELLS_PER_TILE * tiling->tile_columns + left / CELLS_PER_TILE);
    uint16_t key = larger(tile, larger(larger(low[left], low[right]), larger(high[left], high[right])));

    tiling->keys.items[tiling->keys.count++] = low[left] = low[right] = high[left] = high[right] = key;
    tiling->starts.items[key + 1]++;
}

/* Returns each point's place in the new order. They last until the next tiling_begin. */
static const uint16_t *tiling_sort(Tiling *tiling)
{
    uint32_t *starts = tiling->starts.items;

    for (size_t tile = 0; tile < tiling->tile_count; tile++)
        starts[tile + 1] += starts[tile];
    for (size_t i = 0; i < tiling->keys.count; i++)
        tiling->keys.items[i] = (uint16_t)starts[tiling->keys.items[i]]++;
    return tiling->keys.items;
}

static const uint16_t *order_by_tile(Tiling *tiling, const CutoutRun *run, Extent target)
{
    tiling_begin(tiling, target, run->count);
    for (size_t i = 0; i < run->count; i++)
        tiling_add(tiling, run->cutouts[i].placement->center, run->cutouts[i].placement->point_size);
    return tiling_sort(tiling);
}

/* Runs: where a batch is cut into draw calls, which program each takes, and whether it draws points or quads. */

/* llvmpipe shades whole blocks of 4 x 4 pixels, so every edge wastes some, and a quad's diagonal is an edge twice. */
static float cost_as_quad(const Cutout *cutout)
{
    const float per_side = 6;
    float width = (cutout->placement->extent[0] + 1) * (cutout->part.high[0] - cutout->part.low[0]);
    float height = (cutout->placement->extent[1] + 1) * (cutout->part.high[1] - cutout->part.low[1]);

    return width * height + per_side * (width + height) + TRIANGLE_COST;
}

static float cost_as_point(const Cutout *cutout)
{
    return (cutout->side + 3) * (cutout->side + 3);
}

/* How many of the cutouts, from the first on, read one cell. Sets whether they repay draw calls of their own. */
static size_t count_single_cells(const Cutout *cutouts, size_t count, bool *repay)
{
    const float share_saved = 0.3F;
    float saving = 0;
    size_t singles = 0;

    for (; singles < count && !cutouts[singles].has_two_cells; singles++)
        saving += saving < DRAW_CALL_COST ? share_saved * cost_as_point(&cutouts[singles]) : 0;
    *repay = saving >= DRAW_CALL_COST;
    return singles;
}

/* Ends the run where it gains by a change between one cell and two. */
static void cut_run(CutoutRun *run, Shortcuts *shortcuts)
{
    bool repay = false;
    size_t end = count_single_cells(run->cutouts, run->count, &repay);

    if (end == run->count)
        return;
    if (repay && shortcut_take(shortcuts, SHORTCUT_RUNS)) {
        run->count = end;
        return;
    }

    run->variant |= VARIANT_TWO_CELLS;
    while (end < run->count) {
        size_t singles = count_single_cells(run->cutouts + end, run->count - end, &repay);

        if (repay && shortcut_take(shortcuts, SHORTCUT_RUNS))
            run->count = end;
        end += singles + 1;
    }
}

/* What all the cutouts of a run have in common. */
typedef struct {
    float saving_as_points;
    float largest_side, largest_whole_side;      /* of their points, cropped and not */
    float least_levels[2], least_next_levels[2]; /* the second is of those with two cells */
    bool are_upright, some_keep_shape;
} RunSummary;

static RunSummary summarise_run(const CutoutRun *run)
{
    RunSummary summary = {.least_levels = {MOST_LEVELS, MOST_LEVELS},
                          .least_next_levels = {MOST_LEVELS, MOST_LEVELS},
                          .are_upright = true};

    for (const Cutout *cutout = run->cutouts; cutout < run->cutouts + run->count; cutout++) {
        const Placement *placement = cutout->placement;

        summary.saving_as_points += cost_as_quad(cutout) - cost_as_point(cutout);
        summary.largest_side = float_max(summary.largest_side, cutout->side);
        summary.largest_whole_side = float_max(summary.largest_whole_side, placement->point_size);
        summary.some_keep_shape |= cutout->keeps_shape;
        summary.are_upright &= placement_is_upright(placement);
        for (int axis = 0; axis < 2; axis++) {
            summary.least_levels[axis] = float_min(summary.least_levels[axis], placement->levels[axis]);
            summary.least_next_levels[axis] =
                float_min(summary.least_next_levels[axis],
                          (float)(cutout->has_two_cells ? cutout->next_levels[axis] : MOST_LEVELS));
        }
    }
    return summary;
}

/* Each tiny sprite needs a program of its own, which only many particles repay. */
static bool takes_tiny(const CutoutRun *run, const TinySprite *tiny, const float least_levels[2], Shortcuts *shortcuts)
{
    enum { FEWEST_TINY = 256 };

    return run->count >= FEWEST_TINY && tiny->rows[0] != NULL && least_levels[0] >= (float)tiny->levels[0] &&
           least_levels[1] >= (float)tiny->levels[1] && shortcut_take(shortcuts, SHORTCUT_TINY);
}

static unsigned choose_readers(const CutoutRun *run, const RunSummary *summary, const CutoutSprite *sprite,
                               Shortcuts *shortcuts)
{
    const TinySprite *two = &sprite->tiny[TINY_TWO];
    const TinySprite *four = &sprite->tiny[TINY_FOUR];
    const float *next_levels = summary->least_next_levels;
    bool mixes = (run->variant & VARIANT_TWO_CELLS) != 0;
    unsigned upright = summary->are_upright ? VARIANT_UPRIGHT : 0U;

    if (takes_tiny(run, two, summary->least_levels, shortcuts))
        return VARIANT_TWO_TEXELS | upright;
    if (takes_tiny(run, four, summary->least_levels, shortcuts))
        return VARIANT_FOUR_TEXELS | upright |
               (mixes && takes_tiny(run, two, next_levels, shortcuts) ? VARIANT_NEXT_TWO_TEXELS : 0U);
    if (sprite->white_texture != 0 && shortcut_take(shortcuts, SHORTCUT_WHITE))
        return VARIANT_WHITE;
    return mixes && takes_tiny(run, four, next_levels, shortcuts) ? VARIANT_NEXT_FOUR_TEXELS : 0U;
}

bool cutouts_next_run(Cutouts *cutouts, const Layer *layer, const RenderContext *context, const Frame *frame,
                      CutoutRun *run)
{
    Shortcuts *shortcuts = context->shortcuts;

    if (cutouts->next == cutouts->cutouts.count)
        return false;

    size_t end = cutouts->next < cutouts->first_cut ? cutouts->first_cut : cutouts->cutouts.count;
    *run = (CutoutRun){cutouts->cutouts.items + cutouts->next, end - cutouts->next, .variant = VARIANT_CUTOUT};
    cut_run(run, shortcuts);
    cutouts->next += run->count;

    float largest_point = (float)device_info(context->device)->largest_point;
    RunSummary summary = summarise_run(run);
    run->variant |= choose_readers(run, &summary, &layer->sprite->cutout, shortcuts);
    run->points = (cutouts->reference_is_point || (summary.saving_as_points > 0 && !summary.some_keep_shape)) &&
                  summary.largest_side <= largest_point &&
                  (cutouts->reference_is_point || shortcut_take(shortcuts, SHORTCUT_POINTS));
    run->squares = run->points && cutouts->may_square && !summary.some_keep_shape &&
                   summary.largest_side + 1 <= largest_point && shortcut_take(shortcuts, SHORTCUT_SQUARES);

    /* A streak's point is not centred on its particle. */
    if (run->points && !layer->style->primitive->stretches && summary.largest_whole_side <= TILING_LARGEST_POINT &&
        run->count >= TILING_FEWEST_POINTS && shortcut_take(shortcuts, SHORTCUT_TILES))
        run->places = order_by_tile(&cutouts->tiling, run, frame->size);
    return true;
}

/* Makes the point the least square of whole pixels that holds those whose middles are within the cutout. If one axis
 * has a pixel to spare, it goes where it starts no new block: llvmpipe shades 4 x 2 pixels at a time. */
static void set_square(const Cutout *cutout, Extent target, AttributeValues *values)
{
    const float whole = 1024; /* is added, so that rounding towards 0 rounds down */
    const Placement *placement = cutout->placement;
    const float *heading = placement->heading;
    const float own[2] = {cutout->middle[0] * (placement->extent[0] + 1) - placement->lag,
                          cutout->middle[1] * (placement->extent[1] + 1)};
    const float middle[2] = {
        0.5F * (float)target.width + placement->center[0] + own[0] * heading[0] - own[1] * heading[1],
        0.5F * (float)target.height + placement->center[1] + own[0] * heading[1] + own[1] * heading[0]};
    float reach = cutout->side / 2 + CROP_SLACK;
    int first[2];
    int end[2];
    float shift[2];

    for (int axis = 0; axis < 2; axis++) {
        first[axis] = (int)(middle[axis] - reach + 0.5F + whole);
        end[axis] = (int)(middle[axis] + reach + 0.5F + whole);
    }

    int side = end[0] - first[0] > end[1] - first[1] ? end[0] - first[0] : end[1] - first[1];
    for (int axis = 0; axis < 2; axis++) {
        int start = (end[axis] & (axis == 0 ? 3 : 1)) == 0 ? end[axis] - side : first[axis];

        shift[axis] = (float)start - whole + 0.5F * (float)side - middle[axis];
    }
    values->point_size[0] = (float)side;
    values->corner[0] += (shift[0] * heading[0] + shift[1] * heading[1]) / (placement->extent[0] + 1);
    values->corner[1] += (shift[1] * heading[0] - shift[0] * heading[1]) / (placement->extent[1] + 1);
}

/* The particles are read in their own order, which suits the processor's cache. Each point is written to its place. */
static void add_points(const CutoutRun *run, VertexBatch *batch)
{
    for (size_t i = 0; i < run->count; i++) {
        const Cutout *cutout = &run->cutouts[i];

        billboard_set_inputs(batch, cutout->placement);
        batch->inputs.values.point_size[0] = cutout->side;
        memcpy(batch->inputs.values.corner, cutout->middle, sizeof cutout->middle);
        if (run->squares && cutout->side != (float)(int)cutout->side)
            set_square(cutout, batch->frame->size, &batch->inputs.values);
        batch->vertex_count = run->places != NULL ? run->places[i] : i;
        vertex_batch_add_vertex(batch);
    }
    batch->vertex_count = run->count;
}

void cutouts_add(const CutoutRun *run, VertexBatch *batch)
{
    if (run->points) {
        add_points(run, batch);
        return;
    }
    for (const Cutout *cutout = run->cutouts; cutout < run->cutouts + run->count; cutout++) {
        billboard_set_inputs(batch, cutout->placement);
        batch->inputs.values.point_size[0] = 0;
        billboard_add_part(batch, cutout->placement, cutout->part);
    }
}
