#include "scene/document.h"

#include "base/hash.h"
#include "base/path.h"
#include "image/edit.h"
#include "scene/assets.h"
#include "scene/rules.h"
#include "scene/tables.h"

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

/* A length from the command line replaces the file's, whichever key each uses. */
static bool apply_override(Scene *scene, Node *root, const Override *override, Error *error)
{
    const char *origin = arena_adopt(&scene->arena, string_printf("%s: %s", scene->path, override->origin));
    const char *removal = string_starts_with(override->assignment, "frames=")     ? "duration=null"
                          : string_starts_with(override->assignment, "duration=") ? "frames=null"
                                                                                  : NULL;

    return node_assign(&scene->arena, root, override->assignment, origin, error) &&
           (removal == NULL || string_equal(strchr(override->assignment, '='), "=null") ||
            node_assign(&scene->arena, root, removal, origin, error));
}

/* They are tried on an empty scene. One that fails there is for another key, or fails again when the scene is read. */
bool overrides_set_loop(const SceneOptions *options)
{
    Arena arena = {0};
    Error ignored;
    Node *root = node_create(&arena, NODE_MAP, (Place){.file = ""});
    bool loops = false;

    for (size_t i = 0; i < options->override_count; i++)
        node_assign(&arena, root, options->overrides[i].assignment, options->overrides[i].origin, &ignored);
    if (node_get(root, "loop") != NULL)
        TYPE_BOOLEAN.read(&(FieldReader){.arena = &arena, .error = &ignored}, &(Field){.key = "loop"},
                          node_get(root, "loop"), &loops);
    arena_free(&arena);
    return loops;
}

static bool read_scene(Scene *scene, Node *root, const SceneOptions *options, Error *error)
{
    Arena *arena = &scene->arena;

    if (root->kind != NODE_MAP)
        return FAIL_AT(error, root->place, "%s; `emberbake new fountain` prints one to start from",
                       root->kind == NODE_NULL ? "the file holds no scene"
                                               : "not a scene, which is a map with the key 'emitters'");

    for (size_t i = 0; i < options->override_count; i++)
        if (!apply_override(scene, root, &options->overrides[i], error))
            return false;

    const Node *test_size = node_get(node_get(root, "test"), "size");
    if (options->for_testing && test_size != NULL && !node_is_override(node_get(root, "size")))
        node_put(root, "size", memcpy(node_create(arena, NODE_LIST, test_size->place), test_size, sizeof *test_size));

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

Scene *scene_parse(const char *text, const char *path, const SceneOptions *options, Error *error)
{
    Scene *scene = memory_allocate(1, sizeof *scene);

    scene->path = arena_string(&scene->arena, path);
    scene->name = arena_adopt(&scene->arena, path_stem(path));

    Node *root =
        text != NULL ? node_parse(&scene->arena, text, scene->path, error) : node_read_file(&scene->arena, path, error);
    options = options != NULL ? options : &(const SceneOptions){0};
    scene->is_generated = options->generated;
    if (root != NULL && options->generated)
        node_set_place(root, (Place){.file = scene->path});
    ARRAY_PUSH(&scene->inputs, string_copy(path));
    for (size_t i = 0; options->inputs != NULL && i < options->inputs->count; i++)
        ARRAY_PUSH(&scene->inputs, string_copy(options->inputs->items[i]));

    if (root != NULL && read_scene(scene, root, options, error))
        return scene;
    scene_destroy(scene);
    return NULL;
}

Scene *scene_load(const char *path, const SceneOptions *options, Error *error)
{
    return scene_parse(NULL, path, options, error);
}

void scene_destroy(Scene *scene)
{
    if (scene == NULL)
        return;
    string_list_free(&scene->inputs);
    string_list_free(&scene->warnings);
    arena_free(&scene->arena);
    free(scene);
}

void scene_write(const Scene *scene, Text *text)
{
    text_printf(text, "version: %d\n", SCENE_VERSION);
    record_write(&(FieldWriter){.text = text}, &SCENE_TABLE, scene);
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
