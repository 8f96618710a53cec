#include "draw/primitives/bolts.h"
#include "scene/model/timeline.h"
#include "support.h"

#define BEAM "primitive: beam"

static void release_bolt(void *bolt)
{
    bolt_free(bolt);
    free(bolt);
}

static const Bolt *bolt_at(const Scene *scene, double seconds)
{
    const Snapshot *snapshot = snapshot_at(scene, seconds);
    Bolt *bolt = memory_allocate(1, sizeof *bolt);

    at_test_end(release_bolt, bolt);
    bolt_trace(bolt, &scene->emitters.items[0], &snapshot->groups[0], 0, snapshot->clock);
    return bolt;
}

static const BoltPoint *tip_of(const Bolt *bolt, size_t strand)
{
    return &bolt->points.items[bolt->strands.items[strand].first + bolt->strands.items[strand].count - 1];
}

static bool are_alike(const Bolt *a, const Bolt *b)
{
    return vec3_distance(a->points.items[20].position, b->points.items[20].position) < 1e-6;
}

static const struct {
    const char *keys;
    Vec3 end;
} ENDS[] = {
    {"position: [1, 2], offset: [5, 5], beam: {to: [0, -2], jitter: 0.5}", {1, 0, 0}},
    {"position: [1, 2], transform: {rotation: 90, scale: 2}, beam: {to: [3, 0]}", {1, 8, 0}},
    {"beam: {to: [[0, [0, 0]], [2, [4, 2]]]}", {2, 1, 0}},
    {"beam: {to: [8, 0], reach: [0, 1]}", {0.08, 0, 0}},
    {"position: [1, 1], direction: [2, 3, 6], beam: {length: 7}", {3, 4, 6}},
    {"direction: [1, 0], spin: 90, beam: {length: 2}", {0, 2, 0}},
    {"direction: [1, 0], transform: {rotation: 90, scale: 2}, beam: {length: 2}", {0, 4, 0}},
    {"direction: [1, 0], space: local, transform: {rotation: [[0, 0], [1, 90]]}, beam: {length: 2}", {0, 2, 0}},
    {"velocity: [0, -3, 4], align: velocity, beam: {length: 5}", {0, -6, 8}},
};

TEST_EACH(a_bolt_ends_where_its_keys_say, ENDS)
{
    const Bolt *bolt = bolt_at(scene_of("emitters: [{" ONE ", " BEAM ", %s}]", ENDS[_i].keys), 1);

    EXPECT_NEAR(vec3_distance(tip_of(bolt, 0)->position, ENDS[_i].end), 0, 1e-4);
}

TEST(scattered_ends_fill_a_ball_evenly)
{
    enum { COUNT = 2000 };
    const Scene *scene =
        scene_of("emitters: [{bursts: [{count: %d}], " BEAM ", beam: {to: [5, 0], scatter: 2}}]", COUNT);
    const ParticleGroup *group = group_at(scene, 0);
    double volumes[COUNT];

    for (size_t i = 0; i < COUNT; i++)
        volumes[i] = pow(vec3_distance(bolt_end(&scene->emitters.items[0], group, i, 0), (Vec3){5, 0, 0}) / 2, 3);
    expect_uniform(volumes, COUNT, "the volume within the end");
}

TEST_TIMES(a_bolt_of_one_bend_strays_by_at_most_its_jitter_of_half_its_length, 5)
{
    const Bolt *bolt = bolt_at(scene_of("seed: %d\nemitters: [{" ONE ", " BEAM
                                        ", planar: true, beam: {to: [10, 0], jitter: 0.4, detail: 1}}]",
                                        _i),
                               0);
    double farthest = 0;

    FOR_EACH (const BoltPoint, point, &bolt->points) {
        farthest = maths_max(farthest, fabs(point->position.y));
        EXPECT(point->position.z == 0);
        EXPECT_NEAR(point->position.x, 10 * point->along, 1e-9);
    }
    EXPECT(farthest > 0.5 && farthest <= 2);
}

TEST(forks_leave_at_their_angle_on_both_sides_and_taper_to_nothing)
{
    const Bolt *bolt = bolt_at(scene_of("emitters: [{" ONE ", " BEAM ", planar: true, "
                                        "beam: {to: [10, 0], forks: 4, fork_angle: 30, fork_length: 0.5}}]"),
                               0);
    double sides = 0;

    EXPECT(bolt->strands.count == 5);
    for (size_t i = 1; i < bolt->strands.count; i++) {
        const BoltPoint *root = &bolt->points.items[bolt->strands.items[i].first];
        const BoltPoint *tip = tip_of(bolt, i);
        double length = (10 - root->position.x) / 2;

        EXPECT(root->position.y == 0 && root->width == 0.6 && root->strength < 1 && tip->width == 0);
        EXPECT_NEAR(tip->position.x - root->position.x, length * sqrt(3) / 2, 1e-6);
        EXPECT_NEAR(fabs(tip->position.y), length / 2, 1e-6);
        sides += copysign(1, tip->position.y);
    }
    EXPECT(sides == 0);
}

TEST(a_bolt_keeps_its_shape_until_it_is_redrawn)
{
    const char *format = "emitters: [{" ONE ", " BEAM ", beam: {jitter: 0.3, redraw: %d}}]";

    EXPECT(are_alike(bolt_at(scene_of(format, 10), 0.7), bolt_at(scene_of(format, 10), 0.79)));
    EXPECT(!are_alike(bolt_at(scene_of(format, 10), 0.69), bolt_at(scene_of(format, 10), 0.7)));
    EXPECT(are_alike(bolt_at(scene_of(format, 0), 0), bolt_at(scene_of(format, 0), 9)));
}

TEST(a_loop_repeats_its_bolts)
{
    const Scene *scene = scene_of("loop: true\nfps: 30\nframes: 30\nemitters: [{rate: 3, life: 0.5, " BEAM
                                  ", beam: {jitter: 0.3, scatter: 1, redraw: 7.3}}]");
    double start = ticks_to_seconds(timeline_of(scene).first_frame);

    EXPECT(are_alike(bolt_at(scene, start + 0.2), bolt_at(scene, start + 1.2)));
}

TEST(a_beam_refuses_what_it_cannot_do_and_warns_of_idle_keys)
{
    EXPECT_CONTAINS(refusal_of("emitters: [{" BEAM ", stateless: true}]"), "remove `stateless`");
    EXPECT_CONTAINS(refusal_of("emitters: [{" BEAM ", beam: {to: [1, 1], length: 1}}]"), "not both");
    EXPECT(scene_of("emitters: [{" BEAM ", spin: 1, beam: {redraw: 5, fork_angle: 9}}]")->warnings.count == 3);
    EXPECT(scene_of("emitters: [{" BEAM ", spin: 1, beam: {length: 1, forks: 1, redraw: 5, fork_angle: 9}}]")
               ->warnings.count == 0);
}
