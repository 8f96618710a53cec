/* What one stage is made from. */
#pragma once

#include "glsl/source.h"

typedef enum { VERTEX_STAGE, GEOMETRY_STAGE, FRAGMENT_STAGE, STAGE_COUNT } ShaderStage;

/* What stands for `#include <name>` in a built-in file. It may include files in its turn. */
typedef struct {
    const char *name, *text;
} IncludeSlot;

typedef struct {
    const ShaderSet *set;
    ShaderStage stage;
    const Shader *shader; /* the scene's; may be NULL */

    /* For a stage that neither the shader nor its dialect gives. */
    const char *built_in;
    const char *defines; /* whole lines, or NULL */
    LIST_OF(IncludeSlot) slots;
} StageRecipe;
