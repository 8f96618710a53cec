#include "export/map_warnings.h"

#include "base/machine.h"
#include "draw/map_look.h"
#include "draw/plan_frame.h"
#include "draw/plan_passes.h"
#include "export/cost.h"
#include "export/map_renderers.h"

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

        FramePlan plan = plan_frame(map_scene(scene, map, &arena), (PlanOptions){.map = map});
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

void maps_warn(const Scene *scene, MapSet maps, StringList *warnings)
{
    MapSet drawn = maps_drawn_for((MapRequest){.maps = maps});

    warn_of_blank_maps(scene, maps, warnings);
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
