/* The clips of a scene join: a frame past the end of one has the very particles of the first frame of the next. */
#include "scene/scene_file.h"
#include "sim/simulation.h"
#include "support.h"

enum { FRAMES = 10 };

static const char *const EMITTERS[] = {
    "{rate: 40, life: {min: 0.5, max: 1.7}, speed: 1, forces: [{type: curl, strength: 3}]}",
    "{rate: 40, life: 0.7, start: 0.45, delay: {min: 0, max: 0.8}, forces: [{type: wind, gust: [2, 1, 1]}, {type: "
    "wander, strength: 4}]}",
    "{rate: 20, life: 0.9, direction: all, speed: 2, primitive: trail, position: [[0, [0, 0]], [0.5, [1, 0]], [1, [0, "
    "0]]]}",
    "{rate: 30, life: {min: 0.3, max: 1.6}, max_alive: 20, min_alive: 4, direction: all, speed: 1}",
    "{counting: milliseconds, speed: 1, cycle: {delay: 0.1, duration: {min: 0.1, max: 0.4}, rate: 40, life: 1.8, "
    "head_start: {to: {min: 0, max: 0.5}}}}",
    "{pool: 12, life: {min: 0.3, max: 1.4}, delay: {min: 0, max: 1}, direction: all, speed: 1}",
    "{bursts: [{time: 0.8, count: 4}], life: 0.65, speed: 2, spread: 40, sub_emitters: [{emitter: b, when: death, "
    "count: 3}]},"
    " {name: b, life: 0.9, direction: all, speed: 1, forces: [{type: curl}]}",
};

static void release_snapshot(void *snapshot)
{
    snapshot_free(snapshot);
    free(snapshot);
}

static const Snapshot *frame_of_clip(const Scene *whole, Clip clip, int frame)
{
    Scene scene = *whole;
    scene.shot.clip = clip;

    Simulation *simulation = simulation_create(&scene, (SimulationOptions){0});
    Timeline timeline = timeline_of(&scene);
    Snapshot *snapshot = memory_allocate(1, sizeof *snapshot);
    Error error;

    at_test_end(release_snapshot, snapshot);
    REQUIRE(simulation_sample(simulation, timeline_frame_time(&timeline, frame), snapshot, &error), "%s",
            error.message);
    simulation_destroy(simulation);
    return snapshot;
}

static const Scene *looping(const char *emitters)
{
    return scene_of("{loop: true, fps: 10, frames: %d, emitters: [%s]}", FRAMES, emitters);
}

static size_t population(const Snapshot *snapshot)
{
    size_t count = 0;

    for (size_t i = 0; i < snapshot->group_count; i++)
        count += snapshot->groups[i].particles.count;
    return count;
}

static bool same_particle(const Particle *a, const Particle *b)
{
    return a->key == b->key && a->age == b->age && vec3_distance(vec3_load(a->position), vec3_load(b->position)) == 0 &&
           vec3_distance(vec3_load(a->velocity), vec3_load(b->velocity)) == 0;
}

static void expect_same(const Snapshot *a, const Snapshot *b)
{
    EXPECT(population(a) > 0 && population(a) == population(b) && a->clock == b->clock);
    for (size_t i = 0; i < a->group_count; i++) {
        const ParticleGroup *first = &a->groups[i];
        const ParticleGroup *second = &b->groups[i];

        EXPECT(first->particles.count == second->particles.count);
        for (size_t k = 0; k < first->particles.count; k++)
            EXPECT(same_particle(&first->particles.items[k], &second->particles.items[k]));
        for (size_t k = 0; k < first->trails.count; k++)
            EXPECT(vec3_distance(vec3_load(first->trails.items[k].position),
                                 vec3_load(second->trails.items[k].position)) == 0);
    }
}

TEST_EACH(the_intro_leads_into_the_loop_and_the_loop_into_the_outro, EMITTERS)
{
    const Scene *scene = looping(EMITTERS[_i]);
    const Snapshot *start = frame_of_clip(scene, CLIP_LOOP, 0);

    expect_same(frame_of_clip(scene, CLIP_INTRO, FRAMES * (int)scene_intro_periods(scene)), start);
    expect_same(frame_of_clip(scene, CLIP_LOOP, FRAMES), start);
    expect_same(frame_of_clip(scene, CLIP_OUTRO, 0), start);
    EXPECT(population(frame_of_clip(scene, CLIP_INTRO, 0)) <= 1);
    EXPECT(population(frame_of_clip(scene, CLIP_OUTRO, 2 * FRAMES)) == 0);
}

TEST_EACH(an_outro_moves_its_particles_as_the_loop_would, EMITTERS)
{
    const Scene *scene = looping(EMITTERS[_i]);
    const ParticleGroup *going_on = &frame_of_clip(scene, CLIP_LOOP, 3)->groups[0];
    const ParticleGroup *ending = &frame_of_clip(scene, CLIP_OUTRO, 3)->groups[0];

    EXPECT(ending->particles.count > 0);
    EACH_PARTICLE (particle, ending) {
        size_t twins = 0;

        EACH_PARTICLE (other, going_on)
            twins += same_particle(particle, other);
        EXPECT(twins == 1);
    }
}

TEST(an_outro_loses_a_steady_rate_each_second)
{
    const Scene *scene = looping("{rate: 30, life: 1.5}");

    EXPECT(scene_intro_periods(scene) == 2);
    for (int frame = 0; frame <= 15; frame += 5)
        EXPECT(population(frame_of_clip(scene, CLIP_OUTRO, frame)) == (size_t)(45 - 3 * frame));
}

TEST(an_emitter_of_the_intro_or_the_outro_plays_once_and_leaves_the_joins_whole)
{
    const Scene *scene =
        looping("{rate: 10, life: 0.5, forces: [{type: curl}]}, {clip: intro, bursts: [{count: 3}], life: 1.25},"
                " {clip: outro, bursts: [{count: 5}], life: 0.35}");

    EXPECT(scene_intro_periods(scene) == 2);
    for (int frame = 0; frame < 2 * FRAMES; frame++) {
        for (Clip clip = CLIP_INTRO; clip < CLIP_COUNT; clip++) {
            const ParticleGroup *groups = frame_of_clip(scene, clip, frame)->groups;

            EXPECT(groups[1].particles.count == (clip == CLIP_INTRO && frame <= 12 ? 3 : 0));
            EXPECT(groups[2].particles.count == (clip == CLIP_OUTRO && frame >= 1 && frame <= 3 ? 5 : 0));
        }
    }
    expect_same(frame_of_clip(scene, CLIP_INTRO, 2 * FRAMES), frame_of_clip(scene, CLIP_LOOP, 0));
    expect_same(frame_of_clip(scene, CLIP_LOOP, FRAMES), frame_of_clip(scene, CLIP_OUTRO, 0));
}

static const char *const LENGTHS[] = {"loop: true, frames: 7", "loop: true, fps: 30000/1001, frames: 11, warmup: 0.3",
                                      "frames: 7, warmup: 2"};

TEST_EACH(a_particle_that_lives_as_long_as_the_scene_is_in_each_frame_once, LENGTHS)
{
    const Scene *scene = scene_of("{%s, emitters: [{bursts: [{count: 1}], life: scene}]}", LENGTHS[_i]);

    for (int frame = 0; frame <= scene->frames; frame++)
        EXPECT(population(frame_of_clip(scene, CLIP_NONE, frame)) == (frame < scene->frames || scene->loop));
}
