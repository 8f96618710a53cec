#include "scene/scene_file.h"

#include "base/hash.h"
#include "base/path.h"
#include "document/changes.h"
#include "document/substitution.h"
#include "image/edit.h"
#include "scene/fields/assets.h"
#include "scene/fields/tables.h"
#include "scene/rules/rules.h"

#include <string.h>

/* Before anything else, since a newer file's other keys may well be unknown. */
static bool check_version(const Node *root, Error *error)
{
    const Node *version = node_get(root, "version");
    double number = 0;

    if (version == NULL || !string_to_number(version->text, &number) || number <= SCENE_VERSION)
        return true;
    return FAIL_AT(error, version->place,
                   "the scene has version %s, and this emberbake reads up to version %d; upgrade emberbake",
                   version->text, SCENE_VERSION);
}

/* A length in a change replaces the file's, whichever key each uses. */
static bool apply_change(Arena *arena, Node *root, const Change *change, Error *error)
{
    const char *other = string_equal(change->path, "frames")     ? "duration"
                        : string_equal(change->path, "duration") ? "frames"
                                                                 : NULL;

    if (other != NULL && change->value->kind != NODE_NULL)
        node_replace(root, node_get(root, other), NULL);
    return change_apply(arena, root, change, NULL, error);
}

/* The variant's, and then the overrides. */
static bool gather_changes(Scene *scene, const Node *variants, const SceneOptions *options, Changes *changes,
                           Error *error)
{
    if (!variants_list(variants, &scene->variant_names, error) ||
        (options->variant != NULL &&
         !variants_add_changes(&scene->arena, variants, options->variant, scene->path, changes, error)))
        return false;

    for (size_t i = 0; i < options->override_count; i++) {
        const Override *override = &options->overrides[i];
        const char *origin = arena_adopt(&scene->arena, string_printf("%s: %s", scene->path, override->origin));
        Change change;

        if (!change_parse(&scene->arena, override->assignment, origin, &change, error))
            return false;
        ARRAY_PUSH(changes, change);
    }
    return true;
}

/* Adds a copy of the parameters as they were to `uses`, since one that a change has cut off is no slip in the file. */
static bool change_parameters(Arena *arena, const Node *params, const Changes *changes, Substitution *substitution,
                              Node *uses, Error *error)
{
    Changes picked = {0};
    bool ok = parameters_pick_changes(arena, params, changes, &picked, error);

    if (picked.count > 0)
        node_append(uses, node_copy(arena, params));
    for (size_t i = 0; ok && i < picked.count; i++)
        ok = substitution_change(substitution, &picked.items[i]);
    free(picked.items);
    return ok;
}

/* Parameters are settled and filled in first, so that the other changes can reach into what they stand for. */
static bool apply_changes(Arena *arena, Node *root, const Changes *changes, Substitution *substitution, Error *error)
{
    FOR_EACH (const Change, change, changes)
        if (change_path_under(change->path, "variants") != NULL)
            return FAIL_AT(error, change->place, "'variants' cannot be changed from here; set the keys themselves");
    if (!substitution_settle(substitution) || !substitution_apply(substitution, root))
        return false;
    FOR_EACH (const Change, change, changes)
        if (change_path_under(change->path, "params") == NULL &&
            (!substitution_apply(substitution, change->value) || !apply_change(arena, root, change, error)))
            return false;
    return true;
}

static Node *take_key(Node *map, const char *key)
{
    Node *child = node_get(map, key);

    node_replace(map, child, NULL);
    return child;
}

/* The overrides are tried on an empty scene. One that fails there is for another key, or fails again when the scene is
 * read. */
bool override_sets(const Override *override, const char *key)
{
    Arena arena = {0};
    Change change;
    Error ignored;
    bool sets = change_parse(&arena, override->assignment, override->origin, &change, &ignored) &&
                string_equal(change.path, key);

    arena_free(&arena);
    return sets;
}

bool overrides_set_loop(const SceneOptions *options)
{
    Arena arena = {0};
    Error ignored;
    Node *root = node_create(&arena, NODE_MAP, (Place){.file = ""});
    bool loops = false;

    for (size_t i = 0; i < options->override_count; i++) {
        Change change;

        if (change_parse(&arena, options->overrides[i].assignment, options->overrides[i].origin, &change, &ignored))
            change_apply(&arena, root, &change, NULL, &ignored);
    }
    if (node_get(root, "loop") != NULL)
        TYPE_BOOLEAN.read(&(FieldReader){.arena = &arena, .error = &ignored}, &(Field){.key = "loop"},
                          node_get(root, "loop"), &loops);
    arena_free(&arena);
    return loops;
}

