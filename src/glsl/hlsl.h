/* What HLSL text says of its stages. It has no fixed `main`: a stage is any function whose results have the semantics
 * of one. */
#pragma once

#include "glsl/source.h"

/* Appends the functions that could be the stage, leaving out any that another calls. Of an effect file it takes those
 * that its techniques compile, and `main` is taken alone. */
void hlsl_find_entries(const char *text, ShaderStage stage, StringList *names);

/* An input or a result of an entry point. */
typedef struct {
    const char *type, *name;
    const char *semantic; /* in capitals */
} HlslVariable;

typedef struct {
    HlslVariable *items;
    size_t count, capacity;
    Arena arena;
} HlslVariables;

HlslVariables hlsl_find_variables(const char *text, const char *entry, bool are_results);
void hlsl_variables_free(HlslVariables *variables);

/* A semantic may be in any letter case. This is how the text first writes it. */
char *hlsl_spelling(const char *text, const char *semantic);

/* Whether the two are one semantic, as TEXCOORD and TEXCOORD0 are. */
bool hlsl_is_semantic(const char *name, const char *semantic);

/* The built-in stages' varying that stands for a semantic with this GLSL type, or NULL. */
const char *hlsl_built_in_varying(const char *semantic, const char *type);

/* Whether it has Vulkan's attributes. It then follows Vulkan's rules, and not those of Direct3D. */
bool hlsl_is_for_vulkan(const char *text);

/* Overwrites an effect file's techniques with spaces, since glslang does not read them. */
void hlsl_blank_techniques(char *text);

/* Whether it first multiplies a vector and a matrix as `mul(vector, matrix)`, and not the other way round. */
bool hlsl_has_row_vectors(const char *text);

/* Whether it is in the style of Direct3D 9, where a sampler holds its texture and COLOR is the output. */
bool hlsl_is_direct3d_9(const char *text);
