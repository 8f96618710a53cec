/* A scene as text: reading it, writing it and hashing it. */
#pragma once

#include "scene/model/scene.h"

/* A change from the command line: "key.path=value", and the option to blame for it. */
typedef struct {
    const char *assignment;
    const char *origin;
} Override;

typedef struct {
    const Override *overrides;
    size_t override_count;
    const char *variant;  /* its changes come before the overrides. May be NULL */
    bool checks_variants; /* also reads the scene as each of its variants, for their errors and warnings */
    bool for_testing;     /* `test.size` and `test.cells` stand in for the scene's, unless overridden */

    /* For text that was made from another format. Its lines mean nothing to the user, and are left out of messages. */
    bool generated;
    const NamedImages *images; /* stand for the files of their names; copied. May be NULL, as may the next two */
    const StringList *inputs, *warnings;

    /* If not NULL, may change the document before anything else does. It must then give generated nodes their
     * places. What it adds must outlive the scene. */
    void (*amend)(const void *context, Arena *arena, Node *root);
    const void *amend_context;
} SceneOptions;

/* Whether it sets this key of the top level, as a whole. */
bool override_sets(const Override *override, const char *key);

/* Whether the overrides, taken in their order, turn `loop` on. */
bool overrides_set_loop(const SceneOptions *options);

/* Reads the file and everything that it names. `options` may be NULL. */
const Scene *scene_load(const char *path, const SceneOptions *options, Error *error);

/* The same for text that stands for the file at `path`. */
const Scene *scene_parse(const char *text, const char *path, const SceneOptions *options, Error *error);

void scene_destroy(const Scene *loaded);

/* The scene as YAML, with its parameters filled in, and without the keys that hold their defaults. */
void scene_write(const Scene *scene, Text *text);

/* The same for one that was made for a shader, with its paths written from another folder. */
void scene_write_moved(const Scene *scene, const char *folder, Text *text);

/* Of all that decides a frame's picture, apart from the seed: the keys' values, and the content of the files that they
 * name. The scene's length counts only where it changes the frames, as in a loop or through `progress`. */
uint64_t scene_hash(const Scene *scene);

/* The same without the keys of the look, and without the length. */
uint64_t scene_motion_hash(const Scene *scene);

/* Adds a shot to a hash. */
uint64_t shot_hash(uint64_t hash, Shot shot);
