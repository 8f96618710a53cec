#include "harness/facts.h"

#include "base/file.h"
#include "base/glsl.h"
#include "base/hash.h"
#include "scene/tables.h"

#include <inttypes.h>
#include <string.h>
#include <sys/utsname.h>

enum { STATE_WIDTH = 9 }; /* a frame's hash and a space */

#define ORDER_KEY "order of emitters"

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

static void add_look(void *context, const char *key, const char *value)
{
    if (!string_equal(key, "emitters"))
        add_scoped(*(Scope *)context, SECTION_APPEARANCE, key, hash_string(0, value), NULL);
}

static void add_texture(Scope scope, const char *key, const ImageFile *file)
{
    if (file->image != NULL)
        add_scoped(scope, SECTION_TEXTURES, key, image_hash(file->image), file->path);
}

static void add_shader(Scope scope, const char *key, ShaderText shader)
{
    add_scoped(scope, SECTION_SHADERS, key, glsl_hash(shader.text), shader.name);
}

static void add_prelude(Scope scope, const char *key, const TextFile *file)
{
    if (file->path != NULL)
        add_shader(scope, key, (ShaderText){file->found, file->text});
}

static void add_emitter(Manifest *manifest, const Emitter *emitter, const ShaderSet *shaders)
{
    Scope scope = {manifest, arena_adopt(&manifest->arena, string_printf("emitters.%s.", emitter->name))};
    const Bindings uniforms = emitter->shader.uniforms;
    Text solids = {0};

    record_each_look(&EMITTER_TABLE, emitter, add_look, &scope);
    for (size_t i = 0; i < emitter->colliders.count; i++) {
        const Collider *collider = &emitter->colliders.items[i];

        if (collider->draw != DRAW_NONE) {
            collider_write_look(collider, &(FieldWriter){.text = &solids, .files = FILES_LEFT_OUT});
            add_texture(scope, arena_adopt(&manifest->arena, string_printf("colliders.%zu", i)), &collider->image);
        }
    }
    if (solids.length > 0)
        add_look(&scope, "solids", solids.data);
    text_free(&solids);

    if (!emitter->visible)
        return;
    add_shader(scope, "vertex", shader_set_stage(shaders, &emitter->shader.vertex, "particle.vert"));
    add_shader(scope, "fragment", shader_set_stage(shaders, &emitter->shader.fragment, "particle.frag"));
    add_prelude(scope, "vertex_prelude", &emitter->shader.vertex_prelude);
    add_prelude(scope, "fragment_prelude", &emitter->shader.fragment_prelude);
    add_texture(scope, "sprite", &emitter->sprite.texture);
    for (size_t i = 0; i < uniforms.count; i++)
        add_texture(scope, uniforms.items[i].name, &uniforms.items[i].extra.texture);
}

void facts_gather(Manifest *manifest, const Scene *scene, const DriverInfo *driver, const ShaderSet *shaders)
{
    Scope top = {manifest, ""};
    const char *passes[MOST_PASS_SHADERS];
    uint64_t order = 0;

    manifest_add(manifest, SECTION_DRIVER, "renderer", driver->renderer, NULL);
    manifest_add(manifest, SECTION_DRIVER, "version", driver->version, NULL);
    manifest_add(manifest, SECTION_DRIVER, "precision", storage_name(driver->target_storage), NULL);
    add_processor(manifest);

    record_each_look(&SCENE_TABLE, scene, add_look, &top);
    add_texture(top, "background_image", &scene->background_image);
    for (size_t i = 0, count = renderer_pass_shaders(scene, passes); i < count; i++)
        add_shader(top, passes[i], shader_set_built_in(shaders, passes[i]));
    for (size_t i = 0; i < scene->emitters.count; i++) {
        add_emitter(manifest, &scene->emitters.items[i], shaders);
        order = hash_string(order, scene->emitters.items[i].name);
    }
    add_scoped(top, SECTION_APPEARANCE, ORDER_KEY, order, NULL);
}

void facts_observe(Text *states, const Snapshot *snapshot)
{
    for (size_t i = 0; i < snapshot->crowd_count; i++)
        text_printf(&states[i], "%s%08" PRIx32, states[i].length > 0 ? " " : "",
                    (uint32_t)crowd_hash(&snapshot->crowds[i]));
}

void facts_add_states(Manifest *manifest, const Scene *scene, const Text *states)
{
    for (size_t i = 0; i < scene->emitters.count; i++)
        manifest_add(manifest, SECTION_SIMULATION, scene->emitters.items[i].name, text_string(&states[i]), NULL);
}

