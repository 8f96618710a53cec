#include "draw/material_inputs.h"

#include "base/random.h"
#include "draw/float_image.h"
#include "draw/frame.h"
#include "draw/map_look.h"
#include "scene/model/obj.h"

/* The built-in noise of a dissolve. */

enum { PATTERN_SIDE = 256, COUNT = PATTERN_SIDE * PATTERN_SIDE, BINS = 512 };

/* A grid that wraps round, with a random point in the unit square for each cell. */
typedef struct {
    uint64_t key;
    Extent cells;
} Lattice;

static Vec3 point_of(const Lattice *lattice, int column, int row)
{
    Extent cells = lattice->cells;
    int index = (row + cells.height) % cells.height * cells.width + (column + cells.width) % cells.width;

    return (Vec3){random_unit(lattice->key, 2 * (uint64_t)index), random_unit(lattice->key, 2 * (uint64_t)index + 1),
                  0};
}

/* Gradient noise. x and y are in cells. */
static double cloud_at(const Lattice *lattice, double x, double y)
{
    double sum = 0;

    for (int corner = 0; corner < 4; corner++) {
        int column = (int)x + corner % 2;
        int row = (int)y + corner / 2;
        Vec3 slope = point_of(lattice, column, row);
        double u = 1 - fabs(x - column);
        double v = 1 - fabs(y - row);

        sum +=
            ((slope.x - 0.5) * (x - column) + (slope.y - 0.5) * (y - row)) * u * u * (3 - 2 * u) * v * v * (3 - 2 * v);
    }
    return sum;
}

/* The distance to the nearest point. Each point has a head start of its own, so the holes differ in size. */
static double bubble_at(const Lattice *lattice, double x, double y)
{
    double nearest = 2;

    for (int row = (int)y - 1; row <= (int)y + 1; row++) {
        for (int column = (int)x - 1; column <= (int)x + 1; column++) {
            Vec3 point = point_of(lattice, column, row);
            Vec3 offset = {column + 0.15 + 0.7 * point.x - x, row + 0.15 + 0.7 * point.y - y, 0};

            nearest = maths_min(nearest, vec3_length(offset) + 0.25 * maths_fraction(97 * point.x));
        }
    }
    return nearest;
}

/* The distance to the edge of the area that is nearest to one point. Those areas have straight sides. */
static double crack_at(const Lattice *lattice, double x, double y)
{
    Vec3 offsets[9];
    const Vec3 *nearest = offsets;
    double to_edge = 2;

    for (int i = 0; i < 9; i++) {
        int column = (int)x + i % 3 - 1;
        int row = (int)y + i / 3 - 1;
        Vec3 point = point_of(lattice, column, row);

        offsets[i] = (Vec3){column + 0.1 + 0.8 * point.x - x, row + 0.1 + 0.8 * point.y - y, 0};
        nearest = vec3_dot(offsets[i], offsets[i]) < vec3_dot(*nearest, *nearest) ? &offsets[i] : nearest;
    }
    for (const Vec3 *other = offsets; other < offsets + 9; other++)
        if (other != nearest)
            to_edge = maths_min(to_edge,
                                vec3_dot(vec3_mix(*nearest, *other, 0.5), vec3_unit(vec3_subtract(*other, *nearest))));
    return to_edge;
}

static double (*const PATTERNS[])(const Lattice *, double, double) = {
    [PATTERN_CLOUDS] = cloud_at, [PATTERN_BUBBLES] = bubble_at, [PATTERN_CRACKS] = crack_at};

/* Replaces each number by the share of them that is below it. */
static void equalise(double *values)
{
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    double below[BINS + 2] = {0};

    for (size_t i = 0; i < COUNT; i++) {
        least = maths_min(least, values[i]);
        most = maths_max(most, values[i]);
    }
    for (size_t i = 0; i < COUNT; i++) {
        values[i] = (values[i] - least) / maths_max(most - least, 1e-9) * BINS;
        below[(size_t)values[i] + 1] += 1.0 / COUNT;
    }
    for (size_t bin = 0; bin <= BINS; bin++)
        below[bin + 1] += below[bin];
    for (size_t i = 0; i < COUNT; i++)
        values[i] = maths_mix(below[(size_t)values[i]], below[(size_t)values[i] + 1], maths_fraction(values[i]));
}

/* PATTERN_SIDE x PATTERN_SIDE numbers that tile. They are spread evenly from 0 to 1, so the share of them below a level
 * is that level. Free the result. */
static double *pattern_make(NoisePattern pattern, Extent blotches, int octaves)
{
    const double fading = 0.4; /* of each octave against the last */
    double *values = memory_allocate(COUNT, sizeof *values);
    double weight = 1;

    for (int octave = 0; octave < octaves; octave++) {
        const Lattice lattice = {random_bits(7, (uint64_t)octave),
                                 {blotches.width << octave, blotches.height << octave}};

        /* The shift keeps the octaves' lattices, where gradient noise is 0, apart. */
        for (int i = 0; i < COUNT; i++) {
            int row = i / PATTERN_SIDE;
            double x = (i % PATTERN_SIDE + 0.5) / PATTERN_SIDE * lattice.cells.width + 0.37 * octave;
            double y = (row + 0.5) / PATTERN_SIDE * lattice.cells.height + 0.61 * octave;

            values[i] += weight * PATTERNS[pattern](&lattice, x, y);
        }
        weight *= fading;
    }
    equalise(values);
    return values;
}

/* The textures. */

/* A curve is a texture one texel high. Keys at halves, thirds, quarters, fifths and sixths fall on its texels. */
enum { CURVE_TEXELS = 1021 };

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
                                              .sampling.wrap = wrap,
                                              .key = key});
}

static const PlanBuffer *figure_curves(FramePlan *plan, const Sprite *sprite)
{
    Image *image = plan_make_image(plan, CURVE_TEXELS, 1);

    for (size_t i = 0; i < CURVE_TEXELS; i++) {
        double at = (double)i / (CURVE_TEXELS - 1);

        store_two_bytes(&image->pixels[IMAGE_CHANNELS * i], curve_number(&sprite->taper, at));
        store_two_bytes(&image->pixels[IMAGE_CHANNELS * i + 2], curve_number(&sprite->falloff, at));
    }
    return add_image(plan, "figure", image, WRAP_CLAMP, sprite->source);
}

static const PlanBuffer *ramp_colors(FramePlan *plan, const Emitter *emitter)
{
    const Image *image = plan_curve_image(plan, &emitter->ramp, CURVE_TEXELS);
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

    Image *image = plan_make_image(plan, PATTERN_SIDE, PATTERN_SIDE);
    double *values = plan->options.is_estimate ? NULL : pattern_make(dissolve->pattern, blotches, dissolve->octaves);
    for (size_t i = 0; values != NULL && i < image_pixel_count(image); i++)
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
    ARRAY_PUSH(inputs, (PlanInput){name, buffer, buffer->sampling});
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

/* The uniforms. */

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
