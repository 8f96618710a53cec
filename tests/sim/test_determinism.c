#include "base/random.h"
#include "sim/simulation.h"
#include "support.h"

#define PICK(options) (options)[random_bits(seed, counter++) % COUNT_OF(options)]

/* The keys of an emitter named "a", picked by the seed, and of the two that it feeds. All of them can loop. */
static const char *random_emitters(uint64_t seed, int group, const char *more_keys)
{
    static const char *const births[] = {
        "rate: %d", "rate: {min: 0, max: %d}", "bursts: [{time: 0.11, count: %d, interval: 0.41}]",
        "pool: {count: %d, redraw: true}", "rate: %d, rate_over_time: [[0, 2], [0.7, 0]], start: 0.3"};
    static const char *const shapes[] = {"point", "disc", "{type: ring, order: sequence}", "cone",
                                         "{type: box, scatter: 0.1}"};
    static const char *const forces[] = {"gravity",
                                         "{type: drag, coefficient: {min: 0, max: 2}}",
                                         "{type: wind, gust: 2}",
                                         "curl",
                                         "vortex",
                                         "{type: attractor, falloff: 0.5}",
                                         "wander",
                                         "{type: kick, add: [{min: -1, max: 1}, 0]}"};
    static const char *const extras[] = {"colliders: [{type: plane, friction: 0.2}]",
                                         "colliders: [{type: height_field, center: [0, -1, 0]}]",
                                         "path: {type: spiral, axis: [1, 2], precession: 50}",
                                         "death: {outside: {size: 3}}", "delay: {min: 0, max: 0.4}"};
    static const char *const whens[] = {"birth", "death", "collision", "path, rate: 3"};
    uint64_t counter = 0;
    const char *birth = text_of(PICK(births), group);
    const char *shape = PICK(shapes);
    const char *first_force = PICK(forces);
    const char *second_force = PICK(forces);
    const char *extra = PICK(extras);

    return text_of("{name: a, %s, shape: %s, forces: [%s, %s], %s, position: [0, 0.6], direction: all, speed: {min: 0, "
                   "max: 3}, life: {min: 0.2, max: 1.4},"
                   " sub_emitters: [{emitter: b, when: %s}], %s}, {name: b, life: 0.4, speed: 1, spread: 90, "
                   "sub_emitters: [{emitter: c, when: death}]}, {name: c}",
                   birth, shape, first_force, second_force, extra, PICK(whens), more_keys);
}

static uint64_t state_after(const Scene *scene, int threads, int visits, Ticks time)
{
    Simulation *simulation = simulation_create(scene, (SimulationOptions){.threads = threads});
    Snapshot snapshot = {0};
    Error error;
    uint64_t hash = 0;

    for (int visit = 1; visit <= visits; visit++)
        REQUIRE(simulation_sample(simulation, floor(time * visit / visits), &snapshot, &error), "%s", error.message);
    EXPECT(snapshot.groups[0].particles.count > 0);
    for (size_t i = 0; i < snapshot.group_count; i++)
        hash = random_bits(hash, group_hash(&snapshot.groups[i]));
    snapshot_free(&snapshot);
    simulation_destroy(simulation);
    return hash;
}

TEST_TIMES(looking_at_other_moments_does_not_disturb_a_run, 40)
{
    const Scene *scene = scene_of("emitters: [%s]", random_emitters((uint64_t)_i, 200, ""));
    Ticks time = ticks_from_seconds(0.93 + 0.01 * _i);

    EXPECT(state_after(scene, 1, 1, time) == state_after(scene, 1, 37, time));
}

TEST_TIMES(threads_change_no_bit, 6)
{
    const Scene *scene = scene_of("{step_rate: 10, emitters: [%s]}", random_emitters((uint64_t)_i + 100, 30000, ""));

    EXPECT(state_after(scene, 1, 1, ticks_from_seconds(0.95)) == state_after(scene, 5, 1, ticks_from_seconds(0.95)));
}

