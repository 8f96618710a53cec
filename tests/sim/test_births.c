#include "support.h"

static double birth_time(const Particle *particle, double now)
{
    return now - particle->age;
}

TEST(particle_k_is_born_at_k_over_rate_wherever_the_steps_fall)
{
    const ParticleGroup *group = group_at(scene_of("{step_rate: 7, emitters: [{rate: 90, life: 9, speed: 2}]}"), 1);

    EXPECT(group->particles.count == 91);
    EACH_PARTICLE (particle, group) {
        EXPECT_NEAR(birth_time(particle, 1), (double)particle->id / 90, 1e-7);
        EXPECT_NEAR(particle->position[1], 2 * particle->age, 1e-6);
    }
}

TEST(a_particle_lives_from_age_zero_until_just_before_its_life)
{
    const Scene *scene = scene_of("emitters: [{bursts: [{time: 0.1, count: 3}], life: 0.7}]");

    EXPECT(group_at(scene, 0.1 - 1e-8)->particles.count == 0 && group_at(scene, 0.1)->particles.count == 3);
    EXPECT(group_at(scene, 0.8 - 1e-8)->particles.count == 3 && group_at(scene, 0.1 + 0.7)->particles.count == 0);
}

static const struct {
    const char *keys;
    double time;
    size_t alive;
} COUNTS[] = {
    {"rate: 10, start: 1, duration: 2", 0.99, 0},
    {"rate: 10, start: 1, duration: 2", 5, 20},
    {"bursts: [{time: 0.5, count: 4, interval: 1, times: 3}]", 9, 12},
    {"bursts: [{count: 4, interval: 1}]", 5, 24},
    {"bursts: [{count: 4, interval: 1}], duration: 2.5", 9, 12},
    {"rate: 100, max_alive: 7", 3, 7},
    {"pool: 30, delay: {min: 0, max: 1}", 1, 30},
    {"rate: 100, rate_over_time: [[0, 0], [2, 1]]", 1.99, 100}, /* the area under the ramp is 99.0025 */
    {"rate_over_distance: 10, position: [[0, [0, 0]], [2, [3, 4]]]", 1.99, 50},
    {"rate_over_distance: 10, position: [[0, [0, 0]], [2, [3, 4.01]]]", 9, 51},
};

TEST_EACH(the_schedule_gives_the_count_worked_out_by_hand, COUNTS)
{
    ck_assert_uint_eq(
        group_at(scene_of("emitters: [{life: 50, %s}]", COUNTS[_i].keys), COUNTS[_i].time)->particles.count,
        COUNTS[_i].alive);
}

TEST(a_ramped_rate_gives_births_at_the_square_roots)
{
    const ParticleGroup *group =
        group_at(scene_of("emitters: [{life: 9, rate: 100, rate_over_time: [[0, 0], [2, 1]]}]"), 2);

    EACH_PARTICLE (particle, group)
        EXPECT_NEAR(birth_time(particle, 2), sqrt((double)particle->id / 25), 1e-5);
}

TEST(births_over_distance_are_evenly_spaced_however_the_speed_changes)
{
    const ParticleGroup *group =
        group_at(scene_of("emitters: [{life: 9, rate_over_distance: 5, position: {keys: [[0, [0, 0]], "
                          "[1, [4.1, 0]]], smooth: true}}]"),
                 2);

    EXPECT(group->particles.count == 21);
    EACH_PARTICLE (particle, group)
        EXPECT_NEAR(particle->position[0], (double)particle->id / 5, 1e-4);
}

TEST(a_varied_rate_flickers_within_its_bounds)
{
    const ParticleGroup *group =
        group_at(scene_of("emitters: [{life: 99, rate: {mean: 2000, variance: 1000}, rate_interval: 0.5}]"), 50);
    int counts[101] = {0};
    int least = 9999;
    int most = 0;

    EACH_PARTICLE (particle, group)
        counts[(int)(birth_time(particle, 50) * 2)]++;
    for (int i = 0; i < 100; i++) {
        least = counts[i] < least ? counts[i] : least;
        most = counts[i] > most ? counts[i] : most;
    }
    EXPECT(least >= 499 && least < 600 && most > 1400 && most <= 1501);
}

TEST(a_cap_admits_a_birth_as_soon_as_there_is_a_death)
{
    const ParticleGroup *group =
        group_at(scene_of("{step_rate: 1, emitters: [{rate: 100, life: 0.25, max_alive: 2}]}"), 1.1);

    EXPECT(group->particles.count == 2);
    EXPECT_NEAR(birth_time(&group->particles.items[0], 1.1), 1.00, 1e-6);
    EXPECT_NEAR(birth_time(&group->particles.items[1], 1.1), 1.01, 1e-6);
}

