#include "render/gl/buffers.h"

#include "render/gl/textures.h"

static bool load_image(Target *target, const PlanBuffer *buffer, const DriverInfo *driver, Error *error)
{
    FloatImage floats = float_image_from(buffer->image);

    floats.is_flipped = !buffer->top_first;
    float_image_prepare(&floats, buffer->linear, buffer->premultiply);
    if (buffer->size.width != floats.size.width || buffer->size.height != floats.size.height)
        float_image_shrink_into(&floats, &floats, buffer->size);
    target->texture = texture_from_image(&floats, texture_storage(driver, buffer->size, buffer->format == BUFFER_8BIT));
    float_image_free(&floats);
    return gl_check("loading a texture", error);
}

static DepthAttachment depth_for(Buffers *buffers, const PlanBuffer *buffer)
{
    if (buffer->depth == DEPTH_SHARED && buffers->shared_depths == 0)
        buffers->shared_depths = depth_buffer_create(buffer->size);
    if (buffer->depth == DEPTH_SAMPLED)
        buffers->sampled_depths[buffer->index] = texture_create_depth(buffer->size);
    return (DepthAttachment){buffer->depth == DEPTH_SHARED ? buffers->shared_depths : 0,
                             buffers->sampled_depths[buffer->index]};
}

/* The other float buffers make do with 8 bits. */
static bool check_driver(const FramePlan *plan, const DriverInfo *driver, Error *error)
{
    const char *needs_float = plan->scene->hdr.enabled ? "'hdr'" : plan->scene->gas.enabled ? "'gas'" : NULL;

    for (size_t i = 0; i < plan->buffers.count; i++)
        if (plan->buffers.items[i]->declared != NULL && plan->buffers.items[i]->format == BUFFER_FLOAT)
            needs_float = "a buffer of `format: float`";
    if (plan->options.pixels != PIXELS_8BIT)
        needs_float = "an image of more than 8 bits";
    if (needs_float != NULL && driver->target_storage == STORAGE_8BIT)
        return FAIL_ENVIRONMENT(error,
                                "%s needs a floating-point render target (GL_EXT_color_buffer_half_float), which the "
                                "driver %s lacks; use llvmpipe or do without it",
                                needs_float, driver->renderer);
    return plan->solid_depths == NULL || driver->depth_textures ||
           FAIL_ENVIRONMENT(error,
                            "%s needs GL_OES_depth_texture, which the driver lacks; use llvmpipe or do without it",
                            plan->scene->gas.enabled ? "'gas'" : "'soft' or 'resolution'");
}

bool buffers_create(Buffers *buffers, const FramePlan *plan, const DriverInfo *driver, Error *error)
{
    bool ok = check_driver(plan, driver, error);

    *buffers = (Buffers){.plan = plan,
                         .targets = memory_allocate(plan->buffers.count, sizeof *buffers->targets),
                         .sampled_depths = memory_allocate(plan->buffers.count, sizeof *buffers->sampled_depths)};
    for (size_t i = 0; ok && i < plan->buffers.count; i++) {
        const PlanBuffer *buffer = plan->buffers.items[i];
        Target *target = &buffers->targets[i];

        target->size = buffer->size;
        if (buffer->kind == BUFFER_IMAGE)
            ok = load_image(target, buffer, driver, error);
        else if (buffer->kind == BUFFER_TARGET)
            ok = target_create(target, buffer->size,
                               buffer->format == BUFFER_8BIT ? STORAGE_8BIT : driver->target_storage,
                               depth_for(buffers, buffer), error);
    }
    return ok;
}

void buffers_free(Buffers *buffers)
{
    for (size_t i = 0; buffers->plan != NULL && i < buffers->plan->buffers.count; i++) {
        target_free(&buffers->targets[i]);
        glDeleteTextures(1, &buffers->sampled_depths[i]);
    }
    glDeleteRenderbuffers(1, &buffers->shared_depths);
    free(buffers->sampled_depths);
    free(buffers->targets);
    *buffers = (Buffers){0};
}

void buffers_swap(Buffers *buffers, const PlanBuffer *buffer)
{
    Target content = buffers->targets[buffer->index];

    buffers->targets[buffer->index] = buffers->targets[buffer->spare->index];
    buffers->targets[buffer->spare->index] = content;
}

static GLuint texture_of(const Buffers *buffers, const PlanBuffer *buffer)
{
    return buffer->depth == DEPTH_SAMPLED ? buffers->sampled_depths[buffer->index]
                                          : buffers_target(buffers, buffer)->texture;
}

void buffers_bind(const Buffers *buffers, const PlanBuffer *target, const PlanInputs *inputs, UniformValues *uniforms)
{
    const PlanBuffer *depths = target->solid_depths != NULL ? target->solid_depths : buffers->plan->solid_depths;

    uniforms->texture[0] = UNIT_SPRITE;
    uniforms->solid_depths[0] = UNIT_SOLID_DEPTHS;
    if (depths != NULL)
        texture_bind(texture_of(buffers, depths), UNIT_SOLID_DEPTHS, FILTER_NEAREST, WRAP_CLAMP);

    for (int i = 0; (size_t)i < inputs->count && UNIT_FIRST_INPUT + i < MOST_UNITS; i++) {
        const PlanInput *input = &inputs->items[i];

        texture_bind(texture_of(buffers, input->buffer), UNIT_FIRST_INPUT + i, input->filter, input->wrap);
        if (input->name == NULL)
            uniforms->picture[0] = (float)(UNIT_FIRST_INPUT + i);
    }
}
