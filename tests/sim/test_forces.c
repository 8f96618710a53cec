#include "sim/simulation.h"
#include "support.h"

#define GRAVITY "{type: gravity, acceleration: [0, -10]}"

TEST_TIMES(flight_is_a_parabola_stepped_or_stateless, 2)
{
    Particle particle = particle_at(
        scene_of("emitters: [{" ONE ", stateless: %s, position: [1, 2], velocity: [3, 4, 5], forces: [" GRAVITY "]}]",
                 _i ? "true" : "false"),
        1.234);

    EXPECT_VECTOR(particle.position, 1 + 3 * 1.234, 2 + 4 * 1.234 - 5 * 1.234 * 1.234, 5 * 1.234, 2e-5);
    EXPECT_VECTOR(particle.velocity, 3, 4 - 12.34, 5, 2e-5);
}

TEST_TIMES(linear_drag_decays_exponentially_by_coefficient_over_mass, 2)
{
    Particle particle =
        particle_at(scene_of("emitters: [{" ONE ", stateless: %s, mass: 2, velocity: [3, 0], forces: [" GRAVITY
                             ", {type: drag, coefficient: 3}]}]",
                             _i ? "true" : "false"),
                    2);
    double k = 1.5;
    double coasted = (1 - exp(-2 * k)) / k;

    EXPECT_VECTOR(particle.velocity, 3 * exp(-2 * k), -10 * coasted, 0, 2e-4);
    EXPECT_VECTOR(particle.position, 3 * coasted, -10 * (2 - coasted) / k, 0, 2e-4);
}

TEST(quadratic_drag_nears_terminal_velocity_as_a_tanh)
{
    const Scene *scene =
        scene_of("emitters: [{" ONE ", mass: 2, forces: [" GRAVITY ", {type: drag, quadratic: 0.8}]}]");

    EXPECT_NEAR(particle_at(scene, 0.5).velocity[1], -5 * tanh(10 * 0.5 / 5), 1e-3);
    EXPECT_NEAR(particle_at(scene, 20).velocity[1], -sqrt(2 * 10 / 0.8), 1e-5);
}

static const struct {
    const char *name;
    int order, step_rate;
} INTEGRATORS[] = {{"euler", 1, 128}, {"symplectic", 1, 128}, {"verlet", 2, 32}, {"midpoint", 2, 32}, {"rk4", 4, 4}};

/* x'' = -4 x - x' from x = 1 at rest. */
static double damped_spring_error(const char *integrator, int step_rate)
{
    Particle particle = particle_at(
        scene_of("{integrator: %s, step_rate: %d, emitters: [{" ONE ", position: [1, 0], forces: ["
                 "{type: attractor, center: [0, 0], strength: 4, falloff: -1}, {type: drag, coefficient: 1}]}]}",
                 integrator, step_rate),
        2);
    double w = sqrt(3.75);

    return hypot(particle.position[0] - exp(-1) * (cos(2 * w) + sin(2 * w) / (2 * w)),
                 particle.velocity[0] + exp(-1) * 4 / w * sin(2 * w));
}

TEST_EACH(halving_the_step_shows_each_integrators_order, INTEGRATORS)
{
    double coarse = damped_spring_error(INTEGRATORS[_i].name, INTEGRATORS[_i].step_rate);
    double fine = damped_spring_error(INTEGRATORS[_i].name, 2 * INTEGRATORS[_i].step_rate);

    EXPECT_NEAR(log2(coarse / fine), INTEGRATORS[_i].order, 0.15);
}

TEST(euler_moves_by_the_old_velocity_and_symplectic_by_the_new)
{
    const char *emitters = "step_rate: 1, emitters: [{" ONE ", forces: [" GRAVITY "]}]";

    EXPECT_NEAR(particle_at(scene_of("{integrator: euler, %s}", emitters), 2).position[1], -10, 0);
    EXPECT_NEAR(particle_at(scene_of("{integrator: symplectic, %s}", emitters), 2).position[1], -30, 0);
}

