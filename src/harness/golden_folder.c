#include "harness/golden_folder.h"

#include "base/file.h"
#include "base/file_write.h"
#include "base/hash.h"
#include "base/hash_map.h"
#include "base/path.h"
#include "export/files/frame_files.h"
#include "load/open.h"

#include <errno.h>
#include <glob.h>
#include <string.h>
#include <unistd.h>

const char *golden_folder_variant_of(const char *name, const char *scene_path)
{
    char *stem = path_stem(scene_path);
    size_t length = strlen(stem);
    bool has_variant = string_starts_with(name, stem) && string_starts_with(name + length, GOLDEN_VARIANT_MARK);

    free(stem);
    return has_variant ? name + length + 1 : NULL;
}

char *golden_folder_image_path(const char *folder, int frame, MapKind map)
{
    char *color = string_printf("%04d.png", frame);
    char *name = image_file_of_map(color, map);
    char *path = path_join(folder, name);

    free(name);
    free(color);
    return path;
}

static bool is_image_name(const char *name)
{
    size_t digits = strspn(name, "0123456789");
    bool found = digits >= 4 && string_starts_with(name + digits, ".output") && strchr(name, '/') == NULL &&
                 path_has_extension(name, ".png");

    for (MapKind map = 0; digits >= 4 && !found && map < MAP_COUNT; map++) {
        char *named = image_file_of_map("0.png", map);

        found = string_equal(name + digits, named + 1);
        free(named);
    }
    return found;
}

char *golden_folder_path_to_scene(const char *folder, const char *scene_path)
{
    char *scene_folder = path_folder(scene_path);
    char *from = realpath(folder, NULL);
    char *to = realpath(scene_folder, NULL);
    char *way = from != NULL && to != NULL ? path_between(from, to) : string_copy(scene_folder);
    char *path = path_join(way, path_name(scene_path));

    free(way);
    free(to);
    free(from);
    free(scene_folder);
    return path;
}

#define REPLACEMENT_CHARACTER "\xef\xbf\xbd"

/* Whether a manifest would hold the path as `recorded`: with U+FFFD for each byte that is not UTF-8. */
static bool is_recorded_as(const char *path, const char *recorded)
{
    for (size_t length = 0; *path != '\0'; path += length > 0 ? length : 1) {
        length = string_character_length(path);

        size_t stored = length > 0 ? length : strlen(REPLACEMENT_CHARACTER);
        if (strncmp(recorded, length > 0 ? path : REPLACEMENT_CHARACTER, stored) != 0)
            return false;
        recorded += stored;
    }
    return *recorded == '\0';
}

/* Appends the paths of the files that the manifest may mean. One that cannot be looked at, as in a locked folder, may
 * well be there. */
static void list_recorded_scenes(const char *folder, const Manifest *manifest, StringList *paths)
{
    char *start = manifest->scene[0] == '/' ? string_copy("") : string_printf("%s/", folder);
    char *exact = string_printf("%s%s", start, manifest->scene);
    Text pattern = {0};
    glob_t found = {0};

    if (access(exact, F_OK) == 0 || (errno != ENOENT && errno != ENOTDIR && errno != ENAMETOOLONG))
        ARRAY_PUSH(paths, string_copy(exact));

    text_append_escaped(&pattern, start, "\\*?[");
    for (const char *at = manifest->scene; *at != '\0';) {
        bool is_lost = string_starts_with(at, REPLACEMENT_CHARACTER);

        text_append_escaped(&pattern, is_lost ? "*" : (char[]){*at, '\0'}, is_lost ? "" : "\\*?[");
        at += is_lost ? strlen(REPLACEMENT_CHARACTER) : 1;
    }
    if (strstr(manifest->scene, REPLACEMENT_CHARACTER) != NULL && glob(pattern.data, 0, NULL, &found) == 0) {
        for (size_t i = 0; i < found.gl_pathc; i++) {
            const char *path = found.gl_pathv[i];

            if (string_starts_with(path, start) && is_recorded_as(path + strlen(start), manifest->scene))
                ARRAY_PUSH(paths, string_copy(path));
        }
    }
    globfree(&found);
    text_free(&pattern);
    free(exact);
    free(start);
}

