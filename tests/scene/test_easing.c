/* Easing, cycles and phase, on curves, tracks, tweens and paths. */
#include "support.h"

/* Penner's formulas at 0.07, 0.42 and 0.81, worked out apart in Python. */
static const struct {
    const char *name;
    double values[3];
} EASINGS[] = {
    {"linear", {0.07, 0.42, 0.81}},
    {"hold", {0, 0, 0}},
    {"in_sine", {0.0060390, 0.2098450, 0.7059597}},
    {"out_sine", {0.1097343, 0.6129071, 0.9557930}},
    {"in_out_sine", {0.0120416, 0.3756551, 0.9135403}},
    {"in_quad", {0.0049000, 0.1764000, 0.6561000}},
    {"out_quad", {0.1351000, 0.6636000, 0.9639000}},
    {"in_out_quad", {0.0098000, 0.3528000, 0.9278000}},
    {"in_cubic", {0.0003430, 0.0740880, 0.5314410}},
    {"out_cubic", {0.1956430, 0.8048880, 0.9931410}},
    {"in_out_cubic", {0.0013720, 0.2963520, 0.9725640}},
    {"in_quart", {0.0000240, 0.0311170, 0.4304672}},
    {"out_quart", {0.2519480, 0.8868350, 0.9986968}},
    {"in_out_quart", {0.0001921, 0.2489357, 0.9895743}},
    {"in_quint", {0.0000017, 0.0130691, 0.3486784}},
    {"out_quint", {0.3043116, 0.9343643, 0.9997524}},
    {"in_out_quint", {0.0000269, 0.2091060, 0.9960382}},
    {"in_expo", {0.0015864, 0.0179484, 0.2679434}},
    {"out_expo", {0.3844278, 0.9455906, 0.9963553}},
    {"in_out_expo", {0.0012886, 0.1649385, 0.9931988}},
    {"in_circ", {0.0024530, 0.0924759, 0.4135701}},
    {"out_circ", {0.3675595, 0.8146165, 0.9817841}},
    {"in_out_circ", {0.0049242, 0.2287068, 0.9624932}},
    {"in_back", {-0.0074111, -0.1000041, 0.3193237}},
    {"out_back", {0.2986618, 1.0453008, 1.0428969}},
    {"in_out_back", {-0.0204979, 0.1498745, 1.0887225}},
    {"in_elastic", {0.0012834, 0.0163967, -0.1792891}},
    {"out_elastic", {0.9356552, 1.0440181, 1.0011263}},
    {"in_out_elastic", {0.0010928, -0.1015463, 1.0048924}},
    {"in_bounce", {0.0110687, 0.2409750, 0.7269938}},
    {"out_bounce", {0.0370563, 0.8690250, 0.9380063}},
    {"in_out_bounce", {0.0246375, 0.4032000, 0.8960125}},
};

static const Emitter *emitter_of(const char *keys)
{
    return scene_of("emitters: [{" ONE ", %s}]", keys)->emitters.items;
}

TEST_EACH(each_easing_has_its_usual_values_and_stays_within_its_bounds, EASINGS)
{
    const double places[] = {0.07, 0.42, 0.81};
    const Curve *curve =
        &emitter_of(text_of("over_life: {rotation: {keys: [5, 3], ease: %s}}", EASINGS[_i].name))->over_life.rotation;
    double least = HUGE_VAL;
    double peak = -HUGE_VAL;

    for (size_t i = 0; i < COUNT_OF(places); i++)
        EXPECT_NEAR(curve_number(curve, places[i]), 5 - 2 * EASINGS[_i].values[i], 2e-7);
    EXPECT(curve_number(curve, 0) == 5 && curve_number(curve, 1) == 3);
    EXPECT_NEAR(curve_number(curve, 1e-9), 5, 1e-3);

    for (int i = 0; i <= 10000; i++) {
        least = fmin(least, curve_number(curve, i / 10000.0));
        peak = fmax(peak, curve_number(curve, i / 10000.0));
    }
    EXPECT(curve_least(curve) <= least + 1e-12 && curve_peak(curve) >= peak - 1e-12);
    EXPECT(curve_least(curve) > least - 1e-3 && curve_peak(curve) < peak + 1e-3);
}

