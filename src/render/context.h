/* What the parts of one renderer share. */
#pragma once

#include "glsl/usage.h"
#include "render/device.h"
#include "render/feed.h"

typedef struct {
    const Scene *scene;
    Device *device;
    const ShaderSet *shaders;
    ShaderUsage *usage; /* may be NULL */
    FramePlan plan;
    Buffers buffers;
    VertexBatch batch; /* for one draw call at a time */
    StringList warnings;
} RenderContext;

/* A program's two stages, and the names that the manifest knows them by. */
typedef struct {
    GlslSource vertex, fragment;
    const char *owner; /* "emitters.smoke" or a pass's label; NULL if the stages go by their files' names */
    bool is_pass;
} StagePair;

/* Free the pair even on failure. */
bool stage_pair_assemble(StagePair *pair, const RenderContext *context, StageRecipe vertex, StageRecipe fragment,
                         Error *error);
void stage_pair_free(StagePair *pair);

/* Notes the files in the context's usage; with `draws`, their lines too. */
void stage_pair_note(const StagePair *pair, const RenderContext *context, bool draws);

/* Notes, compiles and connects it. The wiring's stages are filled in here. */
bool stage_pair_connect(const StagePair *pair, const RenderContext *context, Wiring wiring, ColorOutput output,
                        Feed *feed, Error *error);

/* The recipe for one stage of the scene's shader, or for the built-in file where it has none. `user` may be NULL.
 * `defines` is set to the scene's defines, and must outlive the recipe. */
StageRecipe stage_recipe(const Shader *user, bool is_vertex, const char *built_in, Text *defines);
