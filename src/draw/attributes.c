#include "draw/attributes.h"

#include "draw/atlas.h"
#include "draw/placement.h"
#include "sim/draws.h"

#include <string.h>

Vec3 sources_shade(VertexBatch *batch, const Particle *particle, Vec3 color, Shade shade, Vec3 toward)
{
    Vec3 slope = vec3_scale(toward, 2 * batch->style->emitter->lit.relief * shade.direct_share);

    color = vec3_multiply(color, shade.light);

    /* Without hdr, light does not take a particle past white: straight alpha could not hold the excess. */
    if (batch->frame->decode == NULL && !batch->frame->lighting->is_for_map) {
        double white = maths_max(particle->intensity, 1);
        double room = white / maths_max(maths_max(color.x, color.y), maths_max(color.z, 1e-9)) - 1;
        double rise = (fabs(slope.x) + fabs(slope.y)) / 2;

        color = (Vec3){maths_min(color.x, white), maths_min(color.y, white), maths_min(color.z, white)};
        slope = vec3_scale(slope, rise > maths_max(room, 0) ? maths_max(room, 0) / rise : 1);
    }
    batch->inputs.values.slope[0] = (float)slope.x;
    batch->inputs.values.slope[1] = (float)slope.y;
    return color;
}

/* The built-in shaders mirror the whole surface. For the scene's own, the cell runs backwards, and so `uv` does. */
static void mirror_cells(AttributeValues *values, Vec3 mirroring)
{
    for (int axis = 0; axis < 2; axis++) {
        for (int i = 0; i < 2 && vec3_component(mirroring, axis) < 0; i++) {
            float *cell = i == 0 ? values->cell : values->next_cell;

            cell[axis] += cell[2 + axis];
            cell[2 + axis] = -cell[2 + axis];
        }
    }
}

void sources_set_cells(VertexBatch *batch, const Particle *particle, float level_across, float level_down)
{
    const DrawStyle *style = batch->style;
    AttributeValues *values = &batch->inputs.values;
    CellMix cells = cells_pick(&style->emitter->sprite.flipbook, particle, level_across, level_down);

    atlas_cell(style->atlas, cells.first, values->cell);
    atlas_cell(style->atlas, cells.next, values->next_cell);
    values->cell_mix[0] = cells.mix;
    if (style->emitter->sprite.mirror != MIRROR_NONE && style->user_shader)
        mirror_cells(values, sprite_mirroring(style->emitter, particle));
}

void sources_set_view_of_corner(VertexBatch *batch)
{
    const Frame *frame = batch->frame;
    AttributeValues *values = &batch->inputs.values;
    Vec3 pixel = frame_project(frame, view_local(&frame->view, vec3_load(values->corner_position)));
    Vec3 across = vec3_load(values->across);
    Vec3 normal = vec3_cross(across, vec3_load(values->upward));

    values->pixel_position[0] = (float)(0.5 * frame->size.width + pixel.x);
    values->pixel_position[1] = (float)(0.5 * frame->size.height - pixel.y);
    vec3_store(values->normal, vec3_scale(normal, 1 / maths_max(vec3_length(normal), 1e-30)));
    vec3_store(values->tangent, vec3_scale(across, 1 / maths_max(vec3_length(across), 1e-30)));
}

static void set_figure(float figure[3], const Sprite *sprite, const Particle *particle, double fraction)
{
    const double radians = TAU / DEGREES_PER_TURN;
    double arc = maths_clamp(curve_over_life(&sprite->arc, fraction, particle->key), 0, DEGREES_PER_TURN);
    double middle =
        sprite->arc_start.count > 0 ? curve_over_life(&sprite->arc_start, fraction, particle->key) + arc / 2 : 0;

    figure[0] =
        sprite->is_figure ? (float)maths_clamp(curve_over_life(&sprite->thickness, fraction, particle->key), 0, 1) : 1;
    figure[1] = (float)(TAU * maths_fraction(middle / DEGREES_PER_TURN));
    figure[2] = (float)(radians * arc / 2);
}

/* A texture lies as it was painted; noise is shifted, so that no two particles dissolve alike. */
static void set_dissolve(float values[3], const Dissolve *dissolve, const Particle *particle, double fraction)
{
    values[0] =
        dissolve->enabled ? (float)maths_clamp(curve_over_life(&dissolve->amount, fraction, particle->key), 0, 1) : 0;
    for (int axis = 0; axis < 2; axis++) {
        double start = dissolve->texture.image != NULL ? 0 : random_unit(particle->key, DRAW_MATERIAL + (unsigned)axis);

        values[1 + axis] = (float)maths_fraction(start + vec3_component(dissolve->scroll, axis) * particle->age);
    }
}

static void set_materials(VertexBatch *batch, const Particle *particle)
{
    const Emitter *emitter = batch->style->emitter;
    const Frame *frame = batch->frame;
    AttributeValues *values = &batch->inputs.values;
    double fraction = (double)particle->age / particle->life;
    Vec3 mirroring = sprite_mirroring(emitter, particle);

    for (int axis = 0; axis < 2; axis++) {
        values->scroll[axis] = (float)maths_fraction(vec3_component(emitter->scroll, axis) * particle->age);
        values->scroll[2 + axis] = (float)vec3_component(mirroring, axis);
    }
    set_figure(values->figure, &emitter->sprite, particle, fraction);
    set_dissolve(values->dissolve, &emitter->dissolve, particle, fraction);
    if (emitter->distort.count > 0) {
        double depth = maths_max(view_local(&frame->view, vec3_load(particle->position)).z, frame->view.near);

        values->distort[0] = (float)(curve_over_life(&emitter->distort, fraction, particle->key) *
                                     frame_pixels_per_size(frame, emitter, depth) / frame->size.height);
    }
}

void sources_set_state(VertexBatch *batch, const Particle *particle)
{
    const ParticleGroup *group = &batch->frame->snapshot->groups[batch->style->index];
    AttributeValues *values = &batch->inputs.values;

    memcpy(values->velocity, particle->velocity, sizeof values->velocity);
    values->age[0] = particle->age;
    values->life[0] = particle->life;
    values->life_fraction[0] = particle->age / particle->life;
    values->size[0] = particle->width;
    values->height[0] = particle->height;
    values->rotation[0] = particle->rotation * (float)(TAU / DEGREES_PER_TURN);
    values->id[0] = (float)particle->id;
    for (unsigned i = 0; i < 4 && vertex_batch_reads(batch, SOURCE_BIT(random)); i++)
        values->random[i] = (float)(random_bits(particle->key, DRAW_SHADER + i) >> 40) * 0x1p-24F;
    if (vertex_batch_reads(batch, MATERIAL_SOURCES))
        set_materials(batch, particle);

    if (group->launches.count > 0) {
        const Launch *launch = &group->launches.items[particle - group->particles.items];

        memcpy(values->spawn_position, launch->position, sizeof values->spawn_position);
        memcpy(values->spawn_velocity, launch->velocity, sizeof values->spawn_velocity);
        values->drag[0] = launch->drag;
    }
}
