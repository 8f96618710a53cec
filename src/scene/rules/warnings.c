/* What a scene may hold, but probably does not mean. */
#include "scene/rules/rules.h"

#include "base/directives.h"
#include "base/glsl.h"
#include "base/hash.h"
#include "base/hash_map.h"
#include "scene/fields/dialect.h"
#include "scene/model/obj.h"
#include "scene/model/timeline.h"

#include <string.h>

/* An emitter's keys that have no effect where they stand. */

static void warn(Scene *scene, const Node *map, const char *const *keys, const char *reason)
{
    for (; *keys != NULL; keys++)
        if (node_get(map, *keys) != NULL)
            string_list_warn(&scene->warnings, node_get(map, *keys)->key_place, "'%s' has no effect %s", *keys, reason);
}

/* The materials are part of the built-in shaders. A scene's own can read their numbers as sources. */
static void check_own_shader(Scene *scene, const Emitter *emitter)
{
    const char *reason = "with the emitter's own 'shader', which replaces the built-in materials; remove one";

    for (const char *const *key = KEYS("dissolve", "scroll", "distort"); *key != NULL; key++)
        if (!shader_has_source(&emitter->shader, *key))
            warn(scene, emitter->source, KEYS(*key), reason);
    warn(scene, emitter->source, KEYS("ramp"), reason);
    warn(scene, emitter->sprite.source, KEYS("tiles", "background"), reason);
    if (emitter->sprite.is_figure && !shader_has_source(&emitter->shader, "figure"))
        warn(scene, emitter->sprite.source, KEYS("shape"), reason);
}

static void check_sprite(Scene *scene, const Emitter *emitter)
{
    const Sprite *sprite = &emitter->sprite;
    bool has_texture = sprite->texture.path != NULL;
    bool has_color = has_texture || sprite->shape == SPRITE_FLAME || sprite->shape == SPRITE_PUFF ||
                     sprite->shape == SPRITE_TESTCARD;

    if (!has_texture && (sprite->is_figure || sprite->shape == SPRITE_SQUARE)) {
        warn(scene, emitter->source, KEYS("scroll"),
             "on a plain shape; give the sprite a 'texture', or move noise with the 'scroll' of a 'dissolve'");
        warn(scene, sprite->source, KEYS("tiles"), "on a plain shape; give the sprite a 'texture'");
    }
    if (sprite->is_figure && !GIVEN(sprite, "arc") && !GIVEN(sprite, "taper") && sprite->mapping == MAPPING_FLAT)
        warn(scene, sprite->source, KEYS("arc_start"),
             "without an 'arc' or a 'taper'; to turn a polygon, use 'rotation'");
    if (emitter_is_mesh(emitter) && !has_texture && sprite->shape == SPRITE_SQUARE && !sprite_has_pivot(sprite) &&
        !emitter->dissolve.enabled)
        warn(scene, sprite->source, KEYS("mirror"), "on a plain mesh: it mirrors the sprite, not the shape; remove it");
    if (!has_color)
        warn(scene, sprite->source, KEYS("monochrome"), "on a sprite that is white already; remove it");
    if (emitter->dissolve.enabled && emitter->dissolve.roughness == 0)
        warn(scene, emitter->dissolve.source, KEYS("scroll", "noise", "pattern", "octaves", "texture"),
             "on a plain sweep; give it a 'roughness' above 0");
}

static void check_distortion(Scene *scene, const Emitter *emitter)
{
    warn(scene, emitter->source, KEYS("ramp", "blend"),
         "with 'distort', which draws no colour; use a second emitter for that");
    warn(scene, emitter->dissolve.source, KEYS("edge"),
         "with 'distort', which draws no colour; use a second emitter for that");
}

static void check_turning(Scene *scene, const Emitter *emitter)
{
    bool follows_path = emitter_has_trail(emitter) || emitter->primitive == PRIMITIVE_STREAK;

    if (emitter->primitive != PRIMITIVE_QUAD && !emitter_is_mesh(emitter))
        warn(scene, emitter->source, KEYS("tumble"), "unless the primitive is a quad or a mesh; remove it");
    if (!emitter_tumbles(emitter))
        warn(scene, emitter->source, KEYS("tumble_axis"), "without 'tumble'; add that, in degrees a second");
    if (emitter_has_trail(emitter) || emitter->primitive == PRIMITIVE_BEAM)
        warn(scene, emitter->sprite.source, KEYS("pivot"), "on a trail or a beam; remove it");
    if (follows_path && !shader_is_given(&emitter->shader))
        warn(scene, emitter->source, KEYS("rotation", "spin", "align"),
             "on a streak or a trail, which lies along its motion; remove it");
    if (emitter_has_trail(emitter) && !shader_is_given(&emitter->shader))
        warn(scene, emitter->source, KEYS("height"), "on a trail, whose width is its 'size'; remove it");
}

