#include "draw/primitives/ribbons.h"

#include "draw/attributes.h"
#include "draw/primitives/billboards.h"
#include "draw/primitives/bolts.h"

#include <string.h>

#define NEAREST_KNOTS 0.25 /* pixels; closer ones would give the ribbon a direction made of rounding */
#define SHARPEST_BEND 0.5  /* the cosine of half the bend at which the mitre stops growing */

/* A point of the ribbon's centre line. */
typedef struct {
    Vec3 position;
    double along; /* grows from the head to the tail, in any unit; the sprite is spread evenly over it */
    double width; /* in the emitter's size_unit */
    Vec3 color;   /* as it is blended, before light */
    double opacity;
} RibbonPoint;

/* Such a point on screen. */
typedef struct {
    RibbonPoint point;
    Vec3 pixel;   /* from frame_project */
    double width; /* pixels */
} Knot;

/* Leave the last two members zero. One Ribbon serves for many strips, one after another. */
typedef struct {
    BatchSink *sink;
    VertexBatch *batch;
    TrailMapping mapping;
    bool caps_tail; /* `capped` rounds off the tail as well as the head */
    bool unfolds;   /* leaves out the bends that are too tight for its width, where it would lie over itself */

    const Particle *particle;
    ARRAY(Knot) knots; /* from the head backwards */
} Ribbon;

/* The x of the source `surface` at a strip's two ends. */
typedef struct {
    double head, tail;
} SurfaceSpan;

#define WHOLE_SURFACE ((SurfaceSpan){0.5, -0.5})

/* On screen, in pixels. */
static Vec3 step_between(const Knot *from, const Knot *to)
{
    return (Vec3){to->pixel.x - from->pixel.x, to->pixel.y - from->pixel.y, 0};
}

static void ribbon_begin(Ribbon *ribbon, const Particle *particle)
{
    ribbon->particle = particle;
    ribbon->knots.count = 0;
}

/* Adds the next point towards the tail. False once the strip has passed behind the camera, where it must end. */
static bool ribbon_extend(Ribbon *ribbon, RibbonPoint point)
{
    const Frame *frame = ribbon->batch->frame;
    Vec3 local = view_local(&frame->view, point.position);
    size_t count = ribbon->knots.count;

    if (local.z <= frame->view.near)
        return count == 0;

    Knot knot = {point, frame_project(frame, local),
                 point.width * frame_pixels_per_size(frame, ribbon->batch->style->emitter, local.z)};
    if (count == 0 || vec3_length(step_between(&ribbon->knots.items[count - 1], &knot)) >= NEAREST_KNOTS)
        ARRAY_PUSH(&ribbon->knots, knot);
    return true;
}

/* How the line turns at a knot. Zero at its two ends. */
typedef struct {
    double area;  /* of the parallelogram on the two pieces: how much the line would change without this knot */
    double shift; /* pixels by which the mitre shortens both pieces on the inside of the bend */
} Bend;

static Bend bend_at(const Ribbon *ribbon, size_t index)
{
    if (index == 0 || index + 1 == ribbon->knots.count)
        return (Bend){0};

    const Knot *knot = &ribbon->knots.items[index];
    Vec3 before = step_between(knot - 1, knot);
    Vec3 after = step_between(knot, knot + 1);
    double lengths = vec3_length(before) * vec3_length(after);
    double cross = fabs(vec3_cross(before, after).z);
    double sum = lengths + vec3_dot(before, after); /* lengths times 2 cos² of half the bend */
    double half_width = (maths_max(knot->width, 1) + ribbon->batch->style->smooth) / 2;

    return (Bend){cross, sum > 2 * SHARPEST_BEND * SHARPEST_BEND * lengths ? half_width * cross / sum : HUGE_VAL};
}

/* A piece too short for the mitres at its two ends would fold over, or smear a soft edge into streaks. It loses the end
 * that matters less to the shape, so a wide ribbon keeps the large bends of its line, as sharp as they were, and a
 * narrow one keeps them all. */
