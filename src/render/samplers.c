#include "render/samplers.h"

static GLint driver_limit(GLenum name)
{
    GLint limit = 0;

    glGetIntegerv(name, &limit);
    return limit;
}

static bool check_layout(const PlanInput *input, TextureType type, Place place, Error *error)
{
    const PlanBuffer *buffer = input->buffer;
    TextureLayout layout = texture_layout(type, buffer->size);

    if (type != TEXTURE_2D && buffer->kind != BUFFER_IMAGE)
        return FAIL_AT(error, place, "a %s cannot read a buffer or the picture; give it a file or a test card",
                       SAMPLER_TYPES[type]);
    if (layout.count == 0)
        return FAIL_AT(error, place, "'%s' is a %s, and %s is %d x %d; it needs %s", input->name, SAMPLER_TYPES[type],
                       buffer->name, buffer->size.width, buffer->size.height,
                       type == TEXTURE_CUBE ? "six square faces in a row, a column or a cross of 4 x 3"
                                            : "square slices in a row or a column");

    GLint most = type == TEXTURE_3D      ? driver_limit(GL_MAX_3D_TEXTURE_SIZE)
                 : type == TEXTURE_ARRAY ? driver_limit(GL_MAX_ARRAY_TEXTURE_LAYERS)
                                         : CUBE_FACES;
    return (layout.count <= most && (type != TEXTURE_3D || layout.tile.width <= most)) ||
           FAIL_AT(error, place, "%s has %d slices of %d x %d, past the driver's limit of %d; use a smaller one",
                   buffer->name, layout.count, layout.tile.width, layout.tile.height, most);
}

/* What a true ES 2.0 driver cannot do for the sampler; or NULL. */
static const char *find_lack(const PlanInput *input, bool needs_object)
{
    if (input->sampling.wrap == WRAP_BORDER && !gl_is_desktop() && !gl_has_extension("GL_OES_texture_border_clamp"))
        return "`wrap: border`";
    return needs_object && gl_is_es2() ? "reading one buffer in two ways" : NULL;
}

bool samplers_add(Samplers *samplers, Buffers *buffers, PlanInput input, TextureType type, Place place, size_t *unit,
                  Error *error)
{
    bool needs_object = false;

    *unit = UNIT_FIRST_INPUT;
    FOR_EACH (const Sampler, known, samplers) {
        if (known->input.name == input.name && known->type == type)
            return true;
        needs_object |= known->input.buffer == input.buffer && !samplings_equal(known->input.sampling, input.sampling);
        ++*unit;
    }

    const char *lack = find_lack(&input, needs_object);
    if (lack != NULL)
        return FAIL_ENVIRONMENT(error, "%s is more than the driver can do; use llvmpipe", lack);
    if (*unit >= (size_t)driver_limit(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS))
        return FAIL_AT(error, place, "the driver has no texture unit left for this; read fewer textures and buffers");
    if (!check_layout(&input, type, place, error) || !buffers_load(buffers, input.buffer, type, error))
        return false;
    ARRAY_PUSH(samplers, (Sampler){input, type, needs_object ? sampler_create(input.sampling) : 0});
    return true;
}

void samplers_free(Samplers *samplers)
{
    FOR_EACH (const Sampler, sampler, samplers)
        if (sampler->object != 0)
            glDeleteSamplers(1, &sampler->object);
    free(samplers->items);
}

/* From the last to the first, so that each texture is left with the sampling of the one that has no object. */
void samplers_bind(const Samplers *samplers, const Buffers *buffers, const PlanBuffer *target, UniformValues *uniforms)
{
    const PlanBuffer *depths = target->solid_depths != NULL ? target->solid_depths : buffers->plan->solid_depths;

    uniforms->texture[0] = UNIT_SPRITE;
    uniforms->solid_depths[0] = UNIT_SOLID_DEPTHS;
    if (depths != NULL)
        texture_bind(buffers_texture(buffers, depths, TEXTURE_2D), UNIT_SOLID_DEPTHS, FILTER_NEAREST, WRAP_CLAMP);

    for (int i = (int)samplers->count - 1; i >= 0; i--) {
        const Sampler *sampler = &samplers->items[i];
        const PlanInput *input = &sampler->input;

        texture_bind_as(buffers_texture(buffers, input->buffer, sampler->type), UNIT_FIRST_INPUT + i, sampler->type,
                        input->sampling);
        if (input->sampling.mipmaps && input->buffer->kind != BUFFER_IMAGE)
            glGenerateMipmap(GL_TEXTURE_2D);
        if (input->name == NULL)
            uniforms->picture[0] = (float)(UNIT_FIRST_INPUT + i);
    }
}

void samplers_use_objects(const Samplers *samplers, bool wanted)
{
    for (GLuint i = 0; i < samplers->count; i++)
        if (samplers->items[i].object != 0)
            glBindSampler(UNIT_FIRST_INPUT + i, wanted ? samplers->items[i].object : 0);
}
