#include "render/fast/row_shortcuts.h"

/* An edited shader might move the solids, or light them by the time. */
static bool has_stock_rows(const FramePlan *plan, const BoundProgram *feeds)
{
    for (size_t i = 0; i < plan->passes.count; i++)
        if (plan->passes.items[i]->stillness != STILL_NEVER && feeds[i].program != 0 && !feeds[i].is_stock)
            return false;
    return true;
}

static bool are_equal(const Matrix *first, const Matrix *second)
{
    for (size_t i = 0; i < COUNT_OF(first->values); i++)
        if (first->values[i] != second->values[i])
            return false;
    return true;
}

void still_begin_moment(Still *still, const RenderContext *context, const BoundProgram *feeds, const Frame *moment)
{
    bool is_unlit = moment->lighting->lamp_count == 0;
    bool is_as_before = are_equal(&still->view_projection, &moment->matrices.view_projection) &&
                        shortcut_is_allowed(context->shortcuts, SHORTCUT_STILL) &&
                        has_stock_rows(&context->plan, feeds);

    /* A single frame, or a camera that moves, should not pay for the copy. */
    still->keeps_canvas = is_as_before && is_unlit && still->was_unlit && context_takes_shortcuts(context);
    still->has_depths = still->drew_depths && is_as_before;
    still->has_canvas = still->has_canvas && still->keeps_canvas;
    still->view_projection = moment->matrices.view_projection;
    still->was_unlit = is_unlit;
}

bool still_stands_in(const Still *still, const RenderContext *context, const PlanPass *pass)
{
    if (pass->stillness == STILL_NEVER || !(pass->stillness == STILL_DEPTHS ? still->has_depths : still->has_canvas))
        return false;
    if (pass->action == ACTION_SOLIDS)
        target_store_floats(buffers_target(&context->buffers, pass->target), 0, pass->target->size.height,
                            still->canvas);
    return shortcut_take(context->shortcuts, SHORTCUT_STILL);
}

void still_keep(Still *still, const PlanPass *pass)
{
    if (pass->stillness == STILL_DEPTHS && pass->action == ACTION_SOLID_DEPTHS)
        still->drew_depths = true;
    if (pass->stillness != STILL_CANVAS || pass->action != ACTION_SOLIDS || !still->keeps_canvas)
        return;

    Extent size = pass->target->size;
    if (still->canvas == NULL)
        still->canvas = memory_resize(NULL, (size_t)size.width * (size_t)size.height, 4 * sizeof(float));
    glReadPixels(0, 0, size.width, size.height, GL_RGBA, GL_FLOAT, still->canvas);
    still->has_canvas = true;
}

void still_free(Still *still)
{
    free(still->canvas);
}
