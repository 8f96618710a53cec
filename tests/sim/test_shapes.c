#include "support.h"

enum { COUNT = 20000 };

/* Each measure turns a particle into a number that geometry says is uniform from 0 to 1. It also checks what must
 * hold for every particle. */
typedef double (*Measure)(Vec3 at, Vec3 heading);

#define MEASURE(name, share, condition)                                                                                \
    static double name(Vec3 at __attribute__((unused)), Vec3 heading __attribute__((unused)))                          \
    {                                                                                                                  \
        EXPECT(condition);                                                                                             \
        return share;                                                                                                  \
    }

#define CLOSE(a, b) (fabs((a) - (b)) < 1e-5)
#define TURN(y, x) maths_fraction(atan2(y, x) / TAU)
#define FLAT hypot(at.x, at.z)
#define FAR vec3_length(at)

MEASURE(along_line, at.x / 4, CLOSE(at.y, at.x / 2) && at.z == 0)
MEASURE(along_polyline, (at.x + at.y) / 4, CLOSE(at.y, 0) || CLOSE(at.x, 3))
MEASURE(round_curve, TURN(at.y, at.x), fabs(FAR - 1) < 0.02)
MEASURE(round_ring, TURN(at.z, at.x), CLOSE(FLAT, 2) && at.y == 0)
MEASURE(round_arc, TURN(at.y, at.x) * 4 - 1, CLOSE(FAR, 2) && at.z == 0)
MEASURE(round_y, TURN(at.z, at.x), true)
MEASURE(disc_area, FLAT *FLAT / 4, at.y == 0)
MEASURE(disc_radius, FLAT / 2, at.y == 0)
MEASURE(annulus_area, (FAR * FAR - 1) / 3, at.z == 0)
MEASURE(across_box, at.x / 4 + 0.5, fabs(at.y) <= 1)
MEASURE(through_box, at.z / 6 + 0.5, fabs(at.y) <= 1)
MEASURE(round_outline,
        at.y == -1  ? (at.x + 2) / 12
        : at.x == 2 ? (at.y + 5) / 12
        : at.y == 1 ? (8 - at.x) / 12
                    : (11 - at.y) / 12,
        fabs(at.x) == 2 || fabs(at.y) == 1)
/* The ends of a 4 x 2 x 6 box are 8 each of its area of 88; the walls lie between. */
MEASURE(over_faces, fabs(at.z) < 3 ? (8 + 12 * (at.z + 3)) / 88 : ((at.z > 0 ? 80 : 0) + 2 * (at.x + 2)) / 88,
        fabs(at.x) == 2 || fabs(at.y) == 1 || fabs(at.z) == 3)
MEASURE(ball_volume, FAR *FAR *FAR / 8, true)
MEASURE(sphere_height, at.x / 4 + 0.5, CLOSE(FAR, 2)) /* Archimedes */
MEASURE(dome_height, at.y / FAR, true)
MEASURE(half_disc_angle, TURN(at.y, at.x) * 2, at.z == 0)
MEASURE(cone_volume, at.y *at.y *at.y / 27, FLAT <= at.y * 2 / 3 + 1e-5)
MEASURE(cone_section, FLAT *FLAT / (at.y * at.y * 4 / 9), true)
MEASURE(cone_side, at.y *at.y / 9, CLOSE(FLAT, at.y * 2 / 3))
MEASURE(triangle_area, at.y *at.y / 9, at.z == 0 && fabs(at.x) <= at.y * 2 / 3 + 1e-5)
/* The mask's top left pixel is three times as bright as its bottom right, and the others are dark. */
MEASURE(over_mask, at.x < 0 ? 0.75 * (at.x + 1) : 0.75 + 0.25 * at.x, at.x *at.y <= 0)
MEASURE(normal_offset, 0.5 * erfc(-at.z / 2 / sqrt(2)), true)
MEASURE(ellipse_area, at.x *at.x / 4 + at.y * at.y, true)
MEASURE(cone_cap, (1 - heading.y) / (1 - cos(TAU / 12)), CLOSE(vec3_length(heading), 1))
MEASURE(cone_angle, acos(heading.y) / (TAU / 12), true)
MEASURE(cone_turn, TURN(heading.z, heading.x), true)
MEASURE(fan_angle, (TURN(heading.y, heading.x) * 360 - 60) / 60, heading.z == 0)
MEASURE(any_way, heading.z / 2 + 0.5, CLOSE(vec3_length(heading), 1))
MEASURE(any_way_flat, TURN(heading.y, heading.x), heading.z == 0)
MEASURE(leaning_out, acos(heading.y) / (TAU / 20),
        CLOSE(heading.x *at.z, heading.z *at.x) && heading.x * at.x + heading.z * at.z >= 0)
MEASURE(heading_out, heading.y / 2 + 0.5, vec3_distance(heading, vec3_unit(at)) < 1e-5)
MEASURE(heading_round, TURN(at.y, at.x), CLOSE(at.x *heading.y - at.y * heading.x, 2))
MEASURE(varied_axis, (heading.x + 1) / 4, heading.y == 3)

