/* What HLSL text says of its stages. It has no fixed `main`: a stage is any function whose results have the semantics
 * of one. */
#pragma once

#include "glsl/source.h"

/* Appends the functions that could be the stage, leaving out any that another calls. Of an effect file it takes those
 * that its techniques compile, and `main` is taken alone. */
void hlsl_find_entries(const char *text, ShaderStage stage, StringList *names);

/* Overwrites an effect file's techniques with spaces, since glslang does not read them. */
void hlsl_blank_techniques(char *text);

/* Whether it first multiplies a vector and a matrix as `mul(vector, matrix)`, and not the other way round. */
bool hlsl_has_row_vectors(const char *text);

/* Whether it is in the style of Direct3D 9, where a sampler holds its texture and COLOR is the output. */
bool hlsl_is_direct3d_9(const char *text);
