/* Parameters and variants. The expected scene is always the same one, written out by hand. */
#include "scene/scene_file.h"
#include "support.h"

static void release_scene(void *scene)
{
    scene_destroy(scene);
}

/* The scene as it is written back, or else the error. `variant` and `assignment` may be NULL. */
static const char *outcome(const char *yaml, const char *variant, const char *assignment)
{
    const SceneOptions options = {
        .overrides = &(Override){assignment, "--set"}, .override_count = assignment != NULL, .variant = variant};
    Error error;
    Text text = {0};
    const Scene *scene = scene_parse(yaml, "scene.yaml", &options, &error);

    if (scene == NULL)
        return text_of("%s", error.message);
    scene_write(scene, &text);
    scene_destroy(scene);
    at_test_end(free, text.data);
    return text.data;
}

/* Parameters, an emitter that uses them, and the same emitter without them. */
static const char *const USES[][3] = {
    {"hot: \"#ffd080\"", "color: $hot", "color: \"#ffd080\""},
    {"hot: [1, 0.5, 0]", "over_life: {color: [white, $hot]}", "over_life: {color: [white, [1, 0.5, 0]]}"},
    {"fade: [white, $hot], hot: red", "over_life: {color: $fade}", "over_life: {color: [white, red]}"},
    {"form: disc", "shape: $form", "shape: disc"},
    {"form: disc", "shape: {type: $form, radius: 2}", "shape: {type: disc, radius: 2}"},
    {"range: {min: 1, max: 2}", "life: $range", "life: {min: 1, max: 2}"},
    {"p: {value: 1.5, min: 0, max: 3, help: Costs $5 or $p.}", "speed: {min: $p, max: 2 * $p}",
     "speed: {min: 1.5, max: 3}"},
    {"a: -2, ab: 0.1", "position: [1 - $a * 3, -($a + 1e1) / 4, 3*$ab]", "position: [7, -2, 0.3]"},
    {"power: 1.25", "pool: {count: 30 * $power}", "pool: {count: 38}"},
    {"kind: ice", "name: glow_$kind", "name: glow_ice"},
    {"k: 2", "shader: {vertex: {text: \"void main() {}\"}, uniforms: {u_time: time * $k}}",
     "shader: {vertex: {text: \"void main() {}\"}, uniforms: {u_time: time * 2}}"},
    {"k: 2, x-note: $nothing", "rate: $k, x-note: $k * nothing $nor_this", "rate: 2"},
};

TEST_EACH(a_parameter_stands_for_any_value, USES)
{
    const char *with = text_of("{params: {%s}, emitters: [{%s}]}", USES[_i][0], USES[_i][1]);
    const char *without = text_of("{emitters: [{%s}]}", USES[_i][2]);

    ck_assert_str_eq(outcome(with, NULL, NULL), outcome(without, NULL, NULL));
    EXPECT(scene_hash(scene_of("%s", with)) == scene_hash(scene_of("%s", without)));
}

TEST(shader_text_and_undeclared_names_stay_as_written)
{
    const Scene *scene = scene_of("{params: {k: 2}, emitters: [{name: $other, rate: $k, shader: {fragment: "
                                  "{text: \"void main() { gl_FragColor = vec4(1.0); } // $k\"}}}]}");

    EXPECT_CONTAINS(scene->emitters.items[0].shader.fragment.text, "// $k");
    ck_assert_str_eq(scene->emitters.items[0].name, "$other");
    EXPECT_CONTAINS(scene->warnings.items[0], "$other stays as it is written");
    EXPECT(scene_of("emitters: [{name: $other}]")->warnings.count == 0);
}

static const char BOLT[] = "params:\n"
                           "  hot: red\n"
                           "  power: {value: 1, min: 0, max: 3, help: How hard it hits.}\n"
                           "  where: {value: [1, 2]}\n"
                           "variants:\n"
                           "  fire:\n"
                           "  ice: {params.hot: cyan, emitters.bolt.size: $power / 2, duration: 1}\n"
                           "  weak: {params: {power: 0.5}}\n"
                           "frames: 10\n"
                           "emitters: [{name: bolt, color: $hot, speed: 2 * $power, position: $where}]\n";

