/* The scene for a shader, as far as it has been worked out. */
#pragma once

#include "import/containers/container.h"
#include "starter/subject.h"

typedef struct {
    const char *name, *value; /* the value is YAML */
    const char *remark;       /* the comment after the first choice; any other is marked as a guess */
    Words choices;            /* the values that the search may try, the likeliest first */

    /* For an attribute or a uniform. */
    const char *type;     /* such as "vec2" or "float[4]" */
    const char *old_name; /* that it took its value from, as it was renamed; or NULL */
    bool is_unused;       /* it is declared, but nothing that is drawn reads it */
    bool is_new;          /* earlier guesses were given, and it is not among them */
} Entry;

#define AS_IT_IS "auto" /* the value of an entry that is left out */
#define ALPHA_KEY "alpha"
#define Y_AXIS_KEY "y_axis"
#define A_GUESS "a guess"

typedef ARRAY(Entry) Entries;

typedef struct {
    const Subject *subject;
    Staging staging;
    const Container *container; /* if the subject is one. It then gives the whole scene, and nothing is guessed */
    Entries settings;           /* keys of the shader itself */
    Entries attributes, uniforms, defines, replace;
    Arena arena;
} Draft;

/* NULL if there is none of that name. */
Entry *entries_find(const Entries *entries, const char *name);

/* Does nothing if the name is there already. Copies the name and the values, and returns whether it added them. */
bool entries_add(Entries *entries, Entry entry, Arena *arena);

/* As YAML, in quotes unless it would surely be read as the same string. */
void text_append_scalar(Text *text, const char *string);

/* Adds or changes one of the settings. The value must last as long as the draft. */
void draft_set(Draft *draft, const char *key, const char *value, const char *remark);

/* The file's path as the scene must write it. */
char *draft_path(const Draft *draft, const char *path);

/* Without the keys that the subject was given. */
char *draft_write(const Draft *draft);

/* The same scene, but for its shader. */
char *draft_write_without_shader(const Draft *draft);

/* The scene with the subject's given keys, and then a probe's changes, which may be NULL. data/probes.yaml describes
 * those. The scene borrows from both. */
const Scene *draft_load(const Draft *draft, const Node *changes, SceneOptions options, Error *error);

/* The subject's shader, in a scene that draft_load gave. */
const Shader *draft_shader(const Scene *scene);

void draft_free(Draft *draft);
