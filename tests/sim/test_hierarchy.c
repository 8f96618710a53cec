#include "support.h"

/* A parent thrown up from (0, 1, 0). It lands at 1 s, and dies at 1.25 s. */
#define FAMILY(link)                                                                                                   \
    "{step_rate: 7, emitters: [{name: child, life: 9, color: [1, 1, 0.5]}, {name: parent, bursts: [{count: 1}], "      \
    "life: 1.25, position: [0, 1],"                                                                                    \
    " velocity: [2, 4], color: [0.5, 1, 1], forces: [{type: gravity, acceleration: [0, -10]}], colliders: [{type: "    \
    "plane, restitution: 0.5}],"                                                                                       \
    " sub_emitters: [{emitter: child, " link "}]}]}"

static const struct {
    const char *scene;
    double time;
    Vec3 position, velocity;
} EVENTS[] = {
    {FAMILY("when: birth, inherit: {velocity: 1}"), 0, {0, 1, 0}, {2, 4, 0}},
    {FAMILY("when: collision, inherit: {velocity: 1}"), 1, {2, 0, 0}, {2, 3, 0}},
    {FAMILY("when: death, inherit: {velocity: 0.5}"), 1.25, {2.5, 0.4375, 0}, {1, 0.25, 0}},
    {FAMILY("when: death, inherit: {position: false}"), 1.25, {0, 0, 0}, {0, 0, 0}},
    {FAMILY("when: path, rate: 1.25"), 0.8, {1.6, 1, 0}, {0, 0, 0}},
};

TEST_EACH(a_child_starts_at_the_exact_moment_and_place_of_its_cause, EVENTS)
{
    Particle child = particle_at(scene_of("%s", EVENTS[_i].scene), 2);
    Vec3 expected = vec3_along(EVENTS[_i].position, EVENTS[_i].velocity, 2 - EVENTS[_i].time);

    EXPECT_NEAR(child.age, 2 - EVENTS[_i].time, 1e-5);
    EXPECT_VECTOR(child.position, expected.x, expected.y, expected.z, 1e-4);
}

TEST(a_child_may_take_its_parents_colour)
{
    EXPECT_VECTOR(particle_at(scene_of(FAMILY("when: death, inherit: {color: true}")), 2).color, 0.5, 1, 0.5, 0);
    EXPECT_VECTOR(particle_at(scene_of(FAMILY("when: death")), 2).color, 1, 1, 0.5, 0);
}

TEST(generations_nest_within_one_step)
{
    const Snapshot *snapshot = snapshot_at(
        scene_of("step_rate: 1\nemitters:\n"
                 "- {name: third, life: 9}\n"
                 "- {name: second, life: 0.25, speed: 4, sub_emitters: [{emitter: third, when: death, count: 5}]}\n"
                 "- {name: first, bursts: [{count: 2}], life: 0.5, velocity: [2, 0], sub_emitters: [{emitter: second, "
                 "when: death, count: 3}]}"),
        1);

    EXPECT(snapshot->groups[0].particles.count == 30);
    EACH_PARTICLE (particle, &snapshot->groups[0]) {
        EXPECT_NEAR(particle->age, 0.25, 1e-6);
        EXPECT_VECTOR(particle->position, 1, 1, 0, 1e-6);
    }
}

TEST(a_probability_thins_the_events)
{
    const Snapshot *snapshot = snapshot_at(scene_of("emitters: [{name: b}, {bursts: [{count: 10000}], sub_emitters: "
                                                    "[{emitter: b, when: birth, probability: 0.3}]}]"),
                                           0);

    EXPECT_NEAR((double)snapshot->groups[0].particles.count, 3000, 4 * sqrt(10000 * 0.3 * 0.7));
}

TEST(a_resting_parent_raises_no_more_collisions)
{
    const Scene *scene = scene_of(
        "emitters: [{name: b, life: 99}, {" ONE
        ", position: [0, 1], forces: [gravity], colliders: [plane], sub_emitters: [{emitter: b, when: collision}]}]");

    EXPECT(group_at(scene, 3)->particles.count == 3 && group_at(scene, 30)->particles.count == 3);
}

TEST_TIMES(a_trail_lies_on_the_path_and_ends_exactly_its_duration_back, 2)
{
    double now = _i == 0 ? 0.33 : 1.73;
    const ParticleGroup *group = group_at(scene_of("{step_rate: 7, emitters: [{" ONE
                                                   ", velocity: [1, 0], forces: [{type: gravity, acceleration: [0, "
                                                   "2]}], primitive: trail, trail: {duration: 1, points: 10}}]}"),
                                          now);

    for (size_t i = 0; i < group->trail_length; i++) {
        const TrailPoint *point = &group->trails.items[i];
        double time = now - point->along * fmin(now, 1);

        EXPECT_VECTOR(point->position, time, time * time, 0, point->along == 1 ? 0.1 * 0.1 / 4 : 1e-5);
    }
    EXPECT(group->trails.items[0].along == 0 && group->trails.items[group->trail_length - 1].along == 1);
}
