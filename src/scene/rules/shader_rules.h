/* The files that the scene's own shaders #include. They are read with the scene, as every other input is. */
#pragma once

#include "scene/fields/field.h"
#include "scene/model/shader.h"

/* Fills in the shader's `inclusions`, and mends pasted characters in all its files. A name is looked for beside the
 * file that holds it, and then in `include_paths`; failing that, once more as Windows would take it. One that is not
 * found is an error here only outside any #if. The others are reported when a stage is joined, if it reaches them. */
bool shader_read_includes(const FieldReader *reader, Shader *shader);
