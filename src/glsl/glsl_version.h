/* Which GLSL a shader is in. */
#pragma once

#include "scene/model/scene.h"

/* Zero is none. */
typedef struct {
    int number;
    bool is_es;
} GlslVersion;

static const GlslVersion GLSL_ES_100 = {100, true};

/* What other languages are translated to. */
static const GlslVersion GLSL_450 = {450, false};

/* That of the text's #version line. */
GlslVersion version_stated(const char *text);

/* What its stages are compiled as if they state nothing: another stage's, its key's, its dialect's, or ES 1.00.
 * For a shader that is translated, it is GLSL_450. */
GlslVersion shader_version(const Shader *shader);

/* Whether `attribute`, `varying` and `gl_FragColor` have given way to `in` and `out`. */
static inline bool version_is_modern(GlslVersion version)
{
    return version.number >= 140;
}

static inline bool version_has_in_and_out(GlslVersion version)
{
    return version.number >= 130;
}

static inline bool version_is_desktop(GlslVersion version)
{
    return version.number > 0 && !version.is_es;
}

/* Whether any of its shaders is in desktop GLSL. */
bool scene_needs_desktop_gl(const Scene *scene);
