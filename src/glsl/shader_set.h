/* Shader files: the built-in ones, and the files that a user puts in their place. */
#pragma once

#include "scene/model/shader.h"

typedef struct {
    const char *name; /* a built-in's name or the path of a user's file; for inline text, its place in the scene */
    const char *text;
    bool is_stock;  /* token for token, it is the built-in file of this version or of an earlier release */
    bool is_scenes; /* the scene names it, so it is not the built-in file that may have the same name */
    InlinePlace inline_place;
} ShaderText;

typedef struct {
    const char *replaces; /* the name by which the file is asked for */
    ShaderText shader;
} Replacement;

/* Zero is the built-in shaders as they are, and so is NULL wherever a set is only read. */
typedef struct {
    ARRAY(Replacement) replacements;
    Arena arena;
} ShaderSet;

/* Each file in the folder replaces the built-in of its name. Other files there are read if those include them. */
bool shader_set_load(ShaderSet *set, const char *folder, Error *error);

/* Copies the strings. A later replacement wins, and may replace an earlier one by its name. */
void shader_set_replace(ShaderSet *set, const char *replaces, ShaderText shader);
void shader_set_free(ShaderSet *set);

/* What is to be compiled for a built-in's name. The text is NULL if there is no such file. */
ShaderText shader_set_built_in(const ShaderSet *set, const char *name);

/* The same for a file that the scene names. The text is NULL if its key is absent. */
ShaderText shader_set_users(const ShaderSet *set, const TextFile *file);

/* Whether any replacement is not stock. */
bool shader_set_is_edited(const ShaderSet *set);

/* Whether a replacement that is not stock uses this identifier. */
bool shader_set_mentions(const ShaderSet *set, const char *name);

/* With its strings in the arena. */
ShaderText shader_text_copy(ShaderText shader, Arena *arena);

/* Where a line and column of the text lie in the user's own files. */
Place shader_place(ShaderText shader, int line, int column);
