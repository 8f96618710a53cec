/* The shader that a scene is wanted for, and what its text tells: the language, the stages, the dialect, and what to
 * draw with it. */
#pragma once

#include "scene/fields/dialect.h"
#include "starter/glsl_file.h"

/* What the scene draws with the shader, so that its work shows. */
typedef enum {
    USE_PASS,   /* over the test card */
    USE_SPRITE, /* on one large sprite */
    USE_BALL,   /* on a sphere */
    USE_SHEET,  /* on an upright plane of many triangles */
    USE_FLOOR,  /* on a level one */
    USE_POINTS, /* on a spray of points */
} Use;

/* Keys of `shader` that the user has given. */
typedef struct {
    const Node *map;
    bool is_shared; /* with other shaders, so this one need not have the names that it binds */
} GivenKeys;

/* The key's value in the last that has it, or NULL. `is_own`, unless it is NULL, is then set to whether that one is for
 * this shader alone. */
const Node *given_keys_find(const GivenKeys *given, size_t count, const char *key, bool *is_own);

/* All of it is borrowed. */
typedef struct {
    Words files;              /* of one program */
    const char *dialect;      /* one of DIALECT_NAMES, or NULL to recognise it */
    const char *scene_path;   /* the scene's paths, and those of the given keys, start from this file's folder */
    LIST_OF(GivenKeys) given; /* a later one wins */
    const char *texture;      /* for a container, in place of its test card; or NULL */
    bool is_plain;            /* it is not to be taken as a container */
} SubjectOptions;

/* Zero may be freed. */
typedef struct {
    SubjectOptions options;
    const char *folder;                  /* the scene's */
    Language language;                   /* LANGUAGE_GLSL, unless any of its files is in another */
    const char *paths[STAGE_COUNT];      /* NULL for a stage that is not given; one file may hold two */
    const char *file_texts[STAGE_COUNT]; /* as a GlslFile has them */
    const char *texts[STAGE_COUNT];      /* the same, and then the prelude */
    StringList include_paths;            /* the given ones and those that were found, from the working folder */
    struct {
        const Dialect **items;
        size_t count;
    } dialects;             /* to try, the likeliest first; NULL stands for none */
    const Dialect *dialect; /* the one being tried, or NULL */
    Use use;
    Arena arena;
} Subject;

/* "vertex_prelude", NULL and "fragment_prelude". */
extern const char *const PRELUDE_KEYS[STAGE_COUNT];

/* Free the subject even on failure. */
bool subject_read(Subject *subject, SubjectOptions options, Error *error);
void subject_free(Subject *subject);

/* The value that the user has given a key of `shader`, or NULL. */
const Node *subject_given(const Subject *subject, const char *key);

/* Makes a guessed prelude part of the stage's text, unless one is given. `value` is YAML, or "auto" for none. */
void subject_set_prelude(Subject *subject, ShaderStage stage, const char *value);

/* Fills in `dialects`. */
bool subject_rank_dialects(Subject *subject, Error *error);

/* "none" gives NULL. */
bool subject_load_dialect(Subject *subject, const char *name, const Dialect **dialect, Error *error);

/* An identifier in any stage; or, after a dot, the extension of any file. */
bool subject_mentions(const Subject *subject, const char *name);

/* Of the fragment stage, or else of the vertex stage. */
const char *subject_text(const Subject *subject);

/* Of every stage, one after another. */
char *subject_whole_text(const Subject *subject);

/* For the dialect that is being tried. */
Use subject_choose_use(const Subject *subject);
