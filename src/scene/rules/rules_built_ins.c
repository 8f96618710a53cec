#include "scene/rules/rules_built_ins.h"

#include "scene/fields/tables.h"

typedef struct {
    Scene *scene;
    const Emitter *emitter; /* NULL for the scene's own passes */
    const Pipeline *pipeline;
    const Pass *pass;
} Site;

bool emitter_can_be_lumpy(const Emitter *emitter)
{
    return emitter != NULL && emitter->shader.vertex.text == NULL &&
           (emitter->primitive == PRIMITIVE_QUAD || emitter->primitive == PRIMITIVE_POINT ||
            emitter->primitive == PRIMITIVE_STREAK);
}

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

void scene_warn_of_built_ins(Scene *scene)
{
    bool has_backdrop = scene->background_image.image != NULL;

    check_list((Site){.scene = scene, .pipeline = &scene->pipeline}, &has_backdrop);
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (emitter->visible)
            check_list((Site){.scene = scene, .emitter = emitter, .pipeline = &emitter->pipeline}, &has_backdrop);
}
