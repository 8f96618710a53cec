#include "scene/model/motion.h"
#include "support.h"

#define FALLING ONE ", forces: [{type: gravity, acceleration: [0, -10]}]"

TEST(each_bounce_reaches_the_restitution_squared_of_the_last_height)
{
    const Scene *scene =
        scene_of("emitters: [{" FALLING ", position: [0, 4], colliders: [{type: plane, restitution: 0.6}]}]");
    double fall = sqrt(0.8);
    double landing = fall;

    for (int bounce = 1; bounce <= 4; bounce++) {
        double rise = fall * pow(0.6, bounce);
        Particle top = particle_at(scene, landing + rise);

        EXPECT_NEAR(top.position[1], 4 * pow(0.36, bounce), 1e-4);
        EXPECT_NEAR(top.velocity[1], 0, 1e-3);
        landing += 2 * rise;
    }
}

TEST(friction_takes_its_share_of_the_speed_along_the_surface)
{
    Particle particle = particle_at(
        scene_of(
            "emitters: [{" ONE
            ", position: [0, 1], velocity: [10, -10], colliders: [{type: plane, restitution: 0.3, friction: 0.7}]}]"),
        1);

    EXPECT_VECTOR(particle.velocity, 3, 3, 0, 1e-5);
    EXPECT_VECTOR(particle.position, 1 + 2.7, 2.7, 0, 1e-4);
}

static const char *const FLOORS[] = {
    "type: plane",
    "type: plane, normal: [0.3, 1, 0.2], friction: 1",
    "type: box, center: [0, -1, 0], size: 2",
    "type: sphere, center: [0, -5, 0], radius: 5",
    "type: sphere, center: [0, 5, 0], radius: 5, inside: true",
    "type: box, center: [0, 2, 0], size: 4, inside: true",
    "type: height_field, center: [0, -1, 0], friction: 1",
};

static const char *const ALL_INTEGRATORS[] = {"euler", "symplectic", "verlet", "midpoint", "rk4"};

TEST_EACH(a_resting_particle_does_not_move_by_one_bit, FLOORS)
{
    for (size_t i = 0; i < COUNT_OF(ALL_INTEGRATORS); i++) {
        const Scene *scene =
            scene_of("{integrator: %s, emitters: [{" FALLING ", position: [0, 1], colliders: [{%s}]}]}",
                     ALL_INTEGRATORS[i], FLOORS[_i]);
        Particle settled = particle_at(scene, 8);

        EXPECT(fabsf(settled.position[1]) < 1);
        for (int k = 1; k < 12; k++) {
            Particle later = particle_at(scene, 8 + k * 0.137);

            EXPECT_VECTOR(later.position, settled.position[0], settled.position[1], settled.position[2], 0);
            EXPECT_VECTOR(later.velocity, 0, 0, 0, 1e-6);
        }
    }
}

TEST(sliding_follows_coulombs_law)
{
    Particle stopped = particle_at(
        scene_of("emitters: [{" FALLING ", velocity: [4, 0], colliders: [{type: plane, friction: 0.4}]}]"), 3);
    Particle on_slope = particle_at(
        scene_of("emitters: [{" FALLING ", colliders: [{type: plane, normal: [3, 4], friction: 0.25}]}]"), 1);

    EXPECT_VECTOR(stopped.position, 4 * 4 / (2 * 0.4 * 10), 0, 0, 1e-3);
    EXPECT_NEAR(vec3_length(vec3_load(on_slope.position)), 10 * (0.6 - 0.25 * 0.8) / 2, 1e-3);
}

/* Each lies across the x axis with its face at x = 1. */
static const char *const WALLS[] = {
    "type: plane, point: [1, 0], normal: [-1, 0]",
    "type: sphere, center: [1.001, 0], radius: 0.001",
    "type: box, center: [1.00005, 0], size: [0.0001, 1]",
    "type: sphere, radius: 1, inside: true",
    "type: box, size: 2, inside: true",
    "type: sphere, center: [3, 0], radius: 1.5, margin: 0.5",
};

TEST_EACH(a_fast_particle_does_not_tunnel, WALLS)
{
    Particle particle = particle_at(
        scene_of("emitters: [{" ONE ", velocity: [5000, 0], colliders: [{%s, response: stick}]}]", WALLS[_i]), 1);

    EXPECT_VECTOR(particle.position, 1, 0, 0, 1e-5);
    EXPECT_VECTOR(particle.velocity, 0, 0, 0, 0);
}

