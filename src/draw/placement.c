#include "draw/placement.h"

#include "sim/appearance.h"
#include "sim/draws.h"

Vec3 sprite_mirroring(const Emitter *emitter, const Particle *particle)
{
    static const double chances[][2] = {
        [MIRROR_X] = {1, 0},          [MIRROR_Y] = {0, 1},          [MIRROR_BOTH] = {1, 1},
        [MIRROR_RANDOM_X] = {0.5, 0}, [MIRROR_RANDOM_Y] = {0, 0.5}, [MIRROR_RANDOM] = {0.5, 0.5},
    };

    if (emitter->sprite.mirror == MIRROR_BY_SIZE)
        return appearance_signs(emitter, particle);

    const double *chance = chances[emitter->sprite.mirror];
    return (Vec3){random_unit(particle->key, DRAW_MIRROR) < chance[0] ? -1 : 1,
                  random_unit(particle->key, DRAW_MIRROR + 1) < chance[1] ? -1 : 1, 1};
}

/* Uniform over the sphere. */
static Vec3 draw_axis(uint64_t key)
{
    double height = random_signed(key, DRAW_TUMBLE + 1);
    double radius = sqrt(1 - height * height);
    Angle around = maths_angle(random_unit(key, DRAW_TUMBLE + 2));

    return (Vec3){radius * around.cosine, radius * around.sine, height};
}

/* Rodrigues' formula. */
static Vec3 turned(Vec3 vector, Vec3 axis, Angle angle)
{
    return vec3_along(vec3_along(vec3_scale(vector, angle.cosine), vec3_cross(axis, vector), angle.sine), axis,
                      vec3_dot(axis, vector) * (1 - angle.cosine));
}

Basis basis_turned(Basis axes, Vec3 axis, Angle angle)
{
    return (Basis){turned(axes.first, axis, angle), turned(axes.second, axis, angle), turned(axes.axis, axis, angle)};
}

Basis tumble_apply(const Emitter *emitter, const Particle *particle, Basis axes)
{
    if (!emitter_tumbles(emitter))
        return axes;

    bool has_axis = vec3_length(emitter->tumble_axis) > 0;
    Vec3 axis = basis_apply(&axes, has_axis ? vec3_unit(emitter->tumble_axis) : draw_axis(particle->key));
    double turns = draw_varied(&emitter->tumble, particle->key, DRAW_TUMBLE) * particle->age / DEGREES_PER_TURN;
    Angle angle = maths_angle(has_axis ? turns : turns + random_unit(particle->key, DRAW_TUMBLE + 3));

    return basis_turned(axes, axis, angle);
}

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
        return (Basis){view->right, view->up, vec3_scale(view->forward, -1)};

    Vec3 up = vec3_unit(facing->axis);
    Vec3 sight = view->perspective ? vec3_subtract(position, view->eye) : view->forward;
    Vec3 right = vec3_unit_or(vec3_cross(sight, up), view->right);
    return (Basis){right, up, vec3_cross(right, up)};
}

Basis placement_basis(const DrawStyle *style, const Frame *frame, const Placement *placement)
{
    const float *heading = placement->heading;
    Basis basis = facing_basis(&style->emitter->facing, &frame->view, vec3_load(placement->particle->position));
    Basis turned = {basis_apply(&basis, (Vec3){heading[0], heading[1], 0}),
                    basis_apply(&basis, (Vec3){-heading[1], heading[0], 0}), basis.axis};

    return style->faces_camera ? turned : tumble_apply(style->emitter, placement->particle, turned);
}

/* The sprite's right or its up in the world. `shortened` is set to how much of it shows. */
static Vec3 side_of(const DrawStyle *style, const Frame *frame, const Placement *placement, Vec3 local, int side,
                    double *shortened)
{
    Basis basis = placement_basis(style, frame, placement);
    Vec3 step = side == 0 ? basis.first : basis.second;

    *shortened = style->faces_camera ? 1 : foreshortening(&frame->view, local, step);
    return step;
}

/* Moves the sprite, so that its pivot is at the particle. It has its full extent, before any foreshortening. */
static void shift_to_pivot(const DrawStyle *style, const Frame *frame, Vec3 local, Placement *placement)
{
    const Sprite *sprite = &style->emitter->sprite;
    Vec3 pivot = vec3_multiply(sprite->pivot, sprite_mirroring(style->emitter, placement->particle));
    Basis basis = placement_basis(style, frame, placement);
    Vec3 pixels = basis_apply(&basis, (Vec3){-pivot.x * placement->extent[0], -pivot.y * placement->extent[1], 0});

    vec3_store(placement->shift, vec3_scale(pixels, 1 / frame_pixels_per_unit(frame, local.z)));
    placement->center[0] += (float)vec3_dot(pixels, frame->view.right);
    placement->center[1] += (float)vec3_dot(pixels, frame->view.up);
}