static const char *const HUGE_DEMANDS[] = {
    "rate: 1e9",
    "rate: {min: 1e8, max: 1e9}, rate_over_time: [[0, 1], [9, 1e9]]",
    "bursts: [{count: 2e7, interval: 0.001}]",
};

/* Billions of births are asked for, so this ends only if those that are skipped cost nothing. */
TEST_EACH(a_full_emitter_refills_each_place_as_it_falls_free, HUGE_DEMANDS)
{
    const Scene *scene = scene_of("emitters: [{%s, life: 0.5, max_alive: 100}]", HUGE_DEMANDS[_i]);
    const ParticleGroup *group = group_at(scene, 10.25);

    EXPECT(group->particles.count == 100 && group->particles.items[0].id == 2000);
    EACH_PARTICLE (particle, group)
        EXPECT_NEAR(birth_time(particle, 10.25), 10, 1e-5);
}

static const char *const DEMANDS[] = {
    "rate: 900",
    "rate: {min: 0, max: 2000}, rate_interval: 0.1, delay: 0.05, start: 0.02",
    "rate: 300, bursts: [{count: 40, interval: 0.1}]",
    "rate: 900, delay: {min: 0, max: 0.2}",
};

/* The births of an emitter with no cap, and the rule applied to them one by one. Its lives are 1000 times as long. */
TEST_EACH(a_cap_admits_the_births_that_find_a_place, DEMANDS)
{
    const char *scene = "{step_rate: 7, emitters: [{%s, life: {min: %s}}]}";
    const ParticleGroup *asked = group_at(scene_of(scene, DEMANDS[_i], "100, max: 300"), 1);
    const ParticleGroup *capped =
        group_at(scene_of(scene, text_of("%s, max_alive: 12", DEMANDS[_i]), "0.1, max: 0.3"), 1);
    double deaths[12] = {0};
    uint64_t admitted = 0;
    size_t alive = 0;

    EACH_PARTICLE (particle, asked) {
        size_t place = 0;

        while (place < COUNT_OF(deaths) && deaths[place] > birth_time(particle, 1))
            place++;
        if (place == COUNT_OF(deaths))
            continue;
        deaths[place] = birth_time(particle, 1) + particle->life / 1000;
        if (deaths[place] > 1) {
            EXPECT(alive < capped->particles.count);
            EXPECT(capped->particles.items[alive].key == particle->key);
            EXPECT(capped->particles.items[alive++].id == admitted);
        }
        admitted++;
    }
    EXPECT(alive == capped->particles.count && alive > 6 && admitted < asked->particles.count / 4);
}

TEST(delays_are_uniform_and_leave_the_oldest_first)
{
    static double delays[2000];
    const ParticleGroup *group =
        group_at(scene_of("emitters: [{bursts: [{count: 2000}], life: 9, delay: {min: 0, max: 1}}]"), 1);

    EACH_PARTICLE (particle, group) {
        EXPECT(particle->id == 0 || particle[-1].age >= particle->age);
        delays[particle->id] = birth_time(particle, 1);
    }
    expect_uniform(delays, COUNT_OF(delays), "the delay");
}

TEST_TIMES(a_pool_starts_again_with_the_same_values_unless_it_redraws, 2)
{
    const Scene *scene = scene_of("emitters: [{pool: {count: 1, redraw: %s}, life: 0.3, direction: all, speed: 1}]",
                                  _i == 1 ? "true" : "false");
    Particle first = particle_at(scene, 0.1);
    Particle later = particle_at(scene, 1.0);

    EXPECT(later.id == 0);
    EXPECT_NEAR(later.age, 0.1, 1e-6);
    EXPECT((vec3_distance(vec3_load(first.position), vec3_load(later.position)) < 1e-6) == (_i == 0));
}

TEST(particles_are_born_where_a_moving_emitter_is_and_may_keep_its_velocity)
{
    const ParticleGroup *group = group_at(
        scene_of("emitters: [{rate: 7, life: 9, position: [[0, [0, 0]], [2, [6, 0]]], inherit_velocity: 0.5}]"), 1);

    EACH_PARTICLE (particle, group)
        EXPECT_VECTOR(particle->position, 3 * birth_time(particle, 1) + 1.5 * particle->age, 0, 0, 1e-5);
}

