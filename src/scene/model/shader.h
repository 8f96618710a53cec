/* A user's own shaders. The table in shader_fields.c says what each key means. */
#pragma once

#include "scene/model/binding.h"

/* Where inline text stands in the scene. Zero for a file of its own. */
typedef struct {
    Place start;
    bool keeps_lines; /* it is a block after a |, so its lines are the scene's */
} InlinePlace;

/* Where a place within the text lies in the user's own files. */
Place inline_place_of(InlinePlace where, Place within);

typedef struct {
    const char *path;  /* as written, or for an included file from the scene's folder; NULL for inline text */
    const char *found; /* as opened; for inline text, its place */
    const char *text;  /* NULL if the key is absent */
    InlinePlace inline_place;
    uint64_t includes_hash; /* changes with the files that it includes; 0 if the shader has none */
} TextFile;

/* The place of `at`, which points into its text. */
Place text_file_place(const TextFile *file, const char *at);

/* An #include line, and the file that it names. */
typedef struct {
    const char *holder; /* the `found` of the file with the line */
    const char *name;
    const TextFile *file;
} Inclusion;

/* For qsort. */
int inclusion_compare(const void *a, const void *b);

#define INCLUDE_NOT_FOUND "cannot find '%s' beside this file; add the folder that holds it to 'include_paths'"

typedef enum { Y_AUTO, Y_DOWN, Y_UP } YDirection;
typedef enum { SHADER_ALPHA_AUTO, SHADER_ALPHA_PREMULTIPLIED, SHADER_ALPHA_STRAIGHT, SHADER_ALPHA_OPAQUE } ShaderAlpha;

/* The choices of those, and of `version`. Each starts with "auto" and ends with NULL. */
extern const char *const Y_DIRECTIONS[], *const SHADER_ALPHAS[], *const SHADER_VERSIONS[];

typedef struct Dialect Dialect;

typedef struct {
    const char *const *items;
    size_t count;
} Words;

typedef struct {
    const Node *source;
    int dialect, version; /* in DIALECT_NAMES and SHADER_VERSIONS */
    YDirection y_axis;
    ShaderAlpha alpha;
    bool full_precision;
    TextFile vertex, geometry, fragment, vertex_prelude, fragment_prelude;
    Words include_paths;
    Bindings attributes, uniforms; /* with the dialect's */
    Bindings defines, replace;

    /* Derived, by shader_complete. */
    const Dialect *engine; /* NULL if it has no dialect */
    bool is_y_up;
    ShaderAlpha alpha_in_use;
    LIST_OF(Inclusion) inclusions;      /* in the order of inclusion_compare */
    LIST_OF(TextFile *) included_files; /* each once */
    Place pasted;                       /* of a character that was mended, as base/pasted.h does; zero if none was */
} Shader;

static inline bool shader_is_given(const Shader *shader)
{
    return shader->vertex.text != NULL || shader->fragment.text != NULL;
}

/* Its stages and then its preludes, whether they are given or not. */
enum { SHADER_FILE_COUNT = 5 };
const TextFile *shader_file(const Shader *shader, size_t index);

/* NULL if the name was not found. */
const TextFile *shader_find_include(const Shader *shader, const char *holder, const char *name);

/* Whether the test holds for the text of any of its files, those that are included too. */
bool shader_has_text(const Shader *shader, bool (*test)(const char *text, const char *word), const char *word);

/* Whether the identifier is in its files, its defines or its replacements. */
bool shader_mentions(const Shader *shader, const char *name);

/* Whether a binding reads this source. */
bool shader_has_source(const Shader *shader, const char *name);

/* Whether it may read how particles began, which the simulation keeps only when it is asked to. */
bool shader_may_read_launches(const Shader *shader);

/* Whether a uniform reads this buffer; with NULL, any buffer. */
bool shader_reads_buffer(const Shader *shader, const char *name);
