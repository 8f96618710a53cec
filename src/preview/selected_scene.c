#include "preview/selected_scene.h"

#include <assert.h>
#include <string.h>

enum { SMALLEST_DRAFT_SIDE = 96, LARGEST_DRAFT_SIDE = 512, FEWEST_DRAFT_CELLS = 24, DRAFT_CELL_WIDTH = 3 };

/* For a value that is known to be sound. */
static void set_option(SelectedScene *selected, const char *option, const char *value)
{
    Error error;
    bool ok = bake_request_set(&selected->request, option, value, &error);

    assert(ok);
    (void)ok;
}

/* Takes over the value. */
static void add_option(SelectedScene *selected, const char *option, char *value)
{
    set_option(selected, option, value);
    free(value);
}

/* With only the first `override_count` of the request's overrides. */
static const Scene *load(const SelectedScene *selected, SceneChoice choice, size_t override_count, StringList *warnings,
                         Error *error)
{
    OpenOptions opening = request_opening(&selected->request);

    opening.scene.override_count = override_count;
    opening.monitor = selected->monitor;
    return request_load(&selected->request, opening, choice, 0, warnings, error);
}

static bool refuse(SelectedScene *selected, const char *key, const char *why, Error *error)
{
    selected->culprit = string_copy(key);
    (void)FAIL_INPUT(error, "%s: the address's '%s' %s; remove it", selected->choice.path, key, why);
    error->reason = REASON_NO_MATCH;
    return false;
}

/* Says whether the scene opens without its variant, and has none of that name. */
static bool lacks_variant(const SelectedScene *selected)
{
    Error ignored;
    const Scene *scene =
        load(selected, (SceneChoice){.path = selected->choice.path}, selected->request.overrides.count, NULL, &ignored);
    bool lacks = scene != NULL && !string_list_contains(&scene->variant_names, selected->choice.variant);

    scene_destroy(scene);
    return lacks;
}

static bool open_declared(SelectedScene *selected, const PreviewSettings *settings, const Selection *selection,
                          Error *error)
{
    const char *chosen = selection_get(selection, "variant");
    const GivenOption *named = bake_request_given(settings->request, "variant");

    FOR_EACH (const GivenOption, option, &settings->request->given)
        if (!string_equal(option->name, "variant"))
            set_option(selected, option->name, option->text);
    if (chosen != NULL ? chosen[0] != '\0' : named != NULL) {
        set_option(selected, "variant", chosen != NULL ? chosen : named->text);
        selected->choice.variant = selected->request.variants.names.items[0];
        text_printf(&selected->suffix, "_%s", selected->choice.variant);
    }

    selected->declared =
        load(selected, selected->choice, selected->request.overrides.count, &selected->warnings, error);
    if (selected->declared == NULL && chosen != NULL && selected->choice.variant != NULL && lacks_variant(selected)) {
        selected->culprit = string_copy("variant");
        error->reason = REASON_NO_MATCH;
    }
    return selected->declared != NULL;
}

/* Adds a --set for each choice that is for it and is of the right kind, and appends that choice's key to `used`. */
static void add_parameter(SelectedScene *selected, const Parameter *parameter, const Selection *selection,
                          StringList *used)
{
    Arena arena = {0};
    Controls controls = controls_of(parameter, &arena);

    FOR_EACH (const Control, control, &controls) {
        const char *value = selection_get(selection, control->key);

        if (value != NULL && control_accepts(control, value)) {
            add_option(selected, "set", string_printf("%s=%s", control->path, value));
            ARRAY_PUSH(used, string_copy(control->key));
        }
    }
    free(controls.items);
    arena_free(&arena);
}

static bool add_parameters(SelectedScene *selected, const Selection *selection, StringList *used, Error *error)
{
    bool ok = true;

    FOR_EACH (const Parameter, parameter, &selected->declared->params)
        add_parameter(selected, parameter, selection, used);
    for (size_t i = 0; ok && i < selection->choices.count; i++) {
        const char *choice = selection->choices.items[i];
        char *key = string_trimmed(choice, strcspn(choice, "="));

        ok = !string_starts_with(key, "params.") || string_list_contains(used, key) ||
             refuse(selected, key, "is no number, #colour or switch for a parameter of that kind", error);
        free(key);
    }
    return ok;
}

/* An emitter with another name goes by its index, since --set or a file's name might not take it. */
static bool is_plain_name(const char *name)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-";

    return parameter_name_length(name) > 0 && name[strspn(name, plain)] == '\0';
}