/* A variant, an override, and a part of what comes of them. */
static const char *const CHANGES[][3] = {
    {NULL, "params.hot=#123456", "color: \"#123456\""},
    {NULL, "params.power=3", "speed: 6"},
    {NULL, "params.power.value=2", "speed: 4"},
    {NULL, "params.power={value: 9}", "speed: 18"},
    {NULL, "params.where.1=5", "position: [1, 5]"},
    {NULL, "emitters.bolt.position.0=7", "position: [7, 2]"},
    {NULL, "emitters.bolt.rate=10 * $power", "rate: 10"},
    {"fire", NULL, "speed: 2, color: \"#ff0000\""},
    {"ice", NULL, "size: 0.5, color: \"#00ffff\""},
    {"ice", NULL, "version: 1\nduration: 1\n"},
    {"ice", "params.hot=blue", "color: \"#0000ff\""},
    {"ice", "params.power=3", "size: 1.5"},
    {"weak", NULL, "speed: 1, color: \"#ff0000\""},
    {"icy", NULL, "scene.yaml: no variant is named 'icy'; did you mean 'ice'?"},
    {"poison", NULL, "the scene has: fire, ice, weak"},
    {NULL, "params.power=4", "scene.yaml: --set: the parameter 'power' is 4, out of range; it must be 0 to 3"},
    {NULL, "params.power=lots", "scene.yaml: --set: 'power' cannot be 'lots'; write a number"},
    {NULL, "params.powr=1", "scene.yaml: --set: no parameter is named 'powr'; did you mean 'power'?"},
    {NULL, "params.hot=rde", "(did you mean 'red'?) ($hot is from the command line)"},
    {NULL, "params.hot=null", "the parameter 'hot' cannot be removed"},
    {NULL, "variants.ice=null", "'variants' cannot be changed"},
};

TEST_EACH(variants_and_then_overrides_change_parameters, CHANGES)
{
    EXPECT_CONTAINS(outcome(BOLT, CHANGES[_i][0], CHANGES[_i][1]), CHANGES[_i][2]);
}

static const char CHAIN[] = "params: {last: $fade, fade: {value: $base}, base: [white, $hot, blue], hot: red}\n"
                            "variants: {v: {%s}}\n"
                            "emitters: [{over_life: {color: $last}}]";

/* Changes, and the list that comes of them. */
static const char *const ITEM_CHANGES[][2] = {
    {"params.base.0: lime, params.hot: cyan", "[lime, cyan, blue]"},
    {"params.fade.0: lime, params.hot: cyan", "[lime, cyan, blue]"},
    {"params.last.0: lime, params.fade.1: cyan, params.base.2: black", "[lime, cyan, black]"},
    {"params.last.0: lime, params: {base: [black, $hot], hot: cyan}", "[lime, cyan]"},
    {"params.last.0: lime, params.last: [black, $hot]", "[black, red]"},
    {"params.last.1: null", "[white, blue]"},
};

TEST_EACH(changing_an_item_leaves_the_others_following_their_parameters, ITEM_CHANGES)
{
    ck_assert_str_eq(outcome(text_of(CHAIN, ITEM_CHANGES[_i][0]), "v", NULL),
                     outcome(text_of("emitters: [{over_life: {color: %s}}]", ITEM_CHANGES[_i][1]), NULL, NULL));
}

TEST(changes_within_named_values_come_to_an_end)
{
    const char *lists = "p0: [0]";
    const char *changes = "seed: 1";

    for (int i = 1; i < 50; i++) {
        lists = text_of("%s, p%d: [0, $p%d, $p%d]", lists, i, i - 1, i - 1);
        changes = text_of("%s, params.p%d.1.0: 1, params.p%d.2.0: 1", changes, i, i);
    }
    EXPECT_CONTAINS(outcome(text_of("{params: {%s}, variants: {v: {%s}}, emitters: [{}]}", lists, changes), "v", NULL),
                    "set it whole");
    EXPECT_CONTAINS(outcome("{params: {a: $b, b: $a}, emitters: [{}]}", NULL, "params.a.0=1"), "depends on itself");
}

TEST(a_change_makes_no_parameter_count_as_unused)
{
    Error error;
    const Scene *scene =
        scene_parse("{params: {hot: red, a: [$hot, $hot], b: $a}, emitters: [{over_life: {color: $b}}]}", "scene.yaml",
                    &(SceneOptions){.overrides = &(Override){"params.b.0=blue", "--set"}, .override_count = 1}, &error);

    at_test_end(release_scene, (void *)scene);
    EXPECT(scene != NULL && scene->warnings.count == 0);
}

TEST(an_error_carries_its_key_and_its_reason)
{
    Error error;

    EXPECT(scene_parse("frames: 30.5\nemitters: [{}]", "scene.yaml", NULL, &error) == NULL);
    EXPECT(string_equal(error.key, "frames") && error.reason == REASON_NOT_WHOLE && error.line == 1 &&
           error.column == 9);
    EXPECT(scene_parse("{params: {n: {value: 1, min: 2}}, emitters: [{}]}", "scene.yaml", NULL, &error) == NULL);
    EXPECT(string_equal(error.key, "n") && error.reason == REASON_OTHER);
}