TEST_EACH(the_slopes_of_an_eased_track_add_up_to_its_change, EASINGS)
{
    const Curve *track =
        &emitter_of(text_of("position: {keys: [[0, [0, 0]], [0.25, [3, 0]]], ease: %s}", EASINGS[_i].name))->position;
    double sum = 0;

    for (int slice = 0; slice < 200; slice++)
        sum += curve_mean_slope(track, (slice + 0.5) / 600, 1.0 / 600).x / 600;
    EXPECT_NEAR(sum, string_equal(EASINGS[_i].name, "hold") ? 0 : 3, 1e-6);
    EXPECT(fabs(curve_slope(track, 0).x) < 300);
}

TEST(each_piece_may_have_its_own_easing)
{
    const Curve *curve =
        &emitter_of("over_life: {size: {keys: [0, 1, 3, 0], ease: [in_quad, hold, linear]}}")->over_life.size;

    EXPECT_NEAR(curve_number(curve, 1.0 / 6), 0.25, 1e-12);
    EXPECT_NEAR(curve_number(curve, 0.66), 1, 1e-12);
    EXPECT_NEAR(curve_number(curve, 5.0 / 6), 1.5, 1e-12);
}

TEST(an_overshoot_stops_at_the_keys_range)
{
    const OverLife *curves =
        &emitter_of("over_life: {size: {keys: [1, 0], ease: out_back}, color: {keys: [red, lime], ease: out_back}}")
             ->over_life;
    const Scene *zoom = scene_of("{camera: {height: {keys: [[0, 9], [1, 1]], ease: out_elastic}}, emitters: [{}]}");
    Color color = curve_color(&curves->color, 0.6);

    EXPECT(curve_number(&curves->size, 0.6) == 0 && curve_least(&curves->size) == 0);
    EXPECT(color.channels[0] == 0 && color.channels[1] == 1);
    EXPECT(curve_number(&zoom->camera.height, 0.135) > 0 && curve_number(&zoom->camera.height, 0.135) < 0.1);
}

TEST(an_eased_rate_gives_the_births_of_its_integral)
{
    /* The integral of t^3 from 0 to 1 is 1/4. */
    const Scene *scene = scene_of(
        "emitters: [{rate: 1002, life: 9, duration: 1, rate_over_time: {keys: [[0, 0], [1, 1]], ease: in_cubic}}]");

    EXPECT(group_at(scene, 1)->particles.count == 251);
}

TEST(births_by_distance_count_the_whole_of_a_steep_easing)
{
    const Scene *scene = scene_of("emitters: [{rate_over_distance: 100.1, life: 9, position: {keys: [[0, [0, 0]], "
                                  "[0.1, [5, 0]]], ease: out_circ}}]");

    EXPECT(group_at(scene, 1)->particles.count == 501);
}

TEST(particles_inherit_the_velocity_of_an_eased_track)
{
    const Scene *scene = scene_of("emitters: [{bursts: [{time: 1, count: 1}], inherit_velocity: 1, position: {keys: "
                                  "[[0, [0, 0]], [2, [8, 0]]], ease: in_cubic}}]");

    EXPECT_VECTOR(particle_at(scene, 1).velocity, 3, 0, 0, 1e-5); /* x = t^3 */
}

TEST(a_uniforms_track_is_eased)
{
    const Emitter *emitter = emitter_of("shader: {vertex: {text: \"void main() {}\"}, uniforms: {u_at: {keys: [[0, [0, "
                                        "0]], [2, [4, 8]]], ease: in_quad}}}");
    const Term *terms = emitter->shader.uniforms.items[0].terms.items;

    EXPECT_NEAR(formula_value(terms[1].formula, 0, NULL, &(UniformValues){.time = {1}}), 2, 1e-6);
}

