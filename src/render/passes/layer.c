#include "render/passes/layer.h"

#include "base/directives.h"
#include "draw/material_inputs.h"
#include "draw/materials.h"
#include "draw/primitives/primitives.h"
#include "draw/primitives/solids.h"

#include <string.h>

/* An emitter's own primitive gives way to a quad where a point would be too large. */
static const PrimitiveKind *primitive_for(const DrawStyle *style, unsigned variant)
{
    return style->primitive->is_point && (variant & VARIANT_POINT) == 0 ? primitive_kind(PRIMITIVE_QUAD)
                                                                        : style->primitive;
}

static void write_defines(const DrawStyle *style, unsigned variant, Text *defines)
{
    const struct {
        const char *name;
        bool on;
    } switches[] = {
        {primitive_for(style, variant)->define, true},
        {"STATELESS", style->emitter->stateless},
        {"USER_STAGE", style->user_shader},
        {"SMOOTH", style->smooth},
        {"LINEAR_LIGHT", style->linear_light && !style->user_shader},
        {"TWO_CELLS", (variant & VARIANT_TWO_CELLS) != 0},
        {"NEXT_IS_TINY", (variant & (VARIANT_NEXT_TWO_TEXELS | VARIANT_NEXT_FOUR_TEXELS)) != 0},
        {"UPRIGHT", (variant & VARIANT_UPRIGHT) != 0},
        {"PLAIN", style->user_shader}, /* the name that the shaders of version 1.0.0 have for USER_STAGE */
    };

    for (size_t i = 0; i < COUNT_OF(switches); i++)
        if (switches[i].on && switches[i].name != NULL)
            text_printf(defines, "#define %s\n", switches[i].name);
    for (unsigned i = 0; MATERIALS[i].name != NULL; i++)
        if ((style->materials & 1U << i) != 0 && MATERIALS[i].define != NULL)
            text_printf(defines, "#define %s\n", MATERIALS[i].define);
}

static const char *including(Arena *arena, const char *file)
{
    return arena_adopt(arena, string_printf("#include \"%s\"\n", file));
}

static const TinySprite *tiny_sprite(const Layer *layer, bool has_two_texels, bool has_four)
{
    const TinySprite *sizes = layer->sprite->cutout.tiny;

    return has_two_texels ? &sizes[TINY_TWO] : has_four ? &sizes[TINY_FOUR] : NULL;
}

static StageRecipe recipe_for(const Layer *layer, unsigned variant, bool is_vertex, Arena *arena)
{
    enum { SLOT_COUNT = 4 };
    static const char *const files[2][2] = {{"particle.frag", "particle.vert"},
                                            {"shortcuts/cutout.frag", "shortcuts/cutout.vert"}};
    const DrawStyle *style = layer->style;
    const TinySprite *tiny = tiny_sprite(layer, variant & VARIANT_TWO_TEXELS, variant & VARIANT_FOUR_TEXELS);
    const TinySprite *next = tiny_sprite(layer, variant & VARIANT_NEXT_TWO_TEXELS, variant & VARIANT_NEXT_FOUR_TEXELS);
    const char *sprite = (variant & VARIANT_UNTEXTURED) != 0 ? "shortcuts/plain_sprite.glsl" : "common/sprite.glsl";
    const char *reader = tiny != NULL                     ? "shortcuts/read_tiny.glsl"
                         : (variant & VARIANT_WHITE) != 0 ? "shortcuts/read_white.glsl"
                                                          : "shortcuts/read_any.glsl";
    IncludeSlot *slots = arena_allocate(arena, SLOT_COUNT, sizeof *slots);
    Text defines = {0};

    slots[0] = (IncludeSlot){"primitive", including(arena, primitive_for(style, variant)->shader)};
    slots[1] = (IncludeSlot){"sprite", including(arena, sprite)};
    slots[2] = (IncludeSlot){"materials", arena_adopt(arena, materials_slot_text(style->materials, is_vertex))};
    slots[3] = (IncludeSlot){"reader", including(arena, reader)};
    write_defines(style, variant, &defines);
    if (tiny != NULL && !is_vertex)
        tiny_sprite_define(tiny, "", &defines);
    if (next != NULL && !is_vertex)
        tiny_sprite_define(next, "NEXT_", &defines);
    return (StageRecipe){.shader = style->user_shader ? &style->emitter->shader : NULL,
                         .built_in = files[(variant & VARIANT_CUTOUT) != 0][is_vertex],
                         .defines = arena_adopt(arena, text_release(&defines)),
                         .slots = {slots, SLOT_COUNT}};
}

