#include "sim/motion/collisions.h"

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

    if (IS_PRESENT(region)) {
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

/* A particle's flight, and its contacts on the way. */

enum { BISECTIONS = 32, SETTLING_ROUNDS = 4 };

Flight flight_between(ParticleState start, ParticleState end)
{
    double span = end.time - start.time;
    Vec3 beyond_straight = vec3_along(vec3_subtract(end.position, start.position), start.velocity, -span);

    return (Flight){start.position, start.velocity, vec3_scale(beyond_straight, 2 / (span * span)),
                    vec3_scale(vec3_subtract(end.velocity, start.velocity), 1 / span), span};
}

ParticleState flight_at(const Flight *flight, double time)
{
    return (ParticleState){
        time, vec3_along(vec3_along(flight->position, flight->velocity, time), flight->bend, time * time / 2),
        vec3_along(flight->velocity, flight->acceleration, time)};
}

/* Positions are stored as floats, so one this near a surface is on it. */
static double skin_at(Vec3 point)
{
    return 1e-9 + 4e-7 * (fabs(point.x) + fabs(point.y) + fabs(point.z));
}

typedef struct {
    const Surface *surface; /* NULL for none */
    ParticleState state;
} Contact;

/* Narrows down the first moment in the solid, given a time by which the flight is in it. */
static ParticleState bisect(const Flight *flight, const Surface *surface, double inside)
{
    double outside = 0;
    Vec3 normal;

    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (outside + inside) / 2;
        bool is_in = surface_distance(surface, flight_at(flight, middle).position, &normal) < 0;

        *(is_in ? &inside : &outside) = middle;
    }
    return flight_at(flight, outside);
}

static bool find_contact(const Flight *flight, const Surface *surface, double step, ParticleState *state)
{
    Vec3 normal;
    double skin = skin_at(flight->position);
    double distance = surface_distance(surface, flight->position, &normal);
    double leaving = vec3_dot(flight->velocity, normal);
    double pressing = -vec3_dot(flight->acceleration, normal);

    /* On the surface and not getting away from it, or within the solid. */
    *state = flight_at(flight, 0);
    if (distance < -4 * skin ||
        (distance <= skin && !surface->is_region && leaving < maths_max(pressing, 0) * step / 16 - 1e-12))
        return true;

    Vec3 end = flight_at(flight, flight->span).position;
    double share = surface_find_inside(surface, flight->position, end, skin);
    if (share < 0)
        return false;

    /* The straight line found the solid; follow it instead if the parabola is not in there at that time. */
    Flight searched = *flight;
    if (surface_distance(surface, flight_at(flight, share * flight->span).position, &normal) >= 0) {
        searched.velocity = vec3_scale(vec3_subtract(end, flight->position), 1 / flight->span);
        searched.bend = (Vec3){0};
    }
    *state = bisect(&searched, surface, share * flight->span);
    state->velocity = flight_at(flight, state->time).velocity;
    return true;
}

static Contact first_contact(const Flight *flight, Surfaces surfaces, double step, const Surface *const *sliding,
                             int sliding_count)
{
    Contact first = {0};

    FOR_EACH (const Surface, surface, &surfaces) {
        bool skipped = false;
        ParticleState state;

        for (int i = 0; i < sliding_count; i++)
            skipped = skipped || sliding[i] == surface;
        if (!skipped && find_contact(flight, surface, step, &state) &&
            (first.surface == NULL || state.time < first.state.time))
            first = (Contact){surface, state};
    }
    return first;
}

/* Coulomb friction for the rest of the step, as one even acceleration. It stops a particle and never turns it back. */
static Vec3 sliding_acceleration(const Flight *flight, Vec3 normal, double friction)
{
    double pressing = -vec3_dot(flight->acceleration, normal);
    Vec3 unhindered = vec3_along(flight->velocity, vec3_reject(flight->acceleration, normal), flight->span);
    double speed = maths_max(vec3_length(unhindered) - friction * pressing * flight->span, 0);

    return vec3_scale(vec3_subtract(vec3_scale(vec3_unit(unhindered), speed), flight->velocity), 1 / flight->span);
}

