#include "harness/shelf.h"

#include "base/file.h"
#include "base/file_write.h"
#include "base/path.h"

#include <string.h>
#include <unistd.h>

char *shelf_image_path(const char *folder, int frame)
{
    char *name = string_printf("%04d.png", frame);
    char *path = path_join(folder, name);

    free(name);
    return path;
}

static bool is_image_name(const char *name)
{
    size_t digits = strspn(name, "0123456789");

    return digits >= 4 && string_equal(name + digits, ".png");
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

static bool remove_file(const char *folder, const char *name, Error *error)
{
    char *path = path_join(folder, name);
    bool ok = file_remove(path, error);

    free(path);
    return ok;
}

bool shelf_remove_unlisted(const char *folder, const Manifest *before, const Manifest *after, Error *error)
{
    const Facts *images = &before->sections[SECTION_IMAGES];
    bool ok = true;

    for (size_t i = 0; ok && i < images->count; i++)
        if (is_image_name(images->items[i].key) && manifest_find(after, SECTION_IMAGES, images->items[i].key) == NULL)
            ok = remove_file(folder, images->items[i].key, error);
    return ok;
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

static bool is_orphan(const char *folder)
{
    Manifest manifest = {0};
    Error unreadable;
    const char *path = arena_adopt(&manifest.arena, path_join(folder, MANIFEST_NAME));
    ManifestState state = manifest_read(&manifest, path, NULL, &unreadable);
    bool orphan = state == MANIFEST_ABSENT && holds_images(folder);

    if (state == MANIFEST_READ)
        orphan = !file_exists(arena_adopt(&manifest.arena, path_join(folder, manifest.scene))) ||
                 !string_equal(arena_adopt(&manifest.arena, path_stem(manifest.scene)), path_name(folder));
    manifest_free(&manifest);
    return orphan;
}

void shelf_find_orphans(const char *root, const StringList *scene_names, StringList *orphans)
{
    StringList names = {0};
    Error no_goldens_yet;

    folder_list(root, &names, &no_goldens_yet);
    for (size_t i = 0; i < names.count; i++) {
        char *folder = path_join(root, names.items[i]);

        if (!string_list_contains(scene_names, names.items[i]) && file_is_folder(folder) && is_orphan(folder))
            ARRAY_PUSH(orphans, folder);
        else
            free(folder);
    }
    string_list_free(&names);
}

/* The scene that a folder of goldens records, as a real path; NULL if it is gone. */
static char *find_recorded_scene(const char *root, const char *name)
{
    Manifest manifest = {0};
    Error unreadable;
    const char *folder = arena_adopt(&manifest.arena, path_join(root, name));
    bool known = manifest_read(&manifest, arena_adopt(&manifest.arena, path_join(folder, MANIFEST_NAME)), NULL,
                               &unreadable) == MANIFEST_READ &&
                 string_equal(arena_adopt(&manifest.arena, path_stem(manifest.scene)), name);
    char *path = known ? realpath(arena_adopt(&manifest.arena, path_join(folder, manifest.scene)), NULL) : NULL;

    manifest_free(&manifest);
    return path;
}

void shelf_find_overlooked(const char *root, const char *searched, const StringList *scene_names, StringList *files)
{
    StringList names = {0};
    Error no_goldens_yet;
    char *real = file_is_folder(searched) ? realpath(searched, NULL) : NULL;

    if (real != NULL)
        folder_list(root, &names, &no_goldens_yet);
    for (size_t i = 0; real != NULL && i < names.count; i++) {
        char *scene =
            string_list_contains(scene_names, names.items[i]) ? NULL : find_recorded_scene(root, names.items[i]);

        if (scene != NULL && string_starts_with(scene, real) && scene[strlen(real)] == '/')
            ARRAY_PUSH(files, path_join(searched, scene + strlen(real) + 1));
        free(scene);
    }
    string_list_free(&names);
    free(real);
}

bool shelf_remove(const char *folder, Error *error)
{
    StringList names = {0};
    bool ok = folder_list(folder, &names, error);

    for (size_t i = 0; ok && i < names.count; i++)
        if (is_image_name(names.items[i]) || string_equal(names.items[i], MANIFEST_NAME))
            ok = remove_file(folder, names.items[i], error);
    rmdir(folder);
    string_list_free(&names);
    return ok;
}
