#include "glsl/flat.h"

#include "base/glsl.h"
#include "glsl/declarations.h"

#include <string.h>

#define HANDED_ON OWN_PREFIX "flat_"

/* Where the statement `uniform TYPE NAME;` starts, for a float or a vector. NULL for any other declaration. */
static char *simple_uniform(char *text, const Declaration *declaration)
{
    size_t lead = strlen("uniform ") + strlen(declaration->type) + 1;
    size_t offset = (size_t)(declaration->at - text);
    bool holds_floats = string_equal(declaration->type, "float") || string_starts_with(declaration->type, "vec");

    return holds_floats && offset >= lead && string_starts_with(text + offset - lead, "uniform ") &&
                   declaration->at[strlen(declaration->name)] == ';'
               ? text + offset - lead
               : NULL;
}

/* Turns the fragment stage's uniforms into inputs, in place, and lists each once. */
static Declarations take_uniforms(char *fragment)
{
    Declarations taken = declarations_find(fragment);
    size_t count = taken.count;

    taken.count = 0;
    for (size_t i = 0; i < count; i++) {
        Declaration declaration = taken.items[i];
        char *statement = simple_uniform(fragment, &declaration);

        if (statement != NULL) {
            memcpy(statement, "flat in", sizeof "uniform" - 1);
            if (declarations_named(&taken, declaration.name) == NULL)
                taken.items[taken.count++] = declaration;
        }
    }
    return taken;
}

static void write_fragment(Text *text, const char *body, const Declarations *taken, const char *qualifier)
{
    text_printf(text, "#define varying %sin\n", qualifier);
    text_append(text, glsl_mentions(body, "gl_FragData")
                          ? "#define gl_FragData " OWN_PREFIX "colors\nout highp vec4 gl_FragData[gl_MaxDrawBuffers];\n"
                          : "#define gl_FragColor " OWN_PREFIX "color\nout highp vec4 gl_FragColor;\n");
    FOR_EACH (const Declaration, uniform, taken)
        text_printf(text, "#define %s " HANDED_ON "%s\n", uniform->name, uniform->name);
    text_append(text, body);
}

/* The body may declare a taken uniform too, perhaps under an #if, so that declaration is blanked for one at the top. */
static void write_vertex(Text *text, char *body, const Declarations *taken, const char *qualifier)
{
    Declarations own = declarations_find(body);

    FOR_EACH (const Declaration, declaration, &own) {
        char *statement = simple_uniform(body, declaration);

        if (statement != NULL && declarations_named(taken, declaration->name) != NULL)
            memset(statement, ' ', strcspn(statement, ";") + 1);
    }
    declarations_free(&own);

    text_printf(text, "#define attribute in\n#define varying %sout\n", qualifier);
    FOR_EACH (const Declaration, uniform, taken)
        text_printf(text, "uniform %s %s;\nflat out %s " HANDED_ON "%s;\n", uniform->type, uniform->name, uniform->type,
                    uniform->name);
    text_printf(text, "#define main " OWN_PREFIX "main\n%s\n#undef main\nvoid main()\n{\n", body);
    FOR_EACH (const Declaration, uniform, taken)
        text_printf(text, HANDED_ON "%s = %s;\n", uniform->name, uniform->name);
    text_append(text, OWN_PREFIX "main();\n}\n");
}

static char *copy_after_version(const GlslSource *source)
{
    return string_copy(source->text.data + glsl_preamble_length(source->text.data));
}

char *flat_stage_text(const GlslProgram *program, ShaderStage stage, Flatness flatness)
{
    const char *qualifier = flatness == FLAT_EVERYTHING ? "flat " : "";
    char *vertex = copy_after_version(&program->stages[VERTEX_STAGE]);
    char *fragment = copy_after_version(&program->stages[FRAGMENT_STAGE]);
    Declarations taken = take_uniforms(fragment);
    Text text = {0};

    text_append(&text, "#version 300 es\n#define texture2D texture\n");
    if (stage == VERTEX_STAGE)
        write_vertex(&text, vertex, &taken, qualifier);
    else
        write_fragment(&text, fragment, &taken, qualifier);
    declarations_free(&taken);
    free(fragment);
    free(vertex);
    return text_release(&text);
}
