#include "draw/ribbons.h"

#include "draw/billboards.h"
#include "draw/sources.h"

#define NEAREST_KNOTS 0.25 /* pixels; closer ones would give the ribbon a direction made of rounding */

/* A point of the ribbon's centre line. */
typedef struct {
    Vec3 position;
    Vec3 pixel; /* from frame_project */
    double along;
    double width; /* pixels */
} Knot;

typedef struct {
    BatchSink *sink;
    VertexBatch *batch;
    const Particle *particle;
    ARRAY(Knot) knots;     /* from the particle backwards */
    double length, widest; /* pixels */
} Ribbon;

static Vec3 flat(Vec3 v)
{
    return (Vec3){v.x, v.y, 0};
}

/* The ribbon ends where it passes behind the camera. */
static void trace_knots(Ribbon *ribbon, const TrailPoint *points, size_t count)
{
    const Emitter *emitter = ribbon->batch->style->emitter;
    const Frame *frame = ribbon->batch->frame;

    ribbon->knots.count = 0;
    ribbon->length = ribbon->widest = 0;
    for (size_t i = 0; i < count; i++) {
        Knot knot = {.position = vec3_load(points[i].position), .along = points[i].along};
        Vec3 local = view_local(&frame->view, knot.position);

        if (local.z <= frame->view.near && ribbon->knots.count > 0)
            break;
        if (local.z <= frame->view.near)
            continue;

        knot.pixel = frame_project(frame, local);
        knot.width = ribbon->particle->width * curve_number(&emitter->trail.width, knot.along) *
                     frame_pixels_per_size(frame, emitter, local.z);
        double step =
            ribbon->knots.count > 0
                ? vec3_length(flat(vec3_subtract(knot.pixel, ribbon->knots.items[ribbon->knots.count - 1].pixel)))
                : 0;
        if (ribbon->knots.count > 0 && step < NEAREST_KNOTS)
            continue;

        ribbon->length += step;
        ribbon->widest = maths_max(ribbon->widest, knot.width);
        ARRAY_PUSH(&ribbon->knots, knot);
    }
}

/* How the ribbon passes through a knot. */
typedef struct {
    Vec3 forward; /* on screen, a unit vector towards the particle */
    double mitre; /* widens a bend, so that the ribbon keeps its width on both sides of it */
    Vec3 tangent; /* in the world */
} Joint;

static Joint joint_at(const Ribbon *ribbon, size_t index)
{
    const double sharpest = 0.5; /* the cosine of half the bend at which the mitre stops growing */
    const Knot *knot = &ribbon->knots.items[index];
    const Knot *ahead = index > 0 ? knot - 1 : knot;
    const Knot *behind = index + 1 < ribbon->knots.count ? knot + 1 : knot;
    Vec3 leaving = vec3_unit(flat(vec3_subtract(ahead->pixel, knot->pixel)));
    Vec3 arriving = vec3_unit_or(flat(vec3_subtract(knot->pixel, behind->pixel)), leaving);
    Vec3 forward = vec3_unit_or(vec3_add(leaving, arriving), arriving);

    return (Joint){forward, 1 / maths_max(vec3_dot(forward, arriving), sharpest),
                   vec3_unit(vec3_subtract(ahead->position, behind->position))};
}

static void set_knot_color(const Ribbon *ribbon, const Knot *knot, Joint joint, double gain)
{
    VertexBatch *batch = ribbon->batch;
    const Emitter *emitter = batch->style->emitter;
    const Frame *frame = batch->frame;
    Color tint = curve_color(&emitter->trail.color, knot->along);
    Vec3 color = vec3_multiply(frame_particle_color(frame, ribbon->particle), frame_color(frame, tint));

    if (emitter->lit.enabled) {
        /* A thin rod catches the most light when it lies across it (Kajiya and Kay). */
        Vec3 to_light = frame->lighting->to_light;
        Shade shade =
            lighting_shade(frame->lighting, knot->position, 0, vec3_length(vec3_reject(to_light, joint.tangent)));
        double leftward = joint.forward.x * vec3_dot(to_light, frame->view.up) -
                          joint.forward.y * vec3_dot(to_light, frame->view.right);

        color = sources_shade(batch, ribbon->particle, color, shade, (Vec3){0, leftward, 0});
    }
    sources_set_color(
        batch, color,
        ribbon->particle->color[3] * tint.channels[3] * curve_number(&emitter->trail.opacity, knot->along), gain);
}

