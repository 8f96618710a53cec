#include "render/fast/cutout_runs.h"

#include "draw/primitives/billboards.h"

#include <string.h>

#define DRAW_CALL_COST 8000.0F /* in pixels shaded, as all costs here are */

/* A side that is whole but for rounding must not grow by a pixel. */
static float whole_side(float side)
{
    const float rounding = 1e-5F;
    float whole = (float)(int)side;

    return side - whole > rounding ? whole + 1 : whole;
}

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
    float largest_side, largest_whole_side; /* of their points, cropped and not */
    float least_levels[2];
    bool are_upright, some_keep_shape;
} Survey;

static Survey survey_run(const CutoutRun *run)
{
    Survey survey = {.least_levels = {MOST_LEVELS, MOST_LEVELS}, .are_upright = true};

    for (const Cutout *cutout = run->cutouts; cutout < run->cutouts + run->count; cutout++) {
        const Placement *placement = cutout->placement;

        survey.saving_as_points += cost_as_quad(cutout) - cost_as_point(cutout);
        survey.largest_side = float_max(survey.largest_side, cutout->side);
        survey.largest_whole_side = float_max(survey.largest_whole_side, placement->point_size);
        survey.some_keep_shape |= cutout->keeps_shape;
        survey.are_upright &= placement_is_upright(placement);
        for (int axis = 0; axis < 2; axis++)
            survey.least_levels[axis] = float_min(survey.least_levels[axis], placement->levels[axis]);
    }
    return survey;
}

/* A tiny sprite's program is its own, and only a group repays that. */
static unsigned choose_reader(const CutoutRun *run, const Survey *survey, const CutoutSprite *sprite,
                              Shortcuts *shortcuts)
{
    enum { FEWEST_TINY = 256 };

    for (int i = 0; i < TINY_SIZE_COUNT && run->count >= FEWEST_TINY; i++) {
        const TinySprite *tiny = &sprite->tiny[i];

        if (tiny->defines != NULL && survey->least_levels[0] >= (float)tiny->levels[0] &&
            survey->least_levels[1] >= (float)tiny->levels[1] && shortcut_take(shortcuts, SHORTCUT_TINY))
            return (i == 0 ? VARIANT_TWO_TEXELS : VARIANT_FOUR_TEXELS) | (survey->are_upright ? VARIANT_UPRIGHT : 0U);
    }
    return sprite->white_texture != 0 && shortcut_take(shortcuts, SHORTCUT_WHITE) ? VARIANT_WHITE : 0;
}

static const uint16_t *order_by_tile(Tiling *tiling, const CutoutRun *run, Extent target)
{
    tiling_begin(tiling, target, run->count);
    for (size_t i = 0; i < run->count; i++)
        tiling_add(tiling, run->cutouts[i].placement->center, run->cutouts[i].placement->point_size);
    return tiling_sort(tiling);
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

    Survey survey = survey_run(run);
    run->variant |= choose_reader(run, &survey, &layer->sprite->cutout, shortcuts);
    run->points = (cutouts->twin_is_point || (survey.saving_as_points > 0 && !survey.some_keep_shape)) &&
                  survey.largest_side <= (float)device_info(context->device)->largest_point &&
                  (cutouts->twin_is_point || shortcut_take(shortcuts, SHORTCUT_POINTS));
    run->squares =
        run->points && cutouts->may_square && !survey.some_keep_shape && shortcut_take(shortcuts, SHORTCUT_SQUARES);

    /* A streak's point is not centred on its particle. */
    if (run->points && !layer->style->primitive->stretches && survey.largest_whole_side <= TILING_LARGEST_POINT &&
        run->count >= TILING_FEWEST_POINTS && shortcut_take(shortcuts, SHORTCUT_TILES))
        run->places = order_by_tile(&cutouts->tiling, run, frame->size);
    return true;
}

/* The particles are read in their own order, which the cache keeps up with, and each point is written to its place. */
static void add_points(const CutoutRun *run, VertexBatch *batch)
{
    for (size_t i = 0; i < run->count; i++) {
        const Cutout *cutout = &run->cutouts[i];

        billboard_set_inputs(batch, cutout->placement);
        batch->inputs.values.point_size[0] = run->squares ? whole_side(cutout->side) : cutout->side;
        memcpy(batch->inputs.values.corner, cutout->middle, sizeof cutout->middle);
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