static void foreshorten(const DrawStyle *style, const Frame *frame, Vec3 local, Placement *placement)
{
    for (int side = 0; side < 2; side++) {
        double shortened = 1;

        side_of(style, frame, placement, local, side, &shortened);
        placement->extent[side] *= (float)shortened;
    }
}

void placement_axes(const DrawStyle *style, const Frame *frame, const Placement *placement, float across[3],
                    float upward[3])
{
    Vec3 local = view_local(&frame->view, vec3_load(placement->particle->position));

    local.z = maths_max(local.z, frame->view.near);
    for (int side = 0; side < 2; side++) {
        double shortened = 1;
        Vec3 step = side_of(style, frame, placement, local, side, &shortened);

        vec3_store(side == 0 ? across : upward,
                   vec3_scale(step, 1 / (shortened * frame_pixels_per_unit(frame, local.z))));
    }
}

double streak_seconds(const Emitter *emitter, const Particle *particle)
{
    return maths_min(draw_varied(&emitter->stretch, particle->key, DRAW_STRETCH), particle->age);
}

static void stretch(const DrawStyle *style, const Frame *frame, Vec3 local, Placement *placement)
{
    const Particle *particle = placement->particle;
    const View *view = &frame->view;
    double seconds = streak_seconds(style->emitter, particle);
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

static bool is_in_view(const DrawStyle *style, const Frame *frame, const Placement *placement)
{
    const float *center = placement->center;
    double reach = 0.5 * (placement->extent[0] + placement->extent[1]) + placement->lag + 2;

    /* A sprite that does not face the camera can reach anywhere in perspective. */
    return !style->faces_camera ||
           (fabsf(center[0]) - reach < 0.5 * frame->size.width && fabsf(center[1]) - reach < 0.5 * frame->size.height);
}

static void keep_light_of_small(const DrawStyle *style, Placement *placement)
{
    float *extent = placement->extent;

    if (extent[0] < SMALLEST_TURNED && extent[1] < SMALLEST_TURNED && style->faces_camera) {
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
static bool shows_angle(const DrawStyle *style, const Particle *particle, double pixels_per_size)
{
    if (!style->smooth || !style->faces_camera || sprite_has_pivot(&style->emitter->sprite))
        return true;
    return maths_max(particle->width, particle->height) * pixels_per_size >= SMALLEST_TURNED &&
           !(style->stays_upright && particle->width == particle->height);
}

static float point_size(const DrawStyle *style, const Placement *placement)
{
    float width = placement->extent[0] + (float)style->smooth;
    float height = placement->extent[1] + (float)style->smooth;
    float cosine = fabsf(placement->heading[0]);
    float sine = fabsf(placement->heading[1]);
    float side = (float)maths_max(width * cosine + height * sine, width * sine + height * cosine);

    return style->user_shader ? width : side + style->point_margin;
}

bool placement_find(const DrawStyle *style, const Frame *frame, const Particle *particle, Placement *placement)
{
    const Emitter *emitter = style->emitter;
    const View *view = &frame->view;
    Vec3 local = view_local(view, vec3_load(particle->position));

    if (local.z <= view->near) {
        if (style->culls && style->faces_camera)
            return false;
        local.z = view->near;
    }
    if (style_skips(style, particle))
        return false;

    double pixels = frame_pixels_per_size(frame, emitter, local.z);
    Vec3 center = frame_project(frame, local);
    float turns =
        shows_angle(style, particle, pixels) ? (float)maths_fraction(particle->rotation / DEGREES_PER_TURN) : 0;
    *placement = (Placement){
        .particle = particle,
        .center = {(float)center.x, (float)center.y},
        .extent = {(float)(particle->width * pixels), (float)(particle->height * pixels)},
        .heading = {turns == 0 ? 1 : maths_fast_sine(turns + 0.25F), turns == 0 ? 0 : maths_fast_sine(turns)},
        .gain = 1,
    };
    if (style->primitive->stretches)
        stretch(style, frame, local, placement);
    if (sprite_has_pivot(&emitter->sprite))
        shift_to_pivot(style, frame, local, placement);
    if (!style->faces_camera)
        foreshorten(style, frame, local, placement);

    /* The scene's own vertex shader may give a size to a particle that has none. */
    bool has_area = (placement->extent[0] > 0 && placement->extent[1] > 0) || emitter->shader.vertex.text != NULL;
    if (!has_area || (style->culls && !is_in_view(style, frame, placement)))
        return false;

    if (style->smooth)
        keep_light_of_small(style, placement);
    placement->levels[0] = levels_pick(&style->atlas->across, placement->extent[0]);
    placement->levels[1] = levels_pick(&style->atlas->down, placement->extent[1]);
    placement->point_size = point_size(style, placement);
    return true;
}
