#include "glsl/glsl_version.h"

#include "base/directives.h"
#include "base/glsl.h"
#include "glsl/language.h"
#include "scene/fields/dialect.h"

#include <string.h>

/* "300 es" or "330". */
static GlslVersion version_from_name(const char *name)
{
    char *rest = NULL;
    long number = strtol(name, &rest, 10);

    return (GlslVersion){(int)maths_clamp((double)number, 0, 1000),
                         number == 100 || string_starts_with(rest + strspn(rest, " \t"), "es")};
}

GlslVersion version_stated(const char *text)
{
    Directive line = directive_first(text);

    return glsl_preamble_length(text) > 0 && directive_is(line, "version")
               ? version_from_name(line.word + line.word_length)
               : (GlslVersion){0};
}

GlslVersion shader_version(const Shader *shader)
{
    if (shader_is_translated(shader))
        return GLSL_450;
    for (size_t i = 0; i < SHADER_FILE_COUNT; i++) {
        const char *text = shader_file(shader, i)->text;

        if (text != NULL && version_stated(text).number > 0)
            return version_stated(text);
    }
    if (shader->version > 0)
        return version_from_name(SHADER_VERSIONS[shader->version]);
    return shader->engine != NULL ? version_from_name(shader->engine->versions.items[0]) : GLSL_ES_100;
}

static bool pipeline_needs_desktop_gl(const Pipeline *pipeline)
{
    FOR_EACH (const Pass, pass, &pipeline->passes)
        if (version_is_desktop(shader_version(&pass->shader)))
            return true;
    return false;
}

bool scene_needs_desktop_gl(const Scene *scene)
{
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (version_is_desktop(shader_version(&emitter->shader)) || pipeline_needs_desktop_gl(&emitter->pipeline))
            return true;
    return pipeline_needs_desktop_gl(&scene->pipeline);
}
