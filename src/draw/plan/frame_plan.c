#include "draw/plan/frame_plan.h"

#include "draw/float_image.h"
#include "draw/plan/plan_emitters.h"
#include "draw/plan/plan_finish.h"
#include "draw/plan/plan_gas.h"
#include "draw/plan/plan_passes.h"
#include "draw/primitives/solids.h"
#include "draw/style.h"
#include "scene/model/timeline.h"

/* An 8-bit canvas rounds the colour, and what is later taken out of it must be what went in. */
static Color background_color(const Scene *scene, bool is_taken_out)
{
    Color color = scene->background;

    for (int channel = 0; channel < 3; channel++) {
        double value =
            (scene->hdr.enabled ? srgb_decode(color.channels[channel]) : color.channels[channel]) * color.channels[3];

        color.channels[channel] =
            is_taken_out && scene->precision == PRECISION_8BIT ? maths_round(255 * value) / 255 : value;
    }
    return color;
}

static void add_before_stage(Builder *builder)
{
    const Scene *scene = builder->scene;
    bool uses_picture = passes_use_picture(&scene->pipeline, STAGE_BEFORE);

    FOR_EACH (const Emitter, emitter, &scene->emitters)
        uses_picture = uses_picture || (emitter->visible && passes_use_picture(&emitter->pipeline, STAGE_BEFORE));
    if (uses_picture && builder->background_image != NULL) {
        PlanBuffer *picture = builder_scene_picture(builder);

        /* With hdr the backdrop is not supersampled, and is in linear light. */
        builder_crop_background(
            builder, scene->hdr.enabled
                         ? builder_to_picture(builder, builder->background_image, CLEAR, picture)
                         : plan_add_gather(&builder->plan, builder->background_image, scene->supersample, picture));
    } else if (uses_picture) {
        plan_add_clear(&builder->plan, builder_scene_picture(builder), CLEAR);
    }

    plan_passes(&builder->plan, NULL, STAGE_BEFORE, builder->picture);
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (emitter->visible)
            plan_passes(&builder->plan, emitter, STAGE_BEFORE, builder->picture);
}

static void add_solids(Builder *builder)
{
    FramePlan *plan = &builder->plan;
    bool some_fade = builder->scene->gas.enabled;

    FOR_EACH (const Emitter, emitter, &builder->scene->emitters)
        some_fade = some_fade || emitter_fades_at_solids(builder->scene, emitter);

    /* Soft particles and gas cannot read the depths that they are tested against, so they get a copy. */
    if (some_fade)
        plan->solid_depths = plan_add_solid_depths(plan, builder->canvas->size);
    plan_add(plan, (PlanPass){.action = plan->options.map == MAP_NONE ? ACTION_SOLIDS : ACTION_SOLID_DEPTHS,
                              .target = builder->canvas,
                              .is_effect = true});
}

/* Returns the mean of the supersamples and of the moments, at the output's size. */
static const PlanBuffer *add_mean(Builder *builder, const PlanBuffer *canvas)
{
    const Scene *scene = builder->scene;
    FramePlan *plan = &builder->plan;
    int moments = scene_moments(scene);

    if (scene->supersample * moments == 1)
        return canvas;

    const PlanBuffer *mean = plan_add_buffer(plan, (PlanBuffer){.name = "mean", .size = scene->size});
    PlanPass *gather = plan_add_gather(plan, canvas, scene->supersample, mean);
    if (moments > 1) {
        plan_set_number(plan, gather, "u_weight", 1.0 / moments);
        plan_blend_weighted(gather, 1);
        plan->phase = PHASE_START;
        plan_add_clear(plan, mean, CLEAR);
        plan->phase = PHASE_MOMENT;
    }
    return mean;
}

/* Marks the rows that have drawn on the canvas so far, unless the depths or the backdrop change within the scene. */
static void mark_still_canvas(Builder *builder)
{
    const Scene *scene = builder->scene;
    FramePlan *plan = &builder->plan;
    bool is_still = plan->options.map == MAP_NONE && builder->canvas->format == BUFFER_FLOAT &&
                    (scene->hdr.enabled || !scene->paints_backdrop);

    FOR_EACH (const Emitter, emitter, &scene->emitters)
        is_still = is_still && !emitter_writes_depth(emitter);
    for (size_t i = 0; is_still && i < plan->passes.count; i++)
        if (plan->passes.items[i]->target == builder->canvas)
            plan->passes.items[i]->stillness = STILL_CANVAS;
}

static void add_moment(Builder *builder)
{
    const Scene *scene = builder->scene;

    builder->canvas = builder_add_canvas(builder, "canvas");
    if (scene->hdr.enabled)
        plan_add_clear(&builder->plan, builder->canvas, CLEAR);
    else
        builder_add_backdrop(builder, builder->canvas);
    FOR_EACH (const Emitter, emitter, &scene->emitters) {
        if (builder->tint == NULL && emitter_tints_backdrop(scene, emitter)) {
            builder->tint = builder_add_canvas(builder, "tint");
            plan_add_clear(&builder->plan, builder->tint, WHITE_FILTER);
        }
    }
    if (builder->has_depths)
        plan_add(&builder->plan, (PlanPass){.action = ACTION_CLEAR_DEPTH, .target = builder->canvas});
    if (scene_has_solids(scene)) {
        add_solids(builder);
        mark_still_canvas(builder);
    }
    if (scene->gas.enabled)
        plan_gas(&builder->plan, builder->canvas);
    if (map_is_six_way(builder->plan.options.map))
        plan_six_way_emitters(builder);
    else
        plan_emitters(builder);
}

FramePlan plan_frame(const Scene *scene, PlanOptions options)
{
    Builder builder = {.plan = {.scene = scene, .options = options},
                       .scene = scene,
                       .has_depths = scene_has_solids(scene),
                       .built_ins_read_picture = shader_set_mentions(options.shaders, "u_" PICTURE_NAME)};
    FramePlan *plan = &builder.plan;

    plan->emitter_inputs = arena_allocate(&plan->arena, scene->emitters.count, sizeof *plan->emitter_inputs);
    builder.shows_picture = passes_use_picture(&scene->pipeline, STAGE_AFTER);
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        builder.shows_picture =
            builder.shows_picture || (!scene->hdr.enabled && builder_emitter_reads_picture(&builder, emitter));
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        builder.has_depths = builder.has_depths || emitter_writes_depth(emitter);
    builder.background = background_color(scene, builder.shows_picture);
    if (scene->background_image.image != NULL)
        builder.background_image = builder_add_background_image(&builder);

    plan->phase = PHASE_START;
    add_before_stage(&builder);

    plan->phase = PHASE_MOMENT;
    add_moment(&builder);
    const PlanBuffer *image = add_mean(&builder, builder.canvas);
    const PlanBuffer *tint = builder.tint != NULL ? add_mean(&builder, builder.tint) : NULL;
    if (builder.all_pushes != NULL)
        builder.all_pushes = add_mean(&builder, builder.all_pushes);

    plan->phase = PHASE_END;
    image = plan_end(&builder, image, tint);

    plan->phase = PHASE_OUTPUT;
    plan_output(&builder, image);
    return builder.plan;
}
