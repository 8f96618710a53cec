#include "draw/material_inputs.h"

#include "draw/float_image.h"
#include "draw/frame.h"
#include "draw/map_look.h"
#include "draw/patterns.h"
#include "scene/model/obj_model.h"

/* A curve is a texture one texel high. Keys at halves, thirds, quarters, fifths and sixths fall on its texels. */
enum { CURVE_TEXELS = 1021 };

static Image *make_image(FramePlan *plan, int width, int height)
{
    Image *image = arena_allocate(&plan->arena, 1, sizeof *image);

    *image = image_make(width, height);
    arena_adopt(&plan->arena, image->pixels);
    return image;
}

/* A number from 0 to 1, as a high byte and a low one. */
static void store_two_bytes(uint8_t *bytes, double value)
{
    unsigned whole = (unsigned)maths_round(UINT16_MAX * maths_clamp(value, 0, 1));

    bytes[0] = (uint8_t)(whole >> 8);
    bytes[1] = (uint8_t)whole;
}

static PlanBuffer *add_image(FramePlan *plan, const char *name, const Image *image, Wrap wrap, const Node *key)
{
    return plan_add_buffer(plan, (PlanBuffer){.name = name,
                                              .kind = BUFFER_IMAGE,
                                              .size = {image->width, image->height},
                                              .top_first = true,
                                              .image = image,
                                              .wrap = wrap,
                                              .key = key});
}

static const PlanBuffer *figure_curves(FramePlan *plan, const Sprite *sprite)
{
    Image *image = make_image(plan, CURVE_TEXELS, 1);

    for (size_t i = 0; i < CURVE_TEXELS; i++) {
        double at = (double)i / (CURVE_TEXELS - 1);

        store_two_bytes(&image->pixels[IMAGE_CHANNELS * i], curve_number(&sprite->taper, at));
        store_two_bytes(&image->pixels[IMAGE_CHANNELS * i + 2], curve_number(&sprite->falloff, at));
    }
    return add_image(plan, "figure", image, WRAP_CLAMP, sprite->source);
}

static const PlanBuffer *ramp_colors(FramePlan *plan, const Emitter *emitter)
{
    Image *image = make_image(plan, CURVE_TEXELS, 1);

    for (size_t i = 0; i < CURVE_TEXELS; i++) {
        Color color = curve_color(&emitter->ramp, (double)i / (CURVE_TEXELS - 1));

        for (size_t channel = 0; channel < IMAGE_CHANNELS; channel++)
            image->pixels[IMAGE_CHANNELS * i + channel] =
                (uint8_t)maths_round(255 * maths_clamp(color.channels[channel], 0, 1));
    }

    PlanBuffer *buffer = add_image(plan, "ramp", image, WRAP_CLAMP, node_get(emitter->source, "ramp"));
    buffer->linear = plan->scene->hdr.enabled;
    buffer->premultiply = true;
    return buffer;
}

/* Emitters with the same noise share it. */
static const PlanBuffer *noise_of(FramePlan *plan, const Dissolve *dissolve)
{
    Extent blotches = {(int)maths_round(dissolve->noise.x), (int)maths_round(dissolve->noise.y)};
    const char *name = arena_adopt(&plan->arena, string_printf("noise %d, %d x %d, %d octaves", (int)dissolve->pattern,
                                                               blotches.width, blotches.height, dissolve->octaves));

    for (size_t i = 0; i < plan->buffers.count; i++)
        if (plan->buffers.items[i]->kind == BUFFER_IMAGE && string_equal(plan->buffers.items[i]->name, name))
            return plan->buffers.items[i];

    Image *image = make_image(plan, PATTERN_SIDE, PATTERN_SIDE);
    double *values = pattern_make(dissolve->pattern, blotches, dissolve->octaves);
    for (size_t i = 0; i < image_pixel_count(image); i++)
        store_two_bytes(&image->pixels[IMAGE_CHANNELS * i], values[i]);
    free(values);
    return add_image(plan, name, image, WRAP_REPEAT, dissolve->source);
}

static const PlanBuffer *pattern_of(FramePlan *plan, const Dissolve *dissolve)
{
    const ExtraTexture reading = {.texture = dissolve->texture,
                                  .premultiply = true,
                                  .wrap = vec3_length(dissolve->scroll) > 0 ? WRAP_REPEAT : WRAP_CLAMP};

    return dissolve->texture.image != NULL ? plan_image(plan, &reading, true, node_get(dissolve->source, "texture"))
                                           : noise_of(plan, dissolve);
}

static void add_input(PlanInputs *inputs, const char *name, const PlanBuffer *buffer)
{
    ARRAY_PUSH(inputs, (PlanInput){name, buffer, buffer->filter, buffer->wrap});
}

void materials_plan_textures(FramePlan *plan, const Emitter *emitter, PlanInputs *inputs)
{
    if (shader_is_given(&emitter->shader))
        return;
    if (emitter->sprite.is_figure)
        add_input(inputs, "u_figure_curves", figure_curves(plan, &emitter->sprite));
    if (emitter->dissolve.enabled)
        add_input(inputs, "u_pattern", pattern_of(plan, &emitter->dissolve));
    if (emitter->ramp.count > 0)
        add_input(inputs, "u_ramp", ramp_colors(plan, emitter));
}

typedef struct {
    ARRAY(Binding) bindings;
    Arena *arena;
    Place place;
} Uniforms;

