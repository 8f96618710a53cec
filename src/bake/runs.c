#include "bake/runs.h"

#include "bake/views.h"
#include "base/interrupt.h"

#include <string.h>

OpenOptions options_for_opening(const Options *options)
{
    return (OpenOptions){.scene = {.overrides = options->overrides.items, .override_count = options->overrides.count},
                         .import = {options->texture, options->y_axis, false, options->engine},
                         .threads = options_threads(options)};
}

CameraOrbit options_pitch(const Options *options)
{
    return isnan(options->pitch) ? (CameraOrbit){0}
                                 : (CameraOrbit){.enabled = true, .has_pitch = true, .pitch = options->pitch};
}

TemplateValues take_values(Take take)
{
    return (TemplateValues){take.scene->name, take.seed, take.scene->value, -1, take.scene->variant, take.scene->view};
}

FrameList take_frames(Take take)
{
    FrameList frames = {0};

    for (int i = 0; i < take.scene->frame_count; i++)
        ARRAY_PUSH(&frames, take.scene->first_frame + i);
    return frames;
}

static Override change(Arena *arena, const char *option, char *assignment)
{
    return (Override){arena_adopt(arena, assignment), arena_adopt(arena, string_printf("%s %s", option, assignment))};
}

Scene *take_open(const Options *options, Take take, StringList *warnings, Error *error)
{
    ARRAY(Override) overrides = {0};
    OpenOptions opening = options_for_opening(options);
    StringList unheard = {0};
    Arena arena = {0};

    FOR_EACH (const Override, override, &options->overrides)
        ARRAY_PUSH(&overrides, *override);
    if (take.scene->value != NULL)
        ARRAY_PUSH(&overrides, change(&arena, "--sweep",
                                      string_printf("%.*s=%s", (int)strcspn(options->sweep, "="), options->sweep,
                                                    take.scene->value)));
    if (options->seeds.given)
        ARRAY_PUSH(&overrides, change(&arena, "--seeds", string_printf("seed=%d", take.seed)));
    if (options->clips) {
        ARRAY_PUSH(&overrides, (Override){"loop=true", "--clips"});
        ARRAY_PUSH(&overrides, (Override){"warmup=0", "--clips"}); /* the intro is the warm-up */
    }
    opening.scene.overrides = overrides.items;
    opening.scene.override_count = overrides.count;
    opening.scene.variant = take.scene->has_variant ? take.scene->variant : NULL;
    opening.scene.checks_variants = options->command == COMMAND_CHECK && options->variants == NULL;

    Scene *scene = interrupt_check(error)
                       ? (Scene *)scene_open(take.scene->path, &opening, warnings != NULL ? warnings : &unheard, error)
                       : NULL;
    if (scene != NULL)
        scene->shot.clip = take.scene->clip;
    if (scene != NULL && take.scene->orbit.enabled)
        views_apply(scene, take.scene->orbit);
    string_list_free(&unheard);
    free(overrides.items);
    arena_free(&arena);
    return scene;
}

static bool list_all_variants(const Options *options, const char *path, StringList *names, Error *error)
{
    OpenOptions opening = options_for_opening(options);
    StringList unheard = {0};

    opening.skips_framing = true;
    const Scene *scene = scene_open(path, &opening, &unheard, error);
    bool ok = scene != NULL;

    for (size_t i = 0; ok && i < scene->variant_names.count; i++)
        ARRAY_PUSH(names, string_copy(scene->variant_names.items[i]));
    scene_destroy(scene);
    string_list_free(&unheard);
    return ok;
}

bool options_list_variants(const Options *options, const char *path, StringList *names, Error *error)
{
    const char *list = options->variants;

    if (list != NULL && string_equal(list, "all"))
        return list_all_variants(options, path, names, error);
    while (list != NULL) {
        char *name = string_trimmed(list, strcspn(list, ","));

        if (string_list_contains(names, name))
            free(name);
        else
            ARRAY_PUSH(names, name);
        list = strchr(list, ',') != NULL ? strchr(list, ',') + 1 : NULL;
    }
    return true;
}
