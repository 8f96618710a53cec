#include "sim/particles.h"

#include "base/hash.h"

#include <string.h>

void snapshot_free(Snapshot *snapshot)
{
    for (size_t i = 0; i < snapshot->group_count; i++) {
        free(snapshot->groups[i].particles.items);
        free(snapshot->groups[i].launches.items);
        free(snapshot->groups[i].trails.items);
    }
    free(snapshot->groups);
    volume_free(&snapshot->gas);
    *snapshot = (Snapshot){0};
}

uint64_t group_hash(const ParticleGroup *group)
{
    enum { BATCH = 256 };
    struct {
        uint64_t id, key; /* the key decides every draw still to come, so a new seed shows even where nothing moves */
        float age, life, position[3], velocity[3];
    } batch[BATCH];
    uint64_t hash = group->particles.count;

    for (size_t first = 0; first < group->particles.count; first += BATCH) {
        size_t count = 0;

        for (; count < BATCH && first + count < group->particles.count; count++) {
            const Particle *particle = &group->particles.items[first + count];

            batch[count].id = particle->id;
            batch[count].key = particle->key;
            batch[count].age = particle->age;
            batch[count].life = particle->life;
            for (int axis = 0; axis < 3; axis++) { /* adding 0 turns -0 into 0 */
                batch[count].position[axis] = particle->position[axis] + 0.0F;
                batch[count].velocity[axis] = particle->velocity[axis] + 0.0F;
            }
        }
        hash = hash_bytes(hash, batch, count * sizeof batch[0]);
    }
    return hash;
}

Vec3 aim_direction(const Emitter *emitter, const ParticleGroup *group, size_t index)
{
    const Vec3 right = {1, 0, 0};

    if (emitter->align == ALIGN_VELOCITY)
        return vec3_unit_or(vec3_load(group->particles.items[index].velocity), right);
    if (emitter->align != ALIGN_LAUNCH)
        return right;

    const Launch *launch = &group->launches.items[index];
    Vec3 unturned = {sqrt(maths_max(1 - (double)launch->rise * launch->rise, 0)), 0, launch->rise};
    return vec3_turn_round_z(unturned, maths_degrees(launch->heading));
}

Vec3 emitter_gravity(const Emitter *emitter)
{
    Vec3 sum = {0};

    for (size_t i = 0; i < emitter->forces.count; i++)
        sum = vec3_add(sum, emitter->forces.items[i].acceleration);
    return sum;
}

Vec3 emitter_world_gravity(const Emitter *emitter, double clock)
{
    if (emitter->space == SPACE_WORLD)
        return emitter_gravity(emitter);

    Pose pose = transform_pose(&emitter->transform, &emitter->position, clock);
    return pose_vector(&pose, emitter_gravity(emitter));
}
