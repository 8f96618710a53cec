#include "base/file.h"
#include "base/hash.h"
#include "base/path.h"
#include "base/random.h"
#include "scene/fields/tables.h"
#include "scene/scene_file.h"
#include "support.h"

TEST(an_empty_emitter_gets_the_documented_defaults)
{
    const Scene *scene = scene_of("emitters: [{}]");
    const Emitter *emitter = &scene->emitters.items[0];

    EXPECT(scene->size.width == 512 && scene->size.height == 512 && scene->frames == 60 && scene->seed == 1);
    EXPECT(scene->fps.numerator == 30 && scene->fps.denominator == 1 && scene->step_rate == 60);
    EXPECT(scene->integrator == INTEGRATOR_VERLET && scene->background.channels[3] == 0 && scene->test.tolerance == 2);
    EXPECT(scene->camera.type == CAMERA_ORTHOGRAPHIC && curve_number(&scene->camera.height, 0) == 4);
    EXPECT(emitter->rate.max == 0 && emitter->speed.max == 0 && emitter->direction.vector.y == 1);
    EXPECT(emitter->sprite.shape == SPRITE_SOFT && emitter->blend.destination_color == FACTOR_ONE_MINUS_SRC_ALPHA);
}

TEST(frame_rates_stay_rational)
{
    EXPECT(scene_of("{fps: 29.97, emitters: [{}]}")->fps.numerator == 2997);
    EXPECT(scene_of("{fps: 30000/1001, emitters: [{}]}")->fps.denominator == 1001);
}

TEST(anchors_and_merges_copy_values)
{
    const Scene *scene = scene_of("emitters:\n- &base {name: a, rate: 7, life: 3}\n- {<<: *base, name: b, life: 4}");

    EXPECT(scene->emitters.items[1].rate.min == 7 && scene->emitters.items[1].life.min == 4);
}

static const Scene *overridden(const char *assignment, Error *error)
{
    return scene_parse("emitters: [{name: a.b, life: 2, shape: disc, forces: [{type: drag, coefficient: 1}]}]",
                       "scene.yaml",
                       &(SceneOptions){.overrides = &(Override){assignment, "--set"}, .override_count = 1}, error);
}

static const char *const OVERRIDES[][2] = {
    {"emitters.a.b.rate=200", "rate: 200"},
    {"emitters.0.life={min: 1, max: 3}", "life: {min: 1, max: 3}"},
    {"emitters.a.b.color=#ff8000", "color: \"#ff8000\""},
    {"emitters.a.b.forces.drag.coefficient=4", "coefficient: 4"},
    {"emitters.a.b.shape.radius=3", "{type: disc, radius: 3}"},
    {"camera.height=9", "camera: {height: 9}"},
    {"emitters.a.b.forces=null", "life: 2}"},
};

TEST_EACH(any_key_can_be_overridden, OVERRIDES)
{
    Text text = {0};
    Error error;
    const Scene *scene = overridden(OVERRIDES[_i][0], &error);

    REQUIRE(scene != NULL, "%s", error.message);
    scene_write(scene, &text);
    EXPECT_CONTAINS(text.data, OVERRIDES[_i][1]);
    text_free(&text);
    scene_destroy(scene);
}

TEST(a_bad_override_is_blamed_on_the_option)
{
    Error error;

    EXPECT(overridden("emitters.c.rate=1", &error) == NULL);
    ck_assert_str_eq(error.message, "scene.yaml: --set: the list has no item 'c'; it holds: a.b");
    EXPECT(overridden("emitters.a.b.rat=1", &error) == NULL);
    ck_assert_str_eq(error.message, "scene.yaml: --set: unknown key 'rat' in emitter; did you mean 'rate'?");
}

static void check_table(const Table *table)
{
    Arena arena = {0};
    Error error;

    for (const Field *field = table->fields; field->key != NULL; field++) {
        size_t size = field->type == &TYPE_RECORD ? field->table->size : field->type->size;

        REQUIRE(field->size == size, "%s.%s does not fit its type", table->name, field->key);
        REQUIRE(field->help[strlen(field->help) - 1] == '.', "%s.%s needs a sentence of help", table->name, field->key);
        REQUIRE(field_read_initial(&(FieldReader){&arena, NULL, &error}, field, arena_allocate(&arena, 1, size)), "%s",
                error.message);
        if (field->table != NULL)
            check_table(field->table);
    }
    arena_free(&arena);
}

