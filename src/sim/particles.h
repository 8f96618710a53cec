/* What the simulation hands on: every living particle at one moment, in the world's axes. */
#pragma once

#include "scene/model/scene.h"
#include "sim/gas/volume.h"

typedef struct {
    uint64_t id;  /* counts the emitter's births from 0; in a pool, the particle's place */
    uint64_t key; /* for further random draws */
    float age, life;
    float position[3];
    float velocity[3];   /* all of it: the particle's own, the flows that carry it, and its path */
    float width, height; /* in the emitter's size_unit */
    float rotation;      /* degrees */
    float color[4];      /* straight alpha */
    float intensity;
} Particle;

/* From the particle to the farthest corner of its sprite, in the emitter's size_unit. */
static inline double particle_reach(const Particle *particle, const Sprite *sprite)
{
    return vec3_length((Vec3){particle->width * (1 + 2 * fabs(sprite->pivot.x)),
                              particle->height * (1 + 2 * fabs(sprite->pivot.y)), 0}) /
           2;
}

/* How a particle began. For one in local space, a snapshot has this where the emitter has since carried it. */
typedef struct {
    float position[3];
    float velocity[3];
    float heading; /* degrees: the angle in the xy plane of its direction, even if it had no speed */
    float rise;    /* the z of that direction, as a unit vector */
    float drag;    /* per second: a stateless particle's drag coefficient over its mass */
} Launch;

typedef struct {
    float position[3];
    float along; /* by time: 0 at the particle, 1 at the trail's far end, which any spare points repeat */
} TrailPoint;

/* One emitter's particles, oldest first. */
typedef struct {
    ARRAY(Particle) particles;
    ARRAY(Launch) launches;   /* one for each particle if a shader needs them; otherwise none */
    ARRAY(TrailPoint) trails; /* `trail_length` for each particle */
    size_t trail_length;
} ParticleGroup;

/* Zero is the empty snapshot. Sampling into one again reuses its memory. */
typedef struct {
    double time;           /* seconds */
    double clock;          /* the same, but in a loop since the start of the period */
    ParticleGroup *groups; /* one for each of the scene's emitters */
    size_t group_count;
    Volume gas;
} Snapshot;

void snapshot_free(Snapshot *snapshot);

/* A hash of the ids, keys, ages, lives, positions and velocities. Stored manifests depend on it. */
uint64_t group_hash(const ParticleGroup *group);

/* The unit vector in the world that the particle is aligned with; +x if it has no `align`. */
Vec3 aim_direction(const Emitter *emitter, const ParticleGroup *group, size_t index);

/* The sum of an emitter's gravity forces: all that accelerates a stateless particle, apart from drag. */
Vec3 emitter_gravity(const Emitter *emitter);

/* The same as the world sees it, to go with a snapshot's launches. In local space it turns with the emitter. */
Vec3 emitter_world_gravity(const Emitter *emitter, double clock);
