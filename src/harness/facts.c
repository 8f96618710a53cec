#include "harness/facts.h"

#include "base/file.h"
#include "base/hash.h"
#include "base/version.h"
#include "harness/details.h"
#include "harness/keys.h"
#include "scene/fields/tables.h"

#include <inttypes.h>
#include <string.h>
#include <sys/utsname.h>

/* What these write is hashed in released manifests, so it must not change. keys.c records what they leave out. */
static const FieldWriter VALUES = {.defaults = DEFAULTS_LEFT_OUT, .files = FILES_LEFT_OUT};
static const FieldWriter LOOK = {.part = PART_LOOK, .defaults = DEFAULTS_LEFT_OUT, .files = FILES_LEFT_OUT};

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

typedef struct {
    Manifest *manifest;
    const char *prefix;
} Scope;

static void add_scoped(Scope scope, Section section, const char *key, uint64_t hash, const char *file)
{
    char *path = string_printf("%s%s", scope.prefix, key);

    manifest_add_hash(scope.manifest, section, path, hash, file);
    free(path);
}

/* A shader's details go down to each uniform, attribute and define; those of `buffers`, to each buffer. */
static int depth_of_details(const char *key)
{
    return string_equal(key, "shader") ? 2 : string_equal(key, "buffers");
}

static void add_look(void *context, const char *key, const char *value)
{
    const Scope *scope = context;
    char *path = string_printf("%s%s", scope->prefix, key);

    if (!string_equal(key, "emitters") && !string_equal(key, "passes"))
        manifest_add_hash(scope->manifest, SECTION_APPEARANCE, path, hash_string(0, value), NULL);
    if (depth_of_details(key) > 0)
        details_add(scope->manifest, path, value, depth_of_details(key));
    free(path);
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
        add_scoped(scope, SECTION_TEXTURES, key, image_hash(file->image), file->path);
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

static void add_extra_textures(Scope scope, const Shader *shader)
{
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
        Scope own = {scope.manifest, arena_adopt(arena, string_printf("%s.", pass->label))};

        record_each_key(&VALUES, &PASS_TABLE, pass, add_look, &own);
        add_extra_textures(own, &pass->shader);
        add_texture(own, "file", &pass->file);
        order = hash_string(order, pass->label);
    }
    if (pipeline->passes.count > 1)
        add_scoped(scope, SECTION_APPEARANCE, PASS_ORDER_KEY, order, NULL);
}

/* The particles' hashes show a change of timing, but a shader may go by the clock with no particle to show it. */
static void add_timing(Scope top, const Scene *scene)
{
    if (scene_has_source(scene, "progress"))
        add_scoped(top, SECTION_APPEARANCE, "frames", (uint64_t)scene->frames, NULL);
    if (scene_has_passes(scene)) {
        add_scoped(top, SECTION_APPEARANCE, "fps", hash_bytes(0, &scene->fps, sizeof scene->fps), NULL);
        add_scoped(top, SECTION_APPEARANCE, "warmup", hash_bytes(0, &scene->warmup, sizeof scene->warmup), NULL);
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
        add_scoped(scope, SECTION_TEXTURES, "mesh", emitter->mesh.shape.file->hash, emitter->mesh.shape.file->path);
    add_extra_textures(scope, &emitter->shader);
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
    add_scoped(top, SECTION_APPEARANCE, ORDER_KEY, order, NULL);
    keys_gather(manifest, scene);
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
    for (size_t i = 0; i <= snapshot->crowd_count; i++)
        text_printf(
            &states[i], "%s%08" PRIx32, states[i].length > 0 ? " " : "",
            (uint32_t)(i < snapshot->crowd_count ? crowd_hash(&snapshot->crowds[i]) : volume_hash(&snapshot->gas)));
}

void facts_add_states(Manifest *manifest, const Scene *scene, const Text *states)
{
    for (size_t i = 0; i < scene->emitters.count; i++)
        manifest_add(manifest, SECTION_SIMULATION, scene->emitters.items[i].name, text_string(&states[i]), NULL);
    if (scene->gas.enabled)
        manifest_add(manifest, SECTION_SIMULATION, GAS_KEY, text_string(&states[scene->emitters.count]), NULL);
}
