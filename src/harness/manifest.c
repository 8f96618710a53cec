#include "harness/manifest.h"

#include "base/file.h"
#include "base/file_write.h"
#include "base/hash.h"
#include "document/node.h"
#include "glsl/released.h"

#include <inttypes.h>
#include <stdio.h>

#define REMEDY "restore it, or run `emberbake test --update`"

static const char *const SECTION_NAMES[SECTION_COUNT] = {
    "driver",   "images", "appearance", "shaders",  "textures", "simulation", "built_in",     "details", "motion",
    "settings", "params", "keys",       "defaults", "guesses",  "probes",     "probe_images", "outputs"};

/* NULL if no fact was added with this key, or if it has been renamed since. */
static const Fact *find_added(const Manifest *manifest, Section section, const char *key)
{
    const size_t *index = hash_map_get(&manifest->added[section], hash_string(0, key));
    const Fact *fact = index != NULL ? &manifest->sections[section].items[*index] : NULL;

    return fact != NULL && string_equal(fact->key, key) ? fact : NULL;
}

void manifest_add(Manifest *manifest, Section section, const char *key, const char *value, const char *file)
{
    Arena *arena = &manifest->arena;
    size_t *index = arena_allocate(arena, 1, sizeof *index);

    /* Users' names can make two paths alike, as a uniform named `sprite` does, and JSON needs them apart. */
    while (find_added(manifest, section, key) != NULL)
        key = arena_adopt(arena, string_printf("%s'", key));
    *index = manifest->sections[section].count;
    hash_map_add(&manifest->added[section], hash_string(0, key), index);
    ARRAY_PUSH(&manifest->sections[section], (Fact){.key = arena_string(arena, key),
                                                    .value = arena_string(arena, value),
                                                    .file = file != NULL ? arena_string(arena, file) : NULL});
}

void manifest_add_hash(Manifest *manifest, Section section, const char *key, uint64_t hash, const char *file)
{
    char digits[17];

    snprintf(digits, sizeof digits, "%016" PRIx64, hash);
    manifest_add(manifest, section, key, digits, file);
}

void manifest_copy_section(Manifest *manifest, const Manifest *from, Section section)
{
    manifest->sections[section].count = 0;
    hash_map_free(&manifest->added[section]);
    FOR_EACH (const Fact, fact, &from->sections[section])
        manifest_add(manifest, section, fact->key, fact->value, fact->file);
}

const char *manifest_find(const Manifest *manifest, Section section, const char *key)
{
    const Facts *facts = &manifest->sections[section];
    const Fact *added = find_added(manifest, section, key);

    if (added != NULL)
        return added->value;
    for (size_t i = 0; i < facts->count; i++)
        if (string_equal(facts->items[i].key, key))
            return facts->items[i].value;
    return NULL;
}

bool manifest_holds(const Manifest *manifest, Section section, const Fact *fact)
{
    const char *value = manifest_find(manifest, section, fact->key);

    return value != NULL && string_equal(value, fact->value);
}

/* Whether the manifest was written before the section existed. */
static bool predates(const Node *root, Section section)
{
    if (section == SECTION_BUILT_IN)
        return node_get(root, "emberbake") == NULL;
    return section >= SECTION_DETAILS && node_get(root, SECTION_NAMES[section]) == NULL;
}

static bool read_tolerance(Manifest *manifest, const Node *root, Error *error)
{
    const Node *node = node_get(root, "tolerance");

    manifest->has_tolerance = node != NULL;
    return node == NULL || string_to_number(node->text, &manifest->tolerance) ||
           FAIL_AT(error, node->place, "'tolerance' is not a number; " REMEDY);
}

static bool read_section(Manifest *manifest, Section section, const Node *root, Error *error)
{
    const Node *map = node_get(root, SECTION_NAMES[section]);

    if (map == NULL || map->kind != NODE_MAP)
        return FAIL_AT(error, node_place_of(root, SECTION_NAMES[section]), "the manifest has no map '%s'; " REMEDY,
                       SECTION_NAMES[section]);
    for (const Node *child = map->first; child != NULL; child = child->next) {
        if (child->kind != NODE_SCALAR)
            return FAIL_AT(error, child->place, "'%s' is not a string; " REMEDY, child->key);
        ARRAY_PUSH(&manifest->sections[section], (Fact){.key = child->key, .value = child->text});
    }
    return true;
}