/* The rest is still simulated, so the emitter keeps its parents, its random draws and the gas that carries it. */
static bool add_solo(SelectedScene *selected, const char *solo, Error *error)
{
    const Scene *scene = selected->scene;
    const char *name = string_starts_with(solo, "emitters.") ? solo + strlen("emitters.") : NULL;
    bool is_known = scene->gas.enabled && string_equal(solo, "gas");

    for (size_t i = 0; i < scene->emitters.count; i++) {
        const Emitter *emitter = &scene->emitters.items[i];

        if (!emitter->visible)
            continue;

        char *step = is_plain_name(emitter->name) ? string_copy(emitter->name) : string_printf("%zu", i);
        if (name != NULL && string_equal(emitter->name, name)) {
            is_known = true;
            text_printf(&selected->suffix, "_only-%s", step);
        } else {
            add_option(selected, "set", string_printf("emitters.%s.visible=false", step));
        }
        free(step);
    }
    if (name == NULL)
        text_append(&selected->suffix, "_gas-only");
    if (scene->gas.enabled && name != NULL) {
        static const char *const looks[] = {"smoke.density", "fire.density", "fire.intensity", "distort"};

        for (size_t i = 0; i < COUNT_OF(looks); i++)
            add_option(selected, "set", string_printf("gas.%s=0", looks[i]));
    }
    return is_known || refuse(selected, "solo", "names no visible emitter or gas of the scene", error);
}

static void add_draft(SelectedScene *selected, const Scene *scene)
{
    double side = maths_max(scene->size.width, scene->size.height);
    double scale = maths_min(maths_clamp(side / 2, SMALLEST_DRAFT_SIDE, LARGEST_DRAFT_SIDE) / side, 1);

    add_option(selected, "size",
               string_printf("%.0fx%.0f", ceil(scene->size.width * scale), ceil(scene->size.height * scale)));
    if (scene->reference_height == 0)
        add_option(selected, "set", string_printf("reference_height=%d", scene->size.height));
    set_option(selected, "set", "supersample=1");
    set_option(selected, "set", "motion_blur=null");
    if (scene->gas.enabled && scene->gas.cells > FEWEST_DRAFT_CELLS)
        add_option(selected, "set",
                   string_printf("gas.cells=%.0f",
                                 floor(maths_max((double)scene->gas.cells / DRAFT_CELL_WIDTH, FEWEST_DRAFT_CELLS))));
}

/* Loads the scene again, if the request has gained overrides past the first `known`. */
static bool reopen(SelectedScene *selected, size_t known, bool takes_warnings, Error *error)
{
    size_t count = selected->request.overrides.count;

    if (count == known)
        return true;
    if (selected->scene != selected->declared)
        scene_destroy(selected->scene);
    if (takes_warnings)
        string_list_free(&selected->warnings);
    selected->scene = load(selected, selected->choice, count, takes_warnings ? &selected->warnings : NULL, error);
    return selected->scene != NULL;
}

static bool is_same_mistake(const Error *a, const Error *b)
{
    return a->reason == b->reason && a->line == b->line && a->column == b->column && string_equal(a->file, b->file) &&
           string_equal(a->key, b->key);
}

/* The request ends with `count` overrides that have led to the error. Returns the index of the one that brings it on.
 * Trying them finds it even behind other parameters, or in a rule between two keys. */
static size_t find_culprit(const SelectedScene *selected, size_t count, const Error *error)
{
    for (size_t i = 0; i + 1 < count; i++) {
        Error earlier;
        const Scene *scene =
            load(selected, selected->choice, selected->request.overrides.count - (count - 1 - i), NULL, &earlier);
        bool has_failed = scene == NULL;

        scene_destroy(scene);
        if (has_failed && is_same_mistake(&earlier, error))
            return i;
    }
    return count - 1;
}

/* Opens the scene with the selection's parameters. */
static bool open_chosen(SelectedScene *selected, const Selection *selection, size_t known, Error *error)
{
    StringList used = {0};
    bool ok = add_parameters(selected, selection, &used, error) && reopen(selected, known, true, error);

    if (!ok && selected->culprit == NULL && error->kind == ERROR_INPUT && used.count > 0)
        selected->culprit = string_copy(used.items[find_culprit(selected, used.count, error)]);
    string_list_free(&used);
    return ok;
}

bool selected_scene_open(SelectedScene *selected, const PreviewSettings *settings, const Selection *selection,
                         bool is_draft, SceneWriter for_shaders, Monitor monitor, Error *error)
{
    const char *seed = selection_get(selection, "seed");
    const char *solo = selection_get(selection, "solo");

    *selected =
        (SelectedScene){.request = bake_request_make(BAKE_NOTHING), .choice.path = settings->path, .monitor = monitor};
    selected->request.for_shaders = for_shaders;
    if (!open_declared(selected, settings, selection, error))
        return false;

    size_t known = selected->request.overrides.count;
    selected->scene = selected->declared;
    if (seed != NULL) {
        set_option(selected, "seed", seed);
        text_printf(&selected->suffix, "_seed%s", seed);
    }
    if (!open_chosen(selected, selection, known, error))
        return false;

    /* What is hidden or roughened here is no mistake of the user's, so it earns no warning. */
    known = selected->request.overrides.count;
    if (solo != NULL && !add_solo(selected, solo, error))
        return false;
    if (is_draft)
        add_draft(selected, selected->scene);
    return reopen(selected, known, false, error);
}

void selected_scene_free(SelectedScene *selected)
{
    if (selected->scene != selected->declared)
        scene_destroy(selected->scene);
    scene_destroy(selected->declared);
    bake_request_free(&selected->request);
    string_list_free(&selected->warnings);
    text_free(&selected->suffix);
    free(selected->culprit);
    *selected = (SelectedScene){0};
}
