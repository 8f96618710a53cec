#include "render/gl/buffers.h"

#include "render/gl/textures.h"

/* A cube map and a 3D texture have their top rows first in any engine, so only `flip` turns them over. */
bool buffers_load(Buffers *buffers, const PlanBuffer *buffer, TextureType type, Error *error)
{
    GLuint *texture = &buffers->images[buffer->index][type];

    if (buffer->kind != BUFFER_IMAGE || *texture != 0)
        return true;

    const Image *image = buffer->image;
    bool is_flipped = (!buffer->top_first && type != TEXTURE_CUBE && type != TEXTURE_3D) != buffer->flip;
    bool is_shrunk = buffer->size.width != image->width || buffer->size.height != image->height;
    Storage storage = texture_storage(buffers->driver, buffer->size, buffer->format == BUFFER_8BIT);

    if (storage == STORAGE_8BIT && type == TEXTURE_2D &&
        !(image->deep || is_flipped || is_shrunk || buffer->linear || buffer->premultiply)) {
        *texture = texture_create(buffer->size, storage);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, image->width, image->height, GL_RGBA, GL_UNSIGNED_BYTE, image->pixels);
    } else {
        FloatImage floats = float_image_from(image);

        float_image_prepare(&floats, buffer->linear, buffer->premultiply);
        if (is_shrunk)
            float_image_shrink_into(&floats, &floats, buffer->size);
        *texture = texture_from_image(&floats, type, is_flipped, storage);
        float_image_free(&floats);
    }
    if (buffer->sampling.mipmaps)
        glGenerateMipmap(texture_target(type));
    return gl_check("loading a texture", error);
}

static Storage storage_of(BufferFormat format, const DriverInfo *driver)
{
    return format == BUFFER_8BIT ? STORAGE_8BIT : format == BUFFER_HALF ? STORAGE_HALF_FLOAT : driver->target_storage;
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
        if (plan->buffers.items[i]->declared != NULL && plan->buffers.items[i]->format != BUFFER_8BIT)
            needs_float = plan->buffers.items[i]->format == BUFFER_FLOAT ? "a buffer of `format: float`"
                                                                         : "a buffer of `format: half` or `srgb`";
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
                         .driver = driver,
                         .images = memory_allocate(plan->buffers.count, sizeof *buffers->images),
                         .targets = memory_allocate(plan->buffers.count, sizeof *buffers->targets),
                         .sampled_depths = memory_allocate(plan->buffers.count, sizeof *buffers->sampled_depths)};
    for (size_t i = 0; ok && i < plan->buffers.count; i++) {
        const PlanBuffer *buffer = plan->buffers.items[i];
        Target *target = &buffers->targets[i];

        target->size = buffer->size;
        if (buffer->kind == BUFFER_TARGET)
            ok = target_create(target, buffer->size, storage_of(buffer->format, driver), depth_for(buffers, buffer),
                               error);
    }
    return ok;
}

void buffers_free(Buffers *buffers)
{
    for (size_t i = 0; buffers->plan != NULL && i < buffers->plan->buffers.count; i++) {
        target_free(&buffers->targets[i]);
        glDeleteTextures(TEXTURE_TYPE_COUNT, buffers->images[i]);
        glDeleteTextures(1, &buffers->sampled_depths[i]);
    }
    glDeleteRenderbuffers(1, &buffers->shared_depths);
    free(buffers->sampled_depths);
    free(buffers->images);
    free(buffers->targets);
    *buffers = (Buffers){0};
}

void buffers_swap(Buffers *buffers, const PlanBuffer *buffer)
{
    Target content = buffers->targets[buffer->index];

    buffers->targets[buffer->index] = buffers->targets[buffer->spare->index];
    buffers->targets[buffer->spare->index] = content;
}

GLuint buffers_texture(const Buffers *buffers, const PlanBuffer *buffer, TextureType type)
{
    return buffer->kind == BUFFER_IMAGE     ? buffers->images[buffer->index][type]
           : buffer->depth == DEPTH_SAMPLED ? buffers->sampled_depths[buffer->index]
                                            : buffers_target(buffers, buffer)->texture;
}