TEST_TIMES(another_emitter_or_attribute_leaves_the_other_draws_alone, 20)
{
    const Snapshot *plain = snapshot_at(scene_of("emitters: [%s]", random_emitters((uint64_t)_i, 200, "")), 1);
    const Snapshot *changed = snapshot_at(
        scene_of("emitters: [{name: new, rate: 50, direction: all}, %s]",
                 random_emitters((uint64_t)_i, 200, "size: {min: 1, max: 2}, color: {palette: [red, blue]}")),
        1);

    for (size_t i = 0; i < plain->group_count; i++)
        EXPECT(group_hash(&plain->groups[i]) == group_hash(&changed->groups[i + 1]));
}

TEST(changing_the_speed_or_adding_a_burst_leaves_places_lives_and_sizes_alone)
{
    const char *keys = "rate: 100, shape: disc, life: {min: 2, max: 3}, size: {min: 1, max: 2}";
    const ParticleGroup *plain = group_at(scene_of("emitters: [{%s}]", keys), 1);
    const ParticleGroup *changed =
        group_at(scene_of("emitters: [{%s, speed: {min: 1, max: 2}, bursts: [{count: 7}]}]", keys), 1);

    for (size_t i = 1; i < plain->particles.count; i++) {
        const Particle *a = &plain->particles.items[i];
        const Particle *b = &changed->particles.items[i + 7];

        EXPECT(a->position[0] == b->position[0] && a->life == b->life && a->width == b->width);
    }
}

TEST(the_seed_and_the_name_each_change_the_draws)
{
    const char *format = "{seed: %d, emitters: [{name: %s, rate: 9, shape: disc}]}";
    uint64_t hash = group_hash(group_at(scene_of(format, 1, "a"), 1));

    EXPECT(hash != group_hash(group_at(scene_of(format, 2, "a"), 1)) &&
           hash != group_hash(group_at(scene_of(format, 1, "b"), 1)));
}

TEST_TIMES(a_loop_comes_round_to_the_same_bits, 60)
{
    static const char *const rates[] = {"fps: 30, frames: 20", "fps: 30000/1001, frames: 31",
                                        "fps: 23, frames: 17, step_rate: 37"};
    const Scene *scene =
        scene_of("{loop: true, %s, emitters: [%s]}", rates[_i % 3], random_emitters((uint64_t)_i, 60, ""));
    Timeline timeline = timeline_of(scene);

    for (int frame = 0; frame < scene->frames; frame += 7) {
        const Snapshot *first = snapshot_at(scene, ticks_to_seconds(timeline_frame_time(&timeline, frame)));
        const Snapshot *next =
            snapshot_at(scene, ticks_to_seconds(timeline_frame_time(&timeline, frame) + timeline.period));

        for (size_t i = 0; i < first->group_count; i++) {
            ck_assert_uint_eq(first->groups[i].particles.count, next->groups[i].particles.count);
            for (size_t k = 0; k < first->groups[i].particles.count; k++) {
                const Particle *a = &first->groups[i].particles.items[k];
                const Particle *b = &next->groups[i].particles.items[k];

                EXPECT(a->key == b->key && a->age == b->age);
                EXPECT_VECTOR(a->position, b->position[0], b->position[1], b->position[2], 0);
            }
        }
    }
}

TEST(memory_follows_the_particles_alive_not_the_time_run)
{
    Simulation *simulation =
        simulation_create(scene_of("emitters: [{rate: 1000, life: {min: 0.5, max: 1.5}}]"), (SimulationOptions){0});
    Error error;

    EXPECT(simulation_advance(simulation, ticks_from_seconds(3), &error));
    double early = (double)simulation_state_bytes(simulation);
    EXPECT(simulation_advance(simulation, ticks_from_seconds(300), &error));
    EXPECT_NEAR((double)simulation_state_bytes(simulation) / early, 1, 0.2);
    simulation_destroy(simulation);
}