char *golden_folder_recorded_scene(const char *folder, const Manifest *manifest, const char *likely)
{
    StringList paths = {0};
    const char *best = NULL;

    list_recorded_scenes(folder, manifest, &paths);
    for (size_t i = 0; i < paths.count; i++)
        if (best == NULL || file_is_same(paths.items[i], likely))
            best = paths.items[i];

    char *real = best != NULL ? file_resolve(best) : NULL;
    string_list_free(&paths);
    return real;
}

static ManifestState read_manifest_in(const char *folder, Manifest *manifest)
{
    Error unreadable;

    return manifest_read(manifest, arena_adopt(&manifest->arena, path_join(folder, MANIFEST_NAME)), NULL, &unreadable);
}

void golden_folder_list_images(const char *folder, const Manifest *manifest, const Manifest *kept, StringList *paths)
{
    FOR_EACH (const Fact, image, &manifest->sections[SECTION_IMAGES]) {
        bool is_of_probe = manifest->sections[SECTION_PROBES].count > 0 && strchr(image->key, '/') == NULL &&
                           path_has_extension(image->key, ".png");

        if ((is_of_probe || is_image_name(image->key)) &&
            (kept == NULL || manifest_find(kept, SECTION_IMAGES, image->key) == NULL))
            ARRAY_PUSH(paths, path_join(folder, image->key));
    }
}

void golden_folder_list_files(const char *folder, StringList *paths)
{
    Manifest manifest = {0};

    if (read_manifest_in(folder, &manifest) == MANIFEST_READ) {
        golden_folder_list_images(folder, &manifest, NULL, paths);
        ARRAY_PUSH(paths, path_join(folder, MANIFEST_NAME));
    }
    manifest_free(&manifest);
}

bool golden_folder_remove(const char *root, const char *folder, const StringList *paths, StringList *removed,
                          Error *error)
{
    for (size_t i = 0; i < paths->count; i++) {
        bool was_there = file_exists(paths->items[i]);

        if (!file_remove(paths->items[i], error))
            return false;
        if (was_there)
            ARRAY_PUSH(removed, string_copy(paths->items[i]));
    }

    char *emptied = string_copy(folder);
    while (!(root != NULL && file_is_same(emptied, root)) && rmdir(emptied) == 0 && root != NULL &&
           strrchr(emptied, '/') != NULL)
        *strrchr(emptied, '/') = '\0';
    free(emptied);
    return true;
}

static bool holds_images(const char *folder)
{
    StringList names = {0};
    Error unreadable;
    bool found = false;

    folder_list(folder, &names, &unreadable);
    for (size_t i = 0; i < names.count; i++)
        found = found || is_image_name(names.items[i]);
    string_list_free(&names);
    return found;
}

/* The folders are compared by identity, since a link or the file system may spell a name another way. */
static bool is_folder_of(const char *folder, const char *name)
{
    char *parent = path_folder(folder);
    char *its_folder = path_join(parent, name);
    bool same = file_is_same(its_folder, folder);

    free(its_folder);
    free(parent);
    return same;
}

/* A scene that does not load may only have a typo, so it is not known to lack anything. The document is looked at
 * first, since loading reads every texture. */
