#include "draw/style.h"

#include "draw/materials.h"

static const Blend SUM_OF_PUSHES = {.source_color = FACTOR_ONE,
                                    .destination_color = FACTOR_ONE,
                                    .source_alpha = FACTOR_ONE,
                                    .destination_alpha = FACTOR_ONE,
                                    .premultiply_color = true};

/* Whether a source of 0 leaves the destination as it is. */
static bool keeps_destination(BlendFactor factor)
{
    return factor == FACTOR_ONE || factor == FACTOR_ONE_MINUS_SRC_ALPHA || factor == FACTOR_ONE_MINUS_SRC_COLOR;
}

bool emitter_tints_backdrop(const Scene *scene, const Emitter *emitter)
{
    return scene->hdr.enabled && emitter->visible && !emitter_distorts(emitter) && blend_is_filter(&emitter->blend) &&
           scene_has_backdrop(scene);
}

Blend blend_keeping_alpha(Blend blend)
{
    blend.source_alpha = FACTOR_ZERO;
    blend.destination_alpha = FACTOR_ONE;
    return blend;
}

DrawStyle style_make(const Scene *scene, size_t index, const PrimitiveKind *primitive, const Atlas *atlas)
{
    const Emitter *emitter = &scene->emitters.items[index];
    const Blend *blend = emitter_distorts(emitter) ? &SUM_OF_PUSHES : &emitter->blend;
    DrawStyle style = {
        .emitter = emitter,
        .index = index,
        .atlas = atlas,
        .primitive = primitive,
        .blend =
            emitter_tints_backdrop(scene, emitter) && !emitter_is_drawn_alone(emitter) && !emitter_is_scaled_up(emitter)
                ? blend_keeping_alpha(*blend)
                : *blend,
        .materials = materials_of(scene, emitter),
        .user_shader = shader_is_given(&emitter->shader),
        .faces_camera = emitter_faces_camera(emitter),
        .linear_light = scene->hdr.enabled,
        .culls = emitter->shader.vertex.text == NULL,
    };

    style.skips_clear = !style.user_shader && keeps_destination(blend->destination_color) &&
                        keeps_destination(blend->destination_alpha);
    style.smooth =
        style.skips_clear && emitter->antialias && emitter->sprite.filter == FILTER_LINEAR && !emitter_is_mesh(emitter);
    style.stays_upright =
        style.smooth && atlas->is_round && style.faces_camera && !emitter_uses_surface(scene, emitter);
    return style;
}
