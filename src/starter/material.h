/* A Defold material, which says what feeds each of its shaders' constants. */
#pragma once

#include "starter/subject.h"

/* The text of the material beside the shader's files that names one of them; or "". */
char *material_find(const Subject *subject);

/* As YAML. NULL for a name that it lacks, and for a constant of all zeros, which a script will set. */
char *material_value(const char *material, const char *name, Use use);
