/* The shader files that a run has used. The manifest hashes them and `audit` mutates them. */
#pragma once

#include "glsl/source.h"

typedef struct {
    const char *key;      /* in the manifest: "resolve.frag", or "emitters.smoke.vertex" */
    const char *name;     /* the ShaderText's */
    const char *asked_as; /* the SourceFile's */
    const char *owner;    /* the scene's pass that it belongs to, as "passes.blur"; otherwise NULL */
    uint64_t hash;        /* glsl_hash */
    bool is_stock;
    bool is_replacement; /* --shaders or an audit put it in place of a built-in file */
} UsedFile;

/* A file and the lines of it that one program compiles, as live_lines_of_file gives them. */
typedef struct {
    ShaderText shader;
    const char *live;
} CompiledFile;

/* Zero is ready for use. It owns its strings. */
typedef struct {
    ARRAY(UsedFile) files;
    bool wants_lines; /* `compiled` is filled in too */
    ARRAY(CompiledFile) compiled;
    ARRAY(uint64_t) compiled_hashes;
    Arena arena;
} ShaderUsage;

/* Notes each file of a stage. The main one goes by `key`, its prelude by that and "_prelude", a file that the scene's
 * own includes by that and its path, and a built-in file by its name. */
void usage_note_files(ShaderUsage *usage, const GlslSource *source, const char *key, const char *owner);

/* Whether the stage's lines are wanted and not yet noted. If so, the caller is to note them. */
bool usage_claim_lines(ShaderUsage *usage, const GlslSource *source);

/* `log` is the driver's, for live_lines_probe. A prelude or a dialect is the engine's code, and is left out. */
void usage_note_lines(ShaderUsage *usage, const GlslSource *source, const char *log);

void usage_free(ShaderUsage *usage);
