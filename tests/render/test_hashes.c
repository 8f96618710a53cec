/* Any code may go by whether a key is there, so the stamps and the manifests must tell that for every row of every
 * table. The scenes of the goldens supply a setting in which each row is allowed. */
#include "base/file.h"
#include "base/path.h"
#include "harness/causes.h"
#include "harness/facts.h"
#include "scene/fields/tables.h"
#include "scene/scene_file.h"
#include "support.h"

typedef struct {
    ARRAY(const Field *) tried;
    const Scene *scene;
    Manifest manifest;
} Walk;

/* As if some code had gone by the presence of each key. */
static void ask_for_all(const Node *node)
{
    for (const Node *child = node->first; child != NULL; child = child->next) {
        EXPECT(node->kind != NODE_MAP || node_is_given(node, child->key));
        ask_for_all(child);
    }
}

static Manifest manifest_of(const Scene *scene)
{
    Manifest manifest = {0};

    facts_gather(&manifest, scene, &(DriverInfo){.renderer = "", .version = ""}, &(ShaderUsage){0});
    return manifest;
}

static bool was_tried(const Walk *walk, const Field *field)
{
    for (size_t i = 0; i < walk->tried.count; i++)
        if (walk->tried.items[i] == field)
            return true;
    return false;
}

/* A stamp takes the seed and the length in apart from the scene's hash. */
static bool is_hashed(const Table *table, const Field *field)
{
    return (field->flags & FIELD_NOTE) == 0 &&
           (table != &SCENE_TABLE || !(string_equal(field->key, "seed") || string_equal(field->key, "frames") ||
                                       string_equal(field->key, "duration")));
}

/* Takes the key out, or puts it in at its default. A scene that is refused proves nothing. */
static void toggle(Walk *walk, const Field *field, const char *path, bool is_given)
{
    const char *value = is_given ? "null" : field->initial;
    if (value == NULL || was_tried(walk, field))
        return;

    const Override change = {text_of("%s=%s", path, value), "--set"};
    Error error;
    const Scene *scene =
        scene_load(walk->scene->path, &(SceneOptions){.overrides = &change, .override_count = 1}, &error);
    if (scene == NULL)
        return;

    ask_for_all(scene->source);
    Manifest manifest = manifest_of(scene);
    StringList lines = {0};
    unsigned causes = causes_of_failure(&walk->manifest, &manifest, &lines);
    REQUIRE(scene_hash(scene) != scene_hash(walk->scene), "%s: the hash misses %s", scene->path, change.assignment);
    REQUIRE(causes == 1U << CAUSE_APPEARANCE, "%s: the manifest misses %s", scene->path, change.assignment);
    ARRAY_PUSH(&walk->tried, field);
    string_list_free(&lines);
    manifest_free(&manifest);
    scene_destroy(scene);
}

static void walk_record(Walk *walk, const Table *table, const void *record, const char *prefix)
{
    for (const Field *field = table->fields; field->key != NULL; field++) {
        const Node *node = node_get(*(const Node *const *)record, field->key);
        const void *value = (const char *)record + field->offset;
        if (!is_hashed(table, field) || !field_applies(table, field, record))
            continue;

        const char *path = text_of("%s%s", prefix, field->key);
        toggle(walk, field, path, node != NULL);
        if (node != NULL && field->type == &TYPE_RECORD && node->kind == NODE_MAP) {
            walk_record(walk, field->table, value, text_of("%s.", path));
        } else if (node != NULL && field->type == &TYPE_UNIFORMS) {
            FOR_EACH (const Binding, binding, (const Bindings *)value)
                if (binding->extra.source != NULL && binding->extra.source == node_get(node, binding->name))
                    walk_record(walk, &EXTRA_TEXTURE_TABLE, &binding->extra, text_of("%s.%s.", path, binding->name));
        } else if (node != NULL && field->table != NULL && field->type != &TYPE_RECORD) {
            AnyList list;
            size_t i = 0;

            memcpy(&list, value, sizeof list);
            for (const Node *item = node->first; item != NULL; item = item->next, i++)
                if (item->kind == NODE_MAP)
                    walk_record(walk, field->table, (const char *)list.items + i * field->table->size,
                                field->type == &TYPE_NAMED ? text_of("%s.%s.", path, item->key)
                                                           : text_of("%s.%zu.", path, i));
        }
    }
}

static void list_untried(const Walk *walk, const Table *table, Text *untried)
{
    for (const Field *field = table->fields; field->key != NULL; field++) {
        if (!is_hashed(table, field))
            continue;
        if (field->initial != NULL && !was_tried(walk, field))
            text_printf(untried, " %s.%s", table->name, field->key);
        if (field->table != NULL || field->type == &TYPE_UNIFORMS)
            list_untried(walk, field->table != NULL ? field->table : &EXTRA_TEXTURE_TABLE, untried);
    }
}

static bool is_yaml(const char *path)
{
    return path_has_extension(path, ".yaml");
}

static void walk_scene(Walk *walk, const char *path)
{
    Error error;
    const Scene *scene = scene_load(path, NULL, &error);

    REQUIRE(scene != NULL, "%s", error.message);
    ask_for_all(scene->source);
    walk->scene = scene;
    walk->manifest = manifest_of(scene);
    walk_record(walk, &SCENE_TABLE, scene, "");
    manifest_free(&walk->manifest);
    scene_destroy(scene);
}

/* The maps that the goldens' scenes lack, or have only in their short form. */
static const char OTHER_MAPS[] =
    "gas: true\n"
    "emitters:\n"
    "- {feeds: true, flicker: {amount: 0.5}, blend: {}, facing: {}}\n"
    "- {facing: {type: axis}, forces: [{type: gas}, {type: wander}, {type: wind, velocity: [1, 0]}]}\n"
    "- {primitive: beam, beam: {core: {width: 0.5}}}\n";

TEST(every_key_changes_the_hash_and_the_manifest_by_being_there)
{
    StringList names = {0};
    Text untried = {0};
    Walk walk = {0};
    Error error;

    write_scratch_text("other.yaml", OTHER_MAPS);
    walk_scene(&walk, scratch_path("other.yaml"));
    EXPECT(folder_walk("scenes/features", is_yaml, &names, &error));
    for (size_t i = 0; i < names.count; i++)
        walk_scene(&walk, text_of("scenes/features/%s", names.items[i]));
    list_untried(&walk, &SCENE_TABLE, &untried);
    REQUIRE(untried.length == 0, "add to OTHER_MAPS a place for:%s", untried.data);
    free(walk.tried.items);
    string_list_free(&names);
}

TEST(a_manifest_records_a_default_only_once_it_is_asked_for)
{
    const Scene *scene = scene_of("emitters: [{name: e, spin: 0}]");

    for (int is_asked = 0; is_asked < 2; is_asked++) {
        Manifest manifest = manifest_of(scene);

        EXPECT((manifest_find(&manifest, SECTION_DEFAULTS, "emitters.e.spin") != NULL) == is_asked);
        EXPECT(GIVEN(&scene->emitters.items[0], "spin"));
        manifest_free(&manifest);
    }
}

TEST(a_life_as_long_as_the_scene_is_not_hashed_as_its_number)
{
    const char *yaml = "{frames: 60, emitters: [{bursts: [{count: 1}], life: %s}]}";

    EXPECT(scene_hash(scene_of(yaml, "scene")) != scene_hash(scene_of(yaml, "2")));
}
