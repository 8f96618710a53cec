/* An emitter's transform, and local space. Each expected value is worked out by hand. */
#include "support.h"

#include "scene/model/timeline.h"

#define QUARTER_A_SECOND "rotation: [[0, 0], [4, 360]]"
#define QUARTER (TAU / 4)

static Particle particle_of(const char *keys, double seconds)
{
    return particle_at(scene_of("emitters: [{%s}]", keys), seconds);
}

TEST(a_transform_turns_and_scales_places_speeds_and_sizes_but_not_forces)
{
    Particle particle =
        particle_of(ONE ", position: [10, 0], transform: {rotation: 90, scale: 2}, offset: [1, 0], direction: 0, "
                        "speed: 3, size: 0.5, align: launch, forces: [{type: gravity, acceleration: [0, -2]}]",
                    1);

    EXPECT_VECTOR(particle.position, 10, 2 + 6 - 1, 0, 1e-4);
    EXPECT_VECTOR(particle.velocity, 0, 6 - 2, 0, 1e-4);
    EXPECT(particle.width == 1 && particle.height == 1);
    EXPECT_NEAR(particle.rotation, 90, 1e-4);
}

TEST(a_transform_turns_round_any_axis)
{
    /* A third of a turn round the cube's diagonal takes x to y, y to z and z to x. */
    EXPECT_VECTOR(particle_of(ONE ", offset: [1, 2, 3], transform: {rotation: 120, axis: [2, 2, 2]}", 0).position, 3, 1,
                  2, 1e-6);
}

TEST(in_the_world_a_particle_keeps_the_transform_of_its_birth)
{
    Particle particle = particle_of("bursts: [{time: 1, count: 1}], life: 9, size: 1, path: {type: orbit, angle: 0, "
                                    "angular_speed: 90}, transform: {" QUARTER_A_SECOND ", scale: [[0, 1], [4, 5]]}",
                                    2);

    EXPECT_VECTOR(particle.position, -2, 0, 0, 1e-4);
    EXPECT(particle.width == 2 && particle.rotation == 0);
}

TEST(sparks_inherit_the_velocity_of_the_swinging_tip)
{
    Particle particle = particle_of(
        "bursts: [{time: 1, count: 1}], life: 9, offset: [2, 0], inherit_velocity: 0.5, transform: {" QUARTER_A_SECOND
        "}",
        2);

    EXPECT_VECTOR(particle.position, -QUARTER, 2, 0, 1e-4);
}

static const char *const WAYS_TO_BE_BORN[] = {ONE, ONE ", stateless: true", "pool: {count: 1}, life: 100"};

TEST_EACH(in_local_space_particles_and_their_forces_follow_the_emitter, WAYS_TO_BE_BORN)
{
    Particle particle =
        particle_of(text_of("%s, space: local, position: [[0, [0, 0]], [4, [40, 0]]], transform: {" QUARTER_A_SECOND
                            ", scale: [[0, 1], [4, 5]]}, offset: [1, 0], size: 1, rotation: 5, forces: [{type: "
                            "gravity, acceleration: [2, 0]}]",
                            WAYS_TO_BE_BORN[_i]),
                    1);

    /* It is (1 + t)(1 + t^2) from the emitter, which is 4, and growing by 6 a second. */
    EXPECT_VECTOR(particle.position, 10, 4, 0, 1e-4);
    EXPECT_VECTOR(particle.velocity, 10 - 4 * QUARTER, 6, 0, 1e-4);
    EXPECT(particle.width == 2 && particle.rotation == 95);
}

static const struct {
    const char *keys;
    double degrees;
} SPRITE_TURNS[] = {
    {"transform: {rotation: 30, axis: [0, 0, -1]}", -30},
    {"transform: {rotation: 30, axis: [0, 1, 0]}", 0},
    {"transform: {rotation: 30, axis: [0, 1, 0]}, facing: plane", 30},
    {"transform: {rotation: 30}, align: launch, direction: 10", 40},
    {"transform: {rotation: 30}, align: velocity, direction: 10, speed: 1", 40},
    {"transform: {rotation: 180, axis: [0, 1, 0]}, align: launch, direction: 10", 170},
};

TEST_EACH(a_local_sprite_turns_with_an_axis_that_it_faces_along, SPRITE_TURNS)
{
    EXPECT_NEAR(particle_of(text_of(ONE ", space: local, %s", SPRITE_TURNS[_i].keys), 1).rotation,
                SPRITE_TURNS[_i].degrees, 1e-4);
}