static bool lacks_variant(const char *scene_path, const char *variant, const char *folder)
{
    Arena arena = {0};
    StringList warnings = {0};
    Error unreadable;
    bool may_lack = !file_is_stream(scene_path) &&
                    node_get(node_get(node_read_file(&arena, scene_path, &unreadable), "variants"), variant) == NULL;
    const Scene *scene =
        may_lack ? scene_open(scene_path, &(OpenOptions){.threads = 1, .skips_framing = true}, &warnings, &unreadable)
                 : NULL;
    bool lacks = scene != NULL;

    for (size_t i = 0; lacks && i < scene->variant_names.count; i++)
        lacks = !is_folder_of(folder, arena_adopt(&arena, string_printf("%s" GOLDEN_VARIANT_MARK "%s", scene->name,
                                                                        scene->variant_names.items[i])));
    scene_destroy(scene);
    string_list_free(&warnings);
    arena_free(&arena);
    return lacks;
}

/* Whether the folder is that of a variant which the scene has. */
static bool serves_variant(const char *folder, const char *scene_path)
{
    const char *variant = golden_folder_variant_of(path_name(folder), scene_path);

    return variant != NULL && !lacks_variant(scene_path, variant, folder);
}

static bool is_orphan(const char *folder, const StringList *scene_files)
{
    Manifest manifest = {0};
    StringList recorded = {0};
    ManifestState state = read_manifest_in(folder, &manifest);
    bool orphan = state == MANIFEST_READ || (state == MANIFEST_ABSENT && holds_images(folder));
    bool is_of_shader = manifest.sections[SECTION_PROBES].count > 0;

    if (state == MANIFEST_READ)
        list_recorded_scenes(folder, &manifest, &recorded);
    for (size_t i = 0; orphan && i < recorded.count; i++) {
        char *stem = path_stem(recorded.items[i]);

        orphan = !is_folder_of(folder, stem) && !(is_of_shader && is_folder_of(folder, path_name(recorded.items[i]))) &&
                 !serves_variant(folder, recorded.items[i]);
        free(stem);
    }
    for (size_t i = 0; orphan && i < scene_files->count; i++) /* the scene may have moved */
        orphan = !serves_variant(folder, scene_files->items[i]);
    string_list_free(&recorded);
    manifest_free(&manifest);
    return orphan;
}

static bool serves_a_scene(const char *folder, const StringList *scene_names)
{
    for (size_t i = 0; i < scene_names->count; i++)
        if (is_folder_of(folder, scene_names->items[i]))
            return true;
    return false;
}

void golden_folder_find_orphans(const char *root, const StringList *scene_names, const StringList *scene_files,
                                StringList *orphans)
{
    StringList names = {0};
    Error no_goldens_yet;

    folder_list(root, &names, &no_goldens_yet);
    for (size_t i = 0; i < names.count; i++) {
        char *folder = path_join(root, names.items[i]);

        if (!string_list_contains(scene_names, names.items[i]) && file_is_folder(folder) &&
            is_orphan(folder, scene_files) && !serves_a_scene(folder, scene_names))
            ARRAY_PUSH(orphans, folder);
        else
            free(folder);
    }
    string_list_free(&names);
}

static bool is_manifest_name(const char *name)
{
    return string_equal(name, MANIFEST_NAME);
}

/* Another suite of the same name may have made it. */
static bool is_orphaned_shader(const char *folder, KnownSuites suites, bool is_of_known_name)
{
    Manifest manifest = {0};
    StringList recorded = {0};
    bool orphan = read_manifest_in(folder, &manifest) == MANIFEST_READ && manifest.sections[SECTION_PROBES].count > 0;

    if (orphan)
        list_recorded_scenes(folder, &manifest, &recorded);

    bool is_known = false;
    for (size_t i = 0; is_of_known_name && recorded.count > 0 && i < suites.files->count; i++)
        is_known = is_known || file_is_same(recorded.items[0], suites.files->items[i]);
    orphan = orphan && (recorded.count == 0 || is_known);
    string_list_free(&recorded);
    manifest_free(&manifest);
    return orphan;
}