static unsigned output_steps(const Scene *scene, const Emitter *emitter)
{
    const Shader *shader = &emitter->shader;
    unsigned soft = emitter->blend.source_color == FACTOR_SRC_ALPHA ? OUTPUT_SOFT_ALPHA : OUTPUT_SOFT;

    if (!shader_is_given(shader))
        return 0;
    return (shader_gives_stage(shader, FRAGMENT_STAGE) && !scene->hdr.enabled ? OUTPUT_CLAMPED : 0U) |
           output_steps_for_alpha(shader, &emitter->blend) | (emitter_fades_at_solids(scene, emitter) ? soft : 0);
}

/* Free the program's text even on failure. */
static bool assemble(ProgramPlan *program, const Layer *layer, const RenderContext *context, unsigned variant,
                     Error *error)
{
    const Emitter *emitter = layer->style->emitter;
    Arena arena = {0};
    bool ok = program_plan_assemble(program, context, recipe_for(layer, variant, true, &arena),
                                    recipe_for(layer, variant, false, &arena), error);

    /* The emitter's name is for the reference path's stages, so a cutout's go by their files' names. */
    if ((variant & VARIANT_CUTOUT) == 0)
        program->owner =
            arena_adopt(&program->text.stages[VERTEX_STAGE].arena, string_printf("emitters.%s", emitter->name));
    program->draws_points = (variant & VARIANT_POINT) != 0;
    program->has_hard_edges = !layer->style->smooth && emitter->sprite.filter == FILTER_LINEAR;
    program->has_constant_varyings = (variant & VARIANT_CUTOUT) != 0;
    program->output_steps = output_steps(context->scene, emitter);
    arena_free(&arena);
    return ok;
}

static bool mentions(const GlslSource *source, const char *name)
{
    return glsl_find_use(source, name, strlen(name), NULL);
}

static bool has_slot(const GlslSource *source, const char *name)
{
    bool found = false;

    FOR_EACH (const SourceFile, file, &source->files) {
        for (Directive line = directive_first(file->shader.text); line.start != NULL; line = directive_next(line)) {
            Include include = directive_include(line);

            found = found || (include.is_slot && string_equal(include.name, name));
            free(include.name);
        }
    }
    return found;
}

/* A replacement shader draws a primitive or a material through its slot, or by testing its define. */
static void warn_if_undrawn(const Layer *layer, RenderContext *context, const GlslSource *source, const char *slot,
                            const char *define, const char *key)
{
    const Emitter *emitter = layer->style->emitter;

    if (define != NULL && glsl_is_built_in(source) && !mentions(source, define) && !has_slot(source, slot))
        string_list_warn(&context->warnings, node_place_of(emitter->source, key),
                         "%s cannot draw the '%s' of '%s': it has no `#include <%s>`, and never tests %s; carry your "
                         "edits over to the files that `emberbake manual shaders -o DIR` writes",
                         source->files.items[0].shader.name, key, emitter->name, slot, define);
}

static void warn_of_undrawn_keys(const Layer *layer, RenderContext *context, const GlslSource *stages)
{
    const DrawStyle *style = layer->style;

    warn_if_undrawn(layer, context, &stages[VERTEX_STAGE], "primitive", style->primitive->define,
                    style->primitive->key);
    for (unsigned i = 0; MATERIALS[i].name != NULL; i++)
        if ((style->materials & 1U << i) != 0)
            warn_if_undrawn(layer, context, &stages[FRAGMENT_STAGE], "materials", MATERIALS[i].define,
                            MATERIALS[i].key);
}

