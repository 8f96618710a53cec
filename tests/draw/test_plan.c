/* The rows that a scene's frame comes to. */
#include "draw/plan/frame_plan.h"
#include "support.h"

#define READS(buffer) "shader: {fragment: {text: x}, uniforms: {u: {buffer: " buffer "}}}"

/* Each row as its shader or action, then ">" and its target; phases are parted by " | ". */
static const char *rows_of(const Scene *scene)
{
    static const char *const actions[] = {"clear",  "depth",     "own",  "swap", "solids",
                                          "solids", "particles", "read", "read"};
    FramePlan plan = plan_frame(scene, (PlanOptions){0});
    Text rows = {0};

    for (Phase phase = 0; phase < PHASE_OUTPUT; phase++) {
        for (size_t i = 0; i < plan.sequence.count; i++) {
            const PlanPass *pass = plan.sequence.items[i];

            if (pass->phase == phase)
                text_printf(&rows, "%s>%s ", pass->fragment != NULL ? pass->fragment : actions[pass->action],
                            pass->target->name);
            FOR_EACH (const PlanInput, input, &pass->inputs)
                REQUIRE(input->buffer != pass->target, "a row reads its own target, '%s'", pass->target->name);
        }
        text_append(&rows, "| ");
    }
    plan_free(&plan);
    at_test_end(free, rows.data);
    return rows.data;
}

static const char *const PLANS[][2] = {
    {"emitters: [{}]", "| clear>canvas particles>canvas | | "},
    {"{emitters: [{}], motion_blur: true}", "clear>mean | clear>canvas particles>canvas gather.frag>mean | | "},
    {"{emitters: [{}], size: [64, 64], hdr: {bloom: {radius: 0.01}}}",
     "| clear>canvas particles>canvas | bloom.frag>bloom bloom.frag>canvas clear>tone_mapped tone_map.frag>tone_mapped "
     "| "},
    {"passes: [{" READS("picture") ", repeat: 2}]", "| clear>canvas | to_picture.frag>picture swap>picture own>picture "
                                                    "swap>picture own>picture from_picture.frag>canvas | "},
    {"{buffers: {a: {keep: true}}, passes: [{" READS("a") ", target: a, stage: before, blend: additive}]}",
     "clear>a swap>a copy.frag>a own>a | clear>canvas | | "},
    {"emitters: [{passes: [{type: blur}]}]", "| clear>canvas clear>alone particles>alone to_picture.frag>picture "
                                             "passes/blur.frag>picture passes/blur.frag>picture "
                                             "from_picture.frag>canvas | | "},
    {"emitters: [{visible: false, passes: [{type: blur}]}]", "| clear>canvas particles>canvas | | "},
};

TEST_EACH(a_scene_gets_only_the_rows_that_it_needs, PLANS)
{
    ck_assert_str_eq(rows_of(scene_of("%s", PLANS[_i][0])), PLANS[_i][1]);
}
