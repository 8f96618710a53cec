#include "bake/map_warnings.h"

#include "bake/frame_loop.h"
#include "base/machine.h"
#include "draw/map_look.h"
#include "draw/materials.h"
#include "draw/plan/frame_plan.h"
#include "draw/plan/pass_rows.h"
#include "image/srgb.h"
#include "load/cost.h"

/* What the scene lacks for the map to show anything, or NULL. */
static const char *why_blank_without_gas(const Scene *scene, MapKind map)
{
    bool some_lit = false;
    bool some_unlit = false;
    bool some_distort = false;

    FOR_EACH (const Emitter, emitter, &scene->emitters) {
        bool shows = emitter->visible && !emitter_distorts(emitter);

        some_lit = some_lit || (shows && emitter->lit.enabled);
        some_unlit = some_unlit || (shows && !emitter->lit.enabled);
        some_distort = some_distort || emitter_distorts(emitter);
    }
    if (map == MAP_DISTORTION)
        return some_distort ? NULL : "no emitter has 'distort'";
    if (!some_lit && !some_unlit)
        return "no emitter draws a colour";
    if (map == MAP_EMISSIVE && !some_unlit)
        return "every emitter is 'lit'";
    return map == MAP_SIX_A && !some_lit ? "no emitter is 'lit'" : NULL;
}

static const char *why_blank(const Scene *scene, MapKind map)
{
    const Gas *gas = &scene->gas;
    bool is_hot = false;

    FOR_EACH (const Emitter, emitter, &scene->emitters)
        is_hot = is_hot || (emitter->feeds.enabled && emitter->feeds.heat + emitter->feeds.fuel > 0);

    const char *reason = why_blank_without_gas(scene, map);
    if (!gas->enabled || reason == NULL)
        return reason;
    if (map == MAP_DISTORTION && !(is_hot && gas->distort > 0))
        return "neither an emitter nor hot gas has 'distort'";
    return map == MAP_EMISSIVE && !(is_hot && gas->fire.intensity > 0) ? "neither the gas nor an emitter gives light"
                                                                       : NULL;
}

static void warn_of_blank_maps(const Scene *scene, MapSet maps, StringList *warnings)
{
    for (MapKind map = 0; map < MAP_COUNT; map++) {
        const char *reason = map_set_has(maps, map) && map != MAP_SIX_B ? why_blank(scene, map) : NULL;

        if (reason != NULL)
            string_list_warn(warnings, (Place){.file = scene->path}, "the %s map will be blank, as %s",
                             MAPS[map].asked_as, reason);
    }
}

static void warn_of_emitter(const Emitter *emitter, MapSet drawn, StringList *warnings)
{
    Text names = {0};

    for (MapKind map = 0; shader_is_given(&emitter->shader) && map < MAP_COUNT; map++)
        if (map_set_has(drawn, map) && map != MAP_DISTORTION && !map_runs_shader(map, emitter))
            text_printf(&names, "%s%s", names.length > 0 ? ", " : "", MAPS[map].name);
    if (names.length > 0)
        string_list_warn(warnings, node_place_of(emitter->source, "shader"),
                         "these maps show the plain sprite of '%s', and not what its shader draws: %s", emitter->name,
                         names.data);
    if (drawn != 0 && emitter_is_drawn_alone(emitter))
        string_list_warn(warnings, node_place_of(emitter->source, "passes"),
                         "passes do not run on maps, so the maps show '%s' without its passes", emitter->name);
    text_free(&names);
}

