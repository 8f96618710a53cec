/* The shader that a scene is wanted for, and what its text tells: the language, the stages, the dialect, and what to
 * draw with it. */
#pragma once

#include "glsl/source.h"
#include "scene/fields/dialect.h"

/* What the scene draws with the shader, so that its work shows. */
typedef enum {
    USE_PASS,   /* over the test card */
    USE_SPRITE, /* on one large sprite */
    USE_BALL,   /* on a sphere */
    USE_SHEET,  /* on an upright plane of many triangles */
    USE_FLOOR,  /* on a level one */
    USE_POINTS, /* on a spray of points */
} Use;

typedef struct {
    const char *paths[STAGE_COUNT]; /* NULL for a stage that is not given; one file may hold two */
    const char *texts[STAGE_COUNT];
    struct {
        const Dialect **items;
        size_t count;
    } dialects;             /* to try, the likeliest first; NULL stands for none */
    const Dialect *dialect; /* the one being tried, or NULL */
    Use use;
    Arena arena;
} Subject;

/* `dialect` is one of DIALECT_NAMES, or NULL to recognise it. Free the subject even on failure. */
bool subject_read(Subject *subject, const StringList *paths, const char *dialect, Error *error);

/* An identifier in any stage; or, after a dot, the extension of any file. */
bool subject_mentions(const Subject *subject, const char *name);

/* Of the fragment stage, or else of the vertex stage. */
const char *subject_text(const Subject *subject);

/* For the dialect that is being tried. */
Use subject_choose_use(const Subject *subject);
