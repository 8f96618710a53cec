#include "sim/space.h"

Pose plan_pose(const EmitterPlan *plan, Ticks time)
{
    return transform_pose(&plan->emitter->transform, &plan->emitter->position, timeline_clock(&plan->timeline, time));
}

static ParticleState carry(const Pose *pose, ParticleState own)
{
    return (ParticleState){own.time, pose_point(pose, own.position),
                           vec3_add(pose_vector(pose, own.velocity), pose_point_velocity(pose, own.position))};
}

ParticleState space_world_state(const EmitterPlan *plan, Ticks time, ParticleState state)
{
    if (!plan_is_local(plan))
        return state;

    Pose pose = plan_pose(plan, time);
    return carry(&pose, state);
}

Vec3 space_world_position(const EmitterPlan *plan, Ticks time, Vec3 position)
{
    return space_world_state(plan, time, (ParticleState){.position = position}).position;
}

double space_size_factor(const EmitterPlan *plan, Ticks birth, Ticks time)
{
    const Curve *scale = &plan->emitter->transform.scale;

    return curve_is_constant(scale)
               ? scale->keys[0].value[0]
               : curve_number(scale, timeline_clock(&plan->timeline, plan_is_local(plan) ? time : birth));
}

void space_carry_particle(const Pose *pose, Particle *particle)
{
    ParticleState world = carry(pose, (ParticleState){0, vec3_load(particle->position), vec3_load(particle->velocity)});

    vec3_store(particle->position, world.position);
    vec3_store(particle->velocity, world.velocity);
}

/* The closed form of a stateless particle is linear, so it gives the carried place from the carried launch. */
void space_carry_launch(const Pose *pose, Launch *launch)
{
    Angle heading = maths_degrees(launch->heading);
    double level = sqrt(maths_max(1 - (double)launch->rise * launch->rise, 0));
    Vec3 direction = pose_direction(pose, (Vec3){level * heading.cosine, level * heading.sine, launch->rise});

    vec3_store(launch->position, pose_point(pose, vec3_load(launch->position)));
    vec3_store(launch->velocity, pose_vector(pose, vec3_load(launch->velocity)));
    launch->heading = (float)maths_heading_degrees(direction.x, direction.y);
    launch->rise = (float)direction.z;
}
