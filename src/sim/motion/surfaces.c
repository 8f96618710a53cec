#include "sim/motion/surfaces.h"

#include "scene/model/terrain.h"

#define ENDLESS 1e30

typedef ARRAY(Surface) SurfaceArray;

static void add_box(SurfaceArray *surfaces, Surface surface)
{
    const Collider *collider = surface.collider;
    double margin = collider->inside ? -collider->margin : collider->margin;
    Vec3 size = collider->size;

    surface.type = SURFACE_BLOCK;
    surface.half_size = (Vec3){size.x / 2 + margin, size.y / 2 + margin, size.z > 0 ? size.z / 2 + margin : ENDLESS};
    if (!collider->inside) {
        ARRAY_PUSH(surfaces, surface);
        return;
    }

    surface.type = SURFACE_PLANE;
    for (int wall = 0; wall < (size.z > 0 ? 6 : 4); wall++) {
        surface.normal = vec3_scale(vec3_unit_axis(wall / 2), wall % 2 == 0 ? 1 : -1);
        surface.center =
            vec3_along(collider->center, surface.normal, -maths_max(vec3_component(surface.half_size, wall / 2), 0));
        ARRAY_PUSH(surfaces, surface);
    }
}

static void add_collider(SurfaceArray *surfaces, const Collider *collider, bool is_region)
{
    Surface surface = {
        .type = SURFACE_GROUND, .center = collider->center, .collider = collider, .is_region = is_region};

    if (collider->type == COLLIDER_BOX) {
        add_box(surfaces, surface);
        return;
    }
    if (collider->type == COLLIDER_PLANE) {
        surface.type = SURFACE_PLANE;
        surface.normal = vec3_unit(collider->normal);
        surface.center = vec3_along(collider->center, surface.normal, collider->margin);
    } else if (collider->type == COLLIDER_SPHERE) {
        surface.type = collider->inside ? SURFACE_BOWL : SURFACE_BALL;
        surface.radius = maths_max(collider->radius + (collider->inside ? -collider->margin : collider->margin), 0);
    }
    ARRAY_PUSH(surfaces, surface);
}

Surfaces surfaces_create(Arena *arena, const Emitter *emitter)
{
    const Region *region = &emitter->death.outside;
    SurfaceArray surfaces = {0};

    for (size_t i = 0; i < emitter->colliders.count; i++)
        if (emitter->colliders.items[i].response != RESPONSE_NONE)
            add_collider(&surfaces, &emitter->colliders.items[i], false);

    if (region->source != NULL) {
        Collider *edge = arena_allocate(arena, 1, sizeof *edge);

        *edge = (Collider){.type = region->type == REGION_BOX ? COLLIDER_BOX : COLLIDER_SPHERE,
                           .center = region->center,
                           .size = region->size,
                           .radius = region->radius,
                           .inside = true,
                           .response = RESPONSE_DIE};
        add_collider(&surfaces, edge, true);
    }
    return (Surfaces){arena_adopt(arena, surfaces.items), surfaces.count};
}

Surfaces surfaces_of_collider(Arena *arena, const Collider *collider)
{
    SurfaceArray surfaces = {0};

    add_collider(&surfaces, collider, false);
    return (Surfaces){arena_adopt(arena, surfaces.items), surfaces.count};
}

/* To the nearest face's plane, which is all that contact needs. */
static double block_distance(const Surface *surface, Vec3 offset, Vec3 *normal)
{
    double distance = -HUGE_VAL;

    *normal = (Vec3){0, 1, 0};
    for (int axis = 0; axis < 3; axis++) {
        double along = vec3_component(offset, axis);
        double beyond = fabs(along) - vec3_component(surface->half_size, axis);

        if (beyond > distance) {
            distance = beyond;
            *normal = vec3_scale(vec3_unit_axis(axis), along < 0 ? -1 : 1);
        }
    }
    return distance;
}

double surface_distance(const Surface *surface, Vec3 point, Vec3 *normal)
{
    Vec3 offset = vec3_subtract(point, surface->center);

    if (surface->type == SURFACE_PLANE) {
        *normal = surface->normal;
        return vec3_dot(offset, surface->normal);
    }
    if (surface->type == SURFACE_BLOCK)
        return block_distance(surface, offset, normal);
    if (surface->type == SURFACE_GROUND) {
        double above = point.y - terrain_height(surface->collider, point.x, point.z, normal);
        return above * normal->y - surface->collider->margin;
    }

    double side = surface->type == SURFACE_BALL ? 1 : -1;
    *normal = vec3_scale(vec3_unit_or(offset, (Vec3){0, 1, 0}), side);
    return side * (vec3_length(offset) - surface->radius);
}

/* The shares between which a line is within a box round the origin. False if it never is. */
static bool clip_to_box(Vec3 from, Vec3 travel, Vec3 half_size, double *enter, double *leave)
{
    *enter = 0;
    *leave = 1;
    for (int axis = 0; axis < 3; axis++) {
        double start = vec3_component(from, axis);
        double length = vec3_component(travel, axis);
        double half = vec3_component(half_size, axis);

        if (length == 0 && fabs(start) > half)
            return false;
        if (length != 0) {
            *enter = maths_max(*enter, (-copysign(half, length) - start) / length);
            *leave = maths_min(*leave, (copysign(half, length) - start) / length);
        }
    }
    return *enter <= *leave;
}

static bool is_inside(const Surface *surface, Vec3 point, double depth)
{
    Vec3 normal;

    return surface_distance(surface, point, &normal) < -depth;
}

/* Tries the line at least twice in each cell that it crosses while it is lower than the highest ground. */
static double march_over_ground(const Surface *surface, Vec3 from, Vec3 to, double depth)
{
    const Collider *collider = surface->collider;
    Vec3 travel = vec3_subtract(to, from);
    double top = collider->center.y + collider->size.y + collider->margin;
    double enter = from.y > top ? (top - from.y) / travel.y : 0;
    double leave = to.y > top ? (top - from.y) / travel.y : 1;
    double cells = fabs(travel.x) / collider->size.x * collider->terrain.columns +
                   fabs(travel.z) / collider->size.z * collider->terrain.rows;
    int tries = (int)maths_clamp(ceil(2 * cells * (leave - enter)), 1, 4.0 * IMAGE_LARGEST_SIDE);

    for (int i = 1; i <= tries && maths_min(from.y, to.y) <= top; i++) {
        double share = maths_mix(enter, leave, (double)i / tries);
        if (is_inside(surface, vec3_along(from, travel, share), depth))
            return share;
    }
    return -1;
}

double surface_find_inside(const Surface *surface, Vec3 from, Vec3 to, double depth)
{
    Vec3 offset = vec3_subtract(from, surface->center);
    Vec3 travel = vec3_subtract(to, from);
    double deepest = 1; /* where open space is convex, the end tells */
    double enter = 0;
    double leave = 0;

    if (surface->type == SURFACE_GROUND)
        return march_over_ground(surface, from, to, depth);
    if (surface->type == SURFACE_BALL)
        deepest = maths_clamp(-vec3_dot(offset, travel) / vec3_dot(travel, travel), 0, 1);
    if (surface->type == SURFACE_BLOCK) {
        if (!clip_to_box(offset, travel, surface->half_size, &enter, &leave))
            return -1;
        deepest = leave < 1 ? (enter + leave) / 2 : 1;
        /* A line from face to face has gone through, even a box thinner than `depth`. */
        if (enter > 0 && leave < 1)
            return deepest;
    }
    return is_inside(surface, vec3_along(from, travel, deepest), depth) ? deepest : -1;
}
