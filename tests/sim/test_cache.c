/* A simulation that draws on a cache gives the very snapshots that it would have made alone. */
#include "base/hash.h"
#include "scene/model/view.h"
#include "sim/simulation.h"
#include "support.h"

enum { FRAMES = 12 };

static void release_cache(void *cache)
{
    simulation_cache_destroy(cache);
}

static SimulationCache *cache_of(double most_bytes)
{
    SimulationCache *cache = simulation_cache_create(most_bytes);

    at_test_end(release_cache, cache);
    return cache;
}

/* Of all that is drawn from it. */
static uint64_t snapshot_hash(uint64_t hash, const Snapshot *snapshot)
{
    for (size_t i = 0; i < snapshot->group_count; i++) {
        const ParticleGroup *group = &snapshot->groups[i];

        hash = hash_number(hash, group_hash(group));
        FOR_EACH (const Particle, particle, &group->particles)
            hash = hash_bytes(hash, &particle->width, 8 * sizeof(float)); /* its size, turn, colour and intensity */
        hash = hash_bytes(hash, group->launches.items, group->launches.count * sizeof(Launch));
        hash = hash_bytes(hash, group->trails.items, group->trails.count * sizeof(TrailPoint));
    }
    return hash_number(hash, volume_hash(&snapshot->gas));
}

typedef struct {
    uint64_t hash; /* of every frame */
    int steps;     /* that were taken, whole or in part */
} Result;

static bool count_call(void *context)
{
    ++*(int *)context;
    return false;
}

/* The monitor is asked once for each step, and once for each frame that comes from the cache. Frames fall between
 * steps, so there is one call for each frame either way. */
static Result run(const Scene *scene, SimulationCache *cache)
{
    Result result = {.steps = -FRAMES};
    Simulation *simulation = simulation_create(
        scene, (SimulationOptions){.monitor = {.is_cancelled = count_call, .context = &result.steps}, .cache = cache});
    Snapshot snapshot = {0};
    Error error;

    for (int frame = 0; frame < FRAMES; frame++) {
        REQUIRE(simulation_sample(simulation, ticks_from_seconds(0.1 * frame + 0.007), &snapshot, &error), "%s",
                error.message);
        result.hash = snapshot_hash(result.hash, &snapshot);
    }
    snapshot_free(&snapshot);
    simulation_destroy(simulation);
    return result;
}

/* The three places for keys are the top level, the gas and the emitter `a`. Embers ride the gas. */
static const Scene *fire(const char *top, const char *gas, const char *keys)
{
    return scene_of("{step_rate: 20, %s gas: {%s cells: 16, size: 4}, emitters: ["
                    "{name: flame, rate: 30, speed: 1, feeds: true},"
                    "{name: embers, rate: 40, shape: {type: sphere, radius: 0.5}, forces: [{type: gas}]},"
                    "{%s name: a, rate: 30, direction: all, speed: 5, life: 0.7}, {name: b, life: 0.3}]}",
                    top, gas, keys);
}

/* What is in both scenes, and then what the second has as well. */
static const struct {
    const char *in_both, *top, *gas, *keys;
    bool is_shared;
} CHANGES[] = {
    {"", "", "", "", true},
    {"", "camera: {height: 9, pitch: 30}, size: [40, 20], hdr: true, light: {color: red},", "", "", true},
    {"", "frames: 7, motion_blur: true,", "", "", true},
    {"", "", "smoke: {color: red, density: 3}, fire: {intensity: 2}, detail: 0, fade: 0.3,", "", true},
    {"", "", "", "color: red, size: {min: 1, max: 2}, spin: 90, over_life: {opacity: [1, 0]}, sprite: star,", true},
    {"", "", "", "align: velocity, blend: additive, visible: false,", true},
    {"space: local, transform: {rotation: [[0, 0], [1, 90]]},", "", "", "size: 3, align: velocity,", true},
    {"primitive: trail, forces: [{type: curl}],", "", "", "color: red,", true},
    {"sub_emitters: [{emitter: b, when: death}],", "", "", "color: red,", true},

    {"", "seed: 2,", "", "", false},
    {"", "loop: true, frames: 9,", "", "", false},
    {"", "", "buoyancy: 1,", "", false},
    {"", "", "", "mass: 2, forces: [{type: drag, coefficient: 1}],", false},

    /* Each of these is a key of the look that acts on the simulation. */
    {"feeds: true,", "", "", "size: 0.9,", false},
    {"death: {leaves_view: true},", "camera: {height: 1},", "", "", false},
    {"death: {leaves_view: true},", "size: [10, 100],", "", "", false},
    {"death: {leaves_view: true},", "", "", "size: 2,", false},
    {"death: {opacity_below: 0.4},", "", "", "over_life: {opacity: [1, 0]},", false},
    {"sub_emitters: [{emitter: b, when: death, inherit: {color: true}}],", "", "", "color: red,", false},
    {"", "", "", "align: launch,", false},
    {"stateless: true,", "", "", "align: launch,", false}, /* its launches are kept anyway, but with no heading */
    {"", "", "", "primitive: trail,", false},
    {"primitive: trail,", "", "", "trail: {duration: 0.1},", false},
    {"primitive: trail,", "", "", "trail: {points: 5},", false},
};

