#include "harness/facts.h"

#include "base/file.h"
#include "base/hash.h"
#include "base/version.h"
#include "document/node.h"
#include "glsl/stated.h"
#include "scene/fields/tables.h"

#include <inttypes.h>
#include <string.h>
#include <sys/utsname.h>

enum { LONGEST_VALUE = 60 };

#define HASHED "hash "

/* Where facts are added, and what their keys start with: "" or such as "emitters.smoke.". */
typedef struct {
    Manifest *manifest;
    const char *prefix;
} Scope;

bool facts_value_is_hashed(const char *value)
{
    return string_starts_with(value, HASHED);
}

static const char *path_of(Scope scope, const char *key)
{
    return arena_adopt(&scope.manifest->arena, string_printf("%s%s", scope.prefix, key));
}

static Scope scope_within(Scope scope, const char *key)
{
    return (Scope){scope.manifest, arena_adopt(&scope.manifest->arena, string_printf("%s%s.", scope.prefix, key))};
}

static void add_value(Scope scope, Section section, const char *key, const char *value)
{
    char *hashed = string_printf(HASHED "%016" PRIx64, hash_string(0, value));

    manifest_add(scope.manifest, section, path_of(scope, key), strlen(value) > LONGEST_VALUE ? hashed : value, NULL);
    free(hashed);
}

static void add_hash(Scope scope, Section section, const char *key, uint64_t hash, const char *file)
{
    manifest_add_hash(scope.manifest, section, path_of(scope, key), hash, file);
}

/* The keys that are not about the look: the settings, the parameters, the keys of motion, and the keys that are given
 * at their default values. Only the settings are recorded when they are left out, so a key that a later version adds is
 * no change. */

/* In most scenes the length only says where they stop. A shader's `progress` counts as appearance, in add_timing. */
static bool length_moves_particles(const Scene *scene)
{
    FOR_EACH (const Emitter, emitter, &scene->emitters) {
        const Node *life = node_get(emitter->source, "life");

        if (life != NULL && string_equal(life->text, "scene"))
            return true;
    }
    return scene->loop;
}

static void add_settings(Scope top, const Scene *scene)
{
    for (const Field *field = SCENE_TABLE.fields; field->key != NULL; field++) {
        if (field->table != NULL || (field->flags & (FIELD_LOOK | FIELD_NOTE)) != 0 ||
            string_equal(field->key, "duration") ||
            (string_equal(field->key, "frames") && !length_moves_particles(scene)))
            continue;

        Text value = {0};
        field->type->write(&(FieldWriter){.text = &value, .files = FILES_BY_CONTENT}, field,
                           (const char *)scene + field->offset);
        add_value(top, SECTION_SETTINGS, field->key, text_string(&value));
        text_free(&value);
    }
}

static void write_node(Text *text, const Node *node)
{
    double number = 0;

    if (node->kind == NODE_SCALAR && string_to_number(node->text, &number)) {
        text_append_number(text, number);
    } else if (node->kind == NODE_LIST || node->kind == NODE_MAP) {
        text_append(text, node->kind == NODE_MAP ? "{" : "[");
        for (const Node *child = node->first; child != NULL; child = child->next) {
            text_append(text, child != node->first ? ", " : "");
            if (node->kind == NODE_MAP)
                text_printf(text, "%s: ", child->key);
            write_node(text, child);
        }
        text_append(text, node->kind == NODE_MAP ? "}" : "]");
    } else if (node->text[0] == '\0' || strpbrk(node->text, "\n\r") != NULL) {
        text_append_quoted(text, node->text);
    } else {
        text_append(text, node->text);
    }
}

static void add_parameters(Scope top, const Scene *scene)
{
    FOR_EACH (const Parameter, parameter, &scene->params) {
        Text value = {0};

        write_node(&value, parameter->value);
        add_value(scope_within(top, "params"), SECTION_PARAMS, parameter->name, text_string(&value));
        text_free(&value);
    }
}

static void add_key(void *context, const char *key, const char *value)
{
    if (!string_equal(key, "name"))
        add_value(*(const Scope *)context, SECTION_KEYS, key, value);
}