/* Version 1.0.0 recorded neither its own version nor which shaders were its own. Their hashes tell. */
static void upgrade_from_first_release(Manifest *manifest)
{
    manifest->emberbake = "1.0.0";
    FOR_EACH (const Fact, shader, &manifest->sections[SECTION_SHADERS])
        if (released_shader_has_tokens(strtoull(shader->value, NULL, 16)))
            manifest_add(manifest, SECTION_BUILT_IN, shader->key, shader->key, NULL);
}

ManifestState manifest_read(Manifest *manifest, const char *path, const char *text, Error *error)
{
    if (text == NULL && !file_exists(path))
        return MANIFEST_ABSENT;

    const Node *root =
        text != NULL ? node_parse(&manifest->arena, text, path, error) : node_read_file(&manifest->arena, path, error);
    if (root == NULL) {
        error_append(error, ". The manifest is damaged; " REMEDY);
        return MANIFEST_DAMAGED;
    }

    const Node *version = node_get(root, "version");
    double number = 0;
    if (version == NULL || !string_to_number(version->text, &number) || number < 1 || node_get(root, "scene") == NULL) {
        (void)FAIL_AT(error, root->place, "not a manifest, which has 'version' and 'scene'; " REMEDY);
        return MANIFEST_DAMAGED;
    }
    if (number > MANIFEST_VERSION) {
        (void)FAIL_AT(error, version->place,
                      "the goldens have version %s, and this emberbake reads up to version %d; upgrade emberbake",
                      version->text, MANIFEST_VERSION);
        return MANIFEST_TOO_NEW;
    }

    manifest->scene = node_get(root, "scene")->text;
    const Node *emberbake = node_get(root, "emberbake");
    for (Section section = 0; section < SECTION_COUNT; section++)
        if (!predates(root, section) && !read_section(manifest, section, root, error))
            return MANIFEST_DAMAGED;
    if (!read_tolerance(manifest, root, error))
        return MANIFEST_DAMAGED;
    if (emberbake != NULL)
        manifest->emberbake = emberbake->text;
    else
        upgrade_from_first_release(manifest);
    return MANIFEST_READ;
}

bool manifest_write(const Manifest *manifest, const char *path, Error *error)
{
    Text text = {0};

    text_printf(&text, "{\n  \"version\": %d,\n  \"scene\": ", MANIFEST_VERSION);
    text_append_quoted(&text, manifest->scene);
    text_append(&text, ",\n  \"emberbake\": ");
    text_append_quoted(&text, manifest->emberbake);
    if (manifest->has_tolerance) {
        text_append(&text, ",\n  \"tolerance\": ");
        text_append_number(&text, manifest->tolerance);
    }
    for (Section section = 0; section < SECTION_COUNT; section++) {
        const Facts *facts = &manifest->sections[section];

        if (section >= SECTION_GUESSES && facts->count == 0)
            continue;
        text_printf(&text, ",\n  \"%s\": {", SECTION_NAMES[section]);
        for (size_t i = 0; i < facts->count; i++) {
            text_append(&text, i > 0 ? ",\n    " : "\n    ");
            text_append_quoted(&text, facts->items[i].key);
            text_append(&text, ": ");
            text_append_quoted(&text, facts->items[i].value);
        }
        text_append(&text, facts->count > 0 ? "\n  }" : "}");
    }
    text_append(&text, "\n}\n");

    bool ok = file_write(path, text.data, text.length, error);
    text_free(&text);
    return ok;
}

void manifest_free(Manifest *manifest)
{
    for (Section section = 0; section < SECTION_COUNT; section++) {
        free(manifest->sections[section].items);
        hash_map_free(&manifest->added[section]);
    }
    arena_free(&manifest->arena);
    *manifest = (Manifest){0};
}
