#include "scene/model/emitter.h"

/* Rodrigues' formula. `axis` has length 1. */
static Vec3 turn_round(Vec3 v, Vec3 axis, Angle angle)
{
    Vec3 along = vec3_scale(axis, vec3_dot(v, axis));

    return vec3_along(vec3_along(along, vec3_subtract(v, along), angle.cosine), vec3_cross(axis, v), angle.sine);
}

Pose transform_pose(const Transform *transform, const Curve *position, double clock)
{
    Vec3 axis = vec3_unit(transform->axis);
    double degrees = curve_number(&transform->rotation, clock);
    Angle angle = maths_degrees(degrees);

    return (Pose){
        .origin = curve_vector(position, clock),
        .axes = {turn_round(vec3_unit_axis(0), axis, angle), turn_round(vec3_unit_axis(1), axis, angle),
                 turn_round(vec3_unit_axis(2), axis, angle)},
        .scale = curve_number(&transform->scale, clock),
        .degrees = degrees,
        .velocity = curve_slope(position, clock),
        .spin = vec3_scale(axis, curve_slope(&transform->rotation, clock).x * TAU / DEGREES_PER_TURN),
        .growth = curve_slope(&transform->scale, clock).x,
    };
}

Vec3 pose_point_velocity(const Pose *pose, Vec3 own)
{
    Vec3 turned = pose_direction(pose, own);

    return vec3_along(vec3_along(pose->velocity, vec3_cross(pose->spin, turned), pose->scale), turned, pose->growth);
}

Vec3 pose_own_vector(const Pose *pose, Vec3 world)
{
    const double least_scale = 1e-6;
    const Basis *axes = &pose->axes;
    Vec3 turned = {vec3_dot(world, axes->first), vec3_dot(world, axes->second), vec3_dot(world, axes->axis)};

    return vec3_scale(turned, pose->scale > least_scale ? 1 / pose->scale : 0);
}

static double value_between(const CycleValue *value, double from, double to, double share)
{
    return from + (value->relative ? to : to - from) * share;
}

/* The value is linear in each of its three parts, so it is greatest where each is at one of its ends. */
double cycle_value_peak(const CycleValue *value)
{
    double peak = 0;

    for (int ends = 0; ends < 8; ends++)
        peak = maths_max(peak, value_between(value, varied_at(&value->from, (ends & 1) != 0),
                                             varied_at(&value->to, (ends & 2) != 0),
                                             (ends & 4) != 0 ? curve_peak(&value->curve) : curve_least(&value->curve)));
    return peak;
}

double cycle_value_mean(const CycleValue *value)
{
    enum { SAMPLES = 32 };
    double sum = 0;

    for (int i = 0; i < SAMPLES; i++)
        sum += maths_max(value_between(value, varied_at(&value->from, 0.5), varied_at(&value->to, 0.5),
                                       curve_number(&value->curve, (i + 0.5) / SAMPLES)),
                         0);
    return sum / SAMPLES;
}

const Force *emitter_gas_force(const Emitter *emitter)
{
    FOR_EACH (const Force, force, &emitter->forces)
        if (force->type == FORCE_GAS)
            return force;
    return NULL;
}

/* One in local space moves with its emitter, and the gas's walls stand still. */
bool collider_blocks_gas(const Emitter *emitter, const Collider *collider)
{
    bool meets_gas = emitter->feeds.enabled || emitter_gas_force(emitter) != NULL;

    return collider->draw != DRAW_NONE || (meets_gas && emitter->space == SPACE_WORLD);
}

double emitter_sprite_turn(const Emitter *emitter)
{
    const double parallel = 0.9999; /* the cosine of a little under a degree */
    const Facing *facing = &emitter->facing;
    Vec3 normal = facing->type == FACING_PLANE ? vec3_unit(facing->axis) : vec3_unit_axis(2);
    double along = vec3_dot(normal, vec3_unit(emitter->transform.axis));

    return facing->type == FACING_AXIS || fabs(along) < parallel ? 0 : copysign(1, along);
}

bool emitter_can_be_lumpy(const Emitter *emitter)
{
    return emitter != NULL && emitter->shader.vertex.text == NULL &&
           (emitter->primitive == PRIMITIVE_QUAD || emitter->primitive == PRIMITIVE_POINT ||
            emitter->primitive == PRIMITIVE_STREAK);
}
