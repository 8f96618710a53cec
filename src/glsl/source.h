/* One stage of a shader: the recipe that it is made from, the text that the driver is given, and the file and line that
 * each line of that text came from. */
#pragma once

#include "glsl/glsl_version.h"
#include "glsl/shader_set.h"

/* Names that start so are the program's own. The rest of such a uniform's name is its source, if it has one. */
#define OWN_PREFIX "emberbake_"

typedef enum { VERTEX_STAGE, GEOMETRY_STAGE, FRAGMENT_STAGE, STAGE_COUNT } ShaderStage;

/* What stands for `#include <name>` in a built-in file. It may include files in its turn. */
typedef struct {
    const char *name, *text;
} IncludeSlot;

typedef struct {
    const ShaderSet *set;
    ShaderStage stage;
    const Shader *shader; /* the scene's; may be NULL */
    bool keeps_precision; /* every precision stays as the user and the engine wrote it, for --portable */

    /* For a stage that neither the shader nor its dialect gives. */
    const char *built_in;
    const char *defines; /* whole lines, or NULL */
    LIST_OF(IncludeSlot) slots;
} StageRecipe;

typedef enum {
    FILE_MAIN,
    FILE_PRELUDE,
    FILE_DIALECT,
    FILE_INCLUDED, /* by a built-in file, or by the scene's own */
} FileRole;

typedef struct {
    ShaderText shader;
    FileRole role;

    /* The name of a built-in file, whatever replaces it; the path from the scene's folder of a file that the scene's
     * own includes; otherwise NULL. */
    const char *asked_as;
} SourceFile;

typedef struct {
    size_t file;
    int line;
    bool is_generated; /* the program wrote it, just before that line */
} LineOrigin;

typedef ARRAY(LineOrigin) LineOrigins;

/* It borrows from the set and the scene. Zero is a stage that is absent. */
typedef struct {
    Text text;
    GlslVersion version;
    ARRAY(SourceFile) files; /* the main one first */
    LineOrigins lines;

    /* If the text is a translation: the user's, as it was joined, and the origins of that one's lines. */
    Text written;
    LineOrigins written_lines;
    Language language;           /* LANGUAGE_AUTO for what `--translate` has made */
    const char *by_rows;         /* the matrices whose numbers are given row by row, with spaces between; or NULL */
    const char *unwritten_input; /* one that the vertex stage never writes, or NULL */
    Arena arena;
} GlslSource;

void glsl_source_free(GlslSource *source);

static inline bool glsl_is_translated(const GlslSource *source)
{
    return source->written.data != NULL;
}

/* Whether the numbers of this uniform fill its matrices row by row, and not column by column. */
bool glsl_fills_by_rows(const GlslSource *source, const char *uniform);

/* Whether its main file is a built-in one or replaces one, and is not the scene's. */
bool glsl_is_built_in(const GlslSource *source);

/* Whether every file in it is stock. */
bool glsl_is_stock(const GlslSource *source);

/* Where a line of the text came from. Lines count from 1. */
Place glsl_place_of_line(const GlslSource *source, long line, int column);

/* The same for a place within the text. */
Place glsl_place_of(const GlslSource *source, const char *at);

/* Finds the first use of an identifier in its files, the main one first. `place` may be NULL. */
bool glsl_find_use(const GlslSource *source, const char *name, size_t length, Place *place);

/* The rest is for building one. */

/* Returns the origin of the file's first line. */
LineOrigin glsl_add_file(GlslSource *source, SourceFile file);

/* Appends whole lines, ending the last if it is open. `origin` moves on past them, unless they are generated. */
void glsl_append_lines(GlslSource *source, const char *text, size_t length, LineOrigin *origin);

/* The same at `offset`, which is the start of a line. Returns the offset after them. */
size_t glsl_insert_lines(GlslSource *source, size_t offset, const char *text, LineOrigin origin);

/* The offset after the #version and every #extension, and outside their conditions. */
size_t glsl_room_for_declarations(const char *text);