TEST(an_ellipse_round_an_attractor_keeps_keplers_period_for_twenty_orbits)
{
    const Scene *scene = scene_of("{step_rate: 600, emitters: [{bursts: [{count: 1}], life: 999, position: [1, 0], "
                                  "velocity: [0, 2.4], forces: [{type: attractor, center: [0, 0], strength: 4}]}]}");
    double semi_major = 1 / (2 - 2.4 * 2.4 / 4);
    double period = TAU * sqrt(pow(semi_major, 3) / 4);

    EXPECT_VECTOR(particle_at(scene, period / 2).position, 1 - 2 * semi_major, 0, 0, 1e-3);
    EXPECT_VECTOR(particle_at(scene, 20 * period).position, 1, 0, 0, 2e-2);
}

/* For a particle at rest at (3, 4, 0). */
static const struct {
    const char *force;
    Vec3 acceleration;
} PULLS[] = {
    {"type: attractor, strength: 50", {-1.2, -1.6, 0}},
    {"type: attractor, strength: -5, falloff: 0", {3, 4, 0}},
    {"type: attractor, strength: 5, falloff: 0.5", {-1.3416408, -1.7888544, 0}},
    {"type: attractor, strength: 1000, radius: 10", {-3, -4, 0}},
    {"type: attractor, strength: 10, falloff: 0, reach: 10", {-3, -4, 0}},
    {"type: attractor, reach: 4", {0, 0, 0}},
    {"type: radial, acceleration: 10", {6, 8, 0}},
    {"type: radial, acceleration: 10, over_life: [0.5, 0]", {3, 4, 0}},
    {"type: tangential, acceleration: 10", {-8, 6, 0}},
    {"type: tangential, acceleration: 10, axis: [0, 1, 0]", {0, 0, -10}},
    {"type: vortex, speed: 10, radius: 2.5, coefficient: 2", {-4, 3, 0}},
};

TEST_EACH(each_force_gives_the_acceleration_worked_out_by_hand, PULLS)
{
    Particle particle = particle_at(scene_of("{integrator: euler, step_rate: 1, emitters: [{" ONE
                                             ", mass: 2, position: [3, 4], forces: [{center: [0, 0], %s}]}]}",
                                             PULLS[_i].force),
                                    1);
    Vec3 expected = PULLS[_i].acceleration;

    EXPECT_VECTOR(particle.velocity, expected.x, expected.y, expected.z, 1e-5);
}

TEST(wind_carries_outright_or_through_friction)
{
    Particle carried = particle_at(
        scene_of("emitters: [{" ONE ", velocity: [0, 1], forces: [{type: wind, velocity: [6, 0, 3]}]}]"), 2);
    Particle dragged =
        particle_at(scene_of("emitters: [{" ONE ", forces: [{type: wind, velocity: [6, 0], coefficient: 0.5}]}]"), 2);

    EXPECT_VECTOR(carried.position, 12, 2, 6, 1e-4);
    EXPECT_VECTOR(carried.velocity, 6, 1, 3, 1e-6);
    EXPECT_VECTOR(dragged.velocity, 6 * (1 - exp(-1)), 0, 0, 1e-4);
}

TEST(gusts_swing_round_the_steady_wind_within_their_bound)
{
    const Scene *scene = scene_of("{step_rate: 10, emitters: [{" ONE
                                  ", forces: [{type: wind, velocity: [5, 0], gust: [2, 0], frequency: 1}]}]}");
    double widest = 0;

    for (int i = 0; i < 200; i++)
        widest = fmax(widest, fabs(particle_at(scene, i * 0.07).velocity[0] - 5));
    EXPECT(widest > 1.5 && widest <= 2);
    EXPECT_VECTOR(particle_at(scene, 90).position, 450, 0, 0, 1);
}

TEST(a_vortex_core_turns_as_one_body)
{
    EXPECT_VECTOR(
        particle_at(scene_of("{integrator: rk4, emitters: [{" ONE
                             ", position: [1, 0], forces: [{type: vortex, center: [0, 0], speed: 6, radius: 2}]}]}"),
                    1)
            .position,
        cos(3), sin(3), 0, 1e-4);
}

