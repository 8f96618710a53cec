/* Joining the stages of a suite's files into programs. */
#pragma once

#include "glsl/glsl_version.h"
#include "suite/suite_shader.h"

/* What pairing needs to know of one file. */
typedef struct {
    SuiteShader *shader;
    const char *key;
    bool has_stage[STAGE_COUNT];
    GlslVersion version;
    StringList varyings; /* that a vertex shader writes or a fragment shader reads, as "vec2 uv" or "vec2 taps[]" */
} StageFile;

typedef ARRAY(StageFile) StageFiles;

/* The path's words, apart from those that only name a stage. So blur.vert, blur_frag.glsl and frag/blur.glsl agree. */
char *pairing_key(const char *path);

/* Sets the shader's own stages. */
StageFile stage_file_make(SuiteShader *shader, const GlslFile *file, Arena *arena);

/* Gives each fragment shader the other stages with its key, unless it has those already. */
void pair_by_name(const StageFiles *files);

/* Then a fragment shader that is still alone may borrow a vertex shader that writes what it reads. That one stays a
 * program of its own, unless it is named for a fragment shader that reads all that it writes. It may
 * borrow in its turn, as lit_instanced.vert does lit.frag, if at most one of its varyings then goes unread. */
void pair_by_varyings(const StageFiles *files);

void stage_files_free(StageFiles *files);
