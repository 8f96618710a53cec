/* The rules of passes and buffers. */
#include "scene/rules/rules.h"

#include "scene/fields/tables.h"

/* Warnings for each built-in pass, or key of one, that does nothing where it stands, or whose work is undone. */

typedef struct {
    Scene *scene;
    const Emitter *emitter; /* NULL for the scene's own passes */
    const Pipeline *pipeline;
    const Pass *pass;
} Site;

static void warn(Site site, const char *key, const char *message)
{
    string_list_warn(&site.scene->warnings, node_place_of(site.pass->source, key), "%s", message);
}

static void warn_of_given(Site site, const char *key, const char *reason)
{
    if (GIVEN(site.pass, key))
        string_list_warn(&site.scene->warnings, node_place_of(site.pass->source, key), "'%s' has no effect %s", key,
                         reason);
}

static void check_shade(Site site)
{
    if (site.pass->count == 1)
        warn_of_given(site, "shadow", "with one band; raise 'bands'");
    if (!emitter_can_be_lumpy(site.emitter) || site.pass->stage == STAGE_BEFORE)
        warn_of_given(site, "lumps", "here; it is for the passes of an emitter of quads, points or streaks");
}

static void check_palette(Site site)
{
    const Scene *scene = site.scene;

    if (site.pass->palette.width == 1)
        warn_of_given(site, "dither", "with one colour; add another");
    if (pass_number(site.pass, "alpha_dither") == 1)
        warn_of_given(site, "level", "with a full 'alpha_dither'; lower that");
    if (site.emitter != NULL && site.pass->stage == STAGE_AFTER && pass_draws_on_picture(site.pass) &&
        ((scene->hdr.enabled &&
          (scene->hdr.tone_map != TONE_MAP_NONE || scene->hdr.exposure != 1 || scene->hdr.bloom.enabled)) ||
         scene->motion_blur.enabled))
        warn(site, "type",
             "'hdr' and 'motion_blur' come after an emitter's passes, and make colours that the palette lacks; move "
             "it to the scene's 'passes'");
}

/* An emitter's result is blended in as its particles would be. */
static void check_dark_paint(Site site)
{
    const double *color = site.pass->color.channels;

    if (site.emitter != NULL && site.pass->stage == STAGE_AFTER && pass_draws_on_picture(site.pass) &&
        site.emitter->blend.destination_color == FACTOR_ONE && color[0] + color[1] + color[2] == 0)
        warn(site, "type",
             "this emitter's blend only adds light, so black does not show; give the pass a 'color', or move it to "
             "the scene's 'passes'");
}

static void check_adjust(Site site)
{
    bool changes = site.pass->blends || !pass_draws_on_picture(site.pass);

    for (const Field *field = PASS_TABLE.fields; field->key != NULL; field++)
        changes = changes || (field->kinds == KIND(PASS_TYPE_ADJUST) && GIVEN(site.pass, field->key));
    if (!changes)
        warn(site, "type", "this pass changes nothing; give it a key such as 'hue', 'saturation' or 'levels'");
}

static void check_pass(Site site)
{
    const Pass *pass = site.pass;

    if (pass->type == PASS_TYPE_ADJUST)
        check_adjust(site);
    if (pass->type == PASS_TYPE_SHADE)
        check_shade(site);
    if (pass->type == PASS_TYPE_PALETTE)
        check_palette(site);
    if (pass->type == PASS_TYPE_OUTLINE || (pass->type == PASS_TYPE_GLOW && GIVEN(pass, "color")))
        check_dark_paint(site);
}

/* `has_backdrop` follows whether the `before` passes have anything in their picture. */
static void check_list(Site site, bool *has_backdrop)
{
    FOR_EACH (const Pass, pass, &site.pipeline->passes) {
        site.pass = pass;
        if (pass->type == PASS_TYPE_SHADER)
            *has_backdrop = *has_backdrop || (pass->stage == STAGE_BEFORE && pass_draws_on_picture(pass));
        else if (pass->stage == STAGE_BEFORE && !*has_backdrop)
            warn(site, "stage",
                 "nothing is drawn yet, so this pass has no picture to work on; remove 'stage', or add a "
                 "'background_image'");
        else
            check_pass(site);
    }
}

static void warn_of_built_ins(Scene *scene)
{
    bool has_backdrop = scene->background_image.image != NULL;

    check_list((Site){.scene = scene, .pipeline = &scene->pipeline}, &has_backdrop);
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (emitter->visible)
            check_list((Site){.scene = scene, .emitter = emitter, .pipeline = &emitter->pipeline}, &has_backdrop);
}

