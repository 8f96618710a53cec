#include "draw/primitives/billboards.h"

#include "draw/attributes.h"

#include <string.h>

/* How far the arc reaches along a direction, as a share of the radius. `away` is the angle from its middle to that. */
static double reach_of_arc(double away, double half_arc, double inner_radius)
{
    double turns = fabs(maths_fraction(away / TAU + 0.5) - 0.5) - half_arc / TAU;
    double cosine = maths_angle(maths_max(turns, 0)).cosine;

    return cosine > 0 ? cosine : cosine * inner_radius;
}

/* The part of a figure that its arc can reach, for the particle whose sources are set. Only that need be drawn. */
static SpritePart arc_bounds(const VertexBatch *batch)
{
    const double fringe = 3; /* pixels, for the smoothed edge of a sprite that may be sheared */
    const Sprite *sprite = &batch->style->emitter->sprite;
    const AttributeValues *values = &batch->inputs.values;
    SpritePart part = WHOLE_SPRITE;

    if (batch->style->user_shader || sprite->background.channels[3] > 0 ||
        !vertex_batch_reads(batch, SOURCE_BIT(figure)))
        return part;

    double inner_radius = sprite->shape == SPRITE_POLYGON ? 0 : 1 - values->figure[0];
    for (int axis = 0; axis < 2; axis++) {
        double forward = TAU * (axis / 4.0 + (values->scroll[2 + axis] < 0 ? 0.5 : 0)) - values->figure[1];
        double margin = fringe / maths_max(values->pixel_extent[axis], 1);

        part.high[axis] = (float)maths_min(reach_of_arc(forward, values->figure[2], inner_radius) / 2 + margin, 0.5);
        part.low[axis] =
            -(float)maths_min(reach_of_arc(forward + TAU / 2, values->figure[2], inner_radius) / 2 + margin, 0.5);
    }
    return part;
}

enum { MOST_SPRITES = MOST_VERTICES / 4 };

/* A quad that tumbles is a sheet, which glints as either side turns to the light. Any other stands for a ball. */
static double share_of_light(const VertexBatch *batch, const Placement *placement)
{
    if (batch->style->faces_camera || !emitter_tumbles(batch->style->emitter))
        return 1;
    return fabs(
        vec3_dot(placement_basis(batch->style, batch->frame, placement).axis, batch->frame->lighting->to_light));
}

static void set_light(VertexBatch *batch, const Placement *placement)
{
    const Particle *particle = placement->particle;
    const Emitter *emitter = batch->style->emitter;
    const Frame *frame = batch->frame;
    Vec3 color = frame_particle_color(frame, particle);

    if (emitter->lit.enabled) {
        Shade shade = lighting_shade(frame->lighting, vec3_load(particle->position),
                                     emitter->size_unit == SIZE_WORLD ? particle->width / 2 : 0,
                                     share_of_light(batch, placement));
        double right = vec3_dot(frame->lighting->to_light, frame->view.right);
        double up = vec3_dot(frame->lighting->to_light, frame->view.up);
        const float *heading = placement->heading;

        color = sources_shade(batch, particle, color, shade,
                              (Vec3){right * heading[0] + up * heading[1], up * heading[0] - right * heading[1], 0});
    }
    sources_set_color(batch, color, particle->color[3], placement->gain);
}

void billboard_set_inputs(VertexBatch *batch, const Placement *placement)
{
    AttributeValues *values = &batch->inputs.values;

    memcpy(values->position, placement->particle->position, sizeof values->position);
    memcpy(values->pixel_extent, placement->extent, sizeof values->pixel_extent);
    memcpy(values->heading, placement->heading, sizeof values->heading);
    values->point_size[0] = placement->point_size;
    values->lag[0] = placement->lag;
    set_light(batch, placement);
    if (vertex_batch_reads(batch, CELL_SOURCES))
        sources_set_cells(batch, placement->particle, placement->levels[0], placement->levels[1]);
    if (vertex_batch_reads(batch, STATE_SOURCES))
        sources_set_state(batch, placement->particle);
    for (int axis = 0; axis < 3 && sprite_has_pivot(&batch->style->emitter->sprite); axis++) {
        values->position[axis] += placement->shift[axis];
        values->spawn_position[axis] += placement->shift[axis];
    }
    if (vertex_batch_reads(batch, AXIS_SOURCES))
        placement_axes(batch->style, batch->frame, placement, values->across, values->upward);
}