TEST(the_scene_keeps_what_was_declared)
{
    const Scene *scene = scene_of("%s", BOLT);
    const Parameter *power = &scene->params.items[1];

    EXPECT(scene->params.count == 3 && scene->variant_names.count == 3 && scene->warnings.count == 0);
    EXPECT(string_equal(power->name, "power") && string_equal(power->value->text, "1") && power->min == 0 &&
           power->max == 3);
    ck_assert_str_eq(power->help, "How hard it hits.");
    ck_assert_str_eq(scene->variant_names.items[1], "ice");
}

static const char *const MISTAKES[][2] = {
    {"params: {hot: red}\nemitters: [{color: $hto}]",
     "scene.yaml:2:20: no parameter is named 'hto'; did you mean '$hot'?"},
    {"params: {power: 1}\nemitters: [{speed: 2 * $powr}]", "did you mean '$power'?"},
    {"params: {hot: red}\nemitters: [{trail: $zzz}]", "no parameter is named 'zzz'; the scene has: $hot"},
    {"params: {hot: red, a: $hto, b: $a}\nemitters: [{color: $b}]", "scene.yaml:1:23: no parameter is named 'hto'"},
    {"params: {n: -1}\nemitters: [{size: $n}]",
     "scene.yaml:2:19: 'size' is -1, out of range; it must be 0 or more ($n is from line 1)"},
    {"params: {hot: red}\nemitters: [{speed: 2 * $hot}]", "'2 * $hot' needs $hot to be one number"},
    {"params: {n: 0}\nemitters: [{speed: 2 / $n}]", "divides by 0"},
    {"params: {n: 0}\nemitters: [{speed: (2 + $n}]", "'(2 + $n' cannot be worked out"},
    {"params: {a: $b, b: [$a]}\nemitters: [{}]", "the parameter 'a' depends on itself"},
    {"params: {n: {value: 1, mxa: 2}}\nemitters: [{}]", "did you mean 'max'?"},
    {"params: {n: {value: 1, min: 2}}\nemitters: [{}]", "it must be 2 or more"},
    {"params:\n  hot: #fff\nemitters: [{}]", "put colours in quotes"},
    {"params: {my-size: 1}\nemitters: [{}]", "a parameter cannot be named 'my-size'"},
    {"variants: {all: {}}\nemitters: [{}]", "none can be named 'all'"},
    {"variants: {../up: {}}\nemitters: [{}]", "goes into file names"},
    {"variants: {ice: [seed]}\nemitters: [{}]", "must be a map from keys to their values"},
};

TEST_EACH(a_mistake_is_named, MISTAKES)
{
    EXPECT_CONTAINS(refusal_of(MISTAKES[_i][0]), MISTAKES[_i][1]);
}

TEST(parameters_that_double_one_another_meet_a_limit)
{
    const char *texts = "p0: abc";
    const char *lists = "p0: 1";

    for (int i = 1; i < 50; i++) {
        texts = text_of("%s, p%d: x$p%d$p%d", texts, i, i - 1, i - 1);
        lists = text_of("%s, p%d: [$p%d]", lists, i, i - 1);
    }
    EXPECT_CONTAINS(refusal_of(text_of("{params: {%s}, emitters: [{}]}", texts)), "limit of 4096 characters");
    EXPECT_CONTAINS(refusal_of(text_of("{params: {%s}, emitters: [{}]}", lists)), "nested more than 32 deep");
}

TEST(an_unused_parameter_warns_unless_a_variant_uses_it)
{
    const Scene *scene = scene_of("{params: {a: 1, b: 2}, variants: {v: {seed: $b}}, emitters: [{}]}");

    EXPECT(scene->warnings.count == 1);
    EXPECT_CONTAINS(scene->warnings.items[0], "the parameter 'a' is never used");
}

TEST(a_broken_variant_is_found_when_all_are_checked)
{
    const char *yaml = "variants:\n  good: {seed: 2}\n  bad: {emitters.0.rat: 1}\nemitters: [{}]";
    Error error;
    const Scene *scene = scene_parse(yaml, "scene.yaml", NULL, &error);

    at_test_end(release_scene, (void *)scene);
    EXPECT(scene != NULL && scene_parse(yaml, "scene.yaml", &(SceneOptions){.checks_variants = true}, &error) == NULL);
    ck_assert_str_eq(error.message,
                     "scene.yaml:3:9: unknown key 'rat' in emitter; did you mean 'rate'? (in the variant 'bad')");
}
