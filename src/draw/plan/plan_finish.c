#include "draw/plan/plan_finish.h"

#include "draw/plan/plan_maps.h"
#include "draw/plan/plan_passes.h"
#include "draw/style.h"

/* Whether nothing but a plain colour and the resolve follows the tone mapping. */
static bool may_fuse(const Builder *builder, const PlanBuffer *light)
{
    return light->format == BUFFER_FLOAT && builder->plan.options.pixels == PIXELS_8BIT && builder->tint == NULL &&
           builder->background_image == NULL && !builder->scene->paints_backdrop && !builder->shows_picture;
}

/* Returns the backdrop with the tone-mapped light over it. `tint` may be NULL. */
static const PlanBuffer *add_tone_mapping(Builder *builder, const PlanBuffer *light, const PlanBuffer *tint,
                                          const Hdr *hdr)
{
    static const Blend multiply = {.source_color = FACTOR_DST_COLOR, .destination_color = FACTOR_ZERO};
    FramePlan *plan = &builder->plan;
    const PlanBuffer *mapped = plan_add_buffer(plan, (PlanBuffer){.name = "tone_mapped", .size = light->size});

    if (hdr->bloom.enabled)
        builder->halo = plan_bloom(plan, &hdr->bloom, light);

    size_t first_fusible = plan->passes.count - hdr->bloom.enabled;
    builder_add_backdrop(builder, mapped);
    if (builder->all_pushes != NULL)
        plan_add_bend(plan, mapped, plan_add_buffer(plan, (PlanBuffer){.name = "unbent", .size = light->size}),
                      builder->all_pushes);
    if (tint != NULL)
        plan_blend(plan_add_filter(plan, "copy.frag", tint, FILTER_NEAREST, mapped), blend_keeping_alpha(multiply));

    PlanPass *pass = plan_add_filter(plan, "tone_map.frag", light, FILTER_NEAREST, mapped);
    pass->defines = arena_adopt(&plan->arena, string_printf("#define TONE_MAP %d\n", (int)hdr->tone_map));
    plan_set_number(plan, pass, "u_exposure", hdr->exposure);
    plan_blend_over(pass);

    builder->fused_light = may_fuse(builder, light) ? light : NULL;
    for (size_t i = first_fusible; builder->fused_light != NULL && i < plan->passes.count; i++)
        plan->passes.items[i]->is_fusible = true;
    return mapped;
}

static void add_after_stage(Builder *builder, const PlanBuffer *image)
{
    if (builder->shows_picture)
        builder_to_picture(builder, image, builder->background, builder_scene_picture(builder));
    plan_passes(&builder->plan, NULL, STAGE_AFTER, builder->picture);
    if (builder->shows_picture)
        builder_from_picture(builder, builder->picture, builder->background, image);
}

/* Gives the resolve a row that does its work, and that of the fusible rows before it. */
static void fuse(Builder *builder, PlanPass *resolve)
{
    const double reach = 0.75; /* in texels, as in bloom.frag */
    FramePlan *plan = &builder->plan;
    const Hdr *hdr = &builder->scene->hdr;
    const PlanBuffer *halo = builder->halo.buffer;
    PlanPass *pass =
        plan_add_filter(plan, "shortcuts/finish.frag", builder->fused_light, FILTER_NEAREST, resolve->target);

    plan->sequence.count--;
    pass->is_fused = resolve->is_fusible = true;
    resolve->fused = pass;
    pass->defines = arena_adopt(&plan->arena, string_printf("%s%s#define TONE_MAP %d\n", resolve->defines,
                                                            halo != NULL ? "#define BLOOM\n" : "", (int)hdr->tone_map));
    plan_set_number(plan, pass, "u_exposure", hdr->exposure);
    plan_set(plan, pass, "u_background", builder->background.channels, 4);
    if (halo != NULL) {
        ARRAY_PUSH(&pass->inputs, (PlanInput){"u_halo", halo, FILTER_LINEAR, WRAP_CLAMP});
        plan_set(plan, pass, "u_reach", (const double[]){reach / halo->size.width, reach / halo->size.height}, 2);
        plan_set_number(plan, pass, "u_weight", builder->halo.weight);
    }
}

