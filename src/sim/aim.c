#include "sim/aim.h"

#include "scene/model/view.h"

Vec3 aim_direction(const Emitter *emitter, const Crowd *crowd, size_t index)
{
    const Vec3 right = {1, 0, 0};

    if (emitter->align == ALIGN_VELOCITY)
        return vec3_unit_or(vec3_load(crowd->particles.items[index].velocity), right);
    if (emitter->align != ALIGN_LAUNCH)
        return right;

    const Launch *launch = &crowd->launches.items[index];
    Vec3 unturned = {sqrt(maths_max(1 - (double)launch->rise * launch->rise, 0)), 0, launch->rise};
    return vec3_turn_round_z(unturned, maths_degrees(launch->heading));
}

static double heading_in_picture(const View *view, Vec3 position, Vec3 direction)
{
    Vec3 local = view_local(view, position);
    double receding = view->perspective ? vec3_dot(direction, view->forward) / maths_max(local.z, view->near) : 0;

    return maths_heading_degrees(vec3_dot(direction, view->right) - local.x * receding,
                                 vec3_dot(direction, view->up) - local.y * receding);
}

/* Other primitives are placed in the world, and so turn by themselves. A sprite with no `align` stays upright, unless
 * it is part of a flat picture that turns as a whole. */
static bool needs_aiming(const Emitter *emitter, Ground ground)
{
    return emitter_is_billboard(emitter) && (emitter->align != ALIGN_NONE || ground == GROUND_XY);
}

void aim_sprites(const Scene *scene, Snapshot *snapshot)
{
    if (!scene->camera.swing.enabled && !camera_is_tilted(&scene->camera))
        return;

    View view = view_at(scene, snapshot->clock);
    Ground ground = scene_ground(scene);

    for (size_t i = 0; i < snapshot->crowd_count; i++) {
        const Emitter *emitter = &scene->emitters.items[i];
        Crowd *crowd = &snapshot->crowds[i];

        for (size_t k = 0; needs_aiming(emitter, ground) && k < crowd->particles.count; k++) {
            Particle *particle = &crowd->particles.items[k];
            Vec3 direction = aim_direction(emitter, crowd, k);

            particle->rotation += (float)(heading_in_picture(&view, vec3_load(particle->position), direction) -
                                          maths_heading_degrees(direction.x, direction.y));
        }
    }
}