/* What passes and emitters may read and write, followed in the order in which a frame runs them. */

typedef struct {
    Scene *scene;
    ARRAY(const Buffer *) written;       /* so far in the frame */
    ARRAY(const Binding *) early_reads;  /* of kept buffers that the frame had yet to write */
    ARRAY(const Buffer *) early_buffers; /* one for each of those */
    double runs;
    Error *error;
} Walk;

/* `emitter` is NULL for the scene's own, here and below. */
static const Pipeline *pipeline_of(const Scene *scene, const Emitter *emitter)
{
    return emitter != NULL ? &emitter->pipeline : &scene->pipeline;
}

static bool label_passes(const FieldReader *reader, const Scene *scene, const Emitter *emitter)
{
    const Pipeline *pipeline = pipeline_of(scene, emitter);
    Pass *passes = (Pass *)pipeline->passes.items;
    const char *list =
        emitter != NULL ? arena_adopt(reader->arena, string_printf("emitters.%s.passes", emitter->name)) : "passes";

    for (size_t i = 0; i < pipeline->passes.count; i++) {
        passes[i].label =
            arena_adopt(reader->arena, passes[i].name != NULL ? string_printf("%s.%s", list, passes[i].name)
                                                              : string_printf("%s.%zu", list, i));
        for (size_t k = 0; k < i; k++)
            if (string_equal(passes[i].label, passes[k].label))
                return FAIL_AT(reader->error, node_place_of(passes[i].source, "name"),
                               "the pass on line %d is also '%s'; rename one", passes[k].source->place.line,
                               passes[i].label);
    }
    return true;
}

/* An emitter's picture is supersampled, and the scene's is not. `bytes` adds up over the scene. */
static bool size_buffers(const Scene *scene, const Emitter *emitter, double *bytes, Error *error)
{
    Extent picture = emitter != NULL ? scene_canvas_size(scene) : scene->size;

    FOR_EACH (const Buffer, buffer, &pipeline_of(scene, emitter)->buffers) {
        bool is_scaled = buffer->size.width == 0;
        double width = is_scaled ? maths_max(maths_round(picture.width * buffer->scale), 1) : buffer->size.width;
        double height = is_scaled ? maths_max(maths_round(picture.height * buffer->scale), 1) : buffer->size.height;
        Place place = node_place_of(buffer->source, is_scaled ? "scale" : "size");

        if (maths_max(width, height) > LIMIT_CANVAS_SIDE)
            return FAIL_AT(error, place, "the buffer '%s' is %.0f x %.0f, past the limit of %d a side; lower 'scale'",
                           buffer->name, width, height, LIMIT_CANVAS_SIDE);
        ((Buffer *)buffer)->size = (Extent){(int)width, (int)height};
        *bytes += width * height * buffer_format_bytes(buffer->format);
        if (*bytes > LIMIT_BUFFER_MEGABYTES * 1e6)
            return FAIL_AT(error, place,
                           "with '%s' the buffers take %.0f MB, past the limit of %d MB; use fewer or smaller ones, "
                           "or `format: 8bit`",
                           buffer->name, *bytes / 1e6, LIMIT_BUFFER_MEGABYTES);
    }
    return true;
}

static bool fail_unknown_buffer(const Walk *walk, const Emitter *emitter, const char *name, Place place)
{
    Suggestion suggestion = {.typed = name};

    suggestion_offer(&suggestion, PICTURE_NAME);
    FOR_EACH (const Buffer, buffer, &pipeline_of(walk->scene, emitter)->buffers)
        suggestion_offer(&suggestion, buffer->name);
    FOR_EACH (const Buffer, buffer, &walk->scene->pipeline.buffers)
        suggestion_offer(&suggestion, buffer->name);
    if (suggestion.best != NULL)
        return FAIL_AT(walk->error, place, "unknown buffer '%s'; did you mean '%s'?", name, suggestion.best);
    return FAIL_AT(walk->error, place, "unknown buffer '%s'; add it to the scene's 'buffers'%s", name,
                   emitter != NULL ? ", or to this emitter's" : "");
}

static bool is_written(const Walk *walk, const Buffer *buffer)
{
    for (size_t i = 0; i < walk->written.count; i++)
        if (walk->written.items[i] == buffer)
            return true;
    return false;
}

static Place place_of_read(const Binding *binding)
{
    return node_place_of(binding->extra.source, "buffer");
}

