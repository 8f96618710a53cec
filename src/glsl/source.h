/* The text that the driver is given for one stage, and the file and line that each of its lines came from. */
#pragma once

#include "glsl/shader_set.h"

/* What stands for `#include <name>`. It may include files in its turn. */
typedef struct {
    const char *name, *text;
} IncludeSlot;

typedef struct {
    const ShaderSet *set;
    const char *built_in;  /* the name of the file to use, if the scene names none */
    const TextFile *users; /* may be NULL or absent, as may the next */
    const TextFile *prelude;
    const char *defines; /* whole lines to go after any #version, or NULL */
    LIST_OF(IncludeSlot) slots;
    bool exact_samplers; /* samplers are highp unless the shader says otherwise; Mesa would round reads to 16 bits */
} StageRecipe;

typedef enum { FILE_MAIN, FILE_PRELUDE, FILE_INCLUDED } FileRole;

typedef struct {
    ShaderText shader;
    FileRole role;
    const char *asked_as; /* the name of a built-in or included file, whatever replaces it; otherwise NULL */
} SourceFile;

typedef struct {
    size_t file;
    int line;
    bool is_generated; /* the program wrote it, just before that line */
} LineOrigin;

/* It borrows from the set and the scene. */
typedef struct {
    Text text;
    size_t body_start;       /* where the main file's text begins, after the version, the defines and the prelude */
    ARRAY(SourceFile) files; /* the main one first */
    ARRAY(LineOrigin) lines;
    Arena arena;
} GlslSource;

/* Joins a stage's parts. #include is followed in a built-in file and in what replaces one. Free the source even on
 * failure. */
bool glsl_assemble(GlslSource *source, const StageRecipe *recipe, Error *error);
void glsl_source_free(GlslSource *source);

/* Whether its main file is a built-in one or replaces one, and is not the scene's. */
bool glsl_is_built_in(const GlslSource *source);

/* Whether every file in it is stock. */
bool glsl_is_stock(const GlslSource *source);

/* Where a line of the text came from. Lines count from 1. */
Place glsl_place_of_line(const GlslSource *source, long line, int column);

/* Finds the first use of an identifier in its files, the main one first. `place` may be NULL. */
bool glsl_find_use(const GlslSource *source, const char *name, size_t length, Place *place);

/* What is done with the colour that a fragment shader writes. */
typedef enum {
    COLOR_AS_WRITTEN,
    COLOR_CLAMPED,        /* between 0 and 1, as an 8-bit target would hold it */
    COLOR_FULL_PRECISION, /* gl_FragColor is mediump, and Mesa rounds some of what is assigned to it to 16 bits */
    COLOR_FULL_PRECISION_CLAMPED,
} ColorOutput;

/* A uniform that the last two declare, which is to be left unset. */
#define ZERO_UNIFORM "emberbake_zero"

/* The stage's text with that done. It may not compile where the text itself does, as with an output of its own. */
char *glsl_with_color_output(const GlslSource *source, ColorOutput output);
