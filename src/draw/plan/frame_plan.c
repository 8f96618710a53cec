#include "draw/plan/frame_plan.h"

#include "draw/float_image.h"
#include "draw/frame.h"
#include "draw/material_inputs.h"
#include "draw/plan/pass_rows.h"
#include "draw/plan/standard_rows.h"
#include "draw/primitives/solids.h"
#include "draw/style.h"
#include "scene/model/timeline.h"

#define CLEAR ((Color){{0}})
#define WHITE_FILTER ((Color){{1, 1, 1, 0}}) /* what a blend that multiplies starts from */

/* A plan as far as it has been made. A buffer that the scene does not need is NULL. */
typedef struct {
    FramePlan plan;
    const Scene *scene;
    bool has_depths;             /* solids or meshes hide what is behind them */
    bool built_ins_read_picture; /* edited built-in shaders use that source */
    bool shows_picture; /* a shader reads the image so far, so the background colour adds no alpha until the end */
    Color background;   /* premultiplied, as it is blended */
    unsigned hidden_channels; /* of the rows of particles being added */

    const PlanBuffer *background_image;
    PlanBuffer *picture;          /* of the scene's passes: the output's size, top row first, in sRGB */
    const PlanBuffer *canvas;     /* particles are drawn here */
    const PlanBuffer *tint;       /* with hdr: what blends have multiplied the backdrop by */
    const PlanBuffer *alone;      /* an emitter with passes is drawn here */
    PlanBuffer *emitter_picture;  /* that, top row first, for its passes */
    const PlanBuffer *small;      /* the latest emitter with a lower `resolution` is drawn here */
    const PlanBuffer *behind;     /* the canvas, top row first, for an emitter's shader */
    const PlanBuffer *pushes;     /* an emitter that distorts is drawn here */
    const PlanBuffer *all_pushes; /* with hdr: the sum of those, for the backdrop */
    const PlanBuffer *unbent;     /* the canvas, while it is being bent */
} Builder;

/* The buffers and rows that several parts of a frame use. */

static BufferFormat canvas_format(const Scene *scene)
{
    return scene->precision == PRECISION_8BIT ? BUFFER_8BIT : BUFFER_FLOAT;
}

static const PlanBuffer *add_canvas(Builder *builder, const char *name)
{
    return plan_add_buffer(&builder->plan, (PlanBuffer){.name = name,
                                                        .size = scene_canvas_size(builder->scene),
                                                        .format = canvas_format(builder->scene),
                                                        .depth = builder->has_depths ? DEPTH_SHARED : DEPTH_NONE});
}

static PlanBuffer *add_picture(Builder *builder, Extent size)
{
    return plan_add_buffer(&builder->plan, (PlanBuffer){.name = PICTURE_NAME, .size = size, .top_first = true});
}

static PlanBuffer *scene_picture(Builder *builder)
{
    if (builder->picture == NULL)
        builder->picture = add_picture(builder, builder->scene->size);
    return builder->picture;
}

/* By how much the background image is scaled to cover the canvas. */
static double cover_scale(const Scene *scene)
{
    const Image *image = scene->background_image.image;
    Extent size = scene_canvas_size(scene);

    return maths_max((double)size.width / image->width, (double)size.height / image->height);
}

static const PlanBuffer *add_background_image(Builder *builder)
{
    const Scene *scene = builder->scene;
    const Image *image = scene->background_image.image;
    double scale = maths_min(cover_scale(scene), 1);

    return plan_add_buffer(&builder->plan, (PlanBuffer){.name = scene->background_image.path,
                                                        .kind = BUFFER_IMAGE,
                                                        .size = {(int)ceil(scale * image->width - 1e-9),
                                                                 (int)ceil(scale * image->height - 1e-9)},
                                                        .format = canvas_format(scene),
                                                        .top_first = true,
                                                        .image = image,
                                                        .linear = scene->hdr.enabled,
                                                        .premultiply = true,
                                                        .key = node_get(scene->source, "background_image")});
}

/* Has a row that reads the background image read only the middle part, which the image shows. Its texels are then the
 * canvas's pixels. */
static void crop_background(Builder *builder, PlanPass *pass)
{
    const Scene *scene = builder->scene;
    const Image *image = scene->background_image.image;
    Extent size = scene_canvas_size(scene);
    float across = (float)(size.width / (cover_scale(scene) * image->width));
    float down = (float)(size.height / (cover_scale(scene) * image->height));

    down = pass->target->top_first ? down : -down;
    plan_set(&builder->plan, pass, "u_window", (const double[]){(1 - across) / 2, (1 - down) / 2, across, down}, 4);
    plan_set(&builder->plan, pass, "u_texel", (const double[]){(double)across / size.width, (double)down / size.height},
             2);
}

