#include "harness/shelf.h"

#include "base/file.h"
#include "base/file_write.h"
#include "base/hash.h"
#include "base/hash_map.h"
#include "base/path.h"
#include "export/image_files.h"

#include <string.h>
#include <unistd.h>

const char *shelf_variant_of(const char *name, const char *scene_path)
{
    char *stem = path_stem(scene_path);
    size_t length = strlen(stem);
    bool has_variant = string_starts_with(name, stem) && string_starts_with(name + length, SHELF_VARIANT_MARK);

    free(stem);
    return has_variant ? name + length + 1 : NULL;
}

char *shelf_image_path(const char *folder, int frame, MapKind map)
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
    bool found = false;

    for (MapKind map = 0; digits >= 4 && !found && map < MAP_COUNT; map++) {
        char *named = image_file_of_map("0.png", map);

        found = string_equal(name + digits, named + 1);
        free(named);
    }
    return found;
}

char *shelf_path_to_scene(const char *folder, const char *scene_path)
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

char *shelf_recorded_scene(const char *folder, const Manifest *manifest)
{
    char *path = path_join(folder, manifest->scene);
    char *real = realpath(path, NULL);

    free(path);
    return real;
}

static ManifestState read_manifest_in(const char *folder, Manifest *manifest)
{
    Error unreadable;

    return manifest_read(manifest, arena_adopt(&manifest->arena, path_join(folder, MANIFEST_NAME)), NULL, &unreadable);
}

void shelf_list_images(const char *folder, const Manifest *manifest, const Manifest *kept, StringList *paths)
{
    FOR_EACH (const Fact, image, &manifest->sections[SECTION_IMAGES])
        if (is_image_name(image->key) && (kept == NULL || manifest_find(kept, SECTION_IMAGES, image->key) == NULL))
            ARRAY_PUSH(paths, path_join(folder, image->key));
}

void shelf_list_files(const char *folder, StringList *paths)
{
    Manifest manifest = {0};

    if (read_manifest_in(folder, &manifest) == MANIFEST_READ) {
        shelf_list_images(folder, &manifest, NULL, paths);
        ARRAY_PUSH(paths, path_join(folder, MANIFEST_NAME));
    }
    manifest_free(&manifest);
}

bool shelf_remove(const char *folder, const StringList *paths, Error *error)
{
    for (size_t i = 0; i < paths->count; i++)
        if (!file_remove(paths->items[i], error))
            return false;
    rmdir(folder);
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

/* The scene that the manifest records, if that is still there and the folder bears its name or a variant's; otherwise
 * NULL. */
static char *find_own_scene(const char *folder, const Manifest *manifest)
{
    char *stem = path_stem(manifest->scene);
    char *parent = path_folder(folder);
    char *its_folder = path_join(parent, stem); /* the same folder in another letter case, on some file systems */
    bool is_own = file_is_same(its_folder, folder) || shelf_variant_of(path_name(folder), manifest->scene) != NULL;
    char *scene = is_own ? shelf_recorded_scene(folder, manifest) : NULL;

    free(its_folder);
    free(parent);
    free(stem);
    return scene;
}

static bool is_orphan(const char *folder)
{
    Manifest manifest = {0};
    ManifestState state = read_manifest_in(folder, &manifest);
    char *scene = state == MANIFEST_READ ? find_own_scene(folder, &manifest) : NULL;
    bool orphan = state == MANIFEST_READ ? scene == NULL : state == MANIFEST_ABSENT && holds_images(folder);

    free(scene);
    manifest_free(&manifest);
    return orphan;
}

/* By what the folder is, not by its name, which a link or the file system may spell another way. */
static bool serves_a_scene(const char *root, const char *folder, const StringList *scene_names)
{
    bool found = false;

    for (size_t i = 0; !found && i < scene_names->count; i++) {
        char *its_folder = path_join(root, scene_names->items[i]);

        found = file_is_same(its_folder, folder);
        free(its_folder);
    }
    return found;
}

void shelf_find_orphans(const char *root, const StringList *scene_names, StringList *orphans)
{
    StringList names = {0};
    Error no_goldens_yet;

    folder_list(root, &names, &no_goldens_yet);
    for (size_t i = 0; i < names.count; i++) {
        char *folder = path_join(root, names.items[i]);

        if (!string_list_contains(scene_names, names.items[i]) && file_is_folder(folder) && is_orphan(folder) &&
            !serves_a_scene(root, folder, scene_names))
            ARRAY_PUSH(orphans, folder);
        else
            free(folder);
    }
    string_list_free(&names);
}

static char *find_scene_of(const char *root, const char *name)
{
    Manifest manifest = {0};
    const char *folder = arena_adopt(&manifest.arena, path_join(root, name));
    char *scene = read_manifest_in(folder, &manifest) == MANIFEST_READ ? find_own_scene(folder, &manifest) : NULL;

    manifest_free(&manifest);
    return scene;
}

void shelf_find_overlooked(const char *root, const char *searched, const StringList *scene_names, StringList *files)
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

void shelf_warn_of_case(const char *root, const StringList *scene_names, StringList *warnings)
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
