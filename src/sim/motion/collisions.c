#include "sim/motion/collisions.h"

enum { BISECTIONS = 32, SETTLING_ROUNDS = 4 };

Flight flight_between(Moment start, Moment end)
{
    double span = end.time - start.time;
    Vec3 beyond_straight = vec3_along(vec3_subtract(end.position, start.position), start.velocity, -span);

    return (Flight){start.position, start.velocity, vec3_scale(beyond_straight, 2 / (span * span)),
                    vec3_scale(vec3_subtract(end.velocity, start.velocity), 1 / span), span};
}

Moment flight_at(const Flight *flight, double time)
{
    return (Moment){time,
                    vec3_along(vec3_along(flight->position, flight->velocity, time), flight->bend, time * time / 2),
                    vec3_along(flight->velocity, flight->acceleration, time)};
}

/* Positions are stored as floats, so one this near a surface is on it. */
static double skin_at(Vec3 point)
{
    return 1e-9 + 4e-7 * (fabs(point.x) + fabs(point.y) + fabs(point.z));
}

typedef struct {
    const Surface *surface; /* NULL for none */
    Moment moment;
} Contact;

/* Narrows down the first moment in the solid, given a time by which the flight is in it. */
static Moment bisect(const Flight *flight, const Surface *surface, double inside)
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

static bool find_contact(const Flight *flight, const Surface *surface, double step, Moment *moment)
{
    Vec3 normal;
    double skin = skin_at(flight->position);
    double distance = surface_distance(surface, flight->position, &normal);
    double leaving = vec3_dot(flight->velocity, normal);
    double pressing = -vec3_dot(flight->acceleration, normal);

    /* On the surface and not getting away from it, or within the solid. */
    *moment = flight_at(flight, 0);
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
    *moment = bisect(&searched, surface, share * flight->span);
    moment->velocity = flight_at(flight, moment->time).velocity;
    return true;
}

static Contact first_contact(const Flight *flight, Surfaces surfaces, double step, const Surface *const *sliding,
                             int sliding_count)
{
    Contact first = {0};

    FOR_EACH (const Surface, surface, &surfaces) {
        bool skipped = false;
        Moment moment;

        for (int i = 0; i < sliding_count; i++)
            skipped = skipped || sliding[i] == surface;
        if (!skipped && find_contact(flight, surface, step, &moment) &&
            (first.surface == NULL || moment.time < first.moment.time))
            first = (Contact){surface, moment};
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
static void settle(Moment *end, const Surface *const *sliding, int sliding_count)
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
    double distance = surface_distance(contact.surface, contact.moment.position, &normal);
    double approach = maths_max(-vec3_dot(contact.moment.velocity, normal), 0);
    double settling_speed = -vec3_dot(flight->acceleration, normal) * step;
    bool is_impact = approach > maths_max(settling_speed, 1e-9);
    double rebound = maths_max(vec3_dot(contact.moment.velocity, normal), collider->restitution * approach);
    bool slides = collider->response == RESPONSE_BOUNCE && rebound < settling_speed;
    bool off_surface = fabs(distance) > skin_at(contact.moment.position) / 2 || contact.moment.time > 0;

    flight->position =
        vec3_along(contact.moment.position, normal, off_surface && !contact.surface->is_region ? -distance : 0);
    flight->velocity =
        vec3_along(vec3_scale(vec3_reject(contact.moment.velocity, normal), is_impact ? 1 - collider->friction : 1),
                   normal, slides ? 0 : rebound);
    flight->span -= contact.moment.time;
    if (slides && flight->span > 0)
        flight->acceleration = sliding_acceleration(flight, normal, collider->friction);
    flight->bend = flight->acceleration;

    trajectory->ending = collider->response;
    trajectory->end = (Moment){trajectory->end.time + contact.moment.time, flight->position, flight->velocity};
    if (!contact.surface->is_region && (is_impact || collider->response != RESPONSE_BOUNCE))
        trajectory->impacts[trajectory->impact_count++] = trajectory->end;
    if (collider->response == RESPONSE_DIE)
        trajectory->end.velocity = contact.moment.velocity;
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

Moment trajectory_at(const Flight *flight, const Trajectory *trajectory, double time)
{
    Moment before = flight_at(flight, 0);
    int next = 0;

    while (next < trajectory->impact_count && trajectory->impacts[next].time <= time)
        before = trajectory->impacts[next++];

    Moment after = next < trajectory->impact_count ? trajectory->impacts[next] : trajectory->end;
    double share = maths_clamp((time - before.time) / (after.time - before.time), 0, 1);
    return (Moment){time, vec3_mix(before.position, after.position, share), before.velocity};
}