static PlanPass *add_to_picture(Builder *builder, const PlanBuffer *source, Color taken_out, const PlanBuffer *picture)
{
    PlanPass *pass = plan_add_filter(&builder->plan, "to_picture.frag", source,
                                     source->kind == BUFFER_IMAGE ? FILTER_LINEAR : FILTER_NEAREST, picture);

    plan_set(&builder->plan, pass, "u_background", taken_out.channels, 4);
    if (picture == builder->picture)
        pass->defines = builder->scene->hdr.enabled ? "#define CLAMP\n#define ENCODE\n" : "#define CLAMP\n";
    return pass;
}

static PlanPass *add_from_picture(Builder *builder, const PlanBuffer *picture, Color laid_under,
                                  const PlanBuffer *target)
{
    PlanPass *pass = plan_add_filter(&builder->plan, "from_picture.frag", picture, FILTER_NEAREST, target);

    plan_set(&builder->plan, pass, "u_background", laid_under.channels, 4);
    if (picture == builder->picture && builder->scene->hdr.enabled)
        pass->defines = "#define DECODE\n";
    return pass;
}

/* The background colour, and over it the background image or what the passes have made of that. */
static void add_backdrop(Builder *builder, const PlanBuffer *target)
{
    Color color = builder->background;

    color.channels[3] = builder->shows_picture ? 0 : color.channels[3];
    plan_add_clear(&builder->plan, target, color);
    if (builder->scene->paints_backdrop) {
        plan_blend_over(add_from_picture(builder, builder->picture, CLEAR, target));
    } else if (builder->background_image != NULL) {
        PlanPass *pass = plan_add_gather(&builder->plan, builder->background_image, 1, target);

        crop_background(builder, pass);
        plan_blend_over(pass);
    }
}

/* The rows of a moment that draw the emitters. */

static bool emitter_reads_picture(const Builder *builder, const Emitter *emitter)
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
        bool reads = emitter_reads_picture(builder, emitter);

        if (reads && builder->behind == NULL)
            builder->behind = add_picture(builder, builder->canvas->size);
        if (reads && !is_copied)
            add_to_picture(builder, builder->canvas, scene->hdr.enabled ? CLEAR : builder->background, builder->behind);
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
        ARRAY_PUSH(&pass->inputs, (PlanInput){"u_source_depths", depths, {.filter = FILTER_NEAREST}});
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
        builder->emitter_picture = add_picture(builder, builder->canvas->size);
    if (emitter_is_scaled_up(emitter)) {
        add_small_particles(builder, index);
        add_enlargement(builder, emitter, builder->emitter_picture);
    } else {
        builder->alone = builder->alone != NULL ? builder->alone : add_canvas(builder, "alone");
        plan_add_clear(&builder->plan, builder->alone, start_color(emitter));
        add_particles(builder, builder->alone, index, index + 1);
        add_to_picture(builder, builder->alone, start_color(emitter), builder->emitter_picture);
    }
    plan_passes(&builder->plan, emitter, STAGE_AFTER, builder->emitter_picture);
    plan_blend(add_from_picture(builder, builder->emitter_picture, CLEAR, builder->canvas), blend);
    if (emitter_tints_backdrop(builder->scene, emitter))
        plan_blend(add_from_picture(builder, builder->emitter_picture, CLEAR, builder->tint), blend);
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
        builder->unbent = add_canvas(builder, "unbent");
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

static void add_emitters(Builder *builder)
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

/* The emitters are drawn once for each channel, each time under its own light and on the solids' depths alone. */
static void add_six_way_emitters(Builder *builder)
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

/* The rows that turn a frame's light into the pixels of a file. */

/* Returns the backdrop with the tone-mapped light over it. `tint` may be NULL. */
static const PlanBuffer *add_tone_mapping(Builder *builder, const PlanBuffer *light, const PlanBuffer *tint,
                                          const Hdr *hdr)
{
    static const Blend multiply = {.source_color = FACTOR_DST_COLOR, .destination_color = FACTOR_ZERO};
    FramePlan *plan = &builder->plan;
    const PlanBuffer *mapped = plan_add_buffer(plan, (PlanBuffer){.name = "tone_mapped", .size = light->size});

    if (hdr->bloom.enabled)
        plan_bloom(plan, &hdr->bloom, light);
    add_backdrop(builder, mapped);
    if (builder->all_pushes != NULL)
        plan_add_bend(plan, mapped, plan_add_buffer(plan, (PlanBuffer){.name = "unbent", .size = light->size}),
                      builder->all_pushes);
    if (tint != NULL)
        plan_blend(plan_add_filter(plan, "copy.frag", tint, FILTER_NEAREST, mapped), blend_keeping_alpha(multiply));

    PlanPass *pass = plan_add_filter(plan, "tone_map.frag", light, FILTER_NEAREST, mapped);
    pass->defines = arena_adopt(&plan->arena, string_printf("#define TONE_MAP %d\n", (int)hdr->tone_map));
    plan_set_number(plan, pass, "u_exposure", hdr->exposure);
    plan_blend_over(pass);
    return mapped;
}

