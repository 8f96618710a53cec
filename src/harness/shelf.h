/* The golden folder on disk: what is where, and what no longer belongs. */
#pragma once

#include "harness/manifest.h"

/* `folder` is one scene's. */
char *shelf_image_path(const char *folder, int frame);

/* The way from the folder to the scene file, which both exist. It holds as long as the two move together. */
char *shelf_path_to_scene(const char *folder, const char *scene_path);

/* Removes the images that `before` lists and `after` does not. */
bool shelf_remove_unlisted(const char *folder, const Manifest *before, const Manifest *after, Error *error);

/* Appends the folders of goldens under `root` that have no scene: none of `scene_names`, and not the file that their
 * manifest records. So testing part of a suite does not orphan the rest. */
void shelf_find_orphans(const char *root, const StringList *scene_names, StringList *orphans);

/* Appends the files under `searched` that have goldens but are not among `scene_names`. A search tells a JSON scene or
 * an effect from other files by its content, so it overlooks one that is damaged. */
void shelf_find_overlooked(const char *root, const char *searched, const StringList *scene_names, StringList *files);

/* Removes the goldens and the manifest, and the folder if that leaves it empty. */
bool shelf_remove(const char *folder, Error *error);