TEST(curves_multiply_the_values_drawn_at_birth)
{
    Particle particle = particle_at(
        scene_of("emitters: [{bursts: [{count: 1}], life: 2, size: 4, height: 2, rotation: 10, spin: 20, opacity: 0.5,"
                 " color: [1, 0.5, 1], tween: {color: {to: [1, 0.5, 0]}}, intensity: 2, over_life: {size: [1, 0.2], "
                 "width: 3, "
                 "height: [0, 1], rotation: [0, 8],"
                 " opacity: [[0, 0], [0.5, 1], [1, 0]], color: [\"#ffff00\", [1, 0, 1]], intensity: [1, 5]}}]"),
        0.5);

    EXPECT_NEAR(particle.width, 4 * 0.8 * 3, 1e-6);
    EXPECT_NEAR(particle.height, 2 * 0.8 * 0.25, 1e-6);
    EXPECT_NEAR(particle.rotation, 10 + 10 + 2, 1e-6);
    EXPECT_NEAR(particle.intensity, 4, 1e-6);
    EXPECT_NEAR(particle.color[3], 0.25, 1e-6);
    EXPECT_VECTOR(particle.color, 1, 0.5 * 0.75, 0.75 * 0.25, 1e-6);
}

TEST(random_colours_follow_their_range_variance_or_palette)
{
    static double shares[3000];
    const Snapshot *snapshot =
        snapshot_at(scene_of("emitters:\n"
                             "- {bursts: &b [{count: 3000}], color: {min: [0, 1, 0], max: [1, 0, 0]}}\n"
                             "- {bursts: *b, color: {mean: [0.5, 0.5, 1], variance: [0.5, 0, 0.5]}}\n"
                             "- {bursts: *b, color: {palette: [red, blue, blue]}}"),
                    0);
    int clamped = 0;
    int red = 0;

    EACH_PARTICLE (particle, &snapshot->groups[0]) {
        EXPECT_NEAR(particle->color[0] + particle->color[1], 1, 1e-6);
        shares[particle->id] = particle->color[0];
    }
    expect_uniform(shares, 3000, "the place in a range");
    EACH_PARTICLE (particle, &snapshot->groups[1]) {
        EXPECT(particle->color[1] == 0.5F && particle->color[3] == 1);
        shares[particle->id] = particle->color[0];
        clamped += particle->color[2] == 1;
    }
    expect_uniform(shares, 3000, "a varied channel");
    EACH_PARTICLE (particle, &snapshot->groups[2])
        red += particle->color[0] == 1;
    EXPECT_NEAR(clamped, 1500, 110);
    EXPECT_NEAR(red, 1000, 100);
}

TEST(flicker_is_a_sine_wave_on_the_opacity)
{
    const Scene *scene = scene_of("emitters: [{" ONE ", flicker: {amount: 0.8, frequency: 2}}]");
    double now = particle_at(scene, 0).color[3] - 0.6;
    double quarter_later = particle_at(scene, 0.125).color[3] - 0.6;

    EXPECT_NEAR(hypot(now, quarter_later), 0.4, 1e-6);
}

TEST(tweens_go_to_their_second_values_along_their_curves)
{
    Particle particle = particle_at(scene_of("emitters: [{bursts: [{count: 1}], life: 2, size: 4, rotation: 10, "
                                             "direction: 90, speed: 2, align: launch, tween: {size: 8,"
                                             " height: {from: 1, to: 2, relative: true, curve: [1, 0]}, rotation: 50, "
                                             "opacity: 0, speed: 3, turn: {from: 90, to: 90}}}]"),
                                    0.5);

    EXPECT_NEAR(particle.width, 5, 1e-6);
    EXPECT_NEAR(particle.height, 1 + 2 * 0.75, 1e-6);
    EXPECT_NEAR(particle.rotation, 20 + 90 + 90, 1e-4);
    EXPECT_NEAR(particle.color[3], 0.75, 1e-6);
    EXPECT_VECTOR(particle.position, -2 * (0.5 + 0.5 * 0.5 / 2), 0, 0, 1e-5);
}

TEST(a_sprite_may_follow_its_velocity)
{
    EXPECT_NEAR(
        particle_at(
            scene_of("emitters: [{" ONE
                     ", velocity: [-1, 0], forces: [{type: gravity, acceleration: [0, -1]}], align: velocity}]"),
            1)
            .rotation,
        -135, 1e-3);
}

TEST(a_variance_is_held_within_its_min_and_max)
{
    int at_least = 0;

    EACH_PARTICLE (
        particle,
        group_at(
            scene_of("emitters: [{bursts: [{count: 4000}], offset: [{mean: 0, variance: 4, min: -2, max: 1}, 3]}]"),
            0)) {
        EXPECT(particle->position[0] >= -2 && particle->position[0] <= 1 && particle->position[1] == 3);
        at_least += particle->position[0] == -2;
    }
    EXPECT_NEAR(at_least, 1000, 110);
}

TEST(life_may_follow_the_time_of_birth)
{
    EACH_PARTICLE (particle,
                   group_at(scene_of("emitters: [{rate: 10, start: 1, life: 4, life_over_time: [[0, 1], [1, 2]]}]"), 2))
        EXPECT_NEAR(particle->life, 4 + 0.4 * (double)particle->id, 1e-6);
}
