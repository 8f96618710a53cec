#include "draw/tumble.h"

#include "sim/draws.h"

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
