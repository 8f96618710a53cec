#include "draw/primitives/beams.h"

#include "draw/primitives/bolts.h"
#include "draw/primitives/ribbons.h"

static RibbonPoint point_of(const Ribbon *ribbon, const BoltPoint *point, bool is_core)
{
    const Frame *frame = ribbon->batch->frame;
    const Beam *beam = &ribbon->batch->style->emitter->beam;
    const Particle *particle = ribbon->particle;
    Color tint = curve_color_over_life(&beam->color, point->along, particle->key);
    RibbonPoint made = {
        .position = point->position,
        .along = -point->along,
        .width = particle->width * curve_over_life(&beam->width, point->along, particle->key) * point->width,
        .color = vec3_multiply(frame_particle_color(frame, particle), frame_color(frame, tint)),
        .opacity = particle->color[3] * tint.channels[3] *
                   curve_over_life(&beam->opacity, point->along, particle->key) * point->strength,
    };

    if (is_core) {
        made.width *= beam->core.width;
        made.color = vec3_scale(frame_color(frame, beam->core.color), particle->intensity);
        made.opacity *= beam->core.color.channels[3];
    }
    return made;
}

/* A ribbon's head is the end that strikes. The trunk comes last, to lie over the roots of its forks. */
static void add_bolt(Ribbon *ribbon, const Bolt *bolt, const Particle *particle, bool is_core)
{
    for (size_t i = bolt->strands.count; i-- > 0;) {
        const BoltPoint *points = &bolt->points.items[bolt->strands.items[i].first];
        size_t count = bolt->strands.items[i].count;

        ribbon_begin(ribbon, particle);
        for (size_t k = count; k-- > 0;)
            if (!ribbon_extend(ribbon, point_of(ribbon, &points[k], is_core)))
                break;
        ribbon_end(ribbon, (SurfaceSpan){points[count - 1].along - 0.5, points[0].along - 0.5});
    }
}

bool beams_draw(BatchSink *sink, const DrawStyle *style, const Frame *frame, Run run, Error *error)
{
    const Crowd *crowd = &frame->snapshot->crowds[style->index];
    const Beam *beam = &style->emitter->beam;
    Bolt bolt = {0};
    Ribbon ribbon = {.sink = sink,
                     .batch = sink->begin_triangles(sink, style, error),
                     .mapping = beam->mapping,
                     .caps_tail = true,
                     .unfolds = true};

    if (ribbon.batch == NULL)
        return false;
    for (size_t i = 0; i < run.count; i++) {
        size_t index = run_index(run, i);
        const Particle *particle = &crowd->particles.items[index];

        if (style_skips(style, particle))
            continue;
        bolt_trace(&bolt, style->emitter, crowd, index, frame->clock);
        add_bolt(&ribbon, &bolt, particle, false);
        if (beam->core.width > 0)
            add_bolt(&ribbon, &bolt, particle, true);
    }
    sink->flush(sink);
    ribbon_free(&ribbon);
    bolt_free(&bolt);
    return true;
}

void beams_bound(BoundsSink sink, const Emitter *emitter, const Crowd *crowd, size_t index, double units)
{
    const Particle *particle = &crowd->particles.items[index];

    /* Half the diagonal of the width holds the corners of a cap, and the mitre of a right angle. */
    double radius = particle->width * units * sqrt(0.5);
    Bolt bolt = {0};

    bolt_trace(&bolt, emitter, crowd, index, sink.clock);
    FOR_EACH (const BoltPoint, point, &bolt.points) {
        double half = radius * point->width * curve_over_life(&emitter->beam.width, point->along, particle->key);

        sink.include(sink.context, point->position, half, half);
    }
    bolt_free(&bolt);
}