static void check_births(Scene *scene, const Emitter *emitter)
{
    bool uses_direction = GIVEN(emitter, "speed") || GIVEN(emitter, "shape") || GIVEN(emitter, "align") ||
                          GIVEN(&emitter->beam, "length");

    if (!GIVEN(emitter, "rate") && !GIVEN(&emitter->cycle, "rate"))
        warn(scene, emitter->source, KEYS("rate_over_time"), "without a 'rate' to multiply; add one");
    if (emitter_has_cycle(emitter))
        warn(scene, emitter->source, KEYS("rate_interval"), "with a 'cycle', which draws the rate once for each round");
    if (!GIVEN(emitter, "shape"))
        warn(scene, emitter->cycle.source, KEYS("width", "height"), "without a 'shape' to stretch; add one");
    if (!GIVEN(emitter, "spread"))
        warn(scene, emitter->source, KEYS("spread_by", "lean"), "without a 'spread'; add one");
    if (!uses_direction)
        warn(scene, emitter->source, KEYS("direction", "spread"), "without a 'speed'; add one");
    if (emitter->space == SPACE_WORLD && !uses_direction && !GIVEN(emitter, "offset") && !GIVEN(emitter, "velocity") &&
        !GIVEN(emitter, "path") && emitter->primitive != PRIMITIVE_BEAM)
        warn(scene, emitter->transform.source, KEYS("rotation"),
             "on particles that stay where they are born; add `space: local` to turn them");
    if (!GIVEN(emitter, "position") && !GIVEN(emitter, "transform") && !scene_feeds_emitter(scene, emitter))
        warn(scene, emitter->source, KEYS("inherit_velocity", "rate_over_distance"),
             "on an emitter that stands still; make its 'position' a track");
}

static void check_idle_keys(Scene *scene)
{
    if (scene->is_generated)
        return; /* the user did not write its keys */
    FOR_EACH (const Emitter, emitter, &scene->emitters) {
        check_births(scene, emitter);
        if (!emitter->visible)
            continue;
        check_turning(scene, emitter);
        (shader_is_given(&emitter->shader) ? check_own_shader : check_sprite)(scene, emitter);
        if (emitter_distorts(emitter))
            check_distortion(scene, emitter);
    }
}

/* Sprites and blends. */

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