static void add_motion(Scope scope, const Table *table, const void *record)
{
    const FieldWriter writer = {.part = PART_MOTION, .defaults = DEFAULTS_LEFT_OUT, .files = FILES_BY_CONTENT};

    record_each_key(&writer, table, record, add_key, &scope);
}

/* Keys that change a picture just by being there, even at their default values. The list is only for explaining a
 * failure against a manifest of 1.0.0 or 1.1.0, which did not record them, so a new key needs no row. */
static const char *const TELLING_KEYS[][2] = {
    {"sprite", "premultiply"}, {"sprite", "arc"},     {"sprite", "falloff"},   {"extra_texture", "premultiply"},
    {"flipbook", "rate"},      {"dissolve", "noise"}, {"dissolve", "pattern"}, {"gas", "center"},
    {"feeds", "fuel"},         {"feeds", "heat"},     {"feeds", "smoke"},      {"emitter", "cycle"},
    {"emitter", "path"},       {"death", "outside"},
};
static const char *const TELLING_KEYS_OF_FEEDERS[] = {"visible", "sprite", "color", "blend", "primitive", "size"};

static bool is_telling(const Table *table, const char *key, const void *record)
{
    const Emitter *emitter = table == &EMITTER_TABLE ? record : NULL;

    for (size_t i = 0; i < COUNT_OF(TELLING_KEYS); i++)
        if (string_equal(table->name, TELLING_KEYS[i][0]) && string_equal(key, TELLING_KEYS[i][1]))
            return true;
    for (size_t i = 0; emitter != NULL && emitter->feeds.enabled && i < COUNT_OF(TELLING_KEYS_OF_FEEDERS); i++)
        if (string_equal(key, TELLING_KEYS_OF_FEEDERS[i]))
            return true;
    return emitter != NULL && emitter_is_mesh(emitter) && string_equal(key, "sprite");
}

static void add_defaults(Scope scope, const Table *table, const void *record);

/* Items go by the names that the other sections have for them. */
static void add_defaults_of_items(Scope scope, const Field *field, const AnyList *list)
{
    for (size_t i = 0; i < list->count; i++) {
        const void *item = (const char *)list->items + i * field->table->size;
        const char *name = field->table == &EMITTER_TABLE ? ((const Emitter *)item)->name
                           : field->type == &TYPE_NAMED   ? (*(const Node *const *)item)->key
                                                        : arena_adopt(&scope.manifest->arena, string_printf("%zu", i));

        add_defaults(field->table == &PASS_TABLE
                         ? scope_within((Scope){scope.manifest, ""}, ((const Pass *)item)->label)
                         : scope_within(scope, name),
                     field->table, item);
    }
}

static void add_defaults(Scope scope, const Table *table, const void *record)
{
    for (const Field *field = table->fields; field->key != NULL; field++) {
        const Node *node = node_get(*(const Node *const *)record, field->key);
        const void *value = (const char *)record + field->offset;
        if (node == NULL || (field->flags & FIELD_NOTE) != 0 || !field_applies(table, field, record))
            continue;

        /* Code learns that a key is there by GIVEN, or from the `source` of a record that has no default. */
        bool was_seen = node->was_asked || (field->type == &TYPE_RECORD && field->initial == NULL);
        if (was_seen && record_gives_default(field, record)) {
            Facts *defaults = &scope.manifest->sections[SECTION_DEFAULTS];

            add_value(scope, SECTION_DEFAULTS, field->key, "given");
            defaults->items[defaults->count - 1].is_telling = is_telling(table, field->key, record);
        }

        Scope inner = scope_within(scope, field->key);
        if (field->type == &TYPE_RECORD) {
            add_defaults(inner, field->table, value);
        } else if (field->table != NULL) {
            AnyList list;

            add_defaults_of_items(inner, field, memcpy(&list, value, sizeof list));
        } else if (field->type == &TYPE_UNIFORMS) {
            FOR_EACH (const Binding, binding, (const Bindings *)value)
                if (!binding->is_dialects)
                    add_defaults(scope_within(inner, binding->name), &EXTRA_TEXTURE_TABLE, &binding->extra);
        }
    }
}

