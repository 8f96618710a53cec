#include "draw/plan/plan_emitters.h"

#include "draw/frame.h"
#include "draw/material_inputs.h"
#include "draw/plan/plan_maps.h"
#include "draw/plan/plan_passes.h"
#include "draw/primitives/solids.h"
#include "draw/style.h"

bool builder_emitter_reads_picture(const Builder *builder, const Emitter *emitter)
{
    return emitter->visible && (builder->built_ins_read_picture || shader_reads_buffer(&emitter->shader, PICTURE_NAME));
}

/* Readies what the shaders of the emitters from `first` up to `end` read. */
static void add_emitter_inputs(Builder *builder, size_t first, size_t end)
{
    const Scene *scene = builder->scene;
    bool is_copied = false;

    for (size_t i = first; i < end; i++) {
        const Emitter *emitter = &scene->emitters.items[i];
        bool reads = builder_emitter_reads_picture(builder, emitter);

        if (reads && builder->behind == NULL)
            builder->behind = builder_add_picture(builder, builder->canvas->size);
        if (reads && !is_copied)
            builder_to_picture(builder, builder->canvas, scene->hdr.enabled ? CLEAR : builder->background,
                               builder->behind);
        is_copied = is_copied || reads;
        if (emitter->visible) {
            plan_inputs(&builder->plan, emitter, &emitter->shader, reads ? builder->behind : NULL,
                        &builder->plan.emitter_inputs[i]);
            plan_convert_inputs(&builder->plan, &emitter->shader, &builder->plan.emitter_inputs[i]);
            materials_plan_textures(&builder->plan, emitter, &builder->plan.emitter_inputs[i]);
        }
    }
}

static void add_particles(Builder *builder, const PlanBuffer *target, size_t first, size_t end)
{
    plan_add(&builder->plan, (PlanPass){.action = ACTION_PARTICLES,
                                        .target = target,
                                        .is_effect = true,
                                        .first_emitter = first,
                                        .end_emitter = end,
                                        .hidden_channels = builder->hidden_channels});
}

/* What an emitter that is not drawn straight onto the canvas is drawn on. */
static Color start_color(const Emitter *emitter)
{
    return blend_is_filter(&emitter->blend) ? WHITE_FILTER : CLEAR;
}

/* How its picture is then blended in. That is premultiplied, whatever the particles were. */
static Blend picture_blend(const Scene *scene, const Emitter *emitter)
{
    Blend blend = emitter_tints_backdrop(scene, emitter) ? blend_keeping_alpha(emitter->blend) : emitter->blend;

    blend.source_color = blend_is_filter(&emitter->blend) ? blend.source_color : FACTOR_ONE;
    blend.source_alpha = blend.source_alpha == FACTOR_ZERO ? FACTOR_ZERO : FACTOR_ONE;
    return blend;
}

static void add_small_particles(Builder *builder, size_t index)
{
    const Emitter *emitter = &builder->scene->emitters.items[index];
    Extent size = emitter_target_size(builder->scene, emitter);

    if (builder->small == NULL || builder->small->size.width != size.width ||
        builder->small->size.height != size.height) {
        /* The canvas's depths lie beside its pixels' middles, and on a slope they would hide what is just in front. */
        const PlanBuffer *depths =
            scene_has_solids(builder->scene) ? plan_add_solid_depths(&builder->plan, size) : NULL;

        builder->small =
            plan_add_buffer(&builder->plan, (PlanBuffer){.name = "small", .size = size, .solid_depths = depths});
    }
    plan_add_clear(&builder->plan, builder->small, start_color(emitter));
    add_particles(builder, builder->small, index, index + 1);
}

static PlanPass *add_enlargement(Builder *builder, const Emitter *emitter, const PlanBuffer *target)
{
    const PlanBuffer *depths = builder->small->solid_depths;
    PlanPass *pass = plan_add_filter(&builder->plan, "enlarge.frag", builder->small,
                                     depths != NULL ? FILTER_NEAREST : FILTER_LINEAR, target);

    if (depths != NULL) {
        pass->defines = "#define SOLIDS\n";
        ARRAY_PUSH(&pass->inputs, (PlanInput){"u_source_depths", depths, FILTER_NEAREST, WRAP_CLAMP});
    }
    plan_set_number(&builder->plan, pass, "u_start", start_color(emitter).channels[0]);
    return pass;
}

static void add_scaled_emitter(Builder *builder, size_t index)
{
    const Emitter *emitter = &builder->scene->emitters.items[index];
    Blend blend = picture_blend(builder->scene, emitter);

    add_small_particles(builder, index);
    plan_blend(add_enlargement(builder, emitter, builder->canvas), blend);
    if (emitter_tints_backdrop(builder->scene, emitter))
        plan_blend(add_enlargement(builder, emitter, builder->tint), blend);
}