static void check_model_repeats(Scene *scene, const Emitter *emitter)
{
    const char *culprit = shader_is_given(&emitter->shader) ? "with a 'shader' of its own, the emitter's sprite"
                          : emitter->sprite.is_figure       ? "the outline of the sprite's 'shape'"
                                                            : NULL;

    if (emitter->visible && culprit != NULL && obj_model_wraps(&emitter->mesh.shape))
        string_list_warn(&scene->warnings, node_place_of(emitter->source, "mesh"),
                         "the texture coordinates of %s run past 0 to 1, but %s does not repeat",
                         emitter->mesh.shape.file->path, culprit);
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

/* Shaders, passes and buffers. */

/* A built-in stage names its inputs a_SOURCE and u_SOURCE. */
static bool may_be_built_in(const Shader *shader, const char *name, const Source *sources)
{
    return (shader->vertex.text == NULL || shader->fragment.text == NULL) && strlen(name) > 2 &&
           source_find(sources, name + 2) != NULL;
}

static void add_words(HashMap *words, const TextFile *file)
{
    size_t length = 0;

    for (const char *word = glsl_next_token(file->text != NULL ? file->text : "", &length); length > 0;
         word = glsl_next_token(word + length, &length))
        hash_map_add(words, hash_bytes(0, word, length), word);
}

/* There may be a thousand, so the files are read once for all the names that they have. */
static void check_bindings(Scene *scene, const Shader *shader, const Bindings *bindings, const Source *sources)
{
    HashMap words = {0};

    for (size_t i = 0; bindings->count > 0 && i < SHADER_FILE_COUNT + shader->included_files.count; i++)
        add_words(&words,
                  i < SHADER_FILE_COUNT ? shader_file(shader, i) : shader->included_files.items[i - SHADER_FILE_COUNT]);
    FOR_EACH (const Binding, binding, bindings)
        if (!binding->is_dialects &&
            hash_map_get(&words, hash_bytes(0, binding->name, strcspn(binding->name, ".["))) == NULL &&
            !shader_mentions(shader, binding->name) && !may_be_built_in(shader, binding->name, sources) &&
            !(shader->engine != NULL && glsl_mentions(shader->engine->text, binding->name)))
            string_list_warn(&scene->warnings, binding->place, "neither shader has the name '%s'; correct or remove it",
                             binding->name);
    hash_map_free(&words);
}

/* Only a container follows the lines of the VS Code extension. */
static void check_channel_lines(Scene *scene, const Shader *shader)
{
    const char *text = shader->fragment.text;

    if (text == NULL || !string_contains(text, "#iChannel"))
        return;
    for (Directive line = directive_first(text); line.start != NULL; line = directive_next(line)) {
        char *name = string_trimmed(line.word, line.word_length);
        const Binding *channel = bindings_find(shader->uniforms, name);

        if (channel != NULL && channel->is_dialects && line.word[line.word_length] != ':')
            string_list_warn(
                &scene->warnings, text_file_place(&shader->fragment, line.start),
                "a scene does not follow this line, so %s is a test card; bind it under 'uniforms', or use "
                "the shader's file in place of the scene",
                name);
        free(name);
    }
}

static void check_shader(Scene *scene, const Shader *shader)
{
    check_channel_lines(scene, shader);
    check_bindings(scene, shader, &shader->attributes, ATTRIBUTE_SOURCE_TABLE);
    check_bindings(scene, shader, &shader->uniforms, UNIFORM_SOURCE_TABLE);
    FOR_EACH (const Binding, replacement, &shader->replace)
        if (!shader_has_text(shader, string_contains, replacement->name))
            string_list_warn(&scene->warnings, replacement->place,
                             "none of the shader's files holds '%s'; correct or remove it", replacement->name);
}

/* The buffers whose content can reach the image. */
typedef ARRAY(const Buffer *) ShownBuffers;

static bool is_shown(const ShownBuffers *shown, const Buffer *buffer)
{
    for (size_t i = 0; i < shown->count; i++)
        if (shown->items[i] == buffer)
            return true;
    return false;
}

/* `emitter` is NULL for the scene's own passes, here and below. */
static void show_reads(const Scene *scene, const Emitter *emitter, const Shader *shader, ShownBuffers *shown)
{
    FOR_EACH (const Binding, binding, &shader->uniforms) {
        const Buffer *buffer =
            binding->extra.buffer != NULL ? scene_find_buffer(scene, emitter, binding->extra.buffer) : NULL;

        if (buffer != NULL && !is_shown(shown, buffer))
            ARRAY_PUSH(shown, buffer);
    }
}

static void show_reads_of_passes(const Scene *scene, const Emitter *emitter, const Pipeline *pipeline,
                                 ShownBuffers *shown)
{
    FOR_EACH (const Pass, pass, &pipeline->passes)
        if (pass_draws_on_picture(pass) || is_shown(shown, scene_find_buffer(scene, emitter, pass->target)))
            show_reads(scene, emitter, &pass->shader, shown);
}

static ShownBuffers find_shown_buffers(const Scene *scene)
{
    ShownBuffers shown = {0};
    size_t known;

    do {
        known = shown.count;
        show_reads_of_passes(scene, NULL, &scene->pipeline, &shown);
        FOR_EACH (const Emitter, emitter, &scene->emitters) {
            show_reads(scene, emitter, &emitter->shader, &shown);
            show_reads_of_passes(scene, emitter, &emitter->pipeline, &shown);
        }
    } while (shown.count > known);
    return shown;
}

static void check_repeat(Scene *scene, const Pass *pass)
{
    bool reads_target =
        pass->type == PASS_TYPE_SHADER ? shader_reads_buffer(&pass->shader, pass->target) : pass_draws_on_picture(pass);

    if (pass->repeat > 1 && !pass->blends && !reads_target)
        string_list_warn(&scene->warnings, node_place_of(pass->source, "repeat"),
                         "this pass neither reads its target nor blends, so each run gives the same; remove 'repeat'");
}

static void check_pipeline(Scene *scene, const Pipeline *pipeline, const ShownBuffers *shown)
{
    FOR_EACH (const Pass, pass, &pipeline->passes) {
        check_shader(scene, &pass->shader);
        check_repeat(scene, pass);
    }
    FOR_EACH (const Buffer, buffer, &pipeline->buffers)
        if (!is_shown(shown, buffer) && !scene->is_generated) /* the user cannot edit one that is */
            string_list_warn(
                &scene->warnings, buffer->source->key_place,
                "the buffer '%s' never shows; read it as {buffer: %s} in an emitter, or in a pass with no 'target'",
                buffer->name, buffer->name);
}

static void check_picture_behind(Scene *scene, const Emitter *emitter)
{
    bool has_backdrop = scene->background_image.image != NULL || scene->paints_backdrop;

    if (!emitter->visible || !shader_reads_buffer(&emitter->shader, PICTURE_NAME))
        return;
    if (scene->hdr.enabled && has_backdrop)
        string_list_warn(&scene->warnings, node_place_of(emitter->shader.source, "uniforms"),
                         "with 'hdr' the backdrop goes in after tone mapping, so the picture that '%s' reads lacks it; "
                         "use one of the scene's 'passes', or remove 'hdr'",
                         emitter->name);
    if (scene->sort != SORT_BY_EMITTER && scene->emitters.count > 1)
        string_list_warn(
            &scene->warnings, node_place_of(scene->source, "sort"),
            "this mixes the emitters, so the picture that '%s' reads holds none of them; move 'sort' to the emitters",
            emitter->name);
}

/* Loops. */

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

/* A particle that stays is born anew in each period, and its scrolling starts again. */
static void check_looped_scroll(Scene *scene, const Emitter *emitter, const Node *owner, Vec3 scroll)
{
    double period = emitter->life.max;
    bool has_gone = curve_number(&emitter->over_life.opacity, 1) == 0 ||
                    (emitter->dissolve.enabled && curve_number(&emitter->dissolve.amount, 1) >= 1);

    for (int axis = 0; axis < 2 && !has_gone; axis++) {
        double turns = vec3_component(scroll, axis) * period;

        if (fabs(turns - maths_round(turns)) > 0.005) {
            string_list_warn(&scene->warnings, node_place_of(owner, "scroll"),
                             "'scroll' goes round %.3g times in the loop, so it jumps at the join; change %g to %.4g",
                             fabs(turns), vec3_component(scroll, axis),
                             copysign(maths_max(maths_round(fabs(turns)), 1), turns) / period);
            return;
        }
    }
}

void scene_find_warnings(Scene *scene)
{
    ShownBuffers shown = find_shown_buffers(scene);

    if (GIVEN(scene, "duration") && GIVEN(scene, "frames"))
        string_list_warn(&scene->warnings, node_place_of(scene->source, "duration"),
                         "'frames' is given too, and is what counts; remove one");
    check_idle_keys(scene);
    check_pipeline(scene, &scene->pipeline, &shown);
    FOR_EACH (const Emitter, emitter, &scene->emitters) {
        check_grid(scene, &emitter->sprite);
        check_model_repeats(scene, emitter);
        check_blend(scene, emitter);
        check_shader(scene, &emitter->shader);
        check_picture_behind(scene, emitter);
        check_pipeline(scene, &emitter->pipeline, &shown);
        if (scene->loop && emitter->rate.max > 0)
            check_looped_rate(scene, emitter);
        if (scene->loop && !track_comes_round(&emitter->shape.scale, scene))
            string_list_warn(&scene->warnings, node_place_of(emitter->shape.source, "scale"),
                             "'scale' does not come round in the loop, so the births jump at the join; end it at its "
                             "first value");
        if (scene->loop && emitter->stays) {
            check_looped_scroll(scene, emitter, emitter->source, emitter->scroll);
            check_looped_scroll(scene, emitter, emitter->dissolve.source, emitter->dissolve.scroll);
        }
    }
    free(shown.items);
}
