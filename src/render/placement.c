#include "render/placement.h"

#include "sim/draws.h"

/* Under this many pixels a sprite shows no angle, and an upright one keeps its light exactly wherever it falls. */
#define SMALLEST_TURNED 2.01F

/* The length on screen of a unit step from `local`, over that of a step across the view. */
static double foreshortening(const View *view, Vec3 local, Vec3 step)
{
    const double least = 0.02; /* seen edge on, a sprite's half-pixel fringe would reach without end */
    double away = view->perspective ? vec3_dot(step, view->forward) / local.z : 0;

    return maths_max(
        vec3_length((Vec3){vec3_dot(step, view->right) - local.x * away, vec3_dot(step, view->up) - local.y * away, 0}),
        least);
}

/* The sprite's right and up in the world, before its rotation. */
static Basis facing_basis(const Facing *facing, const View *view, Vec3 position)
{
    if (facing->type == FACING_PLANE)
        return basis_around(facing->axis);
    if (facing->type == FACING_CAMERA)
        return (Basis){.first = view->right, .second = view->up};

    Vec3 up = vec3_unit(facing->axis);
    Vec3 sight = view->perspective ? vec3_subtract(position, view->eye) : view->forward;
    return (Basis){.first = vec3_unit_or(vec3_cross(sight, up), view->right), .second = up};
}

static void orient(const Layer *layer, const Frame *frame, Vec3 local, Placement *placement)
{
    const Facing *facing = &layer->emitter->facing;
    Basis basis = facing_basis(facing, &frame->view, vec3_load(placement->particle->position));
    const float *heading = placement->heading;
    const Vec3 sides[2] = {basis_apply(&basis, (Vec3){heading[0], heading[1], 0}),
                           basis_apply(&basis, (Vec3){-heading[1], heading[0], 0})};

    for (int i = 0; i < 2; i++) {
        double shortened = facing->type == FACING_CAMERA ? 1 : foreshortening(&frame->view, local, sides[i]);

        placement->extent[i] *= (float)shortened;
        vec3_store(i == 0 ? placement->across : placement->upward,
                   vec3_scale(sides[i], 1 / (shortened * frame_pixels_per_unit(frame, local.z))));
    }
}

static void stretch(const Layer *layer, const Frame *frame, Vec3 local, Placement *placement)
{
    const Particle *particle = placement->particle;
    const View *view = &frame->view;
    double seconds = maths_min(draw_varied(&layer->emitter->stretch, particle->key, DRAW_STRETCH), particle->age);
    Vec3 velocity = vec3_load(particle->velocity);
    Vec3 pace = {vec3_dot(velocity, view->right), vec3_dot(velocity, view->up), vec3_dot(velocity, view->forward)};
    double receding = view->perspective ? pace.z / local.z : 0;
    Vec3 heading = {pace.x - local.x * receding, pace.y - local.y * receding, 0};
    double tail_depth = maths_max(local.z - pace.z * seconds, view->near);
    float length = (float)(vec3_length(heading) * seconds * frame_pixels_per_unit(frame, tail_depth));

    heading = vec3_unit_or(heading, (Vec3){1, 0, 0});
    placement->heading[0] = (float)heading.x;
    placement->heading[1] = (float)heading.y;
    placement->extent[0] += length;
    placement->lag = length / 2;
}

static bool is_in_view(const Layer *layer, const Frame *frame, const Placement *placement)
{
    const float *center = placement->center;
    double reach = 0.5 * (placement->extent[0] + placement->extent[1]) + placement->lag + 2;

    /* A sprite that does not face the camera can reach anywhere in perspective. */
    return layer->emitter->facing.type != FACING_CAMERA ||
           (fabsf(center[0]) - reach < 0.5 * frame->size.width && fabsf(center[1]) - reach < 0.5 * frame->size.height);
}

static void keep_light_of_small(const Layer *layer, Placement *placement)
{
    float *extent = placement->extent;

    if (extent[0] < SMALLEST_TURNED && extent[1] < SMALLEST_TURNED && layer->emitter->facing.type == FACING_CAMERA) {
        placement->heading[0] = 1;
        placement->heading[1] = placement->lag = 0;
    }
    for (int i = 0; i < 2; i++) {
        if (extent[i] < 1) {
            placement->gain *= extent[i];
            extent[i] = 1;
        }
    }
}

/* Turning a round sprite would only make its smaller copies shimmer, and cover more pixels. */
static bool shows_angle(const Layer *layer, const Particle *particle, double pixels_per_size)
{
    if (!layer->smooth || layer->emitter->facing.type != FACING_CAMERA)
        return true;
    return maths_max(particle->width, particle->height) * pixels_per_size >= SMALLEST_TURNED &&
           !(layer->round && particle->width == particle->height);
}

static float point_size(const Layer *layer, const Placement *placement)
{
    float width = placement->extent[0] + (float)layer->smooth;
    float height = placement->extent[1] + (float)layer->smooth;
    float cosine = fabsf(placement->heading[0]);
    float sine = fabsf(placement->heading[1]);
    float side = (float)maths_max(width * cosine + height * sine, width * sine + height * cosine);

    return layer->plain ? width : side + layer->point_margin;
}

bool placement_find(const Layer *layer, const Frame *frame, const Particle *particle, Placement *placement)
{
    const Emitter *emitter = layer->emitter;
    const View *view = &frame->view;
    Vec3 local = view_local(view, vec3_load(particle->position));
    bool may_skip = emitter->shader.vertex.path == NULL; /* the user's may move it anywhere */

    if (local.z <= view->near) {
        if (may_skip && emitter->facing.type == FACING_CAMERA)
            return false;
        local.z = view->near;
    }
    if (layer->skippable && particle->color[3] == 0 && emitter->blend.premultiply_color)
        return false;

    double pixels = frame_pixels_per_size(frame, emitter, local.z);
    Vec3 center = frame_project(frame, local);
    float turns =
        shows_angle(layer, particle, pixels) ? (float)maths_fraction(particle->rotation / DEGREES_PER_TURN) : 0;
    *placement = (Placement){
        .particle = particle,
        .center = {(float)center.x, (float)center.y},
        .extent = {(float)(particle->width * pixels), (float)(particle->height * pixels)},
        .heading = {turns == 0 ? 1 : maths_fast_sine(turns + 0.25F), turns == 0 ? 0 : maths_fast_sine(turns)},
        .gain = 1,
    };
    if (emitter->primitive == PRIMITIVE_STREAK)
        stretch(layer, frame, local, placement);
    if (layer->plain || emitter->facing.type != FACING_CAMERA)
        orient(layer, frame, local, placement);
    if (may_skip && (placement->extent[0] <= 0 || placement->extent[1] <= 0 || !is_in_view(layer, frame, placement)))
        return false;

    if (layer->smooth)
        keep_light_of_small(layer, placement);
    placement->levels[0] = levels_pick(&layer->atlas->across, placement->extent[0]);
    placement->levels[1] = levels_pick(&layer->atlas->down, placement->extent[1]);
    placement->point_size = point_size(layer, placement);
    return true;
}