static void add_keys(Scope top, const Scene *scene)
{
    add_settings(top, scene);
    add_parameters(top, scene);
    for (const Field *field = SCENE_TABLE.fields; field->key != NULL; field++)
        if (field->type == &TYPE_RECORD && (field->flags & (FIELD_LOOK | FIELD_NOTE)) == 0)
            add_motion(scope_within(top, field->key), field->table, (const char *)scene + field->offset);
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        add_motion(scope_within(scope_within(top, "emitters"), emitter->name), &EMITTER_TABLE, emitter);
    add_defaults(top, &SCENE_TABLE, scene);
}

/* The look: hashes of the appearance keys, the textures and the shaders. */

/* What these write is hashed in released manifests, so it must not change. add_keys records what they leave out. */
static const FieldWriter VALUES = {.defaults = DEFAULTS_LEFT_OUT, .files = FILES_LEFT_OUT};
static const FieldWriter LOOK = {.part = PART_LOOK, .defaults = DEFAULTS_LEFT_OUT, .files = FILES_LEFT_OUT};

static uint64_t hash_node(const Node *node)
{
    uint64_t hash = hash_string(0, node->text);

    for (const Node *child = node->first; child != NULL; child = child->next) {
        uint64_t inner = hash_node(child);

        hash = hash_bytes(hash_string(hash, node->kind == NODE_MAP ? child->key : ""), &inner, sizeof inner);
    }
    return hash;
}

/* Each entry of the map gets a hash of its own, down to `depth` maps deep, so that a cause can name a single uniform.
 */
static void add_details(Manifest *manifest, const char *path, const Node *map, int depth)
{
    for (const Node *entry = map->first; entry != NULL; entry = entry->next) {
        char *key = string_printf("%s.%s", path, entry->key);

        if (entry->kind == NODE_MAP && depth > 1)
            add_details(manifest, key, entry, depth - 1);
        else
            manifest_add_hash(manifest, SECTION_DETAILS, key, hash_node(entry), NULL);
        free(key);
    }
}

/* A shader's details go down to each uniform, attribute and define; those of `buffers`, to each buffer. */
static int depth_of_details(const char *key)
{
    return string_equal(key, "shader") ? 2 : string_equal(key, "buffers");
}

static void add_look(void *context, const char *key, const char *value)
{
    const Scope *scope = context;
    const char *path = path_of(*scope, key);
    Error ignored;
    const Node *root = depth_of_details(key) > 0 ? node_parse(&scope->manifest->arena, value, path, &ignored) : NULL;

    if (!string_equal(key, "emitters") && !string_equal(key, "passes"))
        add_hash(*scope, SECTION_APPEARANCE, key, hash_string(0, value), NULL);
    if (root != NULL && root->kind == NODE_MAP)
        add_details(scope->manifest, path, root, depth_of_details(key));
}

static void hash_motion(void *context, const char *key, const char *value)
{
    uint64_t *hash = context;

    for (const Field *field = EMITTER_TABLE.fields; field->key != NULL; field++)
        if (string_equal(field->key, key) && (field->flags & FIELD_LOOK) == 0 && !string_equal(key, "name"))
            *hash = hash_string(hash_string(*hash, key), value);
}

static void add_texture(Scope scope, const char *key, const ImageFile *file)
{
    if (file->image != NULL)
        add_hash(scope, SECTION_TEXTURES, key, image_hash(file->image), file->path);
}

static void add_shader(Manifest *manifest, const UsedFile *file)
{
    Facts *shaders = &manifest->sections[SECTION_SHADERS];

    manifest_add_hash(manifest, SECTION_SHADERS, file->key, file->hash, file->name);
    Fact *fact = &shaders->items[shaders->count - 1];
    fact->pass = file->owner != NULL ? arena_string(&manifest->arena, file->owner) : NULL;
    fact->is_replacement = file->is_replacement;
    if (file->is_stock)
        manifest_add(manifest, SECTION_BUILT_IN, file->key, file->asked_as, NULL);
}

