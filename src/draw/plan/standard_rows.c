#include "draw/plan/standard_rows.h"

#include "draw/materials.h"

enum { MOST_LEVELS = 16 };

/* Level k blurs by about 2^(k + 1) pixels. The widest few count, so the look does not depend on the size. Returns the
 * number of levels. Their weights sum to 1. */
static int weigh_levels(const Bloom *bloom, int image_height, float weights[MOST_LEVELS])
{
    const double levels_used = 4;
    double widest = maths_max(maths_log(bloom->radius * image_height) / maths_log(2) - 1, 0);
    int count = (int)ceil(widest) + 1;
    float sum = 0;

    for (int level = 0; level < count; level++) {
        weights[level] =
            (float)(maths_clamp(widest - level + 1, 0, 1) * maths_clamp(level - widest + levels_used, 0, 1));
        sum += weights[level];
    }
    for (int level = 0; level < count; level++)
        weights[level] /= sum;
    return count;
}

void plan_bloom(FramePlan *plan, const Bloom *bloom, const PlanBuffer *image)
{
    float weights[MOST_LEVELS] = {0};
    int count = weigh_levels(bloom, image->size.height, weights);
    const PlanBuffer *chain[MOST_LEVELS + 1] = {image}; /* then the levels, each half the size of the one before */

    for (int level = 0; level < count; level++) {
        Extent size = {(chain[level]->size.width + 1) / 2, (chain[level]->size.height + 1) / 2};

        chain[level + 1] = plan_add_buffer(plan, (PlanBuffer){.name = "bloom", .size = size});
        PlanPass *down = plan_add_filter(plan, "bloom.frag", chain[level], FILTER_LINEAR, chain[level + 1]);
        down->defines = level == 0 ? "#define THRESHOLD\n" : NULL;
        plan_set_number(plan, down, "u_threshold", bloom->threshold);
    }

    for (int level = count - 1; level >= 0; level--) {
        PlanPass *up = plan_add_filter(plan, "bloom.frag", chain[level + 1], FILTER_LINEAR, chain[level]);
        float weight = (level == count - 1 ? weights[level] : 1) * (level == 0 ? (float)bloom->strength : 1);

        plan_blend_weighted(up, level > 0 ? weights[level - 1] : 1);
        plan_set_number(plan, up, "u_weight", weight);
    }
}

PlanPass *plan_add_gather(FramePlan *plan, const PlanBuffer *source, int side, const PlanBuffer *target)
{
    PlanPass *pass = plan_add_filter(plan, "gather.frag", source,
                                     source->kind == BUFFER_IMAGE ? FILTER_LINEAR : FILTER_NEAREST, target);

    pass->defines = arena_adopt(&plan->arena, string_printf("#define SIDE %d\n", side));
    return pass;
}

const PlanBuffer *plan_add_solid_depths(FramePlan *plan, Extent size)
{
    const PlanBuffer *depths = plan_add_buffer(
        plan, (PlanBuffer){.name = "solid_depths", .size = size, .format = BUFFER_8BIT, .depth = DEPTH_SAMPLED});

    plan_add(plan, (PlanPass){.action = ACTION_CLEAR_DEPTH, .target = depths});
    plan_add(plan, (PlanPass){.action = ACTION_SOLID_DEPTHS, .target = depths, .is_effect = true});
    return depths;
}

void plan_add_bend(FramePlan *plan, const PlanBuffer *image, const PlanBuffer *copy, const PlanBuffer *pushes)
{
    plan_add_filter(plan, "copy.frag", image, FILTER_NEAREST, copy)->is_effect = true;

    PlanPass *bend = plan_add_filter(plan, "bend.frag", copy, FILTER_LINEAR, image);
    ARRAY_PUSH(&bend->inputs, (PlanInput){"u_pushes", pushes, {.filter = FILTER_NEAREST}});
    bend->is_effect = true;
}

/* Alpha is the same under each light, and is drawn with the last. */
unsigned plan_map_light(FramePlan *plan, const PlanBuffer *canvas, int channel)
{
    const unsigned colors = 7;
    const unsigned alpha = 8;

    plan_add(plan,
             (PlanPass){.action = ACTION_LIGHT, .target = canvas, .to_light = MAPS[plan->options.map].lights[channel]});
    return (colors & ~(1U << channel)) | (channel + 1 < LIGHTS_PER_MAP ? alpha : 0);
}