/* Sliding in a straight line can end a little inside a curved surface, or a second one. */
static void settle(ParticleState *end, const Surface *const *sliding, int sliding_count)
{
    for (int round = 0; round < SETTLING_ROUNDS; round++) {
        for (int i = 0; i < sliding_count; i++) {
            Vec3 normal;
            double distance = surface_distance(sliding[i], end->position, &normal);

            if (distance < -skin_at(end->position) / 2) {
                end->position = vec3_along(end->position, normal, -distance);
                end->velocity = vec3_along(end->velocity, normal, -maths_min(vec3_dot(end->velocity, normal), 0));
            }
        }
    }
}

/* Turns `flight` into what is left of it after the contact. True if the particle now slides on the surface. */
static bool respond(Flight *flight, Contact contact, double step, Trajectory *trajectory)
{
    const Collider *collider = contact.surface->collider;
    Vec3 normal;
    double distance = surface_distance(contact.surface, contact.state.position, &normal);
    double approach = maths_max(-vec3_dot(contact.state.velocity, normal), 0);
    double settling_speed = -vec3_dot(flight->acceleration, normal) * step;
    bool is_impact = approach > maths_max(settling_speed, 1e-9);
    double rebound = maths_max(vec3_dot(contact.state.velocity, normal), collider->restitution * approach);
    bool slides = collider->response == RESPONSE_BOUNCE && rebound < settling_speed;
    bool off_surface = fabs(distance) > skin_at(contact.state.position) / 2 || contact.state.time > 0;

    flight->position =
        vec3_along(contact.state.position, normal, off_surface && !contact.surface->is_region ? -distance : 0);
    flight->velocity =
        vec3_along(vec3_scale(vec3_reject(contact.state.velocity, normal), is_impact ? 1 - collider->friction : 1),
                   normal, slides ? 0 : rebound);
    flight->span -= contact.state.time;
    if (slides && flight->span > 0)
        flight->acceleration = sliding_acceleration(flight, normal, collider->friction);
    flight->bend = flight->acceleration;

    trajectory->ending = collider->response;
    trajectory->end = (ParticleState){trajectory->end.time + contact.state.time, flight->position, flight->velocity};
    if (!contact.surface->is_region && (is_impact || collider->response != RESPONSE_BOUNCE))
        trajectory->impacts[trajectory->impact_count++] = trajectory->end;
    if (collider->response == RESPONSE_DIE)
        trajectory->end.velocity = contact.state.velocity;
    return slides;
}

bool flight_collide(const Flight *flight, Surfaces surfaces, double step, Trajectory *trajectory)
{
    const Surface *sliding[MOST_CONTACTS];
    int sliding_count = 0;
    Flight rest = *flight;

    trajectory->end.time = 0;
    trajectory->impact_count = 0;
    for (int contacts = 0; contacts < MOST_CONTACTS && rest.span > 0; contacts++) {
        Contact contact = first_contact(&rest, surfaces, step, sliding, sliding_count);

        if (contact.surface == NULL && contacts == 0)
            return false;
        if (contact.surface == NULL) {
            trajectory->end = flight_at(&rest, rest.span);
            break;
        }
        if (respond(&rest, contact, step, trajectory))
            sliding[sliding_count++] = contact.surface;
        if (trajectory->ending != RESPONSE_BOUNCE)
            return true;
    }
    trajectory->end.time = flight->span;
    settle(&trajectory->end, sliding, sliding_count);
    return true;
}

ParticleState trajectory_at(const Flight *flight, const Trajectory *trajectory, double time)
{
    ParticleState before = flight_at(flight, 0);
    int next = 0;

    while (next < trajectory->impact_count && trajectory->impacts[next].time <= time)
        before = trajectory->impacts[next++];

    ParticleState after = next < trajectory->impact_count ? trajectory->impacts[next] : trajectory->end;
    double share = maths_clamp((time - before.time) / (after.time - before.time), 0, 1);
    return (ParticleState){time, vec3_mix(before.position, after.position, share), before.velocity};
}
