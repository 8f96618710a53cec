/* Times one step under gravity and drag, on one thread, against a memcpy of the particles' state. */
#include "base/clock.h"
#include "scene/scene_file.h"
#include "sim/simulation.h"

#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

enum { REPEATS = 15 };

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double times[REPEATS])
{
    qsort(times, REPEATS, sizeof *times, compare_doubles);
    return times[REPEATS / 2];
}

static double time_copy(size_t bytes)
{
    void *(*volatile copy)(void *, const void *, size_t) = memcpy; /* or it is optimised away */
    char *from = memset(memory_allocate(bytes, 1), 1, bytes);
    char *to = memset(memory_allocate(bytes, 1), 2, bytes);
    double times[REPEATS];

    for (int i = 0; i < REPEATS; i++) {
        double start = clock_seconds();

        copy(to, from, bytes);
        times[i] = clock_seconds() - start;
    }
    free(from);
    free(to);
    return median(times);
}

int main(int argc, char **argv)
{
    double count = argc == 2 ? strtod(argv[1], NULL) : 1e6;
    char *yaml = string_printf("emitters: [{bursts: [{count: %.0f}], life: 9, direction: all, speed: 1, forces: "
                               "[gravity, {type: drag, coefficient: 0.5}]}]",
                               count);
    Error error;
    const Scene *scene = scene_parse(yaml, "bench.yaml", NULL, &error);
    Simulation *simulation = scene != NULL ? simulation_create(scene, (SimulationOptions){0}) : NULL;
    bool ok = simulation != NULL && simulation_advance(simulation, 0, &error);
    double times[REPEATS];
    struct rusage usage;

    for (int i = 0; ok && i < REPEATS; i++) {
        double start = clock_seconds();

        ok = simulation_advance(simulation, ticks_from_seconds((i + 1) / scene->step_rate), &error);
        times[i] = clock_seconds() - start;
    }
    if (!ok) {
        fprintf(stderr, "%s\n", error.message);
        return EXIT_FAILURE;
    }

    getrusage(RUSAGE_SELF, &usage);
    size_t bytes = simulation_state_bytes(simulation);
    double step = median(times);
    double copy = time_copy(bytes);
    printf("%9.0f particles: step %7.2f ms (%.1f ns each), memcpy %6.2f ms, ratio %.2f; state %.0f bytes each, peak "
           "memory %.0f MB\n",
           count, 1e3 * step, 1e9 * step / count, 1e3 * copy, step / copy, (double)bytes / count,
           (double)usage.ru_maxrss / 1024);
    simulation_destroy(simulation);
    scene_destroy(scene);
    free(yaml);
    return EXIT_SUCCESS;
}