/* An edited stage opts in by a #pragma. Copies of the shaders of version 1.0.0 lack it, and expect sprites to turn. */
static bool lets_round_sprites_stay_upright(const GlslSource *source)
{
    return glsl_is_stock(source) || mentions(source, "round_sprites_stay_upright");
}

bool layer_prepare(Layer *layer, RenderContext *context, Error *error)
{
    DrawStyle *style = layer->style;
    unsigned variant = style->primitive->is_point ? VARIANT_POINT : 0;
    ProgramPlan program = {0};
    bool ok = assemble(&program, layer, context, variant, error);

    if (ok) {
        const GlslSource *stages = program.text.stages;

        layer->is_stock = glsl_is_stock(&stages[VERTEX_STAGE]) && glsl_is_stock(&stages[FRAGMENT_STAGE]);
        style->culls = glsl_is_stock(&stages[VERTEX_STAGE]);
        style->stays_upright = style->stays_upright && lets_round_sprites_stay_upright(&stages[VERTEX_STAGE]) &&
                               lets_round_sprites_stay_upright(&stages[FRAGMENT_STAGE]);
        if (context->shaders != NULL)
            warn_of_undrawn_keys(layer, context, stages);
        program_plan_note(&program, context, false);
    }
    glsl_program_free(&program.text);

    /* Only llvmpipe is known to keep a point's place and size exactly. */
    style->point_margin = device_info(context->device)->is_llvmpipe ? 0 : 0.25F;
    return ok && (!style->user_shader || layer_program(layer, context, variant, error) != NULL);
}

void layer_free(Layer *layer)
{
    for (size_t i = 0; i < VARIANT_COUNT; i++) {
        if (layer->programs[i] != NULL)
            bound_program_free(layer->programs[i]);
        free(layer->programs[i]);
    }
}

const BoundProgram *layer_program(Layer *layer, RenderContext *context, unsigned variant, Error *error)
{
    if (layer->programs[variant] == NULL)
        layer->programs[variant] = memory_allocate(1, sizeof(BoundProgram));

    BoundProgram *bound = layer->programs[variant];
    if (bound->program != 0)
        return bound;

    const DrawStyle *style = layer->style;
    const Shader *shader = &style->emitter->shader;
    Arena arena = {0};
    const Wiring wiring = {.user = style->user_shader ? shader : NULL,
                           .inputs = &context->plan.emitter_inputs[style->index],
                           .values = materials_uniforms(context->scene, style->emitter, &style->blend, &arena)};
    ProgramPlan program = {0};
    bool ok = assemble(&program, layer, context, variant, error) &&
              program_plan_connect(&program, context, wiring, bound, error);

    glsl_program_free(&program.text);
    arena_free(&arena);
    if (!ok)
        bound_program_free(bound);
    return ok ? bound : NULL;
}

bool layer_record_reference(Layer *layer, const RenderContext *context, unsigned variant, Error *error)
{
    if (context->usage == NULL || (layer->recorded & 1U << variant) != 0)
        return true;

    ProgramPlan program = {0};
    bool ok = assemble(&program, layer, context, variant, error);
    if (ok)
        program_plan_note(&program, context, true);
    layer->recorded |= 1U << variant;
    glsl_program_free(&program.text);
    return ok;
}

void layer_bind_sprite(const Layer *layer, unsigned variant, UniformValues *uniforms)
{
    const Atlas *atlas = &layer->sprite->atlas;

    if ((variant & VARIANT_WHITE) != 0)
        texture_bind(layer->sprite->cutout.white_texture, UNIT_SPRITE, FILTER_NEAREST, WRAP_CLAMP);
    else
        texture_bind_as(layer->sprite->texture, UNIT_SPRITE, TEXTURE_2D,
                        emitter_sprite_sampling(layer->style->emitter));
    uniforms->texture_size[0] = (float)atlas->size.width;
    uniforms->texture_size[1] = (float)atlas->size.height;
    uniforms->half_texel[0] = atlas->across.half_texel;
    uniforms->half_texel[1] = atlas->down.half_texel;
}