static bool check_reads(Walk *walk, const Emitter *emitter, const Shader *shader)
{
    FOR_EACH (const Binding, binding, &shader->uniforms) {
        const char *name = binding->extra.buffer;
        if (name == NULL || string_equal(name, PICTURE_NAME))
            continue;

        const Buffer *buffer = scene_find_buffer(walk->scene, emitter, name);
        if (buffer == NULL)
            return fail_unknown_buffer(walk, emitter, name, place_of_read(binding));
        if (buffer->initial.image != NULL || is_written(walk, buffer) || (emitter != NULL && !emitter->visible))
            continue;
        if (!buffer->keep)
            return FAIL_AT(walk->error, place_of_read(binding),
                           "nothing has written the buffer '%s' before this reads it; make it the 'target' of an "
                           "earlier pass%s, or give it `keep: true` to read the last frame's",
                           name, emitter != NULL ? ", such as one with `stage: before`" : "");
        ARRAY_PUSH(&walk->early_reads, binding);
        ARRAY_PUSH(&walk->early_buffers, buffer);
    }
    return true;
}

/* A pass has no particle, and one of the scene's has no emitter. */
static bool check_binding(const Emitter *emitter, const Binding *binding, bool is_attribute, Error *error)
{
    for (const Source *source = ATTRIBUTE_SOURCE_TABLE; is_attribute && source->name != NULL; source++)
        if (binding_reads(binding, source) &&
            !word_is_among(source->name, KEYS("corner", "corner_position", "position", "pixel_position", "normal",
                                              "tangent", "uv", "color", "paint")))
            return FAIL_AT(error, binding->place,
                           "'%s' belongs to a particle, and a pass has none; use corner, corner_position, uv or color",
                           source->name);
    for (const char *const *name = KEYS("texture", "texture_size", "half_texel", "gravity", "soft"); *name != NULL;
         name++)
        if (emitter == NULL && binding_has_source(binding, *name))
            return FAIL_AT(error, binding->place,
                           "'%s' belongs to an emitter, and this pass is the scene's; for the image and its size, "
                           "use picture and viewport",
                           *name);
    return true;
}

static bool check_sources(const Emitter *emitter, const Pass *pass, Error *error)
{
    FOR_EACH (const Binding, binding, &pass->shader.attributes)
        if (!check_binding(emitter, binding, true, error))
            return false;
    FOR_EACH (const Binding, binding, &pass->shader.uniforms)
        if (!check_binding(emitter, binding, false, error))
            return false;
    return pass->stage != STAGE_BEFORE || !shader_has_source(&pass->shader, "solid_depths") ||
           FAIL_AT(error, node_place_of(pass->source, "stage"),
                   "this pass reads 'solid_depths' before the solids are drawn; use `stage: after`");
}

static bool note_write(Walk *walk, const Pass *pass, const Buffer *target)
{
    Scene *scene = walk->scene;

    walk->runs += pass->repeat;
    if (walk->runs > LIMIT_PASS_RUNS)
        return FAIL_AT(walk->error, node_place_of(pass->source, "repeat"),
                       "with this the passes run %.0f times a frame, past the limit of %d; lower 'repeat'", walk->runs,
                       LIMIT_PASS_RUNS);
    if (target == NULL) {
        scene->paints_backdrop |= pass->stage == STAGE_BEFORE;
        return true;
    }

    ARRAY_PUSH(&walk->written, target);
    if (target->keep)
        scene->feedback = pass->stage == STAGE_BEFORE ? FEEDBACK_BEFORE_STAGE : FEEDBACK_WHOLE_FRAME;
    return !target->keep || !scene->loop ||
           FAIL_AT(walk->error, node_place_of(target->source, "keep"),
                   "the kept buffer '%s' cannot loop: what it holds depends on all that went before; remove 'keep' or "
                   "`loop`",
                   target->name);
}

static bool walk_passes(Walk *walk, const Emitter *emitter, PassStage stage)
{
    FOR_EACH (const Pass, pass, &pipeline_of(walk->scene, emitter)->passes) {
        if (pass->stage != stage)
            continue;

        const Buffer *target = scene_find_buffer(walk->scene, emitter, pass->target);
        if (target == NULL && !pass_draws_on_picture(pass))
            return fail_unknown_buffer(walk, emitter, pass->target, node_place_of(pass->source, "target"));
        if (!check_sources(emitter, pass, walk->error) || !check_reads(walk, emitter, &pass->shader) ||
            ((emitter == NULL || emitter->visible) && !note_write(walk, pass, target)))
            return false;
    }
    return true;
}

