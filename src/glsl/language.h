/* Which language a shader's file is in. */
#pragma once

#include "scene/model/shader.h"

/* By its extension and its text, for a file that no key speaks for. Only what is compiled whatever the macros counts,
 * so GLSL with a branch for another language is still GLSL. `path` may be NULL. */
Language language_of_text(const char *path, const char *text);

/* That of one of the shader's stages. It is LANGUAGE_AUTO if `--translate` has a command for the file, since only the
 * result will tell. */
Language language_of_stage(const Shader *shader, const TextFile *file);

/* Whether any of its stages reaches the driver only after translation. */
bool shader_is_translated(const Shader *shader);

/* The name of the text's language, if that is one that needs `--translate`; otherwise NULL. */
const char *language_without_translator(const char *text);

/* False, with an error that says so and suggests `--translate`. */
bool language_refuse(const char *path, const char *language, Error *error);
