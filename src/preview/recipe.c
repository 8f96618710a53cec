#include "preview/recipe.h"

#include <assert.h>
#include <string.h>

enum { SMALLEST_DRAFT_SIDE = 96, LARGEST_DRAFT_SIDE = 512, FEWEST_DRAFT_CELLS = 24, DRAFT_CELL_WIDTH = 3 };

/* For a value that is known to be sound. */
static void set_option(Recipe *recipe, const char *option, const char *value)
{
    Error error;
    bool ok = bake_request_set(&recipe->request, option, value, &error);

    assert(ok);
    (void)ok;
}

/* Takes over the value. */
static void add_option(Recipe *recipe, const char *option, char *value)
{
    set_option(recipe, option, value);
    free(value);
}

/* With only the first `override_count` of the request's overrides. */
static const Scene *load(const Recipe *recipe, SceneChoice choice, size_t override_count, StringList *warnings,
                         Error *error)
{
    OpenOptions opening = request_opening(&recipe->request);

    opening.scene.override_count = override_count;
    opening.monitor = recipe->monitor;
    return request_load(&recipe->request, opening, choice, 0, warnings, error);
}

static bool refuse(Recipe *recipe, const char *key, const char *why, Error *error)
{
    recipe->culprit = string_copy(key);
    (void)FAIL_INPUT(error, "%s: the address's '%s' %s; remove it", recipe->choice.path, key, why);
    error->reason = REASON_NO_MATCH;
    return false;
}

/* Says whether the scene opens without its variant, and has none of that name. */
static bool lacks_variant(const Recipe *recipe)
{
    Error ignored;
    const Scene *scene =
        load(recipe, (SceneChoice){.path = recipe->choice.path}, recipe->request.overrides.count, NULL, &ignored);
    bool lacks = scene != NULL && !string_list_contains(&scene->variant_names, recipe->choice.variant);

    scene_destroy(scene);
    return lacks;
}

static bool open_declared(Recipe *recipe, const PreviewSettings *settings, const Selection *selection, Error *error)
{
    const char *chosen = selection_get(selection, "variant");
    const GivenOption *named = bake_request_given(settings->request, "variant");

    FOR_EACH (const GivenOption, option, &settings->request->given)
        if (!string_equal(option->name, "variant"))
            set_option(recipe, option->name, option->text);
    if (chosen != NULL ? chosen[0] != '\0' : named != NULL) {
        set_option(recipe, "variant", chosen != NULL ? chosen : named->text);
        recipe->choice.variant = recipe->request.variants.names.items[0];
        text_printf(&recipe->suffix, "_%s", recipe->choice.variant);
    }

    recipe->declared = load(recipe, recipe->choice, recipe->request.overrides.count, &recipe->warnings, error);
    if (recipe->declared == NULL && chosen != NULL && recipe->choice.variant != NULL && lacks_variant(recipe)) {
        recipe->culprit = string_copy("variant");
        error->reason = REASON_NO_MATCH;
    }
    return recipe->declared != NULL;
}

/* Adds a --set for each choice that is for it and is of the right kind, and appends that choice's key to `used`. */
static void add_parameter(Recipe *recipe, const Parameter *parameter, const Selection *selection, StringList *used)
{
    Arena arena = {0};
    Controls controls = controls_of(parameter, &arena);

    FOR_EACH (const Control, control, &controls) {
        const char *value = selection_get(selection, control->key);

        if (value != NULL && control_accepts(control, value)) {
            add_option(recipe, "set", string_printf("%s=%s", control->path, value));
            ARRAY_PUSH(used, string_copy(control->key));
        }
    }
    free(controls.items);
    arena_free(&arena);
}