static void add_after_stage(Builder *builder, const PlanBuffer *image)
{
    if (builder->shows_picture)
        add_to_picture(builder, image, builder->background, scene_picture(builder));
    plan_passes(&builder->plan, NULL, STAGE_AFTER, builder->picture);
    if (builder->shows_picture)
        add_from_picture(builder, builder->picture, builder->background, image);
}

static void add_resolve(Builder *builder, const PlanBuffer *image, const PlanBuffer *output, AlphaMode alpha)
{
    const Scene *scene = builder->scene;
    const char *coverage = scene_is_opaque(scene)    ? "#define OPAQUE\n"
                           : alpha == ALPHA_STRAIGHT ? "#define STRAIGHT\n"
                                                     : "";
    PlanPass *pass = plan_add_filter(&builder->plan, "resolve.frag", image, FILTER_NEAREST, output);

    pass->defines = arena_adopt(&builder->plan.arena,
                                string_printf("%s%s", scene->hdr.enabled ? "#define ENCODE\n" : "", coverage));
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

/* GL reads the first row first, so that is made the top one. */
static void add_output(Builder *builder, const PlanBuffer *image)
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
        add_resolve(builder, image, output, plan->options.alpha);
    plan_add(plan, (PlanPass){.action = ACTION_READ_PIXELS, .target = output, .conversion = conversion});
}

/* Returns the image to resolve. Half floats take the light as it is, before tone mapping and so before the scene's
 * passes; those still run, for the buffers that they keep. */
static const PlanBuffer *add_end(Builder *builder, const PlanBuffer *light, const PlanBuffer *tint)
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

/* The whole frame, phase by phase. */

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
        PlanBuffer *picture = scene_picture(builder);

        /* With hdr the backdrop is not supersampled, and is in linear light. */
        crop_background(builder, scene->hdr.enabled ? add_to_picture(builder, builder->background_image, CLEAR, picture)
                                                    : plan_add_gather(&builder->plan, builder->background_image,
                                                                      scene->supersample, picture));
    } else if (uses_picture) {
        plan_add_clear(&builder->plan, scene_picture(builder), CLEAR);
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

static void add_moment(Builder *builder)
{
    const Scene *scene = builder->scene;

    builder->canvas = add_canvas(builder, "canvas");
    if (scene->hdr.enabled)
        plan_add_clear(&builder->plan, builder->canvas, CLEAR);
    else
        add_backdrop(builder, builder->canvas);
    FOR_EACH (const Emitter, emitter, &scene->emitters) {
        if (builder->tint == NULL && emitter_tints_backdrop(scene, emitter)) {
            builder->tint = add_canvas(builder, "tint");
            plan_add_clear(&builder->plan, builder->tint, WHITE_FILTER);
        }
    }
    if (builder->has_depths)
        plan_add(&builder->plan, (PlanPass){.action = ACTION_CLEAR_DEPTH, .target = builder->canvas});
    if (scene_has_solids(scene))
        add_solids(builder);
    if (scene->gas.enabled)
        plan_gas(&builder->plan, builder->canvas);
    if (map_is_six_way(builder->plan.options.map))
        add_six_way_emitters(builder);
    else
        add_emitters(builder);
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
            builder.shows_picture || (!scene->hdr.enabled && emitter_reads_picture(&builder, emitter));
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        builder.has_depths = builder.has_depths || emitter_writes_depth(emitter);
    builder.background = background_color(scene, builder.shows_picture);
    if (scene->background_image.image != NULL)
        builder.background_image = add_background_image(&builder);

    plan->phase = PHASE_START;
    add_before_stage(&builder);

    plan->phase = PHASE_MOMENT;
    add_moment(&builder);
    const PlanBuffer *image = add_mean(&builder, builder.canvas);
    const PlanBuffer *tint = builder.tint != NULL ? add_mean(&builder, builder.tint) : NULL;
    if (builder.all_pushes != NULL)
        builder.all_pushes = add_mean(&builder, builder.all_pushes);

    plan->phase = PHASE_END;
    image = add_end(&builder, image, tint);

    plan->phase = PHASE_OUTPUT;
    add_output(&builder, image);
    return builder.plan;
}