static void add_emitter_with_passes(Builder *builder, size_t index)
{
    const Emitter *emitter = &builder->scene->emitters.items[index];
    Blend blend = picture_blend(builder->scene, emitter);

    if (builder->emitter_picture == NULL)
        builder->emitter_picture = builder_add_picture(builder, builder->canvas->size);
    if (emitter_is_scaled_up(emitter)) {
        add_small_particles(builder, index);
        add_enlargement(builder, emitter, builder->emitter_picture);
    } else {
        builder->alone = builder->alone != NULL ? builder->alone : builder_add_canvas(builder, "alone");
        plan_add_clear(&builder->plan, builder->alone, start_color(emitter));
        add_particles(builder, builder->alone, index, index + 1);
        builder_to_picture(builder, builder->alone, start_color(emitter), builder->emitter_picture);
    }
    plan_passes(&builder->plan, emitter, STAGE_AFTER, builder->emitter_picture);
    plan_blend(builder_from_picture(builder, builder->emitter_picture, CLEAR, builder->canvas), blend);
    if (emitter_tints_backdrop(builder->scene, emitter))
        plan_blend(builder_from_picture(builder, builder->emitter_picture, CLEAR, builder->tint), blend);
}

static const PlanBuffer *add_pushes(Builder *builder)
{
    return plan_add_buffer(
        &builder->plan, (PlanBuffer){.name = "pushes", .size = builder->canvas->size, .depth = builder->canvas->depth});
}

static void add_distorting_emitter(Builder *builder, size_t index)
{
    FramePlan *plan = &builder->plan;

    if (builder->pushes == NULL) {
        builder->pushes = add_pushes(builder);
        builder->unbent = builder_add_canvas(builder, "unbent");
    }
    if (builder->all_pushes == NULL && builder->scene->hdr.enabled &&
        (builder->background_image != NULL || builder->scene->paints_backdrop)) {
        builder->all_pushes = add_pushes(builder);
        plan_add_clear(plan, builder->all_pushes, CLEAR);
    }
    plan_add_clear(plan, builder->pushes, CLEAR);
    add_particles(builder, builder->pushes, index, index + 1);
    plan_add_bend(plan, builder->canvas, builder->unbent, builder->pushes);
    if (builder->tint != NULL)
        plan_add_bend(plan, builder->tint, builder->unbent, builder->pushes);
    if (builder->all_pushes != NULL)
        plan_blend_weighted(plan_add_filter(plan, "copy.frag", builder->pushes, FILTER_NEAREST, builder->all_pushes),
                            1);
}

void plan_emitters(Builder *builder)
{
    const Scene *scene = builder->scene;

    for (size_t first = 0, end = 0; first < scene->emitters.count; first = end) {
        end = scene->sort == SORT_BY_EMITTER ? first + 1 : scene->emitters.count;
        add_emitter_inputs(builder, first, end);
        if (emitter_distorts(&scene->emitters.items[first]) && builder->plan.options.map == MAP_NONE) {
            add_distorting_emitter(builder, first);
            continue;
        }
        if (emitter_is_drawn_alone(&scene->emitters.items[first])) {
            add_emitter_with_passes(builder, first);
            continue;
        }
        if (emitter_is_scaled_up(&scene->emitters.items[first])) {
            add_scaled_emitter(builder, first);
            continue;
        }

        add_particles(builder, builder->canvas, first, end);
        for (size_t i = first; i < end; i++)
            if (emitter_tints_backdrop(scene, &scene->emitters.items[i]))
                add_particles(builder, builder->tint, i, i + 1);
    }
}

void plan_six_way_emitters(Builder *builder)
{
    FramePlan *plan = &builder->plan;
    size_t count = builder->scene->emitters.count;

    add_emitter_inputs(builder, 0, count);
    for (int channel = 0; channel < LIGHTS_PER_MAP; channel++) {
        if (channel > 0 && builder->has_depths)
            plan_add(plan, (PlanPass){.action = ACTION_CLEAR_DEPTH, .target = builder->canvas});
        if (channel > 0 && scene_has_solids(builder->scene))
            plan_add(plan, (PlanPass){.action = ACTION_SOLID_DEPTHS, .target = builder->canvas});
        builder->hidden_channels = plan_map_light(plan, builder->canvas, channel);
        add_particles(builder, builder->canvas, 0, count);
    }
    builder->hidden_channels = 0;
}
