#include "draw/particles.h"

static bool draw_run(BatchSink *sink, const DrawStyle *style, const Frame *frame, Run run, Error *error)
{
    return run.count == 0 || style->primitive->draw(sink, style, frame, run, error);
}

static bool draw_in_order(BatchSink *sink, const DrawStyle *styles, const Frame *frame, const Order *order,
                          Error *error)
{
    bool ok = true;

    for (size_t start = 0, stop = 0; ok && start < order->particles.count; start = stop) {
        while (stop < order->particles.count && order->emitters.items[stop] == order->emitters.items[start])
            stop++;
        ok = draw_run(sink, &styles[order->emitters.items[start]], frame,
                      (Run){order->particles.items + start, stop - start}, error);
    }
    return ok;
}

bool particles_draw(BatchSink *sink, const DrawStyle *styles, const Frame *frame, size_t first, size_t end,
                    Order *order, Error *error)
{
    const Scene *scene = frame->scene;
    bool ok = true;

    if (scene->sort != SORT_BY_EMITTER) {
        order_sort(order, frame, first, end, scene->sort);
        return draw_in_order(sink, styles, frame, order, error);
    }

    for (size_t i = first; ok && i < end; i++) {
        const Emitter *emitter = &scene->emitters.items[i];

        if (emitter->sort != SORT_OLDEST_FIRST) {
            order_sort(order, frame, i, i + 1, emitter->sort);
            ok = draw_in_order(sink, styles, frame, order, error);
        } else if (emitter->visible) {
            ok = draw_run(sink, &styles[i], frame, (Run){NULL, frame->snapshot->crowds[i].particles.count}, error);
        }
    }
    return ok;
}