TEST_EACH(a_change_shares_the_simulation_only_if_it_cannot_move_anything, CHANGES)
{
    const Scene *changed =
        fire(CHANGES[_i].top, CHANGES[_i].gas, text_of("%s %s", CHANGES[_i].in_both, CHANGES[_i].keys));
    SimulationCache *cache = cache_of(1e9);
    const Result alone = run(changed, NULL);

    run(fire("", "", CHANGES[_i].in_both), cache);
    const Result second = run(changed, cache);
    EXPECT(second.hash == alone.hash && alone.steps > 0);
    EXPECT(second.steps == (CHANGES[_i].is_shared ? 0 : alone.steps));
}

TEST(a_collider_blocks_the_gas_once_it_is_drawn)
{
    const char *collider = "colliders: [{type: sphere, center: [0, 0.8, 0], radius: 0.6, %s}],";
    const Scene *hidden = fire("", "", text_of(collider, "draw: none"));
    const Scene *drawn = fire("", "", text_of(collider, "draw: solid"));

    EXPECT(run(hidden, NULL).hash != run(drawn, NULL).hash);
    EXPECT(simulation_key(hidden) != simulation_key(drawn));
    EXPECT(simulation_key(drawn) == simulation_key(fire("", "", text_of(collider, "draw: holdout"))));
}

TEST(views_share_a_simulation_unless_particles_die_as_they_leave_the_view)
{
    const Shot turned = {.orbit = {.enabled = true, .heading = 70}};

    for (int leaves = 0; leaves < 2; leaves++) {
        const Scene *scene = fire("", "", leaves ? "align: velocity, death: {leaves_view: true}," : "align: velocity,");
        const Scene view = scene_in_shot(scene, turned);
        SimulationCache *cache = cache_of(1e9);
        const Result first = run(scene, cache);
        const Result second = run(&view, cache);

        EXPECT(second.hash == run(&view, NULL).hash && second.hash != first.hash);
        EXPECT((second.steps > 0) == leaves);
    }
}

TEST(past_its_bound_a_cache_keeps_the_latest_frames_and_the_rest_are_simulated_again)
{
    const Scene *scene = fire("", "", "");
    SimulationCache *roomy = cache_of(1e9);
    const Result alone = run(scene, roomy);
    double half = simulation_cache_bytes(roomy) / 2;
    SimulationCache *small = cache_of(half);
    SimulationCache *useless = cache_of(1);

    EXPECT(half > 0);
    for (int pass = 0; pass < 3; pass++) {
        const Result result = run(scene, small);

        EXPECT(result.hash == alone.hash && simulation_cache_bytes(small) <= half);
        EXPECT(pass == 0 ? result.steps == alone.steps : result.steps > 0 && result.steps < alone.steps);
        EXPECT(run(scene, useless).hash == alone.hash && simulation_cache_bytes(useless) == 0);
    }
}

TEST(the_simulation_that_has_gone_longest_unused_makes_room)
{
    const Scene *scenes[3] = {fire("", "", ""), fire("", "", "mass: 2,"), fire("", "", "mass: 3,")};
    SimulationCache *roomy = cache_of(1e9);

    run(scenes[0], roomy);
    SimulationCache *cache = cache_of(2.5 * simulation_cache_bytes(roomy));
    run(scenes[0], cache);
    run(scenes[1], cache);
    EXPECT(run(scenes[0], cache).steps == 0);
    run(scenes[2], cache);
    EXPECT(run(scenes[0], cache).steps == 0 && run(scenes[2], cache).steps == 0);
    EXPECT(run(scenes[1], cache).steps > 0);
}
