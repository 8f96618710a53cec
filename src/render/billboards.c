#include "render/primitives.h"
#include "render/tiling.h"
#include "render/variant.h"
#include "sim/draws.h"

#include <string.h>

enum { GROUP_SIZE = MOST_VERTICES / 4 };

static void set_light(Geometry *geometry, const Placement *placement)
{
    const Particle *particle = placement->particle;
    const Emitter *emitter = geometry->layer->emitter;
    const Frame *frame = geometry->frame;
    Vec3 color = frame_particle_color(frame, particle);

    if (emitter->lit.enabled) {
        Shade shade = lighting_shade(frame->lighting, vec3_load(particle->position),
                                     emitter->size_unit == SIZE_WORLD ? particle->width / 2 : 0, 1);
        double right = vec3_dot(frame->lighting->to_light, frame->view.right);
        double up = vec3_dot(frame->lighting->to_light, frame->view.up);
        const float *heading = placement->heading;

        color = geometry_shade(geometry, particle, color, shade,
                               (Vec3){right * heading[0] + up * heading[1], up * heading[0] - right * heading[1], 0});
    }
    geometry_set_color(geometry, color, particle->color[3], placement->gain);
}

/* The sources that the built-in shaders read only for some emitters, or never. */
static void set_rare_values(Geometry *geometry, const Placement *placement)
{
    const Particle *particle = placement->particle;
    const Crowd *crowd = &geometry->frame->snapshot->crowds[geometry->layer->index];
    AttributeValues *values = &geometry->inputs.values;

    memcpy(values->velocity, particle->velocity, sizeof values->velocity);
    memcpy(values->across, placement->across, sizeof values->across);
    memcpy(values->upward, placement->upward, sizeof values->upward);
    values->age[0] = particle->age;
    values->life[0] = particle->life;
    values->life_fraction[0] = particle->age / particle->life;
    values->size[0] = particle->width;
    values->height[0] = particle->height;
    values->rotation[0] = particle->rotation * (float)(TAU / DEGREES_PER_TURN);
    values->id[0] = (float)particle->id;
    for (unsigned i = 0; i < 4; i++)
        values->random[i] = (float)(random_bits(particle->key, DRAW_SHADER + i) >> 40) * 0x1p-24F;

    if (crowd->launches.count > 0) {
        const Launch *launch = &crowd->launches.items[particle - crowd->particles.items];

        memcpy(values->spawn_position, launch->position, sizeof values->spawn_position);
        memcpy(values->spawn_velocity, launch->velocity, sizeof values->spawn_velocity);
        values->drag[0] = launch->drag;
    }
}

static void add_corner(Geometry *geometry, const Placement *placement, float x, float y)
{
    AttributeValues *values = &geometry->inputs.values;

    values->corner[0] = x;
    values->corner[1] = y;
    if (geometry->layer->plain) {
        values->uv[0] = values->cell[0] + (0.5F + x) * values->cell[2];
        values->uv[1] = values->cell[1] + (0.5F - y) * values->cell[3];
        for (int axis = 0; axis < 3; axis++)
            values->corner_position[axis] = values->position[axis] +
                                            placement->across[axis] * (x * placement->extent[0] - placement->lag) +
                                            placement->upward[axis] * y * placement->extent[1];
    }
    geometry_add_vertex(geometry);
}

static void add_billboard(Geometry *geometry, const Placement *placement, unsigned variant)
{
    const Layer *layer = geometry->layer;
    AttributeValues *values = &geometry->inputs.values;

    memcpy(values->position, placement->particle->position, sizeof values->position);
    memcpy(values->pixel_extent, placement->extent, sizeof values->pixel_extent);
    memcpy(values->heading, placement->heading, sizeof values->heading);
    values->point_size[0] = placement->point_size;
    values->lag[0] = placement->lag;
    set_light(geometry, placement);
    if ((variant & VARIANT_SPECK) != 0) {
        for (int channel = 0; channel < 4; channel++)
            values->paint[channel] *= layer->atlas->mean[channel];
    } else if ((variant & VARIANT_RADIAL) != 0) {
        values->cell[0] = 1 / (PROFILE_REACH * placement->extent[0]);
        values->cell[1] = profile_row(&layer->atlas->profile, placement->levels[0]);
    } else {
        geometry_set_cells(geometry, placement->particle, placement->levels[0], placement->levels[1]);
    }
    if (layer->plain || layer->emitter->stateless || layer->emitter->facing.type != FACING_CAMERA ||
        layer->shaders != NULL)
        set_rare_values(geometry, placement);

    if (geometry->points) {
        add_corner(geometry, placement, 0, 0);
        return;
    }
    for (int corner = 0; corner < 4; corner++)
        add_corner(geometry, placement, (corner & 1) != 0 ? 0.5F : -0.5F, (corner & 2) != 0 ? 0.5F : -0.5F);
    geometry_join_quad(geometry);
}

bool billboards_draw(Geometry *geometry, Layer *layer, const Frame *frame, Run run, Error *error)
{
    const Particle *particles = frame->snapshot->crowds[layer->index].particles.items;
    Placement *placements = memory_resize(NULL, run.count < GROUP_SIZE ? run.count : GROUP_SIZE, sizeof *placements);
    Tiling tiling = {0};
    bool ok = true;

    for (size_t next = 0; ok && next < run.count;) {
        size_t count = 0;

        while (count < GROUP_SIZE && next < run.count)
            count += placement_find(layer, frame, &particles[run_index(run, next++)], &placements[count]);
        if (count == 0)
            break;

        unsigned variant = variant_choose(layer, placements, count);
        ok = geometry_begin(geometry, layer, frame, variant, error);
        bool tiled = layer->shortcuts && layer->smooth && geometry->points &&
                     tiling_sort(&tiling, frame->size, placements, count);
        for (size_t i = 0; ok && i < count; i++)
            add_billboard(geometry, &placements[tiled ? tiling.order.items[i] : i], variant);
        geometry_flush(geometry);
    }
    free(placements);
    tiling_free(&tiling);
    return ok;
}
