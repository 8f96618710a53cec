/* The rows that a scene's frame comes to. */
#include "draw/map_look.h"
#include "draw/plan/frame_plan.h"
#include "support.h"

#define READS(buffer) "shader: {fragment: {text: x}, uniforms: {u: {buffer: " buffer "}}}"
#define SOLID "colliders: [{type: plane, draw: solid}]"
#define GAS "gas: {size: [2, 2], cells: 16}"

/* With no default, so that the compiler warns of an action that is missing. */
static const char *action_name(Action action)
{
    switch (action) {
    case ACTION_CLEAR:
        return "clear";
    case ACTION_CLEAR_DEPTH:
        return "clear_depth";
    case ACTION_SHADE:
        return "shade";
    case ACTION_SWAP:
        return "swap";
    case ACTION_SOLIDS:
        return "solids";
    case ACTION_SOLID_DEPTHS:
        return "solid_depths";
    case ACTION_PARTICLES:
        return "particles";
    case ACTION_BALLS:
        return "balls";
    case ACTION_GAS:
        return "gas";
    case ACTION_LIGHT:
        return "light";
    case ACTION_READ_COVERAGE:
        return "read_coverage";
    case ACTION_READ_PIXELS:
        return "read_pixels";
    }
    ck_abort_msg("the action %d has no name", (int)action);
    return NULL;
}

/* Each row as its action, or the built-in shader that it shades with; then ">" and its target. */
static const char *rows_of(const Scene *scene, PlanOptions options, Phase phase)
{
    Arena arena = {0};
    FramePlan plan = plan_frame(map_scene(scene, options.map, &arena), options);
    Text rows = {0};

    for (size_t i = 0; i < plan.sequence.count; i++) {
        const PlanPass *pass = plan.sequence.items[i];
        bool is_built_in = pass->action == ACTION_SHADE && pass->fragment != NULL;

        if (pass->phase == phase)
            text_printf(&rows, "%s%s>%s", rows.data != NULL ? " " : "",
                        is_built_in ? pass->fragment : action_name(pass->action), pass->target->name);
        FOR_EACH (const PlanInput, input, &pass->inputs)
            REQUIRE(input->buffer != pass->target, "a row reads its own target, '%s'", pass->target->name);
    }
    plan_free(&plan);
    arena_free(&arena);
    at_test_end(free, rows.data);
    return text_string(&rows);
}

