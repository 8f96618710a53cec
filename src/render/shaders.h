/* Shader text: the built-in files, and what may stand in for them. No GL here. */
#pragma once

#include "scene/shader.h"

typedef struct {
    const char *name; /* a built-in's file name, or the path of a user's file; messages show it */
    const char *text;
} ShaderText;

typedef struct {
    const char *replaces; /* the name of a built-in or of a user's file */
    ShaderText shader;
} Replacement;

/* Zero is the built-in shaders as they are. */
typedef struct {
    ARRAY(Replacement) replacements;
    bool rewritten; /* a particle stage is not the built-in one, so nothing is assumed of what it draws */
    Arena arena;
} ShaderSet;

/* Each file in the folder replaces the built-in of its name. A shader file that matches none is an error. */
bool shader_set_load(ShaderSet *set, const char *folder, Error *error);

/* Copies the strings. A later replacement wins, and may replace an earlier one by its name. */
void shader_set_replace(ShaderSet *set, const char *replaces, ShaderText shader);
void shader_set_free(ShaderSet *set);

/* What is to be compiled for a built-in; and for a stage, which is the user's file if there is one. `set` may be NULL.
 */
ShaderText shader_set_built_in(const ShaderSet *set, const char *name);
ShaderText shader_set_stage(const ShaderSet *set, const TextFile *users, const char *built_in);