static void unfold(Ribbon *ribbon)
{
    Knot *knots = ribbon->knots.items;

    for (size_t i = 0; i + 1 < ribbon->knots.count;) {
        Bend first = bend_at(ribbon, i);
        Bend second = bend_at(ribbon, i + 1);
        bool ends_line = i + 2 == ribbon->knots.count;

        if ((i == 0 && ends_line) || first.shift + second.shift < vec3_length(step_between(&knots[i], &knots[i + 1]))) {
            i++;
            continue;
        }

        size_t lost = ends_line || (i > 0 && first.area < second.area) ? i : i + 1;
        memmove(&knots[lost], &knots[lost + 1], (--ribbon->knots.count - lost) * sizeof *knots);
        i = lost > 2 ? lost - 2 : 0;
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
    const Knot *knot = &ribbon->knots.items[index];
    const Knot *ahead = index > 0 ? knot - 1 : knot;
    const Knot *behind = index + 1 < ribbon->knots.count ? knot + 1 : knot;
    Vec3 leaving = vec3_unit(step_between(knot, ahead));
    Vec3 arriving = vec3_unit_or(step_between(behind, knot), leaving);
    Vec3 forward = vec3_unit_or(vec3_add(leaving, arriving), arriving);

    return (Joint){forward, 1 / maths_max(vec3_dot(forward, arriving), SHARPEST_BEND),
                   vec3_unit(vec3_subtract(ahead->point.position, behind->point.position))};
}

static void set_knot_color(const Ribbon *ribbon, const Knot *knot, Joint joint, double gain)
{
    VertexBatch *batch = ribbon->batch;
    const Emitter *emitter = batch->style->emitter;
    const Frame *frame = batch->frame;
    Vec3 color = knot->point.color;

    if (emitter->lit.enabled) {
        /* A thin rod catches the most light when it lies across it (Kajiya and Kay). */
        Vec3 to_light = frame->lighting->to_light;
        Shade shade =
            lighting_shade(frame->lighting, knot->point.position, 0, vec3_length(vec3_reject(to_light, joint.tangent)));
        double leftward = joint.forward.x * vec3_dot(to_light, frame->view.up) -
                          joint.forward.y * vec3_dot(to_light, frame->view.right);

        color = sources_shade(batch, ribbon->particle, color, shade, (Vec3){0, leftward, 0});
    }
    sources_set_color(batch, color, knot->point.opacity, gain);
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
    vec3_store(values->corner_position, vec3_add(knot->point.position, basis_apply(&screen, offset)));
    sources_set_view_of_corner(batch);
}

/* Two vertices across the ribbon. */
typedef struct {
    size_t knot;
    double ahead;   /* pixels forward from the knot */
    double place;   /* from -0.5 to 0.5 along the sprite, with its fringe */
    double length;  /* of the sprite, in pixels */
    double surface; /* its x */
    double whole;   /* pixels that `surface` spans from -0.5 to 0.5 */
} Rung;

static void add_rung(const Ribbon *ribbon, Rung rung)
{
    VertexBatch *batch = ribbon->batch;
    AttributeValues *values = &batch->inputs.values;
    const Knot *knot = &ribbon->knots.items[rung.knot];
    Joint joint = joint_at(ribbon, rung.knot);
    bool smooth = batch->style->smooth;
    double width = maths_max(knot->width, smooth ? 1 : 1e-3);

    set_knot_color(ribbon, knot, joint, maths_min(knot->width / width, 1));
    vec3_store(values->position, knot->point.position);
    values->pixel_extent[0] = (float)rung.length;
    values->pixel_extent[1] = (float)width;
    values->point_size[0] = (float)width;
    values->heading[0] = (float)joint.forward.x;
    values->heading[1] = (float)joint.forward.y;
    for (int side = -1; side <= 1; side += 2) {
        double aside = side * (width + smooth) / 2 * joint.mitre;

        sources_set_corner(batch, (float)rung.place, 0.5F * (float)side);
        values->surface[0] = (float)rung.surface;
        values->surface[2] = (float)rung.whole;
        values->pixel_offset[0] = (float)(joint.forward.x * rung.ahead - joint.forward.y * aside);
        values->pixel_offset[1] = (float)(joint.forward.y * rung.ahead + joint.forward.x * aside);
        if (vertex_batch_reads(batch, AXIS_SOURCES))
            set_place_in_world(batch, knot, joint);
        vertex_batch_add_vertex(batch);
    }
}

/* A whole strip, in pixels. */
typedef struct {
    double length, widest;
} Measure;

static Measure measure(const Ribbon *ribbon)
{
    Measure whole = {0};

    FOR_EACH (const Knot, knot, &ribbon->knots) {
        whole.length += knot > ribbon->knots.items ? vec3_length(step_between(knot - 1, knot)) : 0;
        whole.widest = maths_max(whole.widest, knot->width);
    }
    return whole;
}

static void add_rungs(const Ribbon *ribbon, double length, SurfaceSpan span)
{
    const Knot *knots = ribbon->knots.items;
    size_t last = ribbon->knots.count - 1;
    double fringe = ribbon->batch->style->smooth;
    bool capped = ribbon->mapping == TRAIL_CAPPED;
    bool caps_tail = capped && ribbon->caps_tail;
    double head_sprite = maths_max(capped ? knots[0].width : length, 1);
    double tail_sprite = caps_tail ? maths_max(knots[last].width, 1) : head_sprite;
    double head_cap = capped ? head_sprite / 2 : 0;
    double tail_cap = caps_tail ? tail_sprite / 2 : 0;
    double whole = (head_cap + length + tail_cap) / maths_max(span.head - span.tail, 1e-6);

    /* A rung before the first knot and one after the last hold the caps and the ends' fringes. */
    add_rung(ribbon, (Rung){0, head_cap + fringe / 2, 0.5, head_sprite, span.head, whole});
    for (size_t i = 0; i <= last; i++) {
        double share = (knots[i].point.along - knots[0].point.along) / (knots[last].point.along - knots[0].point.along);
        double place = capped ? 0 : (0.5 - share) * head_sprite / (head_sprite + fringe);
        double with_caps = (head_cap + share * length) / (head_cap + length + tail_cap);

        add_rung(ribbon, (Rung){i, 0, place, i == last ? tail_sprite : head_sprite,
                                maths_mix(span.head, span.tail, with_caps), whole});
        vertex_batch_join_quad(ribbon->batch);
    }
    if (caps_tail || (!capped && fringe > 0)) {
        add_rung(ribbon, (Rung){last, -tail_cap - fringe / 2, -0.5, tail_sprite, span.tail, whole});
        vertex_batch_join_quad(ribbon->batch);
    }
}

/* Adds the strip to the batch, which is flushed first if it lacks the room. */
static void ribbon_end(Ribbon *ribbon, SurfaceSpan span)
{
    VertexBatch *batch = ribbon->batch;
    const Atlas *atlas = batch->style->atlas;

    if (ribbon->knots.count < 2)
        return;
    if (ribbon->unfolds)
        unfold(ribbon);

    Measure whole = measure(ribbon);
    if (whole.length <= 0 || whole.widest <= 0)
        return;

    double across = ribbon->mapping == TRAIL_CAPPED ? whole.widest : maths_max(whole.length, 1);
    if (batch->vertex_count + 2 * (ribbon->knots.count + 2) > MOST_VERTICES)
        ribbon->sink->flush(ribbon->sink);
    if (vertex_batch_reads(batch, STATE_SOURCES))
        sources_set_state(batch, ribbon->particle);
    sources_set_cells(batch, ribbon->particle, levels_pick(&atlas->across, (float)across),
                      levels_pick(&atlas->down, (float)whole.widest));
    add_rungs(ribbon, whole.length, span);
}

/* Trails. */

static RibbonPoint trail_point(const Frame *frame, const Trail *trail, const Particle *particle,
                               const TrailPoint *point)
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

bool trails_draw(BatchSink *sink, const DrawStyle *style, const Frame *frame, ParticleRun run, Error *error)
{
    const ParticleGroup *group = &frame->snapshot->groups[style->index];
    const Trail *trail = &style->emitter->trail;
    Ribbon ribbon = {.sink = sink, .batch = sink->begin_triangles(sink, style, error), .mapping = trail->mapping};

    if (ribbon.batch == NULL)
        return false;
    for (size_t i = 0; i < run.count; i++) {
        size_t index = run_index(run, i);
        const TrailPoint *points = &group->trails.items[index * group->trail_length];

        ribbon_begin(&ribbon, &group->particles.items[index]);
        for (size_t k = 0; k < group->trail_length; k++)
            if (!ribbon_extend(&ribbon, trail_point(frame, trail, ribbon.particle, &points[k])))
                break;
        ribbon_end(&ribbon, WHOLE_SURFACE);
    }
    sink->flush(sink);
    free(ribbon.knots.items);
    return true;
}

void trails_bound(BoundsSink sink, const Emitter *emitter, const ParticleGroup *group, size_t index, double units)
{
    double radius = particle_radius(&group->particles.items[index], units);

    for (size_t i = 0; i < group->trail_length; i++)
        sink.include(sink.context, vec3_load(group->trails.items[index * group->trail_length + i].position), radius,
                     radius);
    billboards_bound(sink, emitter, group, index, units);
}

/* Beams. */

static RibbonPoint bolt_point(const Ribbon *ribbon, const BoltPoint *point, bool is_core)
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
            if (!ribbon_extend(ribbon, bolt_point(ribbon, &points[k], is_core)))
                break;
        ribbon_end(ribbon, (SurfaceSpan){points[count - 1].along - 0.5, points[0].along - 0.5});
    }
}

