#include "glsl/portable_wording.h"

#include "base/directives.h"
#include "glsl/token.h"

#include <ctype.h>

#define WEBGL_1_EXTENSIONS "GL_OES_standard_derivatives GL_EXT_shader_texture_lod GL_EXT_frag_depth"

static bool is_among(Token token, const char *words)
{
    return glsl_find_name(words, token.start, token.length) != NULL;
}

static bool is_name(Token token)
{
    return isalpha((unsigned char)*token.start) || *token.start == '_';
}

/* Puts what lies from `start` to `middle` after what lies from there to `end`. */
static void swap(const char *start, const char *middle, const char *end)
{
    char *swapped = string_printf("%.*s%.*s", (int)(end - middle), middle, (int)(middle - start), start);

    memcpy((char *)start, swapped, (size_t)(end - start));
    free(swapped);
}

bool portable_asks_for_extensions(const GlslSource *source)
{
    for (Token name = token_first(WEBGL_1_EXTENSIONS); name.length > 0; name = token_after(name))
        if (source->version.number == GLSL_ES_100.number &&
            glsl_find_name(source->text.data, name.start, name.length) != NULL)
            return true;
    return false;
}

/* A #define or an #undef of such a name is left to be refused. */
static void hide_extensions(const char *text, bool has_extensions)
{
    for (Token before = {"", 0}, token = token_first(text); token.length > 0;
         before = token, token = token_after(token))
        if (string_starts_with(token.start, "GL_") && !is_among(before, "define undef") &&
            !is_among(token, "GL_ES GL_FRAGMENT_PRECISION_HIGH") &&
            !(has_extensions && is_among(token, WEBGL_1_EXTENSIONS)))
            *(char *)token.start = HIDDEN_PREFIX[0];
}

/* WebGL 1 lets a backslash continue a line, as ES 1.00 does not. Empty lines follow the joined one. */
static void join_continued_lines(Text *text)
{
    size_t joined = 0;
    char *to = text->data;

    for (const char *from = text->data; *from != '\0'; from++) {
        if (string_starts_with(from, "\\\n") || string_starts_with(from, "\\\r\n")) {
            from = strchr(from, '\n');
            joined++;
            continue;
        }
        for (; *from == '\n' && joined > 0; joined--)
            *to++ = '\n';
        *to++ = *from;
    }
    *to = '\0';
    text->length = (size_t)(to - text->data);
}

/* In ES 1.00, the validator refuses the names that later versions reserve, and a macro's with two underscores. */
static void change_names(const char *text)
{
    StringList macros = {0};

    for (Directive line = directive_first(text); line.start != NULL; line = directive_next(line)) {
        Token name = token_first(line.word + line.word_length);

        if (directive_is(line, "define") && memmem(name.start, name.length, "__", 2) != NULL &&
            !is_among(name, "__VERSION__ __LINE__ __FILE__"))
            ARRAY_PUSH(&macros, string_trimmed(name.start, name.length));
    }
    for (Token token = token_first(text); token.length > 0; token = token_after(token)) {
        char *name = (char *)token.start;

        if (is_among(token, "active case common filter partition"))
            name[token.length - 1] = (char)toupper(name[token.length - 1]);
        for (size_t i = 0; i < macros.count; i++)
            if (token_is(token, macros.items[i]))
                for (char *pair; (pair = memmem(name, token.length, "__", 2)) != NULL;)
                    pair[1] = 'U';
    }
    string_list_free(&macros);
}

/* Browsers take `++i` as the step of a loop, though Appendix A has only `i++`. */
static void turn_steps_round(const char *text)
{
    for (Token token = token_first(text); token.length > 0; token = token_after(token)) {
        Token step = token_after(token);
        Token name = token_after(step);

        if (token_is(token, ";") && is_among(step, "++ --") && token_is(token_after(name), ")"))
            swap(step.start, step.start + step.length, name.start + name.length);
    }
}

/* In ES 1.00 they take `float[2] a` for `float a[2]`, in a parameter or a member of a struct. */
static void move_array_sizes(const char *text)
{
    const char *size = NULL;
    bool is_in_struct = false;
    int brackets = 0;

    for (Token token = token_first(text); token.length > 0; token = token_after(token)) {
        Token name = token_after(token);

        is_in_struct = token_is(token, "struct") || (is_in_struct && !token_is(token, "}"));
        brackets += token_is(token, "(") - token_is(token, ")");
        size = token_is(token, "[") ? token.start : size;
        if (token_is(token, "]") && size != NULL && token.start[1] == ' ' && is_name(name) &&
            (is_in_struct || brackets > 0)) {
            swap(size, token.start + 1, name.start + name.length);
            token = name;
            size = NULL;
        }
    }
}

/* The validator does not work these functions out for a constant. Each gives way to one of its type that it does. */
static void replace_function(Token name)
{
    static const char *const replacements[][2] = {
        {"inverse transpose", ""},
        {"determinant", "float"},
        {"sinh cosh tanh asinh acosh atanh", "sin"},
    };

    for (size_t i = 0; i < COUNT_OF(replacements); i++) {
        if (is_among(name, replacements[i][0])) {
            memset((char *)name.start, ' ', name.length);
            for (size_t j = 0; replacements[i][1][j] != '\0'; j++)
                ((char *)name.start)[j] = replacements[i][1][j];
        }
    }
}

/* In ES 3.00, the first value of a `const` or of a global must be a constant. */
static void simplify_constants(const char *text)
{
    bool is_const = false;
    bool is_value = false;
    int braces = 0;

    for (Token token = token_first(text); token.length > 0; token = token_after(token)) {
        braces += token_is(token, "{") - token_is(token, "}");
        is_const = token_is(token, "const") || (is_const && !is_among(token, "; {"));
        is_value = (token_is(token, "=") && (is_const || braces == 0)) || (is_value && !is_among(token, "; { #"));
        if (is_value && token_is(token_after(token), "("))
            replace_function(token);
    }
}

void portable_reword(GlslSource *source, bool has_extensions)
{
    hide_extensions(source->text.data, has_extensions);
    if (source->version.number != GLSL_ES_100.number) {
        simplify_constants(source->text.data);
        return;
    }
    join_continued_lines(&source->text);
    change_names(source->text.data);
    turn_steps_round(source->text.data);
    move_array_sizes(source->text.data);
    /* WebGL 1 allows some computed globals, and portable_rules.c refuses the rest. */
    glsl_insert_lines(source, glsl_preamble_length(source->text.data),
                      "#extension GL_EXT_shader_non_constant_global_initializers : enable",
                      (LineOrigin){.line = 1, .is_generated = true});
}
