#include "render/layer.h"

#include "draw/materials.h"
#include "draw/primitives.h"
#include "glsl/directives.h"

#include <string.h>

/* An emitter's own primitive gives way to a quad where a point would be too large, and to a point for a shortcut. */
static const PrimitiveKind *primitive_for(const DrawStyle *style, unsigned variant)
{
    bool is_point = (variant & VARIANT_POINT) != 0;

    return is_point == style->primitive->is_point ? style->primitive
                                                  : primitive_kind(is_point ? PRIMITIVE_POINT : PRIMITIVE_QUAD);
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
        {"TWO_CELLS", (variant & VARIANT_TWO_CELLS) != 0},

        /* Only copies of the shaders of version 1.0.0 test these. */
        {"PLAIN", style->user_shader},
        {"UPRIGHT", (variant & VARIANT_UPRIGHT) != 0},
        {"SPECK", (variant & VARIANT_SPECK) != 0},
    };

    for (size_t i = 0; i < COUNT_OF(switches); i++)
        if (switches[i].on && switches[i].name != NULL)
            text_printf(defines, "#define %s\n", switches[i].name);
    for (unsigned i = 0; MATERIALS[i].name != NULL; i++)
        if ((style->materials & 1U << i) != 0)
            text_printf(defines, "#define %s\n", MATERIALS[i].define);
}

static const char *including(Arena *arena, const char *file)
{
    return arena_adopt(arena, string_printf("#include \"%s\"\n", file));
}

static const char *primitive_file(const DrawStyle *style, unsigned variant, bool is_vertex)
{
    if (!is_vertex && (variant & VARIANT_UPRIGHT) != 0)
        return "shortcuts/upright_point.glsl";
    if ((variant & VARIANT_POINT) != 0 && !style->primitive->is_point)
        return "shortcuts/quad_as_point.glsl";
    return primitive_for(style, variant)->shader;
}

static StageRecipe recipe_for(const DrawStyle *style, unsigned variant, bool is_vertex, Arena *arena)
{
    enum { SLOT_COUNT = 3 };
    Text defines = {0};
    StageRecipe recipe =
        stage_recipe(&style->emitter->shader, is_vertex, is_vertex ? "particle.vert" : "particle.frag", &defines);

    if (recipe.built_in != NULL) {
        IncludeSlot *slots = arena_allocate(arena, SLOT_COUNT, sizeof *slots);

        slots[0] = (IncludeSlot){"primitive", including(arena, primitive_file(style, variant, is_vertex))};
        slots[1] = (IncludeSlot){
            "sprite", including(arena, (variant & VARIANT_SPECK) != 0 ? "shortcuts/speck.glsl" : "common/sprite.glsl")};
        slots[2] = (IncludeSlot){"materials", arena_adopt(arena, materials_slot_text(style->materials, is_vertex))};
        recipe.slots.items = slots;
        recipe.slots.count = SLOT_COUNT;
        write_defines(style, variant, &defines);
    }
    recipe.defines = arena_adopt(arena, text_release(&defines));
    return recipe;
}

/* Free the pair even on failure. */
static bool assemble(StagePair *pair, const Layer *layer, const RenderContext *context, unsigned variant, Error *error)
{
    Arena arena = {0};
    bool ok = stage_pair_assemble(pair, context, recipe_for(layer->style, variant, true, &arena),
                                  recipe_for(layer->style, variant, false, &arena), error);

    pair->owner = arena_adopt(&pair->vertex.arena, string_printf("emitters.%s", layer->style->emitter->name));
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

/* A replacement draws a primitive or a material through its slot, or by testing its define. */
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

static void warn_of_undrawn_keys(const Layer *layer, RenderContext *context, const StagePair *pair)
{
    const DrawStyle *style = layer->style;

    warn_if_undrawn(layer, context, &pair->vertex, "primitive", style->primitive->define, style->primitive->key);
    for (unsigned i = 0; MATERIALS[i].name != NULL; i++)
        if ((style->materials & 1U << i) != 0)
            warn_if_undrawn(layer, context, &pair->fragment, "materials", MATERIALS[i].define, MATERIALS[i].key);
}

/* Version 1.0.0 had no such line, and turned round sprites under any edit. */
static bool lets_round_sprites_stay_upright(const GlslSource *source)
{
    return glsl_is_stock(source) || mentions(source, "round_sprites_stay_upright");
}

bool layer_prepare(Layer *layer, RenderContext *context, Error *error)
{
    DrawStyle *style = layer->style;
    unsigned variant = style->primitive->is_point ? VARIANT_POINT : 0;
    StagePair pair = {0};
    bool ok = assemble(&pair, layer, context, variant, error);

    if (ok) {
        layer->is_stock = glsl_is_stock(&pair.vertex) && glsl_is_stock(&pair.fragment);
        style->culls = glsl_is_stock(&pair.vertex);
        style->stays_upright = style->stays_upright && lets_round_sprites_stay_upright(&pair.vertex) &&
                               lets_round_sprites_stay_upright(&pair.fragment);
        if (context->shaders != NULL)
            warn_of_undrawn_keys(layer, context, &pair);
        stage_pair_note(&pair, context, false);
    }
    stage_pair_free(&pair);

    /* softpipe shifts a point by an eighth of a pixel. Only llvmpipe is known to place one exactly. */
    style->point_margin = device_info(context->device)->is_llvmpipe ? 0 : 0.25F;
    return ok && (!style->user_shader || layer_feed(layer, context, variant, error) != NULL);
}

void layer_free(Layer *layer)
{
    for (size_t i = 0; i < VARIANT_COUNT; i++)
        feed_free(&layer->feeds[i]);
}

const Feed *layer_feed(Layer *layer, const RenderContext *context, unsigned variant, Error *error)
{
    Feed *feed = &layer->feeds[variant];
    if (feed->program != 0)
        return feed;

    const DrawStyle *style = layer->style;
    const Shader *shader = &style->emitter->shader;
    bool clamps = shader->fragment.text != NULL && !context->scene->hdr.enabled;
    const Wiring wiring = {.user = style->user_shader ? shader : NULL,
                           .inputs = &context->plan.emitter_inputs[style->index]};
    StagePair pair = {0};
    bool ok = assemble(&pair, layer, context, variant, error) &&
              stage_pair_connect(&pair, context, wiring, clamps ? COLOR_CLAMPED : COLOR_AS_WRITTEN, feed, error);

    stage_pair_free(&pair);
    if (!ok)
        feed_free(feed);
    return ok ? feed : NULL;
}

bool layer_note(Layer *layer, const RenderContext *context, unsigned variant, Error *error)
{
    if (context->usage == NULL || (layer->noted & 1U << variant) != 0)
        return true;

    StagePair pair = {0};
    bool ok = assemble(&pair, layer, context, variant, error);
    if (ok)
        stage_pair_note(&pair, context, true);
    layer->noted |= 1U << variant;
    stage_pair_free(&pair);
    return ok;
}

void layer_bind_sprite(const Layer *layer, UniformValues *uniforms)
{
    const Atlas *atlas = &layer->sprite->atlas;

    texture_bind(layer->sprite->texture, UNIT_SPRITE, layer->style->emitter->sprite.filter, WRAP_CLAMP);
    uniforms->texture_size[0] = (float)atlas->size.width;
    uniforms->texture_size[1] = (float)atlas->size.height;
    uniforms->half_texel[0] = atlas->across.half_texel;
    uniforms->half_texel[1] = atlas->down.half_texel;
}
