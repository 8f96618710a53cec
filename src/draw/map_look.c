#include "draw/map_look.h"

#include "draw/materials.h"

static const char *last_material(MapKind map, const Emitter *emitter)
{
    return emitter->lit.enabled ? MAPS[map].lit_material : MAPS[map].unlit_material;
}

/* Whether the map holds light, which emitters blend as they do in the colour. */
static bool holds_light(MapKind map)
{
    return map == MAP_EMISSIVE || map_is_six_way(map);
}

/* A shader cannot take a material, and no pass fills its buffers. */
bool map_runs_shader(MapKind map, const Emitter *emitter)
{
    return holds_light(map) && last_material(map, emitter) == NULL && !shader_reads_buffer(&emitter->shader, NULL);
}

static bool takes_part(MapKind map, const Emitter *emitter)
{
    if (map == MAP_DISTORTION)
        return emitter_distorts(emitter) || emitter_writes_depth(emitter);

    /* A blend that multiplies would black out all that is behind it. */
    if (holds_light(map) && last_material(map, emitter) != NULL && blend_is_filter(&emitter->blend))
        return false;
    return emitter->visible && !emitter_distorts(emitter);
}

static Emitter map_emitter(MapKind map, const Emitter *emitter)
{
    Emitter copy = *emitter;

    copy.visible = takes_part(map, emitter);
    copy.pipeline = (Pipeline){0};
    copy.resolution = 1;
    if (shader_is_given(&emitter->shader) && !map_runs_shader(map, emitter)) {
        copy.shader = (Shader){0};
        copy.distort = (Curve){0};
    }
    return copy;
}

const Scene *map_scene(const Scene *scene, MapKind map, Arena *arena)
{
    if (map == MAP_NONE)
        return scene;

    Scene *copy = arena_allocate(arena, 1, sizeof *copy);
    Emitter *emitters = arena_allocate(arena, scene->emitters.count, sizeof *emitters);

    for (size_t i = 0; i < scene->emitters.count; i++)
        emitters[i] = map_emitter(map, &scene->emitters.items[i]);
    *copy = *scene;
    copy->emitters.items = emitters;
    copy->background = MAPS[map].resolve == NULL ? MAPS[map].neutral : (Color){{0}};
    copy->background_image = (ImageFile){0};
    copy->precision = MAPS[map].resolve == NULL ? scene->precision : PRECISION_FLOAT;
    copy->hdr.bloom.enabled = false;
    copy->pipeline = (Pipeline){0};
    copy->feedback = FEEDBACK_NONE;
    copy->paints_backdrop = false;
    return copy;
}

bool map_weighs_light(const Emitter *emitter)
{
    const Blend *blend = &emitter->blend;

    return !blend_is_filter(blend) &&
           (blend->destination_color == FACTOR_ONE || blend->destination_color == FACTOR_ONE_MINUS_SRC_COLOR);
}

static void lay_alpha_over(Blend *blend)
{
    blend->source_alpha = FACTOR_ONE;
    blend->destination_alpha = FACTOR_ONE_MINUS_SRC_ALPHA;
}

void map_restyle(DrawStyle *style, MapKind map)
{
    const Emitter *emitter = style->emitter;
    const char *material = last_material(map, emitter);
    Blend *blend = &style->blend;

    if (material != NULL)
        style->materials |= material_bit(material);
    if (map == MAP_DISTORTION && !emitter_distorts(emitter)) {
        /* It is drawn for its depths alone. */
        blend->source_color = blend->source_alpha = FACTOR_ZERO;
        blend->destination_color = blend->destination_alpha = FACTOR_ONE;
    } else if (material != NULL && !holds_light(map)) {
        lay_alpha_over(blend);
        blend->source_color = blend->source_alpha;
        blend->destination_color = blend->destination_alpha;
    } else if (map_is_six_way(map) && emitter->lit.enabled) {
        /* Brightness is stored straight, so even a blend that adds needs alpha to carry it. */
        lay_alpha_over(blend);
    }
}