static bool add_parameters(Recipe *recipe, const Selection *selection, StringList *used, Error *error)
{
    bool ok = true;

    FOR_EACH (const Parameter, parameter, &recipe->declared->params)
        add_parameter(recipe, parameter, selection, used);
    for (size_t i = 0; ok && i < selection->choices.count; i++) {
        const char *choice = selection->choices.items[i];
        char *key = string_trimmed(choice, strcspn(choice, "="));

        ok = !string_starts_with(key, "params.") || string_list_contains(used, key) ||
             refuse(recipe, key, "is no number, #colour or switch for a parameter of that kind", error);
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
static bool add_solo(Recipe *recipe, const char *solo, Error *error)
{
    const Scene *scene = recipe->scene;
    const char *name = string_starts_with(solo, "emitters.") ? solo + strlen("emitters.") : NULL;
    bool is_known = scene->gas.enabled && string_equal(solo, "gas");

    for (size_t i = 0; i < scene->emitters.count; i++) {
        const Emitter *emitter = &scene->emitters.items[i];

        if (!emitter->visible)
            continue;

        char *step = is_plain_name(emitter->name) ? string_copy(emitter->name) : string_printf("%zu", i);
        if (name != NULL && string_equal(emitter->name, name)) {
            is_known = true;
            text_printf(&recipe->suffix, "_only-%s", step);
        } else {
            add_option(recipe, "set", string_printf("emitters.%s.visible=false", step));
        }
        free(step);
    }
    if (name == NULL)
        text_append(&recipe->suffix, "_gas-only");
    if (scene->gas.enabled && name != NULL) {
        static const char *const looks[] = {"smoke.density", "fire.density", "fire.intensity", "distort"};

        for (size_t i = 0; i < COUNT_OF(looks); i++)
            add_option(recipe, "set", string_printf("gas.%s=0", looks[i]));
    }
    return is_known || refuse(recipe, "solo", "names no visible emitter or gas of the scene", error);
}

static void add_draft(Recipe *recipe, const Scene *scene)
{
    double side = maths_max(scene->size.width, scene->size.height);
    double scale = maths_min(maths_clamp(side / 2, SMALLEST_DRAFT_SIDE, LARGEST_DRAFT_SIDE) / side, 1);

    add_option(recipe, "size",
               string_printf("%.0fx%.0f", ceil(scene->size.width * scale), ceil(scene->size.height * scale)));
    if (scene->reference_height == 0)
        add_option(recipe, "set", string_printf("reference_height=%d", scene->size.height));
    set_option(recipe, "set", "supersample=1");
    set_option(recipe, "set", "motion_blur=null");
    if (scene->gas.enabled && scene->gas.cells > FEWEST_DRAFT_CELLS)
        add_option(recipe, "set",
                   string_printf("gas.cells=%.0f",
                                 floor(maths_max((double)scene->gas.cells / DRAFT_CELL_WIDTH, FEWEST_DRAFT_CELLS))));
}

/* Loads the scene again, if the request has gained overrides past the first `known`. */
static bool reopen(Recipe *recipe, size_t known, bool takes_warnings, Error *error)
{
    size_t count = recipe->request.overrides.count;

    if (count == known)
        return true;
    if (recipe->scene != recipe->declared)
        scene_destroy(recipe->scene);
    if (takes_warnings)
        string_list_free(&recipe->warnings);
    recipe->scene = load(recipe, recipe->choice, count, takes_warnings ? &recipe->warnings : NULL, error);
    return recipe->scene != NULL;
}

static bool is_same_mistake(const Error *a, const Error *b)
{
    return a->reason == b->reason && a->line == b->line && a->column == b->column && string_equal(a->file, b->file) &&
           string_equal(a->key, b->key);
}

/* The request ends with `count` overrides that have led to the error. Returns the index of the one that brings it on.
 * Trying them finds it even behind other parameters, or in a rule between two keys. */
static size_t find_culprit(const Recipe *recipe, size_t count, const Error *error)
{
    for (size_t i = 0; i + 1 < count; i++) {
        Error earlier;
        const Scene *scene =
            load(recipe, recipe->choice, recipe->request.overrides.count - (count - 1 - i), NULL, &earlier);
        bool has_failed = scene == NULL;

        scene_destroy(scene);
        if (has_failed && is_same_mistake(&earlier, error))
            return i;
    }
    return count - 1;
}

/* Opens the scene with the selection's parameters. */
static bool open_chosen(Recipe *recipe, const Selection *selection, size_t known, Error *error)
{
    StringList used = {0};
    bool ok = add_parameters(recipe, selection, &used, error) && reopen(recipe, known, true, error);

    if (!ok && recipe->culprit == NULL && error->kind == ERROR_INPUT && used.count > 0)
        recipe->culprit = string_copy(used.items[find_culprit(recipe, used.count, error)]);
    string_list_free(&used);
    return ok;
}

bool recipe_open(Recipe *recipe, const PreviewSettings *settings, const Selection *selection, bool is_draft,
                 Monitor monitor, Error *error)
{
    const char *seed = selection_get(selection, "seed");
    const char *solo = selection_get(selection, "solo");

    *recipe = (Recipe){.request = bake_request_make(BAKE_NOTHING), .choice.path = settings->path, .monitor = monitor};
    if (!open_declared(recipe, settings, selection, error))
        return false;

    size_t known = recipe->request.overrides.count;
    recipe->scene = recipe->declared;
    if (seed != NULL) {
        set_option(recipe, "seed", seed);
        text_printf(&recipe->suffix, "_seed%s", seed);
    }
    if (!open_chosen(recipe, selection, known, error))
        return false;

    /* What is hidden or roughened here is no mistake of the user's, so it earns no warning. */
    known = recipe->request.overrides.count;
    if (solo != NULL && !add_solo(recipe, solo, error))
        return false;
    if (is_draft)
        add_draft(recipe, recipe->scene);
    return reopen(recipe, known, false, error);
}

void recipe_free(Recipe *recipe)
{
    if (recipe->scene != recipe->declared)
        scene_destroy(recipe->scene);
    scene_destroy(recipe->declared);
    bake_request_free(&recipe->request);
    string_list_free(&recipe->warnings);
    text_free(&recipe->suffix);
    free(recipe->culprit);
    *recipe = (Recipe){0};
}
