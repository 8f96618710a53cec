#include "render/layer.h"

#include "base/glsl.h"

#include <string.h>

static const GLenum FACTORS[] = {
    [FACTOR_ZERO] = GL_ZERO,
    [FACTOR_ONE] = GL_ONE,
    [FACTOR_SRC_COLOR] = GL_SRC_COLOR,
    [FACTOR_ONE_MINUS_SRC_COLOR] = GL_ONE_MINUS_SRC_COLOR,
    [FACTOR_SRC_ALPHA] = GL_SRC_ALPHA,
    [FACTOR_ONE_MINUS_SRC_ALPHA] = GL_ONE_MINUS_SRC_ALPHA,
    [FACTOR_DST_ALPHA] = GL_DST_ALPHA,
    [FACTOR_ONE_MINUS_DST_ALPHA] = GL_ONE_MINUS_DST_ALPHA,
    [FACTOR_DST_COLOR] = GL_DST_COLOR,
    [FACTOR_ONE_MINUS_DST_COLOR] = GL_ONE_MINUS_DST_COLOR,
    [FACTOR_SRC_ALPHA_SATURATE] = GL_SRC_ALPHA_SATURATE,
};

/* Whether a source of 0 leaves the destination as it is. */
static bool keeps_destination(BlendFactor factor)
{
    return factor == FACTOR_ONE || factor == FACTOR_ONE_MINUS_SRC_ALPHA || factor == FACTOR_ONE_MINUS_SRC_COLOR;
}

bool emitter_uses_mipmaps(const Emitter *emitter)
{
    return emitter->sprite.mipmaps && emitter->sprite.filter == FILTER_LINEAR && emitter->shader.source == NULL;
}

static bool load_extra_texture(Layer *layer, const ExtraTexture *extra, Storage storage, Error *error)
{
    static const GLint wraps[] = {
        [WRAP_CLAMP] = GL_CLAMP_TO_EDGE, [WRAP_REPEAT] = GL_REPEAT, [WRAP_MIRROR] = GL_MIRRORED_REPEAT};
    Picture picture = picture_from_image(extra->texture.image);
    Atlas atlas = {0};

    picture_prepare(&picture, false, extra->premultiply);
    bool ok = atlas_create(&atlas, &picture, (AtlasStyle){{1, 1}, storage, .filter = extra->filter}, error);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wraps[extra->wrap]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, wraps[extra->wrap]);
    ARRAY_PUSH(&layer->extra_textures, atlas.texture);
    picture_free(&picture);
    return ok;
}

bool layer_prepare(Layer *layer, bool has_solids, Storage storage, Error *error)
{
    const Emitter *emitter = layer->emitter;
    const Bindings uniforms = emitter->shader.uniforms;
    bool rewritten = layer->shaders != NULL && layer->shaders->rewritten;

    layer->shortcuts = layer->shortcuts && !rewritten;
    layer->plain = emitter->shader.source != NULL;
    layer->skippable = !layer->plain && keeps_destination(emitter->blend.destination_color) &&
                       keeps_destination(emitter->blend.destination_alpha);
    layer->smooth = layer->skippable && emitter->antialias && emitter->sprite.filter == FILTER_LINEAR;
    layer->round = layer->smooth && !rewritten && layer->atlas->is_round && emitter->facing.type == FACING_CAMERA;
    /* softpipe shifts a point by an eighth of a pixel. Only llvmpipe is known to place one exactly. */
    layer->point_margin = string_starts_with(device_info(layer->device)->renderer, "llvmpipe") ? 0 : 0.25F;
    layer->soft = emitter->soft > 0 && has_solids;
    layer->shaded = !layer->plain && emitter->lit.enabled && emitter->lit.relief > 0;

    for (size_t i = 0; i < uniforms.count; i++)
        if (uniforms.items[i].extra.source != NULL &&
            !load_extra_texture(layer, &uniforms.items[i].extra, storage, error))
            return false;
    return !layer->plain || layer_feed(layer, emitter->primitive == PRIMITIVE_POINT ? VARIANT_POINT : 0, error) != NULL;
}

void layer_free(Layer *layer)
{
    for (size_t i = 0; i < VARIANT_COUNT; i++)
        feed_free(&layer->feeds[i]);
    if (layer->extra_textures.count > 0)
        glDeleteTextures((GLsizei)layer->extra_textures.count, layer->extra_textures.items);
    free(layer->extra_textures.items);
}

