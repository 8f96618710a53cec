#include "draw/plan/builder.h"

static BufferFormat canvas_format(const Scene *scene)
{
    return scene->precision == PRECISION_8BIT ? BUFFER_8BIT : BUFFER_FLOAT;
}

const PlanBuffer *builder_add_canvas(Builder *builder, const char *name)
{
    return plan_add_buffer(&builder->plan, (PlanBuffer){.name = name,
                                                        .size = scene_canvas_size(builder->scene),
                                                        .format = canvas_format(builder->scene),
                                                        .depth = builder->has_depths ? DEPTH_SHARED : DEPTH_NONE});
}

PlanBuffer *builder_add_picture(Builder *builder, Extent size)
{
    return plan_add_buffer(&builder->plan, (PlanBuffer){.name = PICTURE_NAME, .size = size, .top_first = true});
}

PlanBuffer *builder_scene_picture(Builder *builder)
{
    if (builder->picture == NULL)
        builder->picture = builder_add_picture(builder, builder->scene->size);
    return builder->picture;
}

/* By how much the background image is scaled to cover the canvas. */
static double cover_scale(const Scene *scene)
{
    const Image *image = scene->background_image.image;
    Extent size = scene_canvas_size(scene);

    return maths_max((double)size.width / image->width, (double)size.height / image->height);
}

const PlanBuffer *builder_add_background_image(Builder *builder)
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

void builder_crop_background(Builder *builder, PlanPass *pass)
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

PlanPass *plan_add_gather(FramePlan *plan, const PlanBuffer *source, int side, const PlanBuffer *target)
{
    PlanPass *pass = plan_add_filter(plan, "gather.frag", source,
                                     source->kind == BUFFER_IMAGE ? FILTER_LINEAR : FILTER_NEAREST, target);

    pass->defines = arena_adopt(&plan->arena, string_printf("#define SIDE %d\n", side));
    return pass;
}

PlanPass *builder_to_picture(Builder *builder, const PlanBuffer *source, Color taken_out, const PlanBuffer *picture)
{
    PlanPass *pass = plan_add_filter(&builder->plan, "to_picture.frag", source,
                                     source->kind == BUFFER_IMAGE ? FILTER_LINEAR : FILTER_NEAREST, picture);

    plan_set(&builder->plan, pass, "u_background", taken_out.channels, 4);
    if (picture == builder->picture)
        pass->defines = builder->scene->hdr.enabled ? "#define CLAMP\n#define ENCODE\n" : "#define CLAMP\n";
    return pass;
}

PlanPass *builder_from_picture(Builder *builder, const PlanBuffer *picture, Color laid_under, const PlanBuffer *target)
{
    PlanPass *pass = plan_add_filter(&builder->plan, "from_picture.frag", picture, FILTER_NEAREST, target);

    plan_set(&builder->plan, pass, "u_background", laid_under.channels, 4);
    if (picture == builder->picture && builder->scene->hdr.enabled)
        pass->defines = "#define DECODE\n";
    return pass;
}

void builder_add_backdrop(Builder *builder, const PlanBuffer *target)
{
    Color color = builder->background;

    color.channels[3] = builder->shows_picture ? 0 : color.channels[3];
    plan_add_clear(&builder->plan, target, color);
    if (builder->scene->paints_backdrop) {
        plan_blend_over(builder_from_picture(builder, builder->picture, CLEAR, target));
    } else if (builder->background_image != NULL) {
        PlanPass *pass = plan_add_gather(&builder->plan, builder->background_image, 1, target);

        builder_crop_background(builder, pass);
        plan_blend_over(pass);
    }
}

const PlanBuffer *plan_add_solid_depths(FramePlan *plan, Extent size)
{
    const PlanBuffer *depths = plan_add_buffer(
        plan, (PlanBuffer){.name = "solid_depths", .size = size, .format = BUFFER_8BIT, .depth = DEPTH_SAMPLED});

    plan_add(plan, (PlanPass){.action = ACTION_CLEAR_DEPTH, .target = depths, .stillness = STILL_DEPTHS});
    plan_add(plan,
             (PlanPass){.action = ACTION_SOLID_DEPTHS, .target = depths, .is_effect = true, .stillness = STILL_DEPTHS});
    return depths;
}

void plan_add_bend(FramePlan *plan, const PlanBuffer *image, const PlanBuffer *copy, const PlanBuffer *pushes)
{
    plan_add_filter(plan, "copy.frag", image, FILTER_NEAREST, copy)->is_effect = true;

    PlanPass *bend = plan_add_filter(plan, "bend.frag", copy, FILTER_LINEAR, image);
    ARRAY_PUSH(&bend->inputs, (PlanInput){"u_pushes", pushes, FILTER_NEAREST, WRAP_CLAMP});
    bend->is_effect = true;
}