TEST(a_fast_particle_meets_a_thin_ridge_of_a_height_map)
{
    uint8_t pixels[101 * 4] = {0};

    memset(&pixels[(size_t)75 * 4], 255, 4);
    write_scratch_png("ridge.png", 101, 1, pixels);
    Particle particle = particle_at(
        scene_of("emitters: [{" ONE ", position: [-9, 1], velocity: [5000, 0], colliders: [{type: height_field, image: "
                 "ridge.png, size: [10, 4, 10], response: stick}]}]"),
        1);
    EXPECT_VECTOR(particle.position, 2.4 + 0.1 / 4, 1, 0, 1e-5);
}

TEST(a_bounce_off_a_height_map_mirrors_about_its_slope)
{
    write_scratch_png("ramp.png", 2, 1, (uint8_t[]){0, 0, 0, 255, 255, 255, 255, 255});
    Particle particle =
        particle_at(scene_of("emitters: [{" ONE ", position: [0, 9], velocity: [0, -8], colliders: [{type: "
                             "height_field, image: ramp.png, size: 10, restitution: 1}]}]"),
                    0.75);

    EXPECT_VECTOR(particle.velocity, -8, 0, 0, 1e-4);
    EXPECT_VECTOR(particle.position, -2, 5, 0, 1e-4);
}

TEST(many_bounces_within_one_step_unfold_to_a_straight_line)
{
    EXPECT_VECTOR(
        particle_at(
            scene_of("{step_rate: 1, emitters: [{" ONE
                     ", velocity: [8.5, 2.25], colliders: [{type: box, size: 2, inside: true, restitution: 1}]}]}"),
            1)
            .position,
        0.5, -0.25, 0, 1e-5);
}

TEST(a_crowd_stays_out_of_every_solid)
{
    const Scene *scene = scene_of(
        "emitters: [{bursts: [{count: 600}], life: 9, position: [0, 3], direction: all, speed: {min: 0, max: 40},"
        " forces: [gravity, {type: wind, velocity: [1, 0]}], colliders: [{type: height_field, restitution: 0.5}, "
        "{type: sphere, center: [1, 1, 0]},"
        " {type: box, center: [-1.5, 1, 0], size: 2}, {type: sphere, radius: 4.5, inside: true}]}]");

    for (int i = 1; i <= 8; i++) {
        EACH_PARTICLE (particle, group_at(scene, i * 0.61)) {
            Vec3 at = vec3_load(particle->position);
            Vec3 normal;

            EXPECT(at.y > terrain_height(&scene->emitters.items[0].colliders.items[0], at.x, at.z, &normal) - 2e-3);
            EXPECT(vec3_distance(at, (Vec3){1, 1, 0}) > 1 - 2e-3 && vec3_length(at) < 4.5 + 2e-3);
            EXPECT(fmax(fabs(at.x + 1.5), fmax(fabs(at.y - 1), fabs(at.z))) > 1 - 2e-3);
        }
    }
}

TEST(a_particle_born_on_a_deadly_floor_and_rising_lives_until_it_lands)
{
    const Scene *scene = scene_of("emitters: [{" FALLING ", speed: 4.05, colliders: [{type: plane, response: die}]}]");

    EXPECT(group_at(scene, 0.809)->particles.count == 1 && group_at(scene, 0.811)->particles.count == 0);
}

static const struct {
    const char *keys;
    double dies_at;
} DEATHS[] = {
    {"speed: 2, death: {outside: {size: [9, 2.1]}}", 0.525},
    {"speed: 2, death: {outside: {type: sphere, radius: 1.1}}", 0.55},
    {"life: 2, over_life: {opacity: [0, 1, 0]}, death: {opacity_below: 0.26}", 1.74},
    {"speed: 1, position: [0, -3.01], size: 0, death: {leaves_view: true}", 301 / 60.0},
};

TEST_EACH(an_early_death_comes_at_the_time_worked_out_by_hand, DEATHS)
{
    const Scene *scene = scene_of("emitters: [{<<: {" ONE "}, %s}]", DEATHS[_i].keys);

    EXPECT(group_at(scene, DEATHS[_i].dies_at - 0.008)->particles.count == 1);
    EXPECT(group_at(scene, DEATHS[_i].dies_at + 1e-5)->particles.count == 0);
}