TEST(tweens_are_eased)
{
    Particle particle = particle_at(scene_of("emitters: [{bursts: [{count: 1}], size: 1, color: black, tween: {size: "
                                             "{to: 5, ease: out_quad}, color: {to: white, ease: in_cubic}}}]"),
                                    0.5);

    EXPECT_NEAR(particle.width, 4, 1e-6);
    EXPECT_NEAR(particle.color[0], 0.125, 1e-6);
}

TEST(an_eased_path_keeps_its_course_and_changes_its_pace)
{
    const char *yaml = "emitters: [{bursts: [{count: 1}], life: 2, path: {type: spiral, axis: [0, 0, 1], angle: 0, "
                       "angular_speed: 180, radius: 1, end_radius: 5, climb: 2, ease: in_quad}}]";
    Particle particle = particle_at(scene_of("%s", yaml), 1);

    /* Half of the life is a quarter of the way, at the pace that it would have with no easing. */
    EXPECT_VECTOR(particle.position, 0, 2, 1, 1e-5);
    EXPECT_VECTOR(particle.velocity, -TAU, 2, 2, 1e-3);
}

TEST(a_curve_runs_its_cycles_from_its_phase)
{
    const Scene *scene = scene_of(
        "emitters: [{bursts: [{count: 1}], size: 1, over_life: {size: {keys: [0, 1], cycles: 3, phase: 0.25}}}]");

    EXPECT_NEAR(particle_at(scene, 0).width, 0.25, 1e-6);
    EXPECT_NEAR(particle_at(scene, 0.5).width, 0.75, 1e-6);
    EXPECT_NEAR(particle_at(scene, 0.6).width, 0.05, 1e-6);
    EXPECT(curve_number(&emitter_of("over_life: {size: {keys: [0, 1], cycles: 2}}")->over_life.size, 1) == 1);
}

TEST(each_particle_has_its_own_phase_which_its_curves_share)
{
    enum { COUNT = 2000 };
    const Scene *scene = scene_of("emitters: [{bursts: [{count: %d}], size: 1, over_life: {size: {keys: [0, 1], phase: "
                                  "{min: 0, max: 1}}, color: {keys: [black, white], phase: {min: 0, max: 1}}}}]",
                                  COUNT);
    const Particle *early = group_at(scene, 0)->particles.items;
    const Particle *late = group_at(scene, 0.5)->particles.items;
    double phases[COUNT];

    for (size_t i = 0; i < COUNT; i++) {
        phases[i] = early[i].width;
        EXPECT_NEAR(early[i].color[0], phases[i], 1e-6);
        EXPECT_NEAR(fabs(late[i].width - phases[i]), 0.5, 1e-6);
    }
    expect_uniform(phases, COUNT, "phases");
}

static const char *const MISTAKES[][2] = {
    {"over_life: {size: {keys: [0, 1], ease: out_exp}}", "did you mean 'out_expo'?"},
    {"over_life: {size: {keys: [0, 1], ease: easeInOutSine}}", "did you mean 'in_out_sine'?"},
    {"over_life: {size: {keys: [0, 1], ease: quint.out}}", "did you mean 'out_quint'?"},
    {"path: {type: orbit, ease: step}", "did you mean 'hold'?"},
    {"over_life: {size: {keys: [0, 1, 0], ease: [hold]}}", "the 3 keys of 'size' have 2 between them"},
    {"over_life: {size: {keys: 1, ease: []}}", "'ease' cannot be a list of 0"},
    {"over_life: {size: {keys: [0, 1], ease: hold, smooth: true}}", "'ease' and 'smooth' both"},
    {"rate_over_time: {keys: [[0, 0], [1, 1]], cycles: 2}", "unknown key 'cycles'"},
};

TEST_EACH(a_mistake_is_named, MISTAKES)
{
    EXPECT_CONTAINS(refusal_of(text_of("emitters: [{%s}]", MISTAKES[_i][0])), MISTAKES[_i][1]);
}

TEST(easing_one_key_warns)
{
    EXPECT_CONTAINS(scene_of("emitters: [{over_life: {size: {keys: 2, ease: out_quad}}}]")->warnings.items[0],
                    "'size' has one key");
}
