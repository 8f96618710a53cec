#include "sim/motion/paths.h"

#include "sim/draws.h"
#include "sim/space.h"

static Vec3 turn_round_y(Vec3 v, Angle angle)
{
    return (Vec3){v.x * angle.cosine + v.z * angle.sine, v.y, v.z * angle.cosine - v.x * angle.sine};
}

ParticlePath particle_path_of(const EmitterPlan *plan, const Store *store, size_t row)
{
    const Path *path = &plan->emitter->path;
    uint64_t key = store->key[row];
    ParticlePath drawn = {
        .path = path,
        .key = key,
        .basis = basis_around(vec3_unit_or(path->axis, vec3_unit_axis(path->type == PATH_ORBIT ? 2 : 1))),
        .radius = draw_varied(&path->radius, key, DRAW_PATH),
        .turns = draw_varied(&path->angle, key, DRAW_PATH + 2) / DEGREES_PER_TURN,
        .turns_per_second = draw_varied(&path->angular_speed, key, DRAW_PATH + 3) / DEGREES_PER_TURN,
        .climb = draw_varied(&path->climb, key, DRAW_PATH + 4),
        .life = store->life[row],
    };

    drawn.end_radius =
        varied_is_given(&path->end_radius) ? draw_varied(&path->end_radius, key, DRAW_PATH + 1) : drawn.radius;
    if (path->precession != 0) {
        double pace = timeline_fit_frequency(&plan->timeline, path->precession / DEGREES_PER_TURN);
        Angle angle = maths_angle(pace * timeline_clock(&plan->timeline, store->birth[row]));
        Basis *basis = &drawn.basis;

        *basis = (Basis){turn_round_y(basis->first, angle), turn_round_y(basis->second, angle),
                         turn_round_y(basis->axis, angle)};
    }
    if (plan->is_transformed && !plan_is_local(plan)) {
        Pose pose = plan_pose(plan, store->birth[row]);
        Basis *basis = &drawn.basis;

        *basis = (Basis){pose_vector(&pose, basis->first), pose_vector(&pose, basis->second),
                         pose_vector(&pose, basis->axis)};
    }
    return drawn;
}

static double life_fraction(const ParticlePath *drawn, double age)
{
    return drawn->life > 0 ? age / drawn->life : 0;
}

Vec3 particle_path_offset(const ParticlePath *drawn, double age)
{
    double fraction = life_fraction(drawn, age);
    bool is_eased = drawn->path->ease != EASE_LINEAR;
    double progress = is_eased ? easing_value(drawn->path->ease, fraction) : fraction;
    double seconds = is_eased ? progress * drawn->life : age;
    double radius = maths_mix(drawn->radius, drawn->end_radius, progress) *
                    curve_over_life(&drawn->path->radius_over_life, fraction, drawn->key);
    Angle angle = maths_angle(drawn->turns + drawn->turns_per_second * seconds);

    return basis_apply(&drawn->basis, (Vec3){radius * angle.cosine, radius * angle.sine, drawn->climb * seconds});
}

Vec3 particle_path_velocity(const ParticlePath *drawn, double age)
{
    const Path *path = drawn->path;
    const double instant = 1e-7; /* seconds */

    if (path->ease != EASE_LINEAR || path->radius_over_life.is_eased || path->radius_over_life.cycling != NULL) {
        double from = maths_max(age - EASING_INSTANT / 2, 0);
        double to = maths_min(age + EASING_INSTANT / 2, drawn->life - instant);

        return vec3_scale(vec3_subtract(particle_path_offset(drawn, to), particle_path_offset(drawn, from)),
                          to > from ? 1 / (to - from) : 0);
    }

    return vec3_scale(vec3_subtract(particle_path_offset(drawn, age + instant), particle_path_offset(drawn, age)),
                      1 / instant);
}
