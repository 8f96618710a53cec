#include "draw/plan/plan.h"

PlanBuffer *plan_add_buffer(FramePlan *plan, PlanBuffer buffer)
{
    PlanBuffer *added = arena_allocate(&plan->arena, 1, sizeof *added);

    *added = buffer;
    added->index = plan->buffers.count;
    ARRAY_PUSH(&plan->buffers, added);
    return added;
}

const PlanBuffer *plan_image(FramePlan *plan, const ExtraTexture *reading, bool top_first, const Node *key)
{
    const Image *image = reading->texture.image;
    const TextureSampling sampling = {reading->filter, reading->wrap, reading->mipmaps};

    for (size_t i = 0; i < plan->buffers.count; i++) {
        const PlanBuffer *known = plan->buffers.items[i];

        if (known->image == image && known->premultiply == reading->premultiply && !known->linear &&
            known->top_first == top_first && known->flip == reading->flip &&
            samplings_equal(known->sampling, sampling) && known->size.width == image->width &&
            known->size.height == image->height)
            return known;
    }
    return plan_add_buffer(plan,
                           (PlanBuffer){.name = reading->texture.path,
                                        .kind = BUFFER_IMAGE,
                                        .size = {image->width, image->height},
                                        .format = plan->scene->precision == PRECISION_8BIT ? BUFFER_8BIT : BUFFER_FLOAT,
                                        .top_first = top_first,
                                        .image = image,
                                        .premultiply = reading->premultiply,
                                        .flip = reading->flip,
                                        .sampling = sampling,
                                        .key = key});
}

Image *plan_make_image(FramePlan *plan, int width, int height)
{
    Image *image = arena_allocate(&plan->arena, 1, sizeof *image);

    *image = image_make(width, height);
    arena_adopt(&plan->arena, image->pixels);
    return image;
}

const Image *plan_curve_image(FramePlan *plan, const Curve *curve, int texels)
{
    Image *image = plan_make_image(plan, texels, 1);

    for (size_t i = 0; i < (size_t)texels; i++) {
        Color color = curve_color(curve, (double)i / (texels - 1));

        for (size_t channel = 0; channel < IMAGE_CHANNELS; channel++)
            image->pixels[IMAGE_CHANNELS * i + channel] =
                (uint8_t)maths_round(255 * maths_clamp(color.channels[channel], 0, 1));
    }
    return image;
}

PlanPass *plan_add(FramePlan *plan, PlanPass pass)
{
    PlanPass *added = arena_allocate(&plan->arena, 1, sizeof *added);

    *added = pass;
    added->phase = plan->phase;
    added->index = plan->passes.count;
    ARRAY_PUSH(&plan->passes, added);
    ARRAY_PUSH(&plan->sequence, added);
    return added;
}

void plan_add_clear(FramePlan *plan, const PlanBuffer *target, Color color)
{
    plan_add(plan, (PlanPass){.action = ACTION_CLEAR, .target = target, .color = color});
}

void plan_set(FramePlan *plan, PlanPass *pass, const char *name, const double *values, size_t count)
{
    Term *terms = arena_allocate(&plan->arena, count, sizeof *terms);
    const Binding value = {.name = name, .place = {.file = pass->fragment}, .terms = {terms, count}};

    for (size_t i = 0; i < count; i++)
        terms[i].number = values[i];
    FOR_EACH (Binding, known, &pass->values) {
        if (string_equal(known->name, name)) {
            *known = value;
            return;
        }
    }
    ARRAY_PUSH(&pass->values, value);
    bindings_sort(pass->values.items, pass->values.count);
}

PlanPass *plan_add_filter(FramePlan *plan, const char *fragment, const PlanBuffer *source, Filter filter,
                          const PlanBuffer *target)
{
    static const double upright[] = {0, 0, 1, 1};
    static const double flipped[] = {0, 1, 1, -1};
    PlanPass *pass = plan_add(
        plan, (PlanPass){.action = ACTION_SHADE, .target = target, .vertex = "screen.vert", .fragment = fragment});

    ARRAY_PUSH(&pass->inputs, (PlanInput){"u_source", source, {.filter = filter}});
    plan_set(plan, pass, "u_window", source->top_first == target->top_first ? upright : flipped, 4);
    plan_set(plan, pass, "u_texel", (const double[]){1.0 / source->size.width, 1.0 / source->size.height}, 2);
    plan_set_number(plan, pass, "u_weight", 1);
    return pass;
}

PlanBuffer *plan_spare(FramePlan *plan, PlanBuffer *buffer)
{
    if (buffer->spare == NULL) {
        PlanBuffer copy = *buffer;

        copy.declared = NULL;
        buffer->spare = plan_add_buffer(plan, copy);
    }
    return buffer->spare;
}

const PlanBuffer *plan_set_aside(FramePlan *plan, const Pass *pass, PlanBuffer *target)
{
    const Shader *shader = &pass->shader;
    const PlanBuffer *spare = plan_spare(plan, target);

    plan_add(plan, (PlanPass){.action = ACTION_SWAP, .target = target});
    if (pass->blends || plan->options.keeps_targets || shader_mentions(shader, "discard") ||
        shader->vertex.text != NULL)
        plan_add_filter(plan, "copy.frag", spare, FILTER_NEAREST, target);
    return spare;
}

void plan_blend(PlanPass *pass, Blend blend)
{
    pass->blends = true;
    pass->blend = blend;
}

void plan_blend_over(PlanPass *pass)
{
    plan_blend(pass, (Blend){.source_color = FACTOR_ONE,
                             .destination_color = FACTOR_ONE_MINUS_SRC_ALPHA,
                             .source_alpha = FACTOR_ONE,
                             .destination_alpha = FACTOR_ONE_MINUS_SRC_ALPHA});
}

void plan_blend_weighted(PlanPass *pass, double target_weight)
{
    pass->blends = pass->weighs_target = true;
    pass->target_weight = target_weight;
}

void plan_free(FramePlan *plan)
{
    for (size_t i = 0; i < plan->passes.count; i++) {
        free(plan->passes.items[i]->inputs.items);
        free(plan->passes.items[i]->values.items);
    }
    for (size_t i = 0; plan->emitter_inputs != NULL && i < plan->scene->emitters.count; i++)
        free(plan->emitter_inputs[i].items);
    free(plan->buffers.items);
    free(plan->passes.items);
    free(plan->sequence.items);
    arena_free(&plan->arena);
    *plan = (FramePlan){0};
}