void golden_folder_find_orphaned_shaders(const char *root, KnownSuites suites, StringList *orphans)
{
    StringList manifests = {0};
    HashMap in_use = {0};
    Error no_goldens_yet;

    for (size_t i = 0; i < suites.goldens->count; i++)
        hash_map_add(&in_use, hash_string(0, suites.goldens->items[i]), root);
    folder_walk(root, is_manifest_name, &manifests, &no_goldens_yet);
    for (size_t i = 0; i < manifests.count; i++) {
        char *name = path_folder(manifests.items[i]);
        char *suite = string_printf("%.*s", (int)strcspn(name, "/"), name);
        char *folder = path_join(root, name);
        bool is_known = string_list_contains(suites.names, suite);

        if (strchr(name, '/') != NULL && (is_known || !suites.ignores_others) &&
            hash_map_get(&in_use, hash_string(0, name)) == NULL && is_orphaned_shader(folder, suites, is_known))
            ARRAY_PUSH(orphans, string_copy(folder));
        free(folder);
        free(suite);
        free(name);
    }
    hash_map_free(&in_use);
    string_list_free(&manifests);
}

/* The real path of the scene that the manifest records, if that is still there and the folder bears its name or a
 * variant's; otherwise NULL. */
static char *find_scene_of(const char *root, const char *name)
{
    Manifest manifest = {0};
    StringList recorded = {0};
    const char *folder = arena_adopt(&manifest.arena, path_join(root, name));
    char *scene = NULL;

    if (read_manifest_in(folder, &manifest) == MANIFEST_READ)
        list_recorded_scenes(folder, &manifest, &recorded);
    for (size_t i = 0; scene == NULL && i < recorded.count; i++)
        if (is_folder_of(folder, arena_adopt(&manifest.arena, path_stem(recorded.items[i]))) ||
            golden_folder_variant_of(name, recorded.items[i]) != NULL ||
            (manifest.sections[SECTION_PROBES].count > 0 && string_equal(name, path_name(recorded.items[i]))))
            scene = realpath(recorded.items[i], NULL);
    string_list_free(&recorded);
    manifest_free(&manifest);
    return scene;
}

void golden_folder_find_overlooked(const char *root, const char *searched, const StringList *scene_names,
                                   StringList *files)
{
    StringList names = {0};
    Error no_goldens_yet;
    char *real = file_is_folder(searched) ? realpath(searched, NULL) : NULL;

    if (real != NULL)
        folder_list(root, &names, &no_goldens_yet);
    for (size_t i = 0; real != NULL && i < names.count; i++) {
        char *scene = string_list_contains(scene_names, names.items[i]) ? NULL : find_scene_of(root, names.items[i]);

        if (scene != NULL && string_starts_with(scene, real) && scene[strlen(real)] == '/')
            ARRAY_PUSH(files, path_join(searched, scene + strlen(real) + 1));
        free(scene);
    }
    string_list_free(&names);
    free(real);
}

/* Returns a name added earlier that differs from this one only in case, or NULL. */
static const char *add_folded(HashMap *names, const char *name)
{
    char *folded = string_fold_case(name);
    const char *other = hash_map_add(names, hash_string(0, folded), name);

    free(folded);
    return other != NULL && !string_equal(other, name) ? other : NULL;
}

void golden_folder_warn_of_case(const char *root, const StringList *scene_names, StringList *warnings)
{
    StringList folders = {0};
    HashMap names = {0};
    Error no_goldens_yet;

    folder_list(root, &folders, &no_goldens_yet);
    for (size_t i = 0; i < folders.count; i++)
        if (!string_list_contains(scene_names, folders.items[i]))
            add_folded(&names, folders.items[i]);
    for (size_t i = 0; i < scene_names->count; i++) {
        const char *other = add_folded(&names, scene_names->items[i]);

        if (other != NULL)
            string_list_warn(warnings, (Place){.file = root},
                             "the goldens '%s' and '%s' differ only in letter case, so on macOS and Windows they are "
                             "one folder; rename one of the scenes",
                             other, scene_names->items[i]);
    }
    hash_map_free(&names);
    string_list_free(&folders);
}