typedef struct {
    const Manifest *recorded, *current;
    StringList *lines;
    unsigned causes;
    StringList lone_prefixes; /* of the keys of emitters that only one side has */
} Inquiry;

static void report(Inquiry *inquiry, Cause cause, char *what)
{
    char *line = string_printf("%s: %s", cause_name(cause), what);

    inquiry->causes |= 1U << cause;
    if (string_list_contains(inquiry->lines, line))
        free(line);
    else
        ARRAY_PUSH(inquiry->lines, line);
    free(what);
}

static void find_lone_emitters(Inquiry *inquiry, const Manifest *side, const Manifest *other, const char *what)
{
    const Facts *emitters = &side->sections[SECTION_SIMULATION];

    for (size_t i = 0; i < emitters->count; i++) {
        if (manifest_find(other, SECTION_SIMULATION, emitters->items[i].key) == NULL) {
            report(inquiry, CAUSE_SIMULATION, string_printf("the emitter '%s' %s", emitters->items[i].key, what));
            ARRAY_PUSH(&inquiry->lone_prefixes, string_printf("emitters.%s.", emitters->items[i].key));
        }
    }
}

static void explain_simulation(Inquiry *inquiry)
{
    const Facts *emitters = &inquiry->current->sections[SECTION_SIMULATION];

    find_lone_emitters(inquiry, inquiry->current, inquiry->recorded, "is new");
    find_lone_emitters(inquiry, inquiry->recorded, inquiry->current, "is gone");
    for (size_t i = 0; i < emitters->count; i++) {
        const char *now = emitters->items[i].value;
        const char *before = manifest_find(inquiry->recorded, SECTION_SIMULATION, emitters->items[i].key);
        size_t same = 0;

        while (before != NULL && now[same] != '\0' && now[same] == before[same])
            same++;
        if (before != NULL && now[same] != '\0' && before[same] != '\0')
            report(inquiry, CAUSE_SIMULATION,
                   string_printf("the emitter '%s' first diverges at frame %zu", emitters->items[i].key,
                                 same / STATE_WIDTH));
    }
}

static bool belongs_to_lone_emitter(const Inquiry *inquiry, const char *key)
{
    for (size_t i = 0; i < inquiry->lone_prefixes.count; i++)
        if (string_starts_with(key, inquiry->lone_prefixes.items[i]) || string_equal(key, ORDER_KEY))
            return true;
    return false;
}

/* A key at its default has no hash, so one that only `side` has has changed too. */
static void explain_appearance(Inquiry *inquiry, const Manifest *side, const Manifest *other)
{
    const Facts *facts = &side->sections[SECTION_APPEARANCE];

    FOR_EACH (const Fact, fact, facts) {
        const char *value = manifest_find(other, SECTION_APPEARANCE, fact->key);

        if ((value == NULL || !string_equal(value, fact->value)) && !belongs_to_lone_emitter(inquiry, fact->key))
            report(inquiry, CAUSE_APPEARANCE, string_printf("%s changed", fact->key));
    }
}

/* One that only one side has came with a change of keys, which is reported as that. */
static void explain_contents(Inquiry *inquiry, Section section, Cause cause)
{
    const Facts *facts = &inquiry->current->sections[section];

    for (size_t i = 0; i < facts->count; i++) {
        const Fact *fact = &facts->items[i];
        const char *before = manifest_find(inquiry->recorded, section, fact->key);

        if (before != NULL && !string_equal(before, fact->value))
            report(inquiry, cause,
                   fact->file != NULL ? string_printf("%s changed", fact->file)
                                      : string_printf("the %s was %s, and is now %s", fact->key, before, fact->value));
    }
}

bool facts_same_driver(const Manifest *recorded, const Manifest *current)
{
    StringList lines = {0};
    Inquiry inquiry = {.recorded = recorded, .current = current, .lines = &lines};

    explain_contents(&inquiry, SECTION_DRIVER, CAUSE_DRIVER);
    string_list_free(&lines);
    return inquiry.causes == 0;
}

unsigned facts_explain(const Manifest *recorded, const Manifest *current, StringList *lines)
{
    Inquiry inquiry = {.recorded = recorded, .current = current, .lines = lines};

    explain_simulation(&inquiry);
    explain_appearance(&inquiry, current, recorded);
    explain_appearance(&inquiry, recorded, current);
    explain_contents(&inquiry, SECTION_SHADERS, CAUSE_SHADER);
    explain_contents(&inquiry, SECTION_TEXTURES, CAUSE_TEXTURE);
    if (inquiry.causes == 0)
        explain_contents(&inquiry, SECTION_DRIVER, CAUSE_DRIVER);
    string_list_free(&inquiry.lone_prefixes);
    return inquiry.causes;
}
