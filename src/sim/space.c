#include "sim/space.h"

Stance plan_stance(const Plan *plan, Ticks time)
{
    return transform_stance(&plan->emitter->transform, &plan->emitter->position, timeline_clock(&plan->timeline, time));
}

static Moment carry(const Stance *stance, Moment own)
{
    return (Moment){own.time, stance_point(stance, own.position),
                    vec3_add(stance_vector(stance, own.velocity), stance_point_velocity(stance, own.position))};
}

Moment space_world_moment(const Plan *plan, Ticks time, Moment moment)
{
    if (!plan_is_local(plan))
        return moment;

    Stance stance = plan_stance(plan, time);
    return carry(&stance, moment);
}

Vec3 space_world_position(const Plan *plan, Ticks time, Vec3 position)
{
    return space_world_moment(plan, time, (Moment){.position = position}).position;
}

double space_size_factor(const Plan *plan, Ticks birth, Ticks time)
{
    const Curve *scale = &plan->emitter->transform.scale;

    return curve_is_constant(scale)
               ? scale->keys[0].value[0]
               : curve_number(scale, timeline_clock(&plan->timeline, plan_is_local(plan) ? time : birth));
}

void space_carry_particle(const Stance *stance, Particle *particle)
{
    Moment world = carry(stance, (Moment){0, vec3_load(particle->position), vec3_load(particle->velocity)});

    vec3_store(particle->position, world.position);
    vec3_store(particle->velocity, world.velocity);
}

/* The closed form of a stateless particle is linear, so it gives the carried place from the carried launch. */
void space_carry_launch(const Stance *stance, Launch *launch)
{
    Angle heading = maths_degrees(launch->heading);
    double level = sqrt(maths_max(1 - (double)launch->rise * launch->rise, 0));
    Vec3 direction = stance_direction(stance, (Vec3){level * heading.cosine, level * heading.sine, launch->rise});

    vec3_store(launch->position, stance_point(stance, vec3_load(launch->position)));
    vec3_store(launch->velocity, stance_vector(stance, vec3_load(launch->velocity)));
    launch->heading = (float)maths_heading_degrees(direction.x, direction.y);
    launch->rise = (float)direction.z;
}