static void add_corner(VertexBatch *batch, const Placement *placement, float x, float y)
{
    AttributeValues *values = &batch->inputs.values;

    sources_set_corner(batch, x, y);
    for (int axis = 0; axis < 3 && vertex_batch_reads(batch, CORNER_SOURCES); axis++)
        values->corner_position[axis] = values->position[axis] +
                                        values->across[axis] * (x * placement->extent[0] - placement->lag) +
                                        values->upward[axis] * y * placement->extent[1];
    if (vertex_batch_reads(batch, VIEW_SOURCES))
        sources_set_view_of_corner(batch);
    vertex_batch_add_vertex(batch);
}

void billboard_add_part(VertexBatch *batch, const Placement *placement, SpritePart part)
{
    for (int corner = 0; corner < 4; corner++)
        add_corner(batch, placement, (corner & 1) != 0 ? part.high[0] : part.low[0],
                   (corner & 2) != 0 ? part.high[1] : part.low[1]);
    vertex_batch_join_quad(batch);
}

void billboards_add(VertexBatch *batch, const Placement *placements, size_t count)
{
    for (const Placement *placement = placements; placement < placements + count; placement++) {
        billboard_set_inputs(batch, placement);
        if (batch->points)
            add_corner(batch, placement, 0, 0);
        else
            billboard_add_part(batch, placement,
                               batch->style->emitter->sprite.is_figure ? arc_bounds(batch) : WHOLE_SPRITE);
    }
}

bool billboards_draw(BatchSink *sink, const DrawStyle *style, const Frame *frame, ParticleRun run, Error *error)
{
    const Particle *particles = frame->snapshot->groups[style->index].particles.items;
    Placement *placements =
        memory_resize(NULL, run.count < MOST_SPRITES ? run.count : MOST_SPRITES, sizeof *placements);
    bool ok = true;

    for (size_t next = 0; ok && next < run.count;) {
        size_t count = 0;

        while (count < MOST_SPRITES && next < run.count)
            count += placement_find(style, frame, &particles[run_index(run, next++)], &placements[count]);
        ok = count == 0 || sink->draw_sprites(sink, style, placements, count, error);
    }
    free(placements);
    return ok;
}

void billboards_bound(BoundsSink sink, const Emitter *emitter, const ParticleGroup *group, size_t index, double units)
{
    const Particle *particle = &group->particles.items[index];
    Angle angle = maths_degrees(particle->rotation);
    double radius = units * particle_reach(particle, &emitter->sprite);
    double half = 0.5 * units;

    if (!emitter_faces_camera(emitter) || sprite_has_pivot(&emitter->sprite))
        sink.include(sink.context, vec3_load(particle->position), radius, radius);
    else
        sink.include(sink.context, vec3_load(particle->position),
                     half * (particle->width * fabs(angle.cosine) + particle->height * fabs(angle.sine)),
                     half * (particle->width * fabs(angle.sine) + particle->height * fabs(angle.cosine)));
}

void streaks_bound(BoundsSink sink, const Emitter *emitter, const ParticleGroup *group, size_t index, double units)
{
    const Particle *particle = &group->particles.items[index];
    Vec3 head = vec3_load(particle->position);
    double radius = units * particle_reach(particle, &emitter->sprite);

    sink.include(sink.context, head, radius, radius);
    sink.include(sink.context, vec3_along(head, vec3_load(particle->velocity), -streak_seconds(emitter, particle)),
                 radius, radius);
}
