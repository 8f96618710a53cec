/* Births that are counted in steps. Each expected value is worked out by hand. */
#include "support.h"

#include "scene/model/timeline.h"
#include "scene/model/workload.h"

#define STEP (1.0 / 60)

static size_t alive_at(const char *keys, double seconds)
{
    return group_at(scene_of("emitters: [{%s}]", keys), seconds)->particles.count;
}

TEST(the_births_of_one_step_have_one_age)
{
    const ParticleGroup *group = group_at(scene_of("emitters: [{rate: 150, counting: steps}]"), 2 * STEP);

    EXPECT(group->particles.count == 5);
    for (size_t i = 0; i < 5; i++)
        EXPECT_NEAR(group->particles.items[i].age, i < 2 ? 2 * STEP : STEP, 1e-6);
}

TEST(min_alive_replaces_the_dead_while_the_emitter_runs)
{
    const char *keys = "min_alive: 6, life: {min: 0.2, max: 0.5}, duration: 2";

    for (int step = 0; step < 120; step += 7)
        EXPECT(alive_at(keys, step * STEP + 1e-7) == 6);
    EXPECT(alive_at(keys, 2.5) == 0);
}

TEST(a_cycle_waits_emits_and_comes_round)
{
    const char *keys = "rate: 60, life: 99, cycle: {delay: 0.3, duration: 0.2}";

    EXPECT(alive_at(keys, 0.3) == 0 && alive_at(keys, 0.5) == 12 && alive_at(keys, 0.8) == 12);
    EXPECT(alive_at(keys, 10) == 240);
    EXPECT(alive_at("rate: 60, life: 99, cycle: {delay: 0.3, duration: 0.2, repeat: false}", 10) == 12);
}

TEST(a_cycle_that_is_no_whole_number_of_steps_keeps_its_period)
{
    EXPECT(alive_at("rate: 60, life: 99, cycle: {delay: 0.105, duration: 0}", 21.05) == 200);
}

TEST(a_cycles_values_follow_their_curves)
{
    const Scene *scene =
        scene_of("emitters: [{rate: 60, life: 9, shape: {type: line, from: [1, 1], to: [1, 1]}, cycle: "
                 "{duration: 1, life: {from: 5, curve: [0, 1]}, width: {from: 2, to: 6, relative: "
                 "true, curve: [0, 1]}, height: -3}}]");
    const Particle *halfway = &group_at(scene, 1)->particles.items[30];

    EXPECT_NEAR(halfway->life, 7, 1e-5);
    EXPECT_VECTOR(halfway->position, 5, -3, 0, 1e-5);
}

TEST(a_head_start_gives_way_to_a_trail_with_a_warning)
{
    const Scene *scene =
        scene_of("emitters: [{min_alive: 1, life: 9, primitive: trail, cycle: {duration: 1, head_start: 2}}]");

    EXPECT_CONTAINS(scene->warnings.items[0], "'head_start' is left out");
    EXPECT_NEAR(particle_at(scene, 0.5).age, 0.5, 0.02);
}

TEST(a_head_start_goes_by_velocity_gravity_and_path)
{
    Particle particle = particle_at(
        scene_of(
            "emitters: [{min_alive: 1, life: 9, start: 0.007, velocity: [3, 0], cycle: {duration: 1, head_start: 2}, "
            "path: {type: orbit, radius: 1, angle: 0, angular_speed: 30}, forces: [{type: gravity, acceleration: "
            "[0, -2]}]}]"),
        1.007);

    EXPECT_NEAR(particle.age, 3, 1e-5);
    EXPECT_VECTOR(particle.position, 9, 1 - 9, 0, 1e-3);
}

TEST(bursts_come_on_top_of_a_cycle_with_the_emitters_own_life)
{
    const ParticleGroup *group = group_at(
        scene_of("emitters: [{min_alive: 1, life: 2, bursts: [{time: 0.5, count: 3}], cycle: {duration: 1, life: 5}}]"),
        1);

    EXPECT(group->particles.count == 4 && group->particles.items[0].life == 5 && group->particles.items[3].life == 2);
}

TEST(delay_travel_and_life_over_time_apply_to_counted_births)
{
    EXPECT(alive_at("rate: 60, counting: steps, delay: 0.5", 1) == 30);
    EXPECT(alive_at("rate_over_distance: 10, position: [[0, [0, 0]], [1, [3, 0]]], life: 9, counting: steps", 2) == 30);
    EXPECT(alive_at("rate: 60, life_over_time: 0.5, cycle: {duration: 9}", 2) == 29);
}

TEST(late_euler_reads_a_curve_at_the_end_of_each_step)
{
    const Scene *scene = scene_of("integrator: late_euler\nstep_rate: 2\nemitters: [{bursts: [{count: 1}], life: 2, "
                                  "velocity: [8, 0], over_life: {speed: [0, 1]}}]");

    EXPECT_VECTOR(particle_at(scene, 1).position, 0.5 * 2 + 0.5 * 4, 0, 0, 1e-5);
}

TEST(a_cycles_longest_life_counts_towards_settling)
{
    EXPECT_NEAR(scene_settling_time(scene_of("emitters: [{min_alive: 1, cycle: {duration: 1, life: {from: 7, curve: "
                                             "[0, 1]}}}]"),
                                    2),
                2 + 7, 1e-9);
}

TEST(the_estimate_knows_of_cycles_minimums_and_caps)
{
    const struct {
        const char *keys;
        double alive;
    } cases[] = {{"cycle: {delay: 0.1, duration: 0.1, rate: 2000}", 1000},
                 {"min_alive: 5000", 5000},
                 {"rate: 1e9, max_alive: 300, counting: steps", 300}};

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT_NEAR(
            scene_workload(scene_of("frames: 90\nemitters: [{%s}]", cases[i].keys), ESTIMATE_LIKELY).particles.amount,
            cases[i].alive, 0.1 * cases[i].alive);
}