static void layer_defines(const Layer *layer, unsigned variant, Text *defines)
{
    const Emitter *emitter = layer->emitter;
    const struct {
        const char *name;
        bool on;
    } switches[] = {
        {"POINT", (variant & VARIANT_POINT) != 0},
        {"RIBBON", emitter->primitive == PRIMITIVE_TRAIL},
        {"ORIENTED", emitter->facing.type != FACING_CAMERA},
        {"STREAK", emitter->primitive == PRIMITIVE_STREAK},
        {"STATELESS", emitter->stateless},
        {"PLAIN", layer->plain},
        {"SMOOTH", layer->smooth},
        {"TWO_CELLS", (variant & VARIANT_TWO_CELLS) != 0},
        {"UPRIGHT", (variant & VARIANT_UPRIGHT) != 0},
        {"SPECK", (variant & VARIANT_SPECK) != 0},
        {"RADIAL", (variant & VARIANT_RADIAL) != 0},
        {"SHADED", layer->shaded},
        {"SOFT", layer->soft},
    };

    for (size_t i = 0; i < COUNT_OF(switches); i++)
        if (switches[i].on)
            text_printf(defines, "#define %s\n", switches[i].name);
}

/* `defines` holds the stage's text of that name. */
static Stage choose_stage(const Layer *layer, unsigned variant, bool is_vertex, Text *defines)
{
    const Shader *user = &layer->emitter->shader;
    const TextFile *file = is_vertex ? &user->vertex : &user->fragment;
    const TextFile *prelude = is_vertex ? &user->vertex_prelude : &user->fragment_prelude;
    size_t version = prelude->path != NULL ? glsl_preamble_length(prelude->text) : 0;

    text_append_bytes(defines, prelude->text, version);
    if (file->path == NULL)
        layer_defines(layer, variant, defines);
    for (size_t i = 0; file->path != NULL && i < user->defines.count; i++)
        text_printf(defines, "#define %s %s\n", user->defines.items[i].name, user->defines.items[i].text);
    for (size_t i = 0; i < version; i++) /* the prelude's lines keep their numbers */
        text_append(defines, prelude->text[i] == '\n' ? "\n" : "");
    if (prelude->path != NULL)
        text_printf(defines, "%s\n", prelude->text + version);
    return (Stage){shader_set_stage(layer->shaders, file, is_vertex ? "particle.vert" : "particle.frag"),
                   text_string(defines),
                   {prelude->found, prelude->text},
                   !is_vertex && file->path != NULL && !layer->linear};
}

const Feed *layer_feed(Layer *layer, unsigned variant, Error *error)
{
    Feed *feed = &layer->feeds[variant];
    Text defines[2] = {0};

    if (feed->program != 0)
        return feed;

    Stage vertex = choose_stage(layer, variant, true, &defines[0]);
    Stage fragment = choose_stage(layer, variant, false, &defines[1]);
    GLuint program = programs_get(device_programs(layer->device), vertex, fragment, error);
    bool ok =
        program != 0 && feed_connect(feed, program, &layer->emitter->shader, vertex.shader, fragment.shader, error);

    text_free(&defines[0]);
    text_free(&defines[1]);
    return ok ? feed : NULL;
}

void layer_bind(const Layer *layer, unsigned variant, const Frame *frame, UniformValues *uniforms)
{
    const Blend *blend = &layer->emitter->blend;
    const Atlas *atlas = layer->atlas;
    const float *projection = frame->matrices.projection.values;

    glEnable(GL_BLEND);
    glBlendFuncSeparate(FACTORS[blend->source_color], FACTORS[blend->destination_color], FACTORS[blend->source_alpha],
                        FACTORS[blend->destination_alpha]);
    for (size_t i = 0; i < layer->extra_textures.count && UNIT_FIRST_EXTRA + i < MOST_UNITS; i++) {
        glActiveTexture(GL_TEXTURE0 + UNIT_FIRST_EXTRA + (GLenum)i);
        glBindTexture(GL_TEXTURE_2D, layer->extra_textures.items[i]);
    }
    glActiveTexture(GL_TEXTURE0 + UNIT_SPRITE);
    glBindTexture(GL_TEXTURE_2D, (variant & VARIANT_RADIAL) != 0 ? atlas->profile.texture : atlas->texture);

    *uniforms = (UniformValues){
        .viewport = {(float)frame->size.width, (float)frame->size.height},
        .time = {(float)frame->snapshot->clock},
        .texture = {UNIT_SPRITE},
        .texture_size = {0.5F / atlas->across.half_texel, 0.5F / atlas->down.half_texel},
        .half_texel = {atlas->across.half_texel, atlas->down.half_texel},
        .soft = {(float)layer->emitter->soft},
        .solid_depths = {UNIT_SOLID_DEPTHS},
        .depth_terms = {projection[10], projection[14], projection[11], projection[15]},
    };
    memcpy(uniforms->view, frame->matrices.view.values, sizeof uniforms->view);
    memcpy(uniforms->projection, projection, sizeof uniforms->projection);
    memcpy(uniforms->view_projection, frame->matrices.view_projection.values, sizeof uniforms->view_projection);
    vec3_store(uniforms->camera_position, frame->view.eye);
    vec3_store(uniforms->camera_right, frame->view.right);
    vec3_store(uniforms->camera_up, frame->view.up);
    vec3_store(uniforms->gravity, emitter_gravity(layer->emitter));
}