TEST(every_row_fits_its_member_and_accepts_its_own_default)
{
    check_table(&SCENE_TABLE);
}

static Curve random_curve(uint64_t key, CurveKey keys[8], bool smooth)
{
    Curve curve = {.keys = keys, .count = 2 + random_bits(key, 0) % 7, .smooth = smooth};

    for (size_t i = 0; i < curve.count; i++)
        keys[i] = (CurveKey){.at = (i > 0 ? keys[i - 1].at : 0) + 0.01 + random_unit(key, 10 + i),
                             .value = {random_signed(key, 20 + i)}};
    curve_prepare(&curve);
    return curve;
}

TEST_TIMES(any_curve_passes_through_its_keys_and_never_overshoots, 2)
{
    for (uint64_t seed = 0; seed < 500; seed++) {
        CurveKey keys[8];
        Curve curve = random_curve(seed, keys, _i == 1);

        EXPECT(curve_number(&curve, -1) == keys[0].value[0] &&
               curve_number(&curve, 99) == keys[curve.count - 1].value[0]);
        for (size_t i = 0; i + 1 < curve.count; i++) {
            double from = keys[i].value[0];
            double to = keys[i + 1].value[0];
            double reached = 0;

            EXPECT(curve_number(&curve, keys[i].at) == from);
            for (int step = 1; step < 20; step++) {
                double at = maths_mix(keys[i].at, keys[i + 1].at, step / 20.0);
                double share = (curve_number(&curve, at) - from) / (to - from);

                EXPECT(share > reached && share < 1 && (curve.smooth || fabs(share - step / 20.0) < 1e-9));
                EXPECT_NEAR(curve_slope(&curve, at).x,
                            (curve_number(&curve, at + 1e-7) - curve_number(&curve, at - 1e-7)) / 2e-7, 1e-4);
                reached = share;
            }
            if (curve.smooth)
                EXPECT_NEAR(curve_slope(&curve, keys[i].at - 1e-10).x, curve_slope(&curve, keys[i].at).x, 1e-4);
        }
    }
}

TEST(a_repeating_track_starts_again_at_its_last_key)
{
    const Curve *track = &scene_of("emitters: [{position: {keys: [[0, [0, 0]], [2, [4, 0]]], repeat: true}}]")
                              ->emitters.items[0]
                              .position;

    EXPECT_NEAR(curve_vector(track, 6.5).x, 1, 1e-12);
}

static uint64_t everything_at_half_a_second(const Scene *scene)
{
    const Snapshot *snapshot = snapshot_at(scene, 0.5);
    uint64_t hash = 0;

    for (const ParticleGroup *group = snapshot->groups; group < snapshot->groups + snapshot->group_count; group++)
        hash = hash_bytes(hash, group->particles.items, group->particles.count * sizeof(Particle));
    return hash;
}

static bool is_yaml(const char *name)
{
    return path_has_extension(name, ".yaml");
}

TEST(every_feature_scene_is_written_so_that_it_reads_back_the_same)
{
    StringList names = {0};
    Error error;

    EXPECT(folder_walk("scenes/features", is_yaml, &names, &error) && names.count > 50);
    for (size_t i = 0; i < names.count; i++) {
        const char *path = text_of("scenes/features/%s", names.items[i]);
        const Scene *scene = scene_load(path, NULL, &error);
        Text written[2] = {{0}};

        REQUIRE(scene != NULL, "%s", error.message);
        scene_write(scene, &written[0]);
        const Scene *again = scene_parse(written[0].data, path, NULL, &error);
        REQUIRE(again != NULL, "%s", error.message);
        scene_write(again, &written[1]);
        ck_assert_str_eq(written[0].data, written[1].data);
        REQUIRE(everything_at_half_a_second(scene) == everything_at_half_a_second(again), "%s changed", path);

        text_free(&written[0]);
        text_free(&written[1]);
        scene_destroy(scene);
        scene_destroy(again);
    }
    string_list_free(&names);
}