static const struct {
    const char *keys;
    Measure measure;
} CASES[] = {
    {"shape: {type: line, from: [0, 0], to: [4, 2]}", along_line},
    {"shape: {type: polyline, points: [[0, 0], [3, 0], [3, 1]]}", along_polyline},
    {"shape: {type: curve, closed: true, points: [[1, 0], [0.7071, 0.7071], [0, 1], [-0.7071, 0.7071], [-1, 0], "
     "[-0.7071, -0.7071], [0, -1], [0.7071, -0.7071]]}",
     round_curve},
    {"shape: {type: ring, radius: 2}", round_ring},
    {"shape: {type: ring, radius: 2, arc: 90, arc_start: 90}, planar: true", round_arc},
    {"shape: {type: disc, radius: 2}", disc_area},
    {"shape: {type: disc, radius: 2}", round_y},
    {"shape: {type: disc, radius: 2, uniform_by: radius}", disc_radius},
    {"shape: {type: disc, radius: 2, inner_radius: 1, axis: [0, 0, 1]}", annulus_area},
    {"shape: {type: sphere, radius: 2, inner_radius: 1}, planar: true", annulus_area},
    {"shape: {type: rectangle, size: [4, 2]}", across_box},
    {"shape: {type: rectangle, size: [4, 2], surface: true}", round_outline},
    {"shape: {type: box, size: [4, 2, 6]}", through_box},
    {"shape: {type: box, size: [4, 2, 6], surface: true}", over_faces},
    {"shape: {type: sphere, radius: 2}", ball_volume},
    {"shape: {type: sphere, radius: 2, surface: true}", sphere_height},
    {"shape: {type: sphere, radius: 2, surface: true, order: sequence, steps: 977}", sphere_height},
    {"shape: {type: hemisphere, radius: 2}", dome_height},
    {"shape: {type: hemisphere, radius: 2}", ball_volume},
    {"shape: hemisphere, planar: true", half_disc_angle},
    {"shape: {type: cone, radius: 2, height: 3}", cone_volume},
    {"shape: {type: cone, radius: 2, height: 3}", cone_section},
    {"shape: {type: cone, radius: 2, height: 3, surface: true}", cone_side},
    {"shape: {type: cone, radius: 2, height: 3}, planar: true", triangle_area},
    {"shape: {type: mask, image: mask.png, size: 2}", over_mask},
    {"shape: {scatter: 2}", normal_offset},
    {"shape: {type: disc, radius: 1, scale: [2, 1]}, planar: true", ellipse_area},
    {"speed: 1, spread: 30, direction: [0, 5]", cone_cap},
    {"speed: 1, spread: 30, spread_by: angle", cone_angle},
    {"speed: 1, spread: 30", cone_turn},
    {"speed: 1, spread: 30, planar: true", fan_angle},
    {"speed: 1, direction: all", any_way},
    {"speed: 1, spread: 180", any_way},
    {"speed: 1, direction: all, planar: true", any_way_flat},
    {"speed: 1, spread: 18, spread_by: angle, lean: outward, shape: disc", leaning_out},
    {"speed: 1, direction: outward, shape: sphere", heading_out},
    {"speed: 1, direction: around, shape: {type: ring, radius: 2, axis: [0, 0, 1]}", heading_round},
    {"velocity: [{mean: 1, variance: 2}, 3]", varied_axis},
};

TEST_EACH(births_are_distributed_as_geometry_says, CASES)
{
    static double shares[COUNT];

    write_scratch_png("mask.png", 2, 2,
                      (uint8_t[]){255, 255, 255, 255, 0, 0, 0, 255, 255, 255, 255, 0, 85, 85, 85, 255});
    const ParticleGroup *group =
        group_at(scene_of("emitters: [{bursts: [{count: %d}], %s}]", COUNT, CASES[_i].keys), 0);
    EXPECT(group->particles.count == COUNT);
    EACH_PARTICLE (particle, group)
        shares[particle->id] = CASES[_i].measure(vec3_load(particle->position), vec3_load(particle->velocity));
    expect_uniform(shares, COUNT, CASES[_i].keys);
}

TEST(a_sequence_goes_round_a_ring_and_from_end_to_end_of_a_line)
{
    const Snapshot *snapshot = snapshot_at(
        scene_of(
            "emitters:\n"
            "- {rate: 500, life: 9, shape: {type: ring, radius: 1, axis: [0, -1, 0], order: sequence, steps: %.17g}}\n"
            "- {rate: 10, life: 9, shape: {type: line, from: [0, 0], to: [4, 0], order: sequence, steps: 5}}",
            TAU / 0.0167),
        1);

    EACH_PARTICLE (particle, &snapshot->groups[0])
        EXPECT_VECTOR(particle->position, cos(0.0167 * (double)particle->id), 0, sin(0.0167 * (double)particle->id),
                      1e-6);
    EACH_PARTICLE (particle, &snapshot->groups[1])
        EXPECT_VECTOR(particle->position, (double)(particle->id % 5), 0, 0, 1e-6);
}