/* Gives a key of `map` the value that `test` has for it, unless the command line has set it. */
static void use_test_value(Arena *arena, Node *map, const char *key, const Node *test)
{
    const Node *value = node_get(test, key);

    if (value != NULL && !node_is_override(node_get(map, key)))
        node_put(map, key, memcpy(node_create(arena, NODE_LIST, value->place), value, sizeof *value));
}

static void apply_test_keys(Arena *arena, Node *root)
{
    const Node *test = node_get(root, "test");
    Node *gas = (Node *)node_get(root, "gas");

    use_test_value(arena, root, "size", test);
    if (gas != NULL && gas->kind == NODE_SCALAR && string_equal(gas->text, "true")) {
        gas = node_create(arena, NODE_MAP, gas->place);
        node_put(root, "gas", gas);
    }
    if (gas != NULL && gas->kind == NODE_MAP)
        use_test_value(arena, gas, "cells", test);
}

static bool read_keys(Scene *scene, Node *root, const SceneOptions *options, Error *error)
{
    Arena *arena = &scene->arena;

    if (options->for_testing)
        apply_test_keys(arena, root);

    Assets assets = {
        .folder = arena_adopt(arena, path_folder(scene->path)), .inputs = &scene->inputs, .warnings = &scene->warnings};
    for (size_t i = 0; options->images != NULL && i < options->images->count; i++) {
        const Image *image = &options->images->items[i]->image;
        assets_add_image(arena, &assets.images, options->images->items[i]->path,
                         image_crop(image, (Rectangle){0, 0, image->width, image->height}));
    }

    const FieldReader reader = {arena, &assets, error};
    bool ok = check_version(root, error) && record_read(&reader, &SCENE_TABLE, root, scene);
    if (ok)
        scene_find_warnings(scene);
    free(assets.images.items);
    return ok;
}

static bool read_scene(Scene *scene, Node *root, const SceneOptions *options, Error *error)
{
    if (root->kind != NODE_MAP)
        return FAIL_AT(error, root->place, "%s; `emberbake new fountain` prints one to start from",
                       root->kind == NODE_NULL ? "the file holds no scene"
                                               : "not a scene, which is a map with the key 'emitters'");

    if (node_get(root, "suite") != NULL)
        return FAIL_AT(
            error, node_get(root, "suite")->key_place,
            "this is a suite of shaders, which only `test`, `audit` and `check` take; give one of its shaders");

    Node *variants = take_key(root, "variants");
    Node *params = take_key(root, "params");
    Node *uses = node_create(&scene->arena, NODE_LIST, root->place); /* that the changes may hide */
    Substitution *substitution = substitution_create(&scene->arena, attribute_variable, error);
    Changes changes = {0};
    bool ok = substitution_declare(substitution, params) && gather_changes(scene, variants, options, &changes, error) &&
              change_parameters(&scene->arena, params, &changes, substitution, uses, error) &&
              apply_changes(&scene->arena, root, &changes, substitution, error);

    if (variants != NULL)
        node_append(uses, variants);
    if (!ok) {
        (void)check_version(root, error);
    } else if (read_keys(scene, root, options, error)) {
        scene->params = substitution_finish(substitution, uses, &scene->warnings);
    } else {
        substitution_explain_failure(substitution);
        ok = false;
    }
    substitution_destroy(substitution);
    free(changes.items);
    return ok;
}

static bool check_variants(Scene *scene, const char *text, SceneOptions options, Error *error)
{
    options.checks_variants = false;
    for (size_t i = 0; i < scene->variant_names.count; i++) {
        options.variant = scene->variant_names.items[i];

        const Scene *variant = scene_parse(text, scene->path, &options, error);
        if (variant == NULL) {
            error_append(error, " (in the variant '%s')", options.variant);
            return false;
        }
        for (size_t k = 0; k < variant->warnings.count; k++)
            if (!string_list_contains(&scene->warnings, variant->warnings.items[k]))
                ARRAY_PUSH(&scene->warnings, string_copy(variant->warnings.items[k]));
        scene_destroy(variant);
    }
    return true;
}