/* A shader's hash leaves out its comments, and so would miss the defaults that they state. */
static void add_stated_defaults(Scope scope, const Shader *shader, const TextFile *file)
{
    Declarations declared = declarations_find(file->text != NULL ? file->text : "");

    FOR_EACH (const Declaration, uniform, &declared) {
        bool is_fed = uniform->has_initializer || bindings_find(shader->uniforms, uniform->name) != NULL;
        StatedValue value = is_fed ? (StatedValue){0} : stated_default(file->text, uniform);

        if (value.count > 0)
            add_hash(scope_within(scope, "defaults"), SECTION_SHADERS, uniform->name,
                     hash_bytes(0, value.numbers, value.count * sizeof *value.numbers),
                     arena_adopt(&scope.manifest->arena,
                                 string_printf("the default of '%s' in %s", uniform->name, file->found)));
    }
    declarations_free(&declared);
}

static void add_shader_inputs(Scope scope, const Shader *shader)
{
    for (size_t i = 0; i < SHADER_FILE_COUNT; i++)
        add_stated_defaults(scope, shader, shader_file(shader, i));
    for (size_t i = 0; i < shader->included_files.count; i++)
        add_stated_defaults(scope, shader, shader->included_files.items[i]);
    FOR_EACH (const Binding, uniform, &shader->uniforms)
        add_texture(scope, uniform->name, &uniform->extra.texture);
}

/* Each pass has keys of its own, so that a cause can name it. */
static void add_pipeline(Scope scope, const Pipeline *pipeline)
{
    Arena *arena = &scope.manifest->arena;
    uint64_t order = 0;

    FOR_EACH (const Buffer, buffer, &pipeline->buffers)
        add_texture(scope, arena_adopt(arena, string_printf("buffers.%s.initial", buffer->name)), &buffer->initial);
    FOR_EACH (const Pass, pass, &pipeline->passes) {
        Scope own = scope_within((Scope){scope.manifest, ""}, pass->label);

        record_each_key(&VALUES, &PASS_TABLE, pass, add_look, &own);
        add_shader_inputs(own, &pass->shader);
        add_texture(own, "file", &pass->file);
        order = hash_string(order, pass->label);
    }
    if (pipeline->passes.count > 1)
        add_hash(scope, SECTION_APPEARANCE, PASS_ORDER_KEY, order, NULL);
}

/* The particles' hashes show a change of timing, but a shader may go by the clock with no particle to show it. */
static void add_timing(Scope top, const Scene *scene)
{
    if (scene_has_source(scene, "progress"))
        add_hash(top, SECTION_APPEARANCE, "frames", (uint64_t)scene->frames, NULL);
    if (scene_has_passes(scene)) {
        add_hash(top, SECTION_APPEARANCE, "fps", hash_bytes(0, &scene->fps, sizeof scene->fps), NULL);
        add_hash(top, SECTION_APPEARANCE, "warmup", hash_bytes(0, &scene->warmup, sizeof scene->warmup), NULL);
    }
}

static void add_emitter(Manifest *manifest, const Emitter *emitter)
{
    Scope scope = {manifest, arena_adopt(&manifest->arena, string_printf(EMITTER_PREFIX, emitter->name))};
    Text solids = {0};
    FieldWriter writer = VALUES;
    uint64_t motion = 0;

    writer.text = &solids;
    record_each_key(&VALUES, &EMITTER_TABLE, emitter, hash_motion, &motion);
    manifest_add_hash(manifest, SECTION_MOTION, emitter->name, motion, NULL);
    record_each_key(&LOOK, &EMITTER_TABLE, emitter, add_look, &scope);
    for (size_t i = 0; i < emitter->colliders.count; i++) {
        const Collider *collider = &emitter->colliders.items[i];

        if (collider->draw != DRAW_NONE) {
            collider_write_look(collider, &writer);
            add_texture(scope, arena_adopt(&manifest->arena, string_printf("colliders.%zu", i)), &collider->image);
        }
    }
    if (solids.length > 0)
        add_look(&scope, "solids", solids.data);
    text_free(&solids);

    add_pipeline(scope, &emitter->pipeline);
    if (!emitter->visible)
        return;
    add_texture(scope, "sprite", &emitter->sprite.texture);
    add_texture(scope, "dissolve", &emitter->dissolve.texture);
    if (emitter->mesh.shape.file != NULL)
        add_hash(scope, SECTION_TEXTURES, "mesh", emitter->mesh.shape.file->hash, emitter->mesh.shape.file->path);
    add_shader_inputs(scope, &emitter->shader);
}

