#include "draw/primitives/trails.h"

#include "draw/primitives/billboards.h"
#include "draw/primitives/ribbons.h"

static RibbonPoint point_of(const Frame *frame, const Trail *trail, const Particle *particle, const TrailPoint *point)
{
    Color tint = curve_color_over_life(&trail->color, point->along, particle->key);

    return (RibbonPoint){
        .position = vec3_load(point->position),
        .along = point->along,
        .width = particle->width * curve_over_life(&trail->width, point->along, particle->key),
        .color = vec3_multiply(frame_particle_color(frame, particle), frame_color(frame, tint)),
        .opacity =
            particle->color[3] * tint.channels[3] * curve_over_life(&trail->opacity, point->along, particle->key),
    };
}

bool trails_draw(BatchSink *sink, const DrawStyle *style, const Frame *frame, Run run, Error *error)
{
    const Crowd *crowd = &frame->snapshot->crowds[style->index];
    const Trail *trail = &style->emitter->trail;
    Ribbon ribbon = {.sink = sink, .batch = sink->begin_triangles(sink, style, error), .mapping = trail->mapping};

    if (ribbon.batch == NULL)
        return false;
    for (size_t i = 0; i < run.count; i++) {
        size_t index = run_index(run, i);
        const TrailPoint *points = &crowd->trails.items[index * crowd->trail_length];

        ribbon_begin(&ribbon, &crowd->particles.items[index]);
        for (size_t k = 0; k < crowd->trail_length; k++)
            if (!ribbon_extend(&ribbon, point_of(frame, trail, ribbon.particle, &points[k])))
                break;
        ribbon_end(&ribbon, WHOLE_SURFACE);
    }
    sink->flush(sink);
    ribbon_free(&ribbon);
    return true;
}

void trails_bound(BoundsSink sink, const Emitter *emitter, const Crowd *crowd, size_t index, double units)
{
    double radius = particle_radius(&crowd->particles.items[index], units);

    for (size_t i = 0; i < crowd->trail_length; i++)
        sink.include(sink.context, vec3_load(crowd->trails.items[index * crowd->trail_length + i].position), radius,
                     radius);
    billboards_bound(sink, emitter, crowd, index, units);
}