const Scene *scene_parse(const char *text, const char *path, const SceneOptions *options, Error *error)
{
    Scene *scene = memory_allocate(1, sizeof *scene);

    scene->path = arena_string(&scene->arena, path);
    scene->name = arena_adopt(&scene->arena, path_stem(path));

    Node *root =
        text != NULL ? node_parse(&scene->arena, text, scene->path, error) : node_read_file(&scene->arena, path, error);
    options = options != NULL ? options : &(const SceneOptions){0};
    scene->is_generated = options->generated;
    if (root != NULL && options->generated && options->amend == NULL)
        node_set_place(root, (Place){.file = scene->path});
    if (root != NULL && options->amend != NULL)
        options->amend(options->amend_context, &scene->arena, root);
    ARRAY_PUSH(&scene->inputs, string_copy(path));
    for (size_t i = 0; options->inputs != NULL && i < options->inputs->count; i++)
        ARRAY_PUSH(&scene->inputs, string_copy(options->inputs->items[i]));
    for (size_t i = 0; options->warnings != NULL && i < options->warnings->count; i++)
        ARRAY_PUSH(&scene->warnings, string_copy(options->warnings->items[i]));

    if (root != NULL && read_scene(scene, root, options, error) &&
        (!options->checks_variants || check_variants(scene, text, *options, error)))
        return scene;
    scene_destroy(scene);
    return NULL;
}

const Scene *scene_load(const char *path, const SceneOptions *options, Error *error)
{
    return scene_parse(NULL, path, options, error);
}

void scene_destroy(const Scene *loaded)
{
    Scene *scene = (Scene *)loaded; /* it is const to everyone but this file, which made it */

    if (scene == NULL)
        return;
    string_list_free(&scene->inputs);
    string_list_free(&scene->warnings);
    string_list_free(&scene->variant_names);
    arena_free(&scene->arena);
    free(scene);
}

void scene_write(const Scene *scene, Text *text)
{
    DefaultKeys defaults = scene->is_generated ? DEFAULTS_OF_OVERRIDES : DEFAULTS_WRITTEN;

    text_printf(text, "version: %d\n", SCENE_VERSION);
    record_write(&(FieldWriter){.text = text, .defaults = defaults}, &SCENE_TABLE, scene);
}

/* A key at its default value may still override the dialect's. */
void scene_write_moved(const Scene *scene, const char *folder, Text *text)
{
    char *own = path_folder(scene->path);

    text_printf(text, "version: %d\n", SCENE_VERSION);
    record_write(&(FieldWriter){.text = text, .old_folder = own, .new_folder = folder}, &SCENE_TABLE, scene);
    free(own);
}

static void hash_key(void *context, const char *key, const char *value)
{
    static const char *const left_out[] = {"seed", "frames", "duration", "test"};
    uint64_t *hash = context;

    for (size_t i = 0; i < COUNT_OF(left_out); i++)
        if (string_equal(key, left_out[i]))
            return;
    *hash = hash_string(hash_string(*hash, key), value);
}

uint64_t scene_hash(const Scene *scene)
{
    uint64_t hash = scene->loop || scene_has_source(scene, "progress") ? (uint64_t)scene->frames : 0;

    record_each_key(&(FieldWriter){.files = FILES_BY_CONTENT}, &SCENE_TABLE, scene, hash_key, &hash);
    return hash;
}

uint64_t scene_motion_hash(const Scene *scene)
{
    uint64_t hash = 0;

    record_each_key(&(FieldWriter){.part = PART_MOTION, .files = FILES_BY_CONTENT}, &SCENE_TABLE, scene, hash_key,
                    &hash);
    return hash;
}

uint64_t shot_hash(uint64_t hash, Shot shot)
{
    const Framing *framing = &shot.framing;
    const double numbers[] = {shot.orbit.enabled, shot.orbit.has_pitch, shot.orbit.heading, shot.orbit.pitch,
                              shot.clip};
    const double framed[] = {framing->center[0], framing->center[1], framing->half_height, framing->clock};

    hash = hash_bytes(hash, numbers, sizeof numbers);
    return framing->enabled ? hash_bytes(hash, framed, sizeof framed) : hash;
}