/* Each map has buffers of its own. The warning for the colour alone is cost_warn's. */
static void warn_of_memory(const Scene *scene, MapSet drawn, StringList *warnings)
{
    const double float_pixel_bytes = 16;
    double bytes = cost_of(scene).bytes;
    Arena arena = {0};

    for (MapKind map = 0; map < MAP_COUNT; map++) {
        if (!map_set_has(drawn, map))
            continue;

        FramePlan plan = plan_frame(map_scene(scene, map, &arena), (PlanOptions){.map = map, .is_estimate = true});
        FOR_EACH (PlanBuffer *const, buffer, &plan.buffers)
            bytes += float_pixel_bytes * (*buffer)->size.width * (*buffer)->size.height;
        plan_free(&plan);
    }
    if (bytes > machine_memory() / 2)
        string_list_warn(warnings, node_place_of(scene->source, "size"),
                         "with its maps, drawing the scene takes about %s of memory, and there is %s here; ask for "
                         "fewer maps in each run",
                         (const char *)arena_adopt(&arena, cost_describe_bytes(bytes)),
                         (const char *)arena_adopt(&arena, cost_describe_bytes(machine_memory())));
    arena_free(&arena);
}

static bool draws_a_solid(const Scene *scene)
{
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        FOR_EACH (const Collider, collider, &emitter->colliders)
            if (collider->draw == DRAW_SOLID)
                return true;
    return false;
}

static bool has_something_behind(const Scene *scene, const Emitter *emitter)
{
    for (const Emitter *other = scene->emitters.items; other < emitter; other++)
        if (other->visible && !emitter_distorts(other))
            return true;
    return scene->background_image.image != NULL || scene->paints_backdrop || scene->gas.enabled ||
           draws_a_solid(scene);
}

/* The map needs nothing behind an emitter that distorts, but the colour does. */
static void warn_of_idle_distortion(const Scene *scene, StringList *warnings)
{
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (emitter_distorts(emitter) && !has_something_behind(scene, emitter) && !scene->is_generated)
            string_list_warn(warnings, node_get(emitter->source, "distort")->key_place,
                             "'distort' has no effect with nothing behind it to bend; put it after other emitters, "
                             "add a 'background_image', or bake it with `--maps distortion`");
}

static double brightest_of(const Scene *scene, const ColorChoice *choice, const Curve *over_life)
{
    const Vec3 luma = {0.2126, 0.7152, 0.0722};
    double brightest = 0;

    FOR_EACH (const Color, color, &choice->colors) {
        for (size_t i = 0; i < over_life->count; i++) {
            double sum = 0;

            for (int channel = 0; channel < 3; channel++) {
                double level = color->channels[channel] * over_life->keys[i].value[channel];

                sum += vec3_component(luma, channel) * (scene->hdr.enabled ? srgb_decode(level) : level);
            }
            brightest = maths_max(brightest, sum);
        }
    }
    return brightest;
}

/* How far past white the side of its sprites that faces a six-way light can get. */
static double brightest_side(const Scene *scene, const Emitter *emitter)
{
    double brightest = maths_max(brightest_of(scene, &emitter->color, &emitter->over_life.color),
                                 brightest_of(scene, &emitter->tween.color.to, &emitter->over_life.color));
    bool has_relief = (materials_of(scene, emitter) & material_bit("shaded")) != 0;
    return brightest * varied_at(&emitter->intensity, 1) * curve_peak(&emitter->over_life.intensity) *
           (1 + (has_relief ? emitter->lit.relief : 0));
}

void six_way_warn_of_clipping(const Scene *scene, StringList *warnings)
{
    FOR_EACH (const Emitter, emitter, &scene->emitters) {
        double brightest = emitter->visible && emitter->lit.enabled ? brightest_side(scene, emitter) : 0;

        if (brightest > 1.01 && !emitter_distorts(emitter))
            string_list_warn(warnings, node_place_of(emitter->source, "lit"),
                             "in the six-way maps, the lit side of '%s' is up to %.2g times white, which a PNG clips; "
                             "multiply its 'intensity' by %.2g, or write .exr files",
                             emitter->name, brightest, floor(100 / brightest) / 100);
        else if (brightest > 0 && emitter->blend.destination_color == FACTOR_ONE)
            string_list_warn(warnings, node_place_of(emitter->source, "blend"),
                             "in the six-way maps, the particles of '%s' add up where they overlap, and a PNG clips "
                             "what passes white; use `blend: alpha`, or write .exr files",
                             emitter->name);
    }
}