static PlanPass *add_resolve(Builder *builder, const PlanBuffer *image, const PlanBuffer *output, AlphaMode alpha)
{
    const Scene *scene = builder->scene;
    const char *coverage = scene_is_opaque(scene)    ? "#define OPAQUE\n"
                           : alpha == ALPHA_STRAIGHT ? "#define STRAIGHT\n"
                                                     : "";
    PlanPass *pass = plan_add_filter(&builder->plan, "resolve.frag", image, FILTER_NEAREST, output);

    pass->defines = arena_adopt(&builder->plan.arena,
                                string_printf("%s%s", scene->hdr.enabled ? "#define ENCODE\n" : "", coverage));
    if (builder->fused_light != NULL)
        fuse(builder, pass);
    return pass;
}

/* Appends the row that makes the pixels of an image with more than 8 bits. Returns what reading them must do. */
static FloatConversion add_deep_resolve(Builder *builder, const PlanBuffer *image, const PlanBuffer *output)
{
    const PlanOptions *options = &builder->plan.options;

    if (options->pixels == PIXELS_HALF_FLOAT && builder->scene->hdr.enabled) {
        plan_add_filter(&builder->plan, "copy.frag", image, FILTER_NEAREST, output);
        return FLOATS_AS_THEY_ARE;
    }

    /* The shader's own straight alpha drops the colour of what would round to nothing in 8 bits. */
    add_resolve(builder, image, output, ALPHA_PREMULTIPLIED);
    if (options->pixels == PIXELS_HALF_FLOAT)
        return FLOATS_DECODE_PREMULTIPLIED;
    return options->alpha == ALPHA_STRAIGHT ? FLOATS_STRAIGHTEN : FLOATS_AS_THEY_ARE;
}

void plan_output(Builder *builder, const PlanBuffer *image)
{
    FramePlan *plan = &builder->plan;
    bool is_deep = plan->options.pixels != PIXELS_8BIT;
    const PlanBuffer *output = plan_add_buffer(plan, (PlanBuffer){.name = "output",
                                                                  .kind = is_deep ? BUFFER_TARGET : BUFFER_OUTPUT,
                                                                  .size = image->size,
                                                                  .format = is_deep ? BUFFER_FLOAT : BUFFER_8BIT,
                                                                  .top_first = true});
    FloatConversion conversion = FLOATS_AS_THEY_ARE;

    if (plan->options.with_coverage && !scene_is_opaque(builder->scene)) {
        add_resolve(builder, image, output, ALPHA_PREMULTIPLIED);
        plan_add(plan, (PlanPass){.action = ACTION_READ_COVERAGE, .target = output});
    }
    if (MAPS[plan->options.map].resolve != NULL)
        conversion = plan_map_resolve(plan, image, output);
    else if (is_deep)
        conversion = add_deep_resolve(builder, image, output);
    else
        add_resolve(builder, image, output, plan->options.alpha)->only_rounds =
            image->format == BUFFER_FLOAT && !builder->scene->hdr.enabled;
    plan_add(plan, (PlanPass){.action = ACTION_READ_PIXELS, .target = output, .conversion = conversion});
}

const PlanBuffer *plan_end(Builder *builder, const PlanBuffer *light, const PlanBuffer *tint)
{
    static const Hdr as_it_is = {.exposure = 1, .tone_map = TONE_MAP_NONE};
    const Hdr *hdr = &builder->scene->hdr;

    if (MAPS[builder->plan.options.map].resolve != NULL)
        return light;

    const PlanBuffer *image = hdr->enabled ? add_tone_mapping(builder, light, tint, hdr) : light;
    add_after_stage(builder, image);
    return hdr->enabled && builder->plan.options.pixels == PIXELS_HALF_FLOAT
               ? add_tone_mapping(builder, light, tint, &as_it_is)
               : image;
}