/* llvmpipe writes code for the processor that it finds, so that is part of the driver. */
static void add_processor(Manifest *manifest)
{
    struct utsname system = {0};
    Text info = {0};
    Error unreadable;

    uname(&system);
    const char *line =
        file_read("/proc/cpuinfo", 16 * (size_t)MEGABYTE, &info, &unreadable) ? strstr(info.data, "model name") : NULL;
    const char *model = line != NULL ? line + strspn(line, "modelna \t") + 1 : "";
    char *name = string_printf("%s%.*s", system.machine, (int)strcspn(model, "\n"), model);

    manifest_add(manifest, SECTION_DRIVER, "cpu", name, NULL);
    free(name);
    text_free(&info);
}

void facts_gather(Manifest *manifest, const Scene *scene, const DriverInfo *driver, const ShaderUsage *usage)
{
    Scope top = {manifest, ""};
    uint64_t order = 0;

    manifest->emberbake = EMBERBAKE_VERSION;
    manifest->has_tolerance = true;
    manifest->tolerance = scene->test.tolerance;
    manifest_add(manifest, SECTION_DRIVER, "renderer", driver->renderer, NULL);
    manifest_add(manifest, SECTION_DRIVER, "version", driver->version, NULL);
    manifest_add(manifest, SECTION_DRIVER, "precision", storage_name(driver->target_storage), NULL);
    add_processor(manifest);

    record_each_key(&LOOK, &SCENE_TABLE, scene, add_look, &top);
    add_texture(top, "background_image", &scene->background_image);
    add_pipeline(top, &scene->pipeline);
    add_timing(top, scene);
    FOR_EACH (const UsedFile, file, &usage->files)
        add_shader(manifest, file);
    for (size_t i = 0; i < scene->emitters.count; i++) {
        add_emitter(manifest, &scene->emitters.items[i]);
        order = hash_string(order, scene->emitters.items[i].name);
    }
    add_hash(top, SECTION_APPEARANCE, ORDER_KEY, order, NULL);
    add_keys(top, scene);
}

void facts_renew_order(Manifest *manifest)
{
    uint64_t order = 0;

    FOR_EACH (const Fact, emitter, &manifest->sections[SECTION_SIMULATION])
        order = string_equal(emitter->key, GAS_KEY) ? order : hash_string(order, emitter->key);
    FOR_EACH (Fact, fact, &manifest->sections[SECTION_APPEARANCE])
        if (string_equal(fact->key, ORDER_KEY))
            fact->value = arena_adopt(&manifest->arena, string_printf("%016" PRIx64, order));
}

void facts_observe(Text *states, const Snapshot *snapshot)
{
    for (size_t i = 0; i <= snapshot->group_count; i++)
        text_printf(
            &states[i], "%s%08" PRIx32, states[i].length > 0 ? " " : "",
            (uint32_t)(i < snapshot->group_count ? group_hash(&snapshot->groups[i]) : volume_hash(&snapshot->gas)));
}

void facts_add_states(Manifest *manifest, const Scene *scene, const Text *states)
{
    for (size_t i = 0; i < scene->emitters.count; i++)
        manifest_add(manifest, SECTION_SIMULATION, scene->emitters.items[i].name, text_string(&states[i]), NULL);
    if (scene->gas.enabled)
        manifest_add(manifest, SECTION_SIMULATION, GAS_KEY, text_string(&states[scene->emitters.count]), NULL);
}
