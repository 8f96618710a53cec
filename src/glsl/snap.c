#include "glsl/snap.h"

#include "base/glsl.h"

#include <string.h>

#define VIEWPORT OWN_PREFIX "viewport"
#define PIXEL OWN_PREFIX "pixel"

/* As a share of the viewport, so that it is a few of a float's last bits. It takes an edge off a pixel's centre,
 * towards the side that llvmpipe would choose. The part in y is the smaller, so that it decides only for a level edge.
 */
#define TIE_BREAK "vec2(4e-7, 1e-7)"

char *snap_vertex_text(const GlslProgram *program, Snap snap)
{
    const GlslSource *source = &program->stages[VERTEX_STAGE];
    const char *high = source->version.is_es ? "highp " : "";
    const char *rest = source->text.data;
    Text text = {0};

    if (snap == SNAP_NOTHING || glsl_program_has(program, GEOMETRY_STAGE))
        return NULL;

    /* A macro would not do, since `main` may be one already. */
    for (const char *name; (name = glsl_find_name(rest, "main", strlen("main"))) != NULL; rest = name + strlen("main"))
        text_printf(&text, "%.*s" OWN_PREFIX "unsnapped", (int)(name - rest), rest);
    text_printf(&text, "%s\n", rest);
    if (!glsl_mentions(text.data, VIEWPORT))
        text_printf(&text, "uniform %svec2 " VIEWPORT ";\n", high);
    text_printf(&text,
                "void main() { " OWN_PREFIX "unsnapped(); if (gl_Position.w <= 0.0) return;\n"
                "%svec2 " PIXEL " = (gl_Position.xy / gl_Position.w * 0.5 + 0.5) * " VIEWPORT ";\n"
                "gl_Position.xy += 2.0 * gl_Position.w *"
                " ((floor(" PIXEL " * 256.0 + 0.5) / 256.0 - " PIXEL " + %s) / " VIEWPORT " - " TIE_BREAK "); }\n",
                high, snap == SNAP_POINTS ? "vec2(-0.125, 0.125)" : "0.0");
    return text_release(&text);
}