/* A phase that is left out has no rows, except that the output is then the usual one. */
static const struct {
    const char *yaml;
    PlanOptions options;
    const char *start, *moment, *end, *output;
} PLANS[] = {
    {"emitters: [{}]", .moment = "clear>canvas particles>canvas"},
    {"emitters: [{visible: false, passes: [{type: blur}]}]", .moment = "clear>canvas particles>canvas"},

    /* Emitters are drawn one after another, unless their particles are sorted together. */
    {"emitters: [{}, {}]", .moment = "clear>canvas particles>canvas particles>canvas"},
    {"{emitters: [{}, {}], sort: distance}", .moment = "clear>canvas particles>canvas"},

    /* Supersamples are averaged at once. Moments are summed, so their mean starts from nothing in each frame. */
    {"{emitters: [{}], supersample: 2}", .moment = "clear>canvas particles>canvas gather.frag>mean"},
    {"{emitters: [{}], motion_blur: true}", .start = "clear>mean",
     .moment = "clear>canvas particles>canvas gather.frag>mean"},

    /* With hdr the background is laid in last. Bloom goes down its levels and back up: here there is one. */
    {"{emitters: [{}], size: [64, 64], hdr: {bloom: {radius: 0.01}}}", .moment = "clear>canvas particles>canvas",
     .end = "bloom.frag>bloom bloom.frag>canvas clear>tone_mapped tone_map.frag>tone_mapped"},

    /* So a blend that multiplies is drawn a second time, for the background. */
    {"{emitters: [{blend: multiply}], hdr: true, background: teal}",
     .moment = "clear>canvas clear>tint particles>canvas particles>tint",
     .end = "clear>tone_mapped copy.frag>tone_mapped tone_map.frag>tone_mapped"},

    /* Solids come before the particles. Soft particles need a copy of their depths, and meshes need depths alone. */
    {"emitters: [{" SOLID "}]", .moment = "clear>canvas clear_depth>canvas solids>canvas particles>canvas"},
    {"emitters: [{soft: 1, " SOLID "}]", .moment = "clear>canvas clear_depth>canvas clear_depth>solid_depths "
                                                   "solid_depths>solid_depths solids>canvas particles>canvas"},
    {"emitters: [{primitive: mesh}]", .moment = "clear>canvas clear_depth>canvas particles>canvas"},

    /* An emitter is drawn apart for a lower resolution, to distort what is behind it, or for its passes. */
    {"emitters: [{resolution: 0.5}]", .moment = "clear>canvas clear>small particles>small enlarge.frag>canvas"},
    {"emitters: [{distort: 0.1}]",
     .moment = "clear>canvas clear>pushes particles>pushes copy.frag>unbent bend.frag>canvas"},
    {"emitters: [{passes: [{type: blur}]}]",
     .moment = "clear>canvas clear>alone particles>alone to_picture.frag>picture passes/blur.frag>picture "
               "passes/blur.frag>picture from_picture.frag>canvas"},

    /* The gas is drawn first. Its layers are marched only if there are particles for it to veil. */
    {"{" GAS ", emitters: [{feeds: true, visible: false}]}",
     .moment = "clear>canvas gas>gas/color.frag copy.frag>canvas particles>canvas"},
    {"{" GAS ", emitters: [{feeds: true, visible: true}]}",
     .moment = "clear>canvas gas>gas/color.frag copy.frag>canvas gas>gas/layers.frag particles>canvas"},

    /* A pass that reads its own target swaps it for a spare, which is copied back only if the pass blends. */
    {"passes: [{" READS("picture") ", repeat: 2}]", .moment = "clear>canvas",
     .end = "to_picture.frag>picture swap>picture shade>picture swap>picture shade>picture from_picture.frag>canvas"},
    {"{buffers: {a: {keep: true}}, passes: [{" READS("a") ", target: a, stage: before, blend: additive}]}",
     .start = "clear>a swap>a copy.frag>a shade>a", .moment = "clear>canvas"},

    /* Coverage is read first, and an opaque image has none. Half floats take the light with no resolve. */
    {"{background: transparent, emitters: [{}]}",
     {.with_coverage = true},
     .moment = "clear>canvas particles>canvas",
     .output = "resolve.frag>output read_coverage>output resolve.frag>output read_pixels>output"},
    {"{background: black, emitters: [{}]}", {.with_coverage = true}, .moment = "clear>canvas particles>canvas"},
    {"{hdr: true, emitters: [{}]}",
     {.pixels = PIXELS_HALF_FLOAT},
     .moment = "clear>canvas particles>canvas",
     .end = "clear>tone_mapped tone_map.frag>tone_mapped clear>tone_mapped tone_map.frag>tone_mapped",
     .output = "copy.frag>output read_pixels>output"},

    /* In a map, solids only hide, and there are no passes. A six-way map is drawn once under each of three lights. */
    {"{hdr: true, emitters: [{passes: [{type: blur}], " SOLID "}]}",
     {.map = MAP_NORMAL},
     .moment = "clear>canvas clear_depth>canvas solid_depths>canvas particles>canvas",
     .output = "maps/normal.frag>output read_pixels>output"},
    {"emitters: [{lit: true}]",
     {.map = MAP_SIX_A},
     .moment = "clear>canvas light>canvas particles>canvas light>canvas particles>canvas light>canvas particles>canvas",
     .output = "maps/six_way.frag>output read_pixels>output"},
};

TEST_EACH(a_scene_gets_only_the_rows_that_it_needs, PLANS)
{
    const Scene *scene = scene_of("%s", PLANS[_i].yaml);
    const char *expected[PHASE_COUNT] = {PLANS[_i].start, PLANS[_i].moment, PLANS[_i].end, PLANS[_i].output};

    for (Phase phase = 0; phase < PHASE_COUNT; phase++) {
        const char *usual = phase == PHASE_OUTPUT ? "resolve.frag>output read_pixels>output" : "";

        ck_assert_str_eq(rows_of(scene, PLANS[_i].options, phase), expected[phase] != NULL ? expected[phase] : usual);
    }
}

TEST(a_shade_pass_has_the_sprites_drawn_as_balls_unless_they_melt_together)
{
    const char *yaml = "emitters: [{passes: [{type: shade, lumps: %d}]}]";

    EXPECT_CONTAINS(rows_of(scene_of(yaml, 1), (PlanOptions){0}, PHASE_MOMENT), "clear>picture balls>picture");
    EXPECT(strstr(rows_of(scene_of(yaml, 0), (PlanOptions){0}, PHASE_MOMENT), "balls") == NULL);
}
