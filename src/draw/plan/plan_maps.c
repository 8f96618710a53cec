#include "draw/plan/plan_maps.h"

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
