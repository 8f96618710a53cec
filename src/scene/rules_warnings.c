/* What a scene may hold, but probably does not mean. */

#include "base/glsl.h"
#include "scene/rules.h"
#include "scene/timeline.h"

#include <string.h>

static void check_grid(Scene *scene, const Sprite *sprite)
{
    const Image *image = sprite->texture.image;
    Extent grid = sprite->flipbook.grid;

    if (image != NULL && (image->width % grid.width != 0 || image->height % grid.height != 0))
        string_list_warn(
            &scene->warnings, node_place_of(sprite->flipbook.source, "grid"),
            "%d x %d cells do not divide a texture of %d x %d pixels; check 'grid', which is [columns, rows]",
            grid.width, grid.height, image->width, image->height);
}

static bool tints_background(const Blend *blend)
{
    return blend->source_color == FACTOR_DST_COLOR || blend->destination_color == FACTOR_SRC_COLOR ||
           blend->destination_color == FACTOR_DST_COLOR || blend->destination_color == FACTOR_ONE_MINUS_DST_COLOR;
}

static bool reads_alpha_behind(const Blend *blend)
{
    const unsigned factors =
        KIND(FACTOR_DST_ALPHA) | KIND(FACTOR_ONE_MINUS_DST_ALPHA) | KIND(FACTOR_SRC_ALPHA_SATURATE);

    return ((KIND(blend->source_color) | KIND(blend->destination_color)) & factors) != 0;
}

/* What is wrong with the emitter's blend in this scene, or NULL. */
static const char *blend_trouble(const Scene *scene, const Blend *blend)
{
    if (tints_background(blend) && !scene_has_backdrop(scene))
        return "colour behind it, which a transparent image cannot hold; set a background";
    if (tints_background(blend) && scene->hdr.enabled && !blend_is_filter(blend))
        return "colour behind it, and with 'hdr' it meets only the other particles; use `multiply`, or remove 'hdr'";
    if (reads_alpha_behind(blend) && scene->pipeline.passes.count > 0 && scene->background.channels[3] > 0)
        return "alpha behind it, and with 'passes' the 'background' colour adds none; use a 'background_image'";
    return NULL;
}

static void check_blend(Scene *scene, const Emitter *emitter)
{
    const char *trouble = blend_trouble(scene, &emitter->blend);

    if (emitter->visible && trouble != NULL)
        string_list_warn(&scene->warnings, node_place_of(emitter->source, "blend"),
                         "the blend of '%s' depends on the %s", emitter->name, trouble);
}

static void check_looped_rate(Scene *scene, const Emitter *emitter)
{
    const double noticed = 0.15; /* a change, as a share of the rate */
    Timeline timeline = timeline_of(scene);
    double asked = emitter->rate.min * curve_number(&emitter->rate_over_time, 0);
    double used = timeline_fit_frequency(&timeline, asked);

    if (emitter_flows_steadily(emitter) && emitter->duration >= ticks_to_seconds(timeline.period) &&
        fabs(used - asked) > noticed * asked)
        string_list_warn(
            &scene->warnings, node_place_of(emitter->source, "rate"),
            "a loop holds a whole number of births, so '%s' has a rate of %.3g, not %.3g; add frames, or change 'rate'",
            emitter->name, used, asked);
}

static bool shader_mentions(const Shader *shader, const char *name)
{
    const char *const texts[] = {shader->vertex.text, shader->fragment.text, shader->vertex_prelude.text,
                                 shader->fragment_prelude.text};
    size_t length = strcspn(name, ".[");

    for (size_t i = 0; i < COUNT_OF(texts); i++)
        if (texts[i] != NULL && glsl_find_name(texts[i], name, length) != NULL)
            return true;
    FOR_EACH (const Binding, define, &shader->defines)
        if (glsl_find_name(define->text, name, length) != NULL)
            return true;
    return false;
}

/* A built-in stage names its inputs a_SOURCE and u_SOURCE. */
static bool may_be_built_in(const Shader *shader, const char *name, const Source *sources)
{
    return (shader->vertex.text == NULL || shader->fragment.text == NULL) && strlen(name) > 2 &&
           source_find(sources, name + 2) != NULL;
}

static void check_bindings(Scene *scene, const Shader *shader, const Bindings *bindings, const Source *sources)
{
    FOR_EACH (const Binding, binding, bindings)
        if (!shader_mentions(shader, binding->name) && !may_be_built_in(shader, binding->name, sources))
            string_list_warn(&scene->warnings, binding->place, "neither shader has the name '%s'; correct or remove it",
                             binding->name);
}

static void check_shader(Scene *scene, const Shader *shader)
{
    check_bindings(scene, shader, &shader->attributes, ATTRIBUTE_SOURCE_TABLE);
    check_bindings(scene, shader, &shader->uniforms, UNIFORM_SOURCE_TABLE);
}

static bool passes_read(const Pipeline *pipeline, const char *name)
{
    FOR_EACH (const Pass, pass, &pipeline->passes)
        if (shader_reads_buffer(&pass->shader, name))
            return true;
    return false;
}

static bool is_read(const Scene *scene, const Buffer *buffer)
{
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (scene_find_buffer(scene, emitter, buffer->name) == buffer &&
            (shader_reads_buffer(&emitter->shader, buffer->name) || passes_read(&emitter->pipeline, buffer->name)))
            return true;
    return scene_find_buffer(scene, NULL, buffer->name) == buffer && passes_read(&scene->pipeline, buffer->name);
}

static void check_pipeline(Scene *scene, const Pipeline *pipeline)
{
    FOR_EACH (const Pass, pass, &pipeline->passes)
        check_shader(scene, &pass->shader);
    FOR_EACH (const Buffer, buffer, &pipeline->buffers)
        if (!is_read(scene, buffer))
            string_list_warn(&scene->warnings, buffer->source->key_place,
                             "nothing reads the buffer '%s', so it never shows; bind a sampler to {buffer: %s}",
                             buffer->name, buffer->name);
}

void scene_find_warnings(Scene *scene)
{
    if (GIVEN(scene, "duration") && GIVEN(scene, "frames"))
        string_list_warn(&scene->warnings, node_place_of(scene->source, "duration"),
                         "'frames' is given too, and is what counts; remove one");
    check_pipeline(scene, &scene->pipeline);
    FOR_EACH (const Emitter, emitter, &scene->emitters) {
        check_grid(scene, &emitter->sprite);
        check_blend(scene, emitter);
        check_shader(scene, &emitter->shader);
        check_pipeline(scene, &emitter->pipeline);
        if (scene->loop && emitter->rate.max > 0)
            check_looped_rate(scene, emitter);
    }
}
