/* The scene for a shader, as far as it has been worked out. */
#pragma once

#include "starter/subject.h"

typedef struct {
    const char *name, *value; /* the value is YAML */
    const char *remark;       /* the comment after the first choice; any other is marked as a guess */
    Words choices;            /* the values that the search may try, the likeliest first */
} Entry;

#define AS_IT_IS "auto" /* the value of an entry that is left out */
#define ALPHA_KEY "alpha"
#define Y_AXIS_KEY "y_axis"

typedef ARRAY(Entry) Entries;

typedef struct {
    const Subject *subject;
    const char *folder;  /* the scene's, which its paths start from */
    const char *version; /* NULL for the default */
    const char *preludes[STAGE_COUNT];
    StringList include_paths; /* from the working folder */
    Entries settings;         /* keys of the shader itself */
    Entries attributes, uniforms, defines, replace;
    Arena arena;
} Draft;

/* Does nothing if the name is there already. Copies the strings, and returns whether it added them. */
bool draft_add(Draft *draft, Entries *entries, Entry entry);

char *draft_write(const Draft *draft);

/* The same scene, but for its shader. */
char *draft_write_without_shader(const Draft *draft);

void draft_free(Draft *draft);
