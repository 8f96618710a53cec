/* What a shader's file is, as far as its text tells: its stages, and whether it is a program or a library. */
#pragma once

#include "document/node.h"
#include "glsl/source.h"

/* Zero may be freed. */
typedef struct {
    const char *path;
    const char *text;  /* its own, and after that the text of each file that it includes */
    Language language; /* LANGUAGE_AUTO if `--translate` has a command for it */
    bool has_stage[STAGE_COUNT];
    bool has_entry;           /* `main`, or a function that a dialect calls in its place */
    bool is_foreign;          /* it was refused for its language or its stage */
    bool is_well_formed;      /* its own brackets match, and it does not stop within a statement */
    StringList included;      /* the real paths, to any depth */
    StringList include_paths; /* the folders above it that its includes need, from the working folder */
    Arena arena;
} GlslFile;

/* Refuses a file in a language that has no translator, and a stage that emberbake does not run. An include that is not
 * found is left for the scene's reader to report. */
bool glsl_file_read(GlslFile *file, const char *path, Words include_paths, Error *error);

/* The same for the value of a key such as `fragment_prelude`, in a document in `folder`. It is empty if it cannot be
 * read. */
void glsl_file_read_value(GlslFile *file, const Node *value, const char *folder, Words include_paths);

void glsl_file_free(GlslFile *file);

/* `text` may be NULL, and `names` ends with NULL. */
bool text_mentions_any(const char *text, const char *const *names);

/* Whether it has `main`, a function that a dialect calls in its place, or an entry point of HLSL or WGSL. */
bool text_has_entry(const char *text);

bool text_declares_function(const char *text, const char *name);

/* A macro that an #if tests, and a value to give it. */
typedef struct {
    const char *name, *value;
} MacroOption;

typedef ARRAY(MacroOption) MacroOptions;

/* Appends those that the text leaves to its host, in order and each once. A macro that is compared with numbers has an
 * entry for each, and any other the value 1. */
void text_find_options(const char *text, Arena *arena, MacroOptions *options);
