/* One stage as a browser's compiler reads it, by way of glslangValidator. */
#pragma once

#include "glsl/portable_tree.h"
#include "glsl/source.h"
#include "glsl/token.h"

/* Zero is a stage that is absent. */
typedef struct {
    ShaderStage kind;
    GlslSource source;
    Text code; /* after the preprocessor, with each line where it was */
    Tree tree;
} PortableStage;

#define NOT_PORTABLE(error, place, ...) FAIL_AT(error, place, "not portable: " __VA_ARGS__)

/* These two are called in this order, once `kind` and `source` are set. The first fills in `code`, and leaves any
 * fault to the second, which fills in `tree`. */
bool portable_stage_preprocess(PortableStage *stage, Error *error);
bool portable_stage_compile(PortableStage *stage, Error *error);
void portable_stage_free(PortableStage *stage);

static inline bool portable_stage_is_webgl_1(const PortableStage *stage)
{
    return stage->source.version.number == GLSL_ES_100.number;
}

/* Its `#pragma STDGL invariant(all)`, within its code; or NULL. */
const char *portable_stage_find_all_invariant(const PortableStage *stage);

/* The line of `at`, which points into its code. */
Place portable_stage_place(const PortableStage *stage, const char *at);

/* Of the first mention of a name; or else the main file as a whole. */
Place portable_stage_place_of_name(const PortableStage *stage, const char *name);
