#include "glsl/dialect_text.h"

#include "base/directives.h"
#include "base/glsl.h"
#include "scene/fields/dialect.h"

#include <string.h>

#define HAS "SHADER_HAS_"
#define DECLARES "SHADER_DECLARES_"

LineOrigin dialect_add_file(GlslSource *source, const Shader *shader)
{
    const Dialect *dialect = shader->engine;
    const ShaderText file = {dialect->file, dialect->text, .is_stock = true,
                             .inline_place.start = dialect->source->place};
    LineOrigin origin = glsl_add_file(source, (SourceFile){file, FILE_DIALECT, dialect->file});

    origin.is_generated = true;
    return origin;
}

/* Defines each SHADER_HAS_name and SHADER_DECLARES_name that the dialect's text tests, if it is true of the shader. */
static void define_facts(Text *text, const char *dialect_text, const char *body, const Declarations *declared)
{
    size_t length = 0;

    for (const char *token = glsl_next_token(dialect_text, &length); length > 0;
         token = glsl_next_token(token + length, &length)) {
        char *word = string_trimmed(token, length);

        if ((string_starts_with(word, HAS) && glsl_mentions(body, word + strlen(HAS))) ||
            (string_starts_with(word, DECLARES) && declarations_named(declared, word + strlen(DECLARES)) != NULL))
            text_printf(text, "#define %s\n", word);
        free(word);
    }
}

/* One such as `#define iTime (iTime - 7.4)` still needs the variable. */
static bool is_replaced_by_macro(const char *body, const char *name)
{
    bool is_replaced = false;

    for (Directive line = directive_first(directive_defines(body, name) ? body : ""); line.start != NULL;
         line = directive_next(line)) {
        char *words = string_trimmed(line.word + line.word_length, (size_t)(line.end - line.word) - line.word_length);

        if (directive_is(line, "define") && glsl_find_name(words, name, strlen(name)) == words)
            is_replaced = glsl_count_mentions(words, name) == 1;
        free(words);
    }
    return is_replaced;
}

/* Engines' users often declare the engine's names themselves, for an editor or for another version of it. */
static bool is_declared_again(const char *line, const char *body, const Declarations *declared)
{
    Declarations own = declarations_find(line);
    bool found =
        own.count > 0 && own.items[0].kind != DECLARED_PLAIN && own.items[0].kind != DECLARED_FUNCTION &&
        (declarations_named(declared, own.items[0].name) != NULL || is_replaced_by_macro(body, own.items[0].name));

    declarations_free(&own);
    return found;
}

char *dialect_prelude(const Shader *shader, ShaderStage stage, const char *body, const Declarations *declared)
{
    const Dialect *dialect = shader->engine;
    Text text = {0};

    if (shader->vertex.text == NULL)
        text_append(&text, "#define SHADER_IS_ALONE\n");
    text_printf(&text, "#define SHADER_IS_%s\n",
                stage == VERTEX_STAGE     ? "VERTEX"
                : stage == GEOMETRY_STAGE ? "GEOMETRY"
                                          : "FRAGMENT");
    if (declarations_of_kind(declared, DECLARED_IN) != NULL)
        text_append(&text, "#define SHADER_USES_IN\n");
    define_facts(&text, dialect->text, body, declared);
    for (const char *next = dialect->prelude; next != NULL && *next != '\0'; next = string_next_line(next)) {
        char *line = string_printf("%.*s\n", (int)strcspn(next, "\n"), next);

        if (!is_declared_again(line, body, declared))
            text_append(&text, line);
        free(line);
    }
    return text_release(&text);
}