/* The sources that the built-in shaders have no use for on a ribbon, which faces the camera. */
static void set_place_in_world(VertexBatch *batch, const Knot *knot, Joint joint)
{
    const View *view = &batch->frame->view;
    AttributeValues *values = &batch->inputs.values;
    double units = 1 / frame_pixels_per_unit(batch->frame, knot->pixel.z);
    const Basis screen = {.first = vec3_scale(view->right, units), .second = vec3_scale(view->up, units)};
    Vec3 offset = {values->pixel_offset[0], values->pixel_offset[1], 0};

    vec3_store(values->across, basis_apply(&screen, joint.forward));
    vec3_store(values->upward, basis_apply(&screen, (Vec3){-joint.forward.y, joint.forward.x, 0}));
    vec3_store(values->corner_position, vec3_add(knot->position, basis_apply(&screen, offset)));
    sources_set_view_of_corner(batch);
}

/* Adds the two vertices across a knot, moved `ahead` pixels forward. They lie at `place` (-0.5 to 0.5) along a sprite
 * that is `length` pixels long, with its fringe. */
static void add_rung(const Ribbon *ribbon, size_t index, double ahead, double place, double length)
{
    VertexBatch *batch = ribbon->batch;
    AttributeValues *values = &batch->inputs.values;
    const Knot *knot = &ribbon->knots.items[index];
    Joint joint = joint_at(ribbon, index);
    bool smooth = batch->style->smooth;
    double width = maths_max(knot->width, smooth ? 1 : 1e-3);

    set_knot_color(ribbon, knot, joint, maths_min(knot->width / width, 1));
    vec3_store(values->position, knot->position);
    values->pixel_extent[0] = (float)length;
    values->pixel_extent[1] = (float)width;
    values->point_size[0] = (float)width;
    values->heading[0] = (float)joint.forward.x;
    values->heading[1] = (float)joint.forward.y;
    for (int side = -1; side <= 1; side += 2) {
        double aside = side * (width + smooth) / 2 * joint.mitre;

        sources_set_corner(batch, (float)place, 0.5F * (float)side);
        values->pixel_offset[0] = (float)(joint.forward.x * ahead - joint.forward.y * aside);
        values->pixel_offset[1] = (float)(joint.forward.y * ahead + joint.forward.x * aside);
        if (vertex_batch_reads(batch, AXIS_SOURCES))
            set_place_in_world(batch, knot, joint);
        vertex_batch_add_vertex(batch);
    }
}

static void add_ribbon(const Ribbon *ribbon)
{
    VertexBatch *batch = ribbon->batch;
    const Atlas *atlas = batch->style->atlas;
    const Knot *knots = ribbon->knots.items;
    size_t last = ribbon->knots.count - 1;
    double fringe = batch->style->smooth;
    bool capped = batch->style->emitter->trail.mapping == TRAIL_CAPPED;
    double length = maths_max(capped ? knots[0].width : ribbon->length, 1);

    if (batch->vertex_count + 2 * (last + 3) > MOST_VERTICES)
        ribbon->sink->flush(ribbon->sink);
    if (vertex_batch_reads(batch, STATE_SOURCES))
        sources_set_state(batch, ribbon->particle);
    sources_set_cells(batch, ribbon->particle, levels_pick(&atlas->across, (float)(capped ? ribbon->widest : length)),
                      levels_pick(&atlas->down, (float)ribbon->widest));

    /* A rung before the first knot and one after the last hold the cap and the ends' fringes. */
    add_rung(ribbon, 0, ((capped ? length : 0) + fringe) / 2, 0.5, length);
    for (size_t i = 0; i <= last; i++) {
        double place = ((0.5 - (knots[i].along - knots[0].along) / (knots[last].along - knots[0].along)) * length) /
                       (length + fringe);

        add_rung(ribbon, i, 0, capped ? 0 : place, length);
        vertex_batch_join_quad(batch);
    }
    if (!capped && fringe > 0) {
        add_rung(ribbon, last, -fringe / 2, -0.5, length);
        vertex_batch_join_quad(batch);
    }
}

bool ribbons_draw(BatchSink *sink, const DrawStyle *style, const Frame *frame, Run run, Error *error)
{
    const Crowd *crowd = &frame->snapshot->crowds[style->index];
    Ribbon ribbon = {.sink = sink, .batch = sink->begin_triangles(sink, style, error)};

    if (ribbon.batch == NULL)
        return false;
    for (size_t i = 0; i < run.count; i++) {
        size_t index = run_index(run, i);

        ribbon.particle = &crowd->particles.items[index];
        trace_knots(&ribbon, &crowd->trails.items[index * crowd->trail_length], crowd->trail_length);
        if (ribbon.knots.count > 1 && ribbon.widest > 0)
            add_ribbon(&ribbon);
    }
    sink->flush(sink);
    free(ribbon.knots.items);
    return true;
}

void ribbons_bound(BoundsSink sink, const Emitter *emitter, const Crowd *crowd, size_t index, double units)
{
    double radius = particle_radius(&crowd->particles.items[index], units);

    for (size_t i = 0; i < crowd->trail_length; i++)
        sink.include(sink.context, vec3_load(crowd->trails.items[index * crowd->trail_length + i].position), radius,
                     radius);
    billboards_bound(sink, emitter, crowd, index, units);
}
