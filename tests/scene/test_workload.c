#include "scene/model/timeline.h"
#include "scene/model/workload.h"
#include "sim/simulation.h"
#include "support.h"

#define CHILD "{name: b, life: 0.4}"

static const char *const SCENES[] = {
    "emitters: [{rate: 4000, life: {min: 0.2, max: 1}}]",
    "emitters: [{rate: 4000, rate_over_time: [[0, 0], [1, 1], [1.5, 0]], start: 0.2}]",
    "emitters: [{rate_over_distance: 900, position: [[0, [0, 0]], [1, [3, 4]]], life: 9}]",
    "emitters: [{bursts: [{count: 700, interval: 0.3, times: 4}], life: 0.7}]",
    "emitters: [{pool: 800, life: {min: 0.3, max: 0.6}}]",
    "emitters: [{rate: 1e9, max_alive: 300, life: 0.5}]",
    "warmup: 300\nemitters: [{rate: 500, life: 0.3}, {bursts: [{time: 300.5, count: 3000}], life: 0.1}]",
    "loop: true\nemitters: [{rate: 100, life: 7, duration: 1}]",
    "emitters: [{rate: 300, life: 0.5, sub_emitters: [{emitter: b, when: death, count: 20, probability: 0.5}]}, " CHILD
    "]",
    "emitters: [{bursts: [{count: 40}], life: 9, sub_emitters: [{emitter: b, when: path, rate: 200}]}, " CHILD "]",
    "emitters: [{rate: 500, life: 9, sub_emitters: [{emitter: b, when: death, count: 1e7}]}, " CHILD "]",
    "emitters: [{rate: 50, life: 0.3, sub_emitters: [{emitter: a, when: death, count: 10}]}, {name: a, life: 0.3, "
    "sub_emitters: [{emitter: b, when: birth, count: 10}]}, " CHILD "]",
};

TEST_EACH(the_estimate_is_near_what_a_run_counts_and_the_least_is_not_above_it, SCENES)
{
    const Scene *scene = scene_of("%s", SCENES[_i]);
    Simulation *simulation = simulation_create(scene, (SimulationOptions){0});
    Timeline timeline = timeline_of(scene);
    Snapshot snapshot = {0};
    Error error;
    double most = 0;

    for (int frame = 0; frame < scene->frames; frame++) {
        double alive = 0;

        EXPECT(simulation_sample(simulation, timeline_frame_time(&timeline, frame), &snapshot, &error));
        for (size_t i = 0; i < snapshot.group_count; i++)
            alive += (double)snapshot.groups[i].particles.count;
        most = fmax(most, alive);
    }
    snapshot_free(&snapshot);
    simulation_destroy(simulation);

    EXPECT_NEAR(scene_workload(scene, ESTIMATE_LIKELY).particles.amount / most, 1, 0.15);
    EXPECT(scene_workload(scene, ESTIMATE_LEAST).particles.amount <= LEAST_ESTIMATE_ERROR * most);
}

TEST(steps_include_the_warm_up_that_a_loop_adds)
{
    Workload workload =
        scene_workload(scene_of("{loop: true, frames: 30, emitters: [{rate: 1, life: 99}]}"), ESTIMATE_LIKELY);

    EXPECT_NEAR(workload.warm_up_steps, 60 * 100, 0);
    EXPECT_NEAR(workload.steps, 60 * 100 + 58, 0);
}

TEST(parents_that_die_before_their_first_event_are_not_refused_for_it)
{
    const Scene *scene = scene_of("emitters: [{rate: 1e5, life_over_time: 0.015, sub_emitters: [{emitter: b, when: "
                                  "path, rate: 60, count: 900}]}, {name: b}]");

    EXPECT_NEAR(scene_workload(scene, ESTIMATE_LEAST).particles.amount, 1600, 100);
}

TEST(particles_that_may_die_early_are_not_refused)
{
    const Scene *scene = scene_of("emitters: [{rate: 3e7, death: {leaves_view: true}}]");

    EXPECT_NEAR(scene_workload(scene, ESTIMATE_LIKELY).particles.amount, 3e7, 1);
}