TEST(wandering_differs_by_particle_and_stays_within_its_strength)
{
    const ParticleGroup *group =
        group_at(scene_of("{integrator: euler, step_rate: 1, emitters: [{bursts: [{count: 5000}], "
                          "life: 9, planar: true, forces: [{type: wander, strength: 2}]}]}"),
                 1);
    double squares = 0;

    EACH_PARTICLE (particle, group) {
        EXPECT(fabsf(particle->velocity[0]) <= 2 && particle->velocity[2] == 0);
        squares += particle->velocity[0] * particle->velocity[0] / 5000;
    }
    EXPECT_NEAR(squares, 4 * (0.6 * 0.6 + 0.4 * 0.4) / 2, 0.06);
}

TEST(a_kick_lands_at_its_exact_fraction_of_life)
{
    Particle particle =
        particle_at(scene_of("{step_rate: 3, emitters: [{bursts: [{count: 1}], life: 1.1, velocity: [2, 1], forces: ["
                             "{type: kick, at: 0.8, add: [0, 0, 1]}, {type: kick, at: 0.5, multiply: [-1, 1, -1]}]}]}"),
                    1);

    EXPECT_VECTOR(particle.position, 2 * 0.55 - 2 * 0.45, 1, 0.12, 1e-6);
}

TEST(speed_over_life_scales_the_distance_travelled)
{
    Particle particle =
        particle_at(scene_of("emitters: [{bursts: [{count: 1}], life: 2, speed: 4, over_life: {speed: [1, 0]}}]"), 1);

    EXPECT_VECTOR(particle.position, 0, 3, 0, 1e-5);
    EXPECT_VECTOR(particle.velocity, 0, 2, 0, 1e-6);
}

TEST(paths_set_the_position_by_age)
{
    Particle orbit = particle_at(scene_of("emitters: [{bursts: [{count: 1}], life: 2, position: [5, 0], path: {type: "
                                          "orbit, radius: 4, end_radius: 0, angle: 0, angular_speed: 90}}]"),
                                 1);
    Particle spiral =
        particle_at(scene_of("emitters: [{" ONE ", path: {type: spiral, angle: 0, angular_speed: 90, climb: 3}}]"), 1);
    Particle turned = particle_at(scene_of("emitters: [{bursts: [{time: 1, count: 1}], life: 9, path: {type: spiral, "
                                           "axis: [0, 0, 1], radius: 0, precession: 90}}]"),
                                  3);

    EXPECT_VECTOR(orbit.position, 5, 2, 0, 1e-5);
    EXPECT_VECTOR(orbit.velocity, -2 * TAU / 4, -2, 0, 1e-5);
    EXPECT_VECTOR(spiral.position, 0, 3, -1, 1e-5);
    EXPECT_VECTOR(turned.position, 2, 0, 0, 1e-5);
}

#define CURL "forces: [{type: curl, strength: 2, scale: 1.5, velocity: [0, 1, 0]}]"
#define BALL "colliders: [{type: sphere, center: [0.3, 0.2, 0.1], response: none}]"

/* The air's velocity, read off a particle that it carries. The emitter's name fixes the noise. */
static Vec3 curl_at(Vec3 at, const char *colliders)
{
    Particle particle = particle_at(
        scene_of("emitters: [{" ONE ", position: [%.17g, %.17g, %.17g], " CURL ", %s}]", at.x, at.y, at.z, colliders),
        0);

    return vec3_load(particle.velocity);
}

TEST_TIMES(curl_noise_has_no_divergence_even_beside_a_sphere, 2)
{
    const double step = 1.0 / 256;
    double steepness = 0;

    for (int point = 0; point < 40; point++) {
        Vec3 at = {0.3 + 1.5 * cos(point), 0.2 + 1.4 * sin(point) * cos(point * 0.37),
                   0.1 + 1.4 * sin(point) * sin(point * 0.37)};
        double divergence = 0;

        for (int axis = 0; axis < 3; axis++) {
            Vec3 ahead = curl_at(vec3_along(at, vec3_unit_axis(axis), step), _i ? BALL : "");
            Vec3 behind = curl_at(vec3_along(at, vec3_unit_axis(axis), -step), _i ? BALL : "");
            double slope = vec3_component(vec3_subtract(ahead, behind), axis) / (2 * step);

            divergence += slope;
            steepness += fabs(slope) / 120;
        }
        EXPECT_NEAR(divergence, 0, 1e-3); /* floats of about 2, differenced over 1/128 */
    }
    EXPECT(steepness > 1);
}

