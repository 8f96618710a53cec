/* Prints a hash of all that the simulation gives for each scene, on and between steps. It needs no GL, so it can be
 * built for any processor. usage: state_hash THREADS SCENE... */
#include "base/hash.h"
#include "scene/scene_file.h"
#include "sim/simulation.h"

#include <inttypes.h>
#include <stdio.h>

static bool hash_scene(const Scene *scene, int threads, uint64_t *hash, Error *error)
{
    Simulation *simulation = simulation_create(scene, (SimulationOptions){.threads = threads});
    Timeline timeline = timeline_of(scene);
    Snapshot snapshot = {0};
    bool ok = true;

    for (int visit = 0; ok && visit < 4; visit++) {
        Ticks time =
            timeline_frame_time(&timeline, (scene->frames - 1) * visit / 3) + ticks_from_seconds(0.003 * (visit % 2));

        ok = simulation_sample(simulation, time, &snapshot, error);
        *hash = hash_number(*hash, volume_hash(&snapshot.gas));
        for (const ParticleGroup *group = snapshot.groups; ok && group < snapshot.groups + snapshot.group_count;
             group++) {
            *hash = hash_bytes(*hash, group->particles.items, group->particles.count * sizeof(Particle));
            *hash = hash_bytes(*hash, group->launches.items, group->launches.count * sizeof(Launch));
            *hash = hash_bytes(*hash, group->trails.items, group->trails.count * sizeof(TrailPoint));
        }
    }
    snapshot_free(&snapshot);
    simulation_destroy(simulation);
    return ok;
}

int main(int argc, char **argv)
{
    for (int i = 2; i < argc; i++) {
        Error error;
        const Scene *scene = scene_load(argv[i], NULL, &error);
        uint64_t hash = 0;

        if (scene == NULL || !hash_scene(scene, (int)strtol(argv[1], NULL, 10), &hash, &error)) {
            fprintf(stderr, "%s\n", error.message);
            return EXIT_FAILURE;
        }
        printf("%016" PRIx64 " %s\n", hash, argv[i]);
        scene_destroy(scene);
    }
    return argc > 2 ? EXIT_SUCCESS : EXIT_FAILURE;
}
