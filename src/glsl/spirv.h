/* A SPIR-V module, made ready for SPIRV-Cross. That tool changes names as it sees fit, and a scene binds by name. So
 * each input gets a placeholder here, which spirv_text.h turns back into the name. */
#pragma once

#include "glsl/source.h"

/* A placeholder is this, an index among the names, and an `x`. */
#define SPIRV_NAME "emberbake_name"

/* How the name of a uniform block starts, and that of its type. */
#define SPIRV_BLOCK "emberbake_block"

/* Before an HLSL semantic, it makes the name of the vertex stage's output. */
#define SEMANTIC_OUTPUT "v_"

typedef struct {
    const char *name;
    const char *block; /* the name of the uniform block that it is a member of, or NULL */
} SpirvName;

/* Zero may be freed. */
typedef struct {
    Text bytes;
    ARRAY(SpirvName) names;
    StringList entries; /* the module's entry points for the stage */
    Text by_rows;       /* the matrices that are stored row by row, each followed by a space */
    bool has_inputs;    /* other than the built-in ones */
    Arena arena;
} SpirvModule;

bool spirv_is_module(const Text *bytes);

/* Takes out the shader's text, which debugging information holds whole. */
void spirv_drop_source(Text *bytes);

/* False if the module is damaged. `hlsl` is the HLSL that glslang made it of, or NULL. */
bool spirv_prepare(SpirvModule *module, const Text *bytes, ShaderStage stage, const char *hlsl);
void spirv_module_free(SpirvModule *module);