FloatConversion plan_map_resolve(FramePlan *plan, const PlanBuffer *image, const PlanBuffer *output)
{
    MapKind map = plan->options.map;
    bool is_linear = plan->scene->hdr.enabled;
    bool wants_linear = plan->options.pixels == PIXELS_HALF_FLOAT;
    double gain = MAPS[map].gain;
    PlanPass *pass = plan_add_filter(plan, MAPS[map].resolve, image, FILTER_NEAREST, output);

    plan_set(plan, pass, "u_neutral", MAPS[map].neutral.channels, 4);
    plan_set(plan, pass, "u_gain", (const double[]){gain, plan->options.flip_green ? -gain : gain}, 2);
    plan_set_number(plan, pass, "u_least_alpha", 0.5 / (plan->options.pixels == PIXELS_8BIT ? UINT8_MAX : UINT16_MAX));
    if (!map_is_six_way(map))
        return FLOATS_AS_THEY_ARE;
    pass->defines = is_linear && !wants_linear ? "#define ENCODE\n" : NULL;
    return wants_linear && !is_linear ? FLOATS_DECODE_STRAIGHT : FLOATS_AS_THEY_ARE;
}

static const char *const GAS_FRAGMENTS[MAP_COUNT] = {
    [MAP_NONE] = "gas/color.frag",
    [MAP_EMISSIVE] = "gas/color.frag",
    [MAP_SIX_A] = "gas/color.frag",
    [MAP_SIX_B] = "gas/color.frag",
    [MAP_NORMAL] = "gas/normal.frag",
    [MAP_DEPTH] = "gas/depth.frag",
    [MAP_DISTORTION] = "gas/distortion.frag",
};

/* A row that marches through the gas for each pixel of a new buffer. */
static PlanPass *add_march(FramePlan *plan, const char *fragment, Extent size, bool has_detail)
{
    const Gas *gas = &plan->scene->gas;
    const PlanBuffer *target = plan_add_buffer(plan, (PlanBuffer){.name = fragment, .size = size});
    PlanPass *pass = plan_add(
        plan,
        (PlanPass){
            .action = ACTION_GAS, .target = target, .is_effect = true, .vertex = "screen.vert", .fragment = fragment});

    pass->defines = arena_adopt(&plan->arena, string_printf("%s%s%s", gas_is_flat(gas) ? "#define FLAT\n" : "",
                                                            has_detail && gas->detail > 0 ? "#define DETAIL\n" : "",
                                                            plan->solid_depths != NULL ? "#define SOLIDS\n" : ""));
    plan_set(plan, pass, "u_window", (const double[]){0, 0, 1, 1}, 4);
    return pass;
}

void plan_gas(FramePlan *plan, const PlanBuffer *canvas)
{
    const Scene *scene = plan->scene;
    const PlanBuffer *picture = add_march(plan, GAS_FRAGMENTS[plan->options.map], canvas->size, true)->target;
    PlanPass *laying = plan_add_filter(plan, "copy.frag", picture, FILTER_NEAREST, canvas);
    PlanPass *layers = NULL;

    laying->is_effect = true;
    plan_blend_over(laying);
    for (size_t i = 0; i < scene->emitters.count; i++) {
        if (!emitter_is_veiled(scene, &scene->emitters.items[i]))
            continue;
        if (layers == NULL) {
            layers = add_march(plan, "gas/layers.frag", canvas->size, false);
            plan_set_number(plan, layers, "u_cell", gas_cell_size(&scene->gas));
            ARRAY_PUSH(&layers->inputs, (PlanInput){"u_gas_picture", picture, {.filter = FILTER_NEAREST}});
        }
        ARRAY_PUSH(&plan->emitter_inputs[i], layers->inputs.items[0]);
        ARRAY_PUSH(&plan->emitter_inputs[i], (PlanInput){"u_gas_layers", layers->target, {.filter = FILTER_NEAREST}});
    }
}