static void warn_of_lost_motion(StringList *warnings, const Node *owner, const char *key, const char *what)
{
    string_list_warn(warnings, node_place_of(owner, key), "motion vectors do not follow %s", what);
}

static void warn_of_motion_in_passes(const Pipeline *pipeline, StringList *warnings)
{
    FOR_EACH (const Pass, pass, &pipeline->passes)
        if (pass->type == PASS_TYPE_SHADER && pass_draws_on_picture(pass))
            warn_of_lost_motion(warnings, pass->source, "shader", "what a pass's own 'shader' draws or moves");
}

static void warn_of_motion_in_emitter(const Scene *scene, const Emitter *emitter, StringList *warnings)
{
    const Dissolve *dissolve = &emitter->dissolve;
    const Sprite *sprite = &emitter->sprite;

    warn_of_motion_in_passes(&emitter->pipeline, warnings);
    if (emitter_distorts(emitter)) {
        if (has_something_behind(scene, emitter))
            warn_of_lost_motion(warnings, emitter->source, "distort", "the push of 'distort'");
        return;
    }
    if (shader_is_given(&emitter->shader))
        warn_of_lost_motion(warnings, emitter->source, "shader",
                            "what an emitter's own 'shader' moves, but only its plain sprites");
    if (sprite->flipbook.count > 1 && sprite->flipbook.by != FLIP_BY_RANDOM)
        warn_of_lost_motion(warnings, emitter->source, "sprite", "what moves from cell to cell of a 'flipbook'");
    if (dissolve->enabled && vec3_length(dissolve->scroll) > 0)
        warn_of_lost_motion(warnings, dissolve->source, "scroll", "the 'scroll' of a 'dissolve'");
    else if (dissolve->enabled && vec3_length(dissolve->sweep) > 0 && !curve_is_constant(&dissolve->amount))
        warn_of_lost_motion(warnings, dissolve->source, "sweep", "the 'sweep' of a 'dissolve'");
}

static bool camera_moves(const Camera *camera)
{
    const Curve *tracks[] = {&camera->center,   &camera->height, &camera->pitch, &camera->yaw,
                             &camera->position, &camera->target, &camera->fov};

    for (size_t i = 0; i < COUNT_OF(tracks); i++)
        if (!curve_is_constant(tracks[i]))
            return true;
    return false;
}

void motion_warn(const Scene *scene, StringList *warnings)
{
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (emitter->visible)
            warn_of_motion_in_emitter(scene, emitter, warnings);
    warn_of_motion_in_passes(&scene->pipeline, warnings);
    if (draws_a_solid(scene) && camera_moves(&scene->camera))
        warn_of_lost_motion(warnings, scene->source, "camera", "solids as the 'camera' moves past them");
}

void maps_warn(const Scene *scene, MapSet maps, StringList *warnings)
{
    MapSet drawn = maps_drawn_for((MapRequest){.maps = maps});

    warn_of_blank_maps(scene, maps, warnings);
    if (!map_set_has(maps, MAP_DISTORTION))
        warn_of_idle_distortion(scene, warnings);
    if (drawn == 0)
        return;
    if (passes_use_picture(&scene->pipeline, STAGE_AFTER))
        string_list_warn(warnings, node_place_of(scene->source, "passes"),
                         "passes do not run on maps, so the maps show the effect without them");
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (emitter->visible)
            warn_of_emitter(emitter, drawn, warnings);
    warn_of_memory(scene, drawn, warnings);
}

void half_floats_warn(const Scene *scene, StringList *warnings)
{
    if (scene->hdr.enabled && passes_use_picture(&scene->pipeline, STAGE_AFTER))
        string_list_warn(warnings, node_place_of(scene->source, "passes"),
                         "an .exr file holds the light before tone mapping, so with 'hdr' it lacks the scene's passes; "
                         "use --bits 16 and a .png name");
}
