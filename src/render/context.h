/* What the parts of one renderer share, and how each of them gets a program: assembled, compiled and connected. */
#pragma once

#include "glsl/usage.h"
#include "render/fast/shortcuts.h"
#include "render/fault_watch.h"
#include "render/gl/device.h"
#include "render/wiring.h"

typedef struct {
    const Scene *scene;
    Device *device;
    const ShaderSet *shaders;
    ShaderUsage *usage; /* may be NULL, as may the next three */
    ShaderInputs *shader_inputs;
    FurtherOutputs *outputs;
    const FurtherOutput *shown;
    Shortcuts *shortcuts;
    bool watches;
    FaultWatch watch;
    FramePlan plan;
    Buffers buffers;
    VertexBatch batch; /* for one draw call at a time */
    StringList warnings;
} RenderContext;

/* Whether the driver is llvmpipe with float targets, the only one that is known to gain by most shortcuts. */
bool context_takes_shortcuts(const RenderContext *context);

/* A program's text, and the names that the manifest knows its stages by. */
typedef struct {
    GlslProgram text;
    const char *owner; /* "emitters.smoke" or a pass's label; NULL if the stages go by their files' names */
    bool is_pass, draws_points;
    bool is_brief;              /* it has too little work to repay being made flat */
    bool has_hard_edges;        /* its triangles end sharply, and nothing within them is as sharp */
    bool has_constant_varyings; /* each is the same all over a primitive */
    unsigned output_steps;
} ProgramPlan;

/* Free its text even on failure. */
bool program_plan_assemble(ProgramPlan *program, const RenderContext *context, StageRecipe vertex, StageRecipe fragment,
                           Error *error);

/* Records its files in the context's usage; with `draws`, their lines too. */
void program_plan_note(const ProgramPlan *program, const RenderContext *context, bool draws);

/* Records, compiles and connects it. The wiring's text and buffers are filled in here. */
bool program_plan_connect(const ProgramPlan *program, RenderContext *context, Wiring wiring, BoundProgram *bound,
                          Error *error);
