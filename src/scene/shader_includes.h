/* The files that the scene's own shaders #include. They are read with the scene, as every other input is. */
#pragma once

#include "scene/field.h"
#include "scene/shader.h"

/* Fills in the shader's `includes`. A name is looked for beside the file that holds it, and then in `include_paths`.
 * One that is not found is an error here only outside any #if; the driver reports the others if it reaches them. */
bool shader_read_includes(const FieldReader *reader, Shader *shader);