bool beams_draw(BatchSink *sink, const DrawStyle *style, const Frame *frame, ParticleRun run, Error *error)
{
    const ParticleGroup *group = &frame->snapshot->groups[style->index];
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
        const Particle *particle = &group->particles.items[index];

        if (style_skips(style, particle))
            continue;
        bolt_trace(&bolt, style->emitter, group, index, frame->clock);
        add_bolt(&ribbon, &bolt, particle, false);
        if (beam->core.width > 0)
            add_bolt(&ribbon, &bolt, particle, true);
    }
    sink->flush(sink);
    free(ribbon.knots.items);
    bolt_free(&bolt);
    return true;
}

void beams_bound(BoundsSink sink, const Emitter *emitter, const ParticleGroup *group, size_t index, double units)
{
    const Particle *particle = &group->particles.items[index];

    /* Half the diagonal of the width holds the corners of a cap, and the mitre of a right angle. */
    double radius = particle->width * units * sqrt(0.5);
    Bolt bolt = {0};

    bolt_trace(&bolt, emitter, group, index, sink.clock);
    FOR_EACH (const BoltPoint, point, &bolt.points) {
        double half = radius * point->width * curve_over_life(&emitter->beam.width, point->along, particle->key);

        sink.include(sink.context, point->position, half, half);
    }
    bolt_free(&bolt);
}