/* Whether particles can be blended with one another first, and then all at once with what is behind them. */
static bool can_blend_in_later(const Blend *blend)
{
    BlendFactor kept = blend->destination_color;
    bool is_over = kept == FACTOR_ONE_MINUS_SRC_ALPHA;

    if (is_over && (blend->source_alpha != FACTOR_ONE || blend->destination_alpha != FACTOR_ONE_MINUS_SRC_ALPHA))
        return false;
    if (blend->source_color == FACTOR_DST_COLOR)
        return is_over;
    return (blend->source_color == FACTOR_ONE || blend->source_color == FACTOR_SRC_ALPHA) &&
           (is_over || kept == FACTOR_ONE || (kept == FACTOR_ONE_MINUS_SRC_COLOR && blend->source_color == FACTOR_ONE));
}

/* `key` is the reason that the emitter is drawn alone. `other_way` is the advice for a blend that rules that out. */
static bool check_drawn_alone(const Scene *scene, const Emitter *emitter, const char *key, const char *other_way,
                              Error *error)
{
    if (scene->sort != SORT_BY_EMITTER)
        return FAIL_AT(error, node_place_of(emitter->source, key),
                       "an emitter with '%s' is drawn alone, so the scene's 'sort' cannot mix it with the others; "
                       "move 'sort' to the emitters",
                       key);
    return can_blend_in_later(&emitter->blend) ||
           FAIL_AT(error, node_place_of(emitter->source, "blend"),
                   "an emitter with '%s' is drawn alone, and these blend factors need what is behind it; use a "
                   "blend mode, or %s",
                   key, other_way);
}

/* The smaller picture has no depths to test, and only the solids' can be read. */
static bool check_resolution(const Scene *scene, const Emitter *emitter, Error *error)
{
    Place place = node_place_of(emitter->source, "resolution");

    if (emitter_is_mesh(emitter) || emitter_distorts(emitter))
        return FAIL_AT(error, place, "'resolution' is for sprites and ribbons that show, and not for %s; leave it out",
                       emitter_is_mesh(emitter) ? "a mesh" : "an emitter with 'distort'");
    for (const Emitter *earlier = scene->emitters.items; earlier < emitter; earlier++)
        if (emitter_writes_depth(earlier))
            return FAIL_AT(error, place,
                           "the meshes of '%s' cannot hide an emitter with 'resolution'; list '%s' before them, or "
                           "leave 'resolution' out",
                           earlier->name, emitter->name);
    return check_drawn_alone(scene, emitter, "resolution", "leave 'resolution' out", error);
}

static bool check_distortion(const Scene *scene, const Emitter *emitter, Error *error)
{
    return !emitter_distorts(emitter) || scene->sort == SORT_BY_EMITTER ||
           FAIL_AT(error, node_place_of(emitter->source, "distort"),
                   "an emitter with 'distort' bends all that was drawn before it, so the scene's 'sort' cannot mix it "
                   "with the others; move 'sort' to the emitters");
}

static bool walk_frame(Walk *walk)
{
    const Scene *scene = walk->scene;

    if (!walk_passes(walk, NULL, STAGE_BEFORE))
        return false;
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (!walk_passes(walk, emitter, STAGE_BEFORE))
            return false;
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (!check_reads(walk, emitter, &emitter->shader) || !walk_passes(walk, emitter, STAGE_AFTER) ||
            !check_distortion(scene, emitter, walk->error) ||
            (emitter_is_drawn_alone(emitter) &&
             !check_drawn_alone(scene, emitter, "passes", "the scene's 'passes'", walk->error)) ||
            (emitter_is_scaled_up(emitter) && !check_resolution(scene, emitter, walk->error)))
            return false;
    if (!walk_passes(walk, NULL, STAGE_AFTER))
        return false;

    for (size_t i = 0; i < walk->early_reads.count; i++)
        if (!is_written(walk, walk->early_buffers.items[i]))
            return FAIL_AT(walk->error, place_of_read(walk->early_reads.items[i]),
                           "nothing ever writes the buffer '%s'; make it the 'target' of a pass, or give it 'initial'",
                           walk->early_buffers.items[i]->name);
    return true;
}

bool scene_check_passes(const FieldReader *reader, Scene *scene)
{
    Walk walk = {.scene = scene, .error = reader->error};
    double bytes = 0;
    bool ok = label_passes(reader, scene, NULL) && size_buffers(scene, NULL, &bytes, reader->error);

    FOR_EACH (const Emitter, emitter, &scene->emitters)
        ok = ok && label_passes(reader, scene, emitter) && size_buffers(scene, emitter, &bytes, reader->error);
    ok = ok && walk_frame(&walk);
    if (ok)
        warn_of_built_ins(scene);
    free(walk.written.items);
    free(walk.early_reads.items);
    free(walk.early_buffers.items);
    return ok;
}
