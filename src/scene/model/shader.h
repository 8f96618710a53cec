/* A user's own shaders. */
#pragma once

#include "scene/model/look.h"
#include "scene/model/sources.h"

/* A source, a formula, the size of what a sampler reads, or with none of those a number. */
typedef struct {
    const Source *source;
    double number;
    const Formula *formula;
    const char *size_of;
} Term;

/* How many numbers it stands for. A sampler counts as one. */
size_t term_numbers(const Term *term);

bool term_reads(const Term *term, const Source *source);

typedef enum { WRAP_CLAMP, WRAP_REPEAT, WRAP_MIRROR, WRAP_BORDER } Wrap;

/* How a sampler reads its texture. Zero is linear and clamped. */
typedef struct {
    Filter filter;
    Wrap wrap;
    bool mipmaps;
} TextureSampling;

static inline bool samplings_equal(TextureSampling a, TextureSampling b)
{
    return a.filter == b.filter && a.wrap == b.wrap && a.mipmaps == b.mipmaps;
}

typedef enum { TEXTURE_AUTO, TEXTURE_2D, TEXTURE_CUBE, TEXTURE_3D, TEXTURE_ARRAY, TEXTURE_TYPE_COUNT } TextureType;

/* The choices of a filter, a wrap and a texture's type, each ending with NULL; and each type's sampler in GLSL. */
extern const char *const FILTERS[], *const WRAPS[], *const TEXTURE_TYPES[], *const SAMPLER_TYPES[];

/* The name by which a pass reads or writes the image so far. */
#define PICTURE_NAME "picture"

/* A file or a buffer. Both are NULL in a binding that is neither. */
typedef struct {
    const Node *source;
    ImageFile texture;
    const char *buffer;
    TextureType type;
    Filter filter;
    Wrap wrap;
    bool mipmaps, flip, premultiply;
} ExtraTexture;

/* Its own keys, and the defaults for those that it does not give. */
TextureSampling extra_texture_sampling(const ExtraTexture *extra, TextureSampling defaults);

/* What feeds one name: its terms in a row, or a texture; for a define or a replacement, its text. */
typedef struct {
    const char *name;
    Place place;
    LIST_OF(Term) terms;
    ExtraTexture extra;
    const char *text;
    bool is_premultiplied; /* its texture is, by its own key or by the dialect */
    bool is_dialects;      /* the dialect gives it, and the scene does not */
} Binding;

typedef LIST_OF(Binding) Bindings; /* sorted by name */

/* NULL if there is none of that name. */
const Binding *bindings_find(Bindings bindings, const char *name);

void bindings_sort(Binding *bindings, size_t count);

static inline bool binding_is_texture(const Binding *binding)
{
    return binding->extra.texture.image != NULL || binding->extra.buffer != NULL;
}

bool binding_reads(const Binding *binding, const Source *source);
bool binding_has_source(const Binding *binding, const char *name);

/* The buffer that it reads, which may be PICTURE_NAME; or NULL. */
const char *binding_buffer(const Binding *binding);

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

typedef enum { LANGUAGE_AUTO, LANGUAGE_GLSL, LANGUAGE_VULKAN, LANGUAGE_HLSL } Language;

/* The choices of those, and of `version`. Each starts with "auto" and ends with NULL. */
extern const char *const Y_DIRECTIONS[], *const SHADER_ALPHAS[], *const LANGUAGES[], *const SHADER_VERSIONS[];

typedef struct Dialect Dialect;

typedef struct {
    const char *const *items;
    size_t count;
} Words;

/* Borrows the strings of a StringList. */
#define WORDS_OF(list) ((Words){(const char *const *)(list)->items, (list)->count})

typedef struct {
    const Node *source;
    int dialect, version; /* in DIALECT_NAMES and SHADER_VERSIONS */
    Language language;
    const char *vertex_entry, *fragment_entry; /* NULL if they are not given */
    YDirection y_axis;
    ShaderAlpha alpha;
    bool full_precision;
    int instances, output;
    TextFile vertex, geometry, fragment, vertex_prelude, fragment_prelude;
    Words include_paths;
    Bindings attributes, uniforms; /* with the dialect's */
    Bindings defines, replace;

    /* Derived, by shader_complete. */
    const Dialect *engine; /* NULL if it has no dialect */
    bool is_y_up;
    TextureSampling sampling, picture_sampling; /* the defaults: for its sprite and its files, and for the picture */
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

/* The names that GLSL, Vulkan's GLSL and HLSL have for the instance's number. It ends with NULL. */
extern const char *const INSTANCE_NAMES[];
bool shader_reads_instance(const Shader *shader);

/* Whether a binding reads this source. */
bool shader_has_source(const Shader *shader, const char *name);

/* Whether it may read how particles began, which the simulation keeps only when it is asked to. */
bool shader_may_read_launches(const Shader *shader);

/* Whether a uniform reads this buffer; with NULL, any buffer. */
bool shader_reads_buffer(const Shader *shader, const char *name);