TEST(curl_noise_runs_along_a_spheres_surface_at_its_stated_speed_elsewhere)
{
    const ParticleGroup *on_ball =
        group_at(scene_of("emitters: [{bursts: [{count: 500}], position: [0.3, 0.2, 0.1], shape: "
                          "{type: sphere, radius: 1, surface: true}, " CURL ", " BALL "}]"),
                 0);
    const ParticleGroup *open =
        group_at(scene_of("emitters: [{bursts: [{count: 20000}], shape: {type: box, size: 200}, "
                          "forces: [{type: curl, strength: 2}]}]"),
                 0);
    double along = 0;
    double squares = 0;

    EACH_PARTICLE (particle, on_ball) {
        EXPECT_NEAR(vec3_dot(vec3_load(particle->velocity),
                             vec3_subtract(vec3_load(particle->position), (Vec3){0.3, 0.2, 0.1})),
                    0, 1e-5);
        along += vec3_length(vec3_load(particle->velocity)) / 500;
    }
    EACH_PARTICLE (particle, open)
        squares += vec3_dot(vec3_load(particle->velocity), vec3_load(particle->velocity)) / 20000;
    EXPECT(along > 0.5);
    EXPECT_NEAR(sqrt(squares), 2, 0.04);
}

TEST(separation_through_the_grid_equals_a_sum_over_all_pairs)
{
    const Scene *scene =
        scene_of("{integrator: euler, step_rate: 1, emitters: [{bursts: [{count: 1500}], life: 9, mass: 2, shape: "
                 "{type: box, size: 3}, forces: [{type: separation, radius: 0.3, strength: 4}]}]}");
    const ParticleGroup *before = group_at(scene, 0);
    double largest = 0;

    EACH_PARTICLE (particle, group_at(scene, 1)) {
        Vec3 sum = {0};

        EACH_PARTICLE (other, before) {
            Vec3 apart = vec3_subtract(vec3_load(particle->position), vec3_load(other->position));
            sum = vec3_along(sum, vec3_unit(apart), 2 * fmax(1 - vec3_length(apart) / 0.3, 0));
        }
        EXPECT_VECTOR(particle->velocity, sum.x, sum.y, sum.z, 1e-4);
        largest = fmax(largest, vec3_length(sum));
    }
    EXPECT(largest > 1);
}

TEST(two_particles_in_one_spot_part_with_the_energy_of_their_overlap)
{
    const Particle *pair =
        group_at(
            scene_of(
                "emitters: [{bursts: [{count: 2}], life: 9, forces: [{type: separation, radius: 2, strength: 1}]}]"),
            3)
            ->particles.items;

    EXPECT_VECTOR(pair[0].velocity, -pair[1].velocity[0], -pair[1].velocity[1], -pair[1].velocity[2], 1e-6);
    EXPECT_NEAR(vec3_length(vec3_load(pair[0].velocity)), 1, 1e-3); /* 2 x v^2 / 2 = strength x radius / 2 */
}

TEST(a_force_that_blows_up_names_its_emitter)
{
    Simulation *simulation = simulation_create(
        scene_of("emitters:\n- name: wild\n  rate: 9\n  speed: 1\n  forces: [{type: drag, coefficient: 1e5}]"),
        (SimulationOptions){0});
    Error error;

    EXPECT(!simulation_advance(simulation, ticks_from_seconds(1), &error) && error.kind == ERROR_INPUT);
    EXPECT_CONTAINS(error.message, "scene.yaml:5:11: the emitter 'wild' blew up");
    simulation_destroy(simulation);
}