TEST(a_local_trail_shows_the_arc_swept_through_the_world)
{
    const ParticleGroup *group =
        group_at(scene_of("emitters: [{" ONE ", space: local, offset: [2, 0], transform: {" QUARTER_A_SECOND
                          "}, primitive: trail, trail: {duration: 1, points: 10}}]"),
                 1);

    FOR_EACH (const TrailPoint, point, &group->trails)
        EXPECT_VECTOR(point->position, 2 * sin(QUARTER * point->along), 2 * cos(QUARTER * point->along), 0, 1e-5);
    EXPECT(group->trails.items[group->trail_length - 1].along == 1);
}

TEST(local_colliders_and_centres_are_in_the_emitters_axes)
{
    const char *moved = ONE ", space: local, position: [10, 0], transform: {rotation: 90}";

    EXPECT_VECTOR(
        particle_of(
            text_of("%s, velocity: [0, -4], colliders: [{type: plane, point: [0, -1], response: stick}]", moved), 1)
            .position,
        11, 0, 0, 1e-3);
    EXPECT_VECTOR(
        particle_of(text_of("%s, offset: [1, 0], forces: [{type: radial, acceleration: 2}]", moved), 1).position, 10, 2,
        0, 1e-4);
}

TEST(leaving_the_view_is_judged_in_the_world)
{
    const Scene *scene = scene_of("emitters: [{" ONE
                                  ", space: local, position: [[0, [0, 0]], [4, [4, 0]]], death: {leaves_view: true}}]");

    EXPECT(group_at(scene, 1.9)->particles.count == 1 && group_at(scene, 2.2)->particles.count == 0);
}

TEST(children_start_where_a_local_parent_is_in_the_world)
{
    const Snapshot *snapshot = snapshot_at(
        scene_of(
            "emitters:\n"
            "- {bursts: [{count: 1}], life: 1, space: local, position: &at [10, 0], transform: &turn {" QUARTER_A_SECOND
            ", scale: 2},\n"
            "   offset: [1, 0], sub_emitters: [{emitter: free, when: death, inherit: {velocity: 1}}, {emitter: held, "
            "when: death, inherit: {velocity: 1}}]}\n"
            "- {name: free, life: 9}\n"
            "- {name: held, life: 9, space: local, position: *at, transform: *turn}"),
        2);

    EXPECT_VECTOR(snapshot->groups[1].particles.items[0].position, 10 - 2 * QUARTER, 2, 0, 1e-4);
    EXPECT_VECTOR(snapshot->groups[2].particles.items[0].position, 8, 0, 0, 1e-4);
}

static const char *const SPACES[] = {"world", "local"};

TEST_EACH(a_whole_turn_loops, SPACES)
{
    const Scene *scene = scene_of("{loop: true, frames: 30, emitters: [{rate: 20, life: 1.52, shape: ring, speed: 1, "
                                  "space: %s, transform: {rotation: [[0, 0], [1, 360]]}}]}",
                                  SPACES[_i]);
    double start = ticks_to_seconds(timeline_of(scene).first_frame) + 0.2;
    const ParticleGroup *first = group_at(scene, start);
    const ParticleGroup *next = group_at(scene, start + 1);

    EXPECT(first->particles.count > 20 && first->particles.count == next->particles.count);
    for (size_t i = 0; i < first->particles.count; i++)
        EXPECT(vec3_distance(vec3_load(first->particles.items[i].position),
                             vec3_load(next->particles.items[i].position)) < 1e-5);
}

TEST(what_cannot_follow_or_come_round_is_refused)
{
    EXPECT_CONTAINS(refusal_of("emitters: [{space: local, colliders: [{type: plane, draw: solid}]}]"),
                    "'draw' shows it fixed");
    EXPECT_CONTAINS(refusal_of("{loop: true, emitters: [{transform: {rotation: [[0, 0], [1, 90]]}}]}"),
                    "'rotation' cannot loop");
    EXPECT_CONTAINS(refusal_of("{loop: true, emitters: [{transform: {scale: [[0, 0], [1, 2]]}}]}"),
                    "'scale' cannot loop");
}

static const char *const NEEDLESS[][2] = {
    {"transform: {axis: [0, 1, 0]}", "'axis' has no effect"},
    {"space: local, position: [[0, [0, 0]], [1, [1, 0]]], inherit_velocity: 1", "'inherit_velocity' has no effect"},
    {"offset: [1, 0], rate_over_distance: 9, transform: {rotation: [[0, 0], [1, 90]]}", "not the turning"},
    {"space: local, facing: plane, transform: {rotation: 10}", "keep facing the same way"},
};

TEST_EACH(a_key_with_no_effect_warns, NEEDLESS)
{
    const Scene *scene = scene_of("emitters: [{%s}]", NEEDLESS[_i][0]);

    EXPECT(scene->warnings.count == 1);
    EXPECT_CONTAINS(scene->warnings.items[0], NEEDLESS[_i][1]);
}