static void set_numbers(Uniforms *uniforms, const char *name, const double *numbers, size_t count)
{
    Term *terms = arena_allocate(uniforms->arena, count, sizeof *terms);

    for (size_t i = 0; i < count; i++)
        terms[i].number = numbers[i];
    ARRAY_PUSH(&uniforms->bindings, (Binding){.name = name, .place = uniforms->place, .terms = {terms, count}});
}

#define SET(uniforms, name, ...)                                                                                       \
    set_numbers(uniforms, name, (const double[]){__VA_ARGS__}, COUNT_OF(((const double[]){__VA_ARGS__})))

/* As it is blended, with its light multiplied. */
static void set_color(Uniforms *uniforms, const char *name, const Scene *scene, Color color, double factor)
{
    for (int channel = 0; channel < 3; channel++)
        color.channels[channel] =
            factor * (scene->hdr.enabled ? srgb_decode(color.channels[channel]) : color.channels[channel]);
    set_numbers(uniforms, name, color.channels, 4);
}

static void set_sprite(Uniforms *uniforms, const Scene *scene, const Emitter *emitter)
{
    const Sprite *sprite = &emitter->sprite;
    bool maps_round = sprite->is_figure && sprite->mapping == MAPPING_ROUND;
    Angle half_sector = maths_angle(0.5 / sprite->sides);
    double to_side = half_sector.cosine * (1 - sprite->inset); /* from the centre to the middle of a side */

    SET(uniforms, "u_sector", sprite->shape == SPRITE_POLYGON ? TAU / sprite->sides : 0);
    SET(uniforms, "u_slant", (1 - to_side * half_sector.cosine) / (to_side * half_sector.sine));
    SET(uniforms, "u_first_corner", TAU * sprite->rotation / DEGREES_PER_TURN);
    set_color(uniforms, "u_sprite_background", scene, sprite->background, sprite->background.channels[3]);
    SET(uniforms, "u_maps_round", maps_round);
    SET(uniforms, "u_tiles", sprite->tiles.x, sprite->tiles.y);
    SET(uniforms, "u_wraps", emitter_scrolls(emitter) || obj_model_wraps(&emitter->mesh.shape));
    SET(uniforms, "u_runs_past_edge", obj_model_wraps(&emitter->mesh.shape));
    SET(uniforms, "u_blends_seams", sprite->filter == FILTER_LINEAR);
}

static void set_dissolve(Uniforms *uniforms, const Scene *scene, const Dissolve *dissolve)
{
    const BurningEdge *edge = &dissolve->edge;
    double reach = maths_max(fabs(dissolve->sweep.x) + fabs(dissolve->sweep.y), 1e-30);

    if (dissolve->texture.image != NULL)
        SET(uniforms, "u_pattern_weights", 1.0 / 3, 1.0 / 3, 1.0 / 3);
    else
        SET(uniforms, "u_pattern_weights", 256.0 / 257, 1.0 / 257, 0);
    SET(uniforms, "u_sweep", dissolve->sweep.x / reach, dissolve->sweep.y / reach);
    SET(uniforms, "u_roughness", dissolve->roughness);
    SET(uniforms, "u_softness", dissolve->softness);
    SET(uniforms, "u_lead", maths_max(dissolve->softness, edge->enabled ? edge->width : 0));
    SET(uniforms, "u_burn_width", edge->width);
    set_color(uniforms, "u_burn_color", scene, edge->color, edge->intensity);
}

static void set_maps(Uniforms *uniforms, const Scene *scene, const Emitter *emitter)
{
    SET(uniforms, "u_weighs_light", map_weighs_light(emitter));
    SET(uniforms, "u_is_straight", emitter->blend.source_color == FACTOR_SRC_ALPHA);
    SET(uniforms, "u_depth_span", map_depth_span(scene));
}

/* An emitter that is drawn alone has no gas on its target, so it is only faded. */
static void set_veil(Uniforms *uniforms, const Scene *scene, const Emitter *emitter, const Blend *blend)
{
    const Gas *gas = &scene->gas;
    Extent size = emitter_target_size(scene, emitter);
    bool covers = blend->source_color == FACTOR_ONE && blend->destination_color == FACTOR_ONE_MINUS_SRC_ALPHA;

    SET(uniforms, "u_gas_center", gas->center.x, gas->center.y, gas->center.z);
    SET(uniforms, "u_gas_texel", 1.0 / size.width, 1.0 / size.height);
    SET(uniforms, "u_gas_cell", gas_cell_size(gas));
    SET(uniforms, "u_veil", covers && !emitter_is_drawn_alone(emitter), blend->source_color == FACTOR_SRC_ALPHA);
}

Bindings materials_uniforms(const Scene *scene, const Emitter *emitter, const Blend *blend, Arena *arena)
{
    Uniforms uniforms = {.arena = arena, .place = emitter->source->place};

    if (shader_is_given(&emitter->shader))
        return (Bindings){0};
    SET(&uniforms, "u_curve_span", 0.5 / CURVE_TEXELS, 1 - 1.0 / CURVE_TEXELS);
    SET(&uniforms, "u_ramp_span", 0.5 / CURVE_TEXELS, 1 - 1.0 / CURVE_TEXELS);
    set_sprite(&uniforms, scene, emitter);
    set_dissolve(&uniforms, scene, &emitter->dissolve);
    set_maps(&uniforms, scene, emitter);
    set_veil(&uniforms, scene, emitter, blend);
    bindings_sort(uniforms.bindings.items, uniforms.bindings.count);
    return (Bindings){arena_adopt(arena, uniforms.bindings.items), uniforms.bindings.count};
}
