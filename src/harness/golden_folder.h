/* The golden folder on disk: what is where, and what no longer belongs. Only what a manifest lists is ever removed. */
#pragma once

#include "harness/manifest.h"
#include "scene/model/map.h"

/* A variant's goldens have the name "scene@variant". */
#define GOLDEN_VARIANT_MARK "@"

/* The variant that a name of goldens stands for, as a part of that name; NULL if they are the plain scene's. */
const char *golden_folder_variant_of(const char *name, const char *scene_path);

/* `folder` is one scene's, here and below. */
char *golden_folder_image_path(const char *folder, int frame, MapKind map);

/* The relative path from the folder to the scene file. Both must exist. */
char *golden_folder_path_to_scene(const char *folder, const char *scene_path);

/* The real path of the scene file that the folder's manifest records; NULL if that file is gone. A manifest cannot
 * hold bytes that are not UTF-8, so several files may fit. Then it is `likely`, if that is among them. */
char *golden_folder_recorded_scene(const char *folder, const Manifest *manifest, const char *likely);

/* Appends the paths of the images that the manifest lists and `kept` does not. `kept` may be NULL. */
void golden_folder_list_images(const char *folder, const Manifest *manifest, const Manifest *kept, StringList *paths);

/* Appends the folder's goldens and then its manifest; nothing if it has no manifest that can be read. */
void golden_folder_list_files(const char *folder, StringList *paths);

/* Removes the files in order, and the folder if that leaves it empty; and with a `root`, likewise those between the
 * two. Appends those that were there to `removed`. */
bool golden_folder_remove(const char *root, const char *folder, const StringList *paths, StringList *removed,
                          Error *error);

/* Appends the folders of goldens under `root` that have no scene: none of `scene_names`, and not the file that their
 * manifest records. So testing part of a suite does not orphan the rest. A variant's are orphans too if its
 * scene, there or among `scene_files`, loads and has no such variant. */
void golden_folder_find_orphans(const char *root, const StringList *scene_names, const StringList *scene_files,
                                StringList *orphans);

/* The suites of a run. */
typedef struct {
    const StringList *names;
    const StringList *files;   /* theirs are among these */
    const StringList *goldens; /* of all their shaders, within the root */
    bool ignores_others;
} KnownSuites;

/* Appends the folders of a suite's shaders that it no longer has; and all those of a suite whose file is gone. */
void golden_folder_find_orphaned_shaders(const char *root, KnownSuites suites, StringList *orphans);

/* Appends the files under `searched` that have goldens but are not among `scene_names`. A search tells a JSON scene or
 * an effect from other files by its content, so it overlooks one that is damaged; and it does not look for lone
 * shaders. */
void golden_folder_find_overlooked(const char *root, const char *searched, const StringList *scene_names,
                                   StringList *files);

/* Warns of each scene whose folder would differ only in letter case from another scene's, or from one that is there. */
void golden_folder_warn_of_case(const char *root, const StringList *scene_names, StringList *warnings);
