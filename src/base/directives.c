#include "base/directives.h"

#include "base/glsl.h"
#include "base/text.h"

#include <ctype.h>
#include <string.h>

static bool is_continuation(const char *text)
{
    return text[0] == '\\' && text[1] == '\n';
}

/* Skips blanks and comments, and goes on to the next line only within a comment or after a backslash. */
static const char *past_gap(const char *text)
{
    for (const char *before = NULL; text != before;) {
        before = text;
        while (*text == ' ' || *text == '\t' || (*text >= '\v' && *text <= '\r'))
            text++;
        text = *text == '/' ? glsl_past_comment(text) : text;
        text += is_continuation(text) ? 2 : 0;
    }
    return text;
}

/* Past one character; or past a file's name in quotes or brackets, where two slashes start no comment. */
static const char *past_piece(Directive directive, const char *text)
{
    bool has_name = directive_is(directive, "include") || directive_is(directive, "pragma");
    const char *closing = !has_name ? NULL : *text == '"' ? "\"\n" : *text == '<' ? ">\n" : NULL;
    size_t length = closing != NULL ? strcspn(text + 1, closing) : 0;

    return closing != NULL && text[length + 1] == closing[0] ? text + length + 2 : text + 1;
}

/* All but its end. */
static Directive directive_at(const char *start)
{
    Directive directive = {.start = start, .word = past_gap(start + 1)};

    while (isalnum((unsigned char)directive.word[directive.word_length]) ||
           directive.word[directive.word_length] == '_')
        directive.word_length++;
    return directive;
}

/* A directive starts its line. Bundlers take an #include anywhere. */
Directive directive_first(const char *text)
{
    bool starts_line = true;

    for (text = past_gap(text); *text != '\0'; text = past_gap(text + 1)) {
        if (*text == '#' && (starts_line || directive_is(directive_at(text), "include"))) {
            Directive directive = directive_at(text);

            for (; *text != '\0' && *text != '\n'; text = past_gap(directive.end))
                directive.end = past_piece(directive, text);
            return directive;
        }
        starts_line = *text == '\n';
        text += starts_line ? 0 : strcspn(text + 1, "#/\\\n");
    }
    return (Directive){0};
}

Directive directive_joined(Directive directive, Arena *arena)
{
    Text text = {0};

    for (const char *at = directive.start, *next = NULL; at < directive.end; at = next) {
        if (is_continuation(at)) {
            next = at + 2;
        } else if (glsl_past_comment(at) > at) {
            next = glsl_past_comment(at);
            text_append(&text, " ");
        } else {
            next = past_piece(directive, at);
            text_append_bytes(&text, at, (size_t)(next - at));
        }
    }
    return directive_first(arena_adopt(arena, text_release(&text)));
}

Directive directive_next(Directive directive)
{
    return directive_first(directive.end);
}

const char *directive_next_line(Directive directive)
{
    return string_next_line(past_gap(directive.end));
}

bool directive_is(Directive directive, const char *word)
{
    return directive.word_length == strlen(word) && string_starts_with(directive.word, word);
}

bool directive_defines(const char *text, const char *name)
{
    for (Directive line = directive_first(text); line.start != NULL; line = directive_next(line)) {
        size_t length = 0;
        const char *macro = glsl_next_token(line.word + line.word_length, &length);

        if (directive_is(line, "define") && length == strlen(name) && string_starts_with(macro, name))
            return true;
    }
    return false;
}

int directive_depth_change(Directive directive)
{
    return (directive_is(directive, "if") || directive_is(directive, "ifdef") || directive_is(directive, "ifndef")) -
           directive_is(directive, "endif");
}

bool directive_is_conditional(Directive directive)
{
    return directive_depth_change(directive) != 0 || directive_is(directive, "elif") || directive_is(directive, "else");
}

bool directive_is_pragma_once(Directive directive)
{
    return directive_is(directive, "pragma") &&
           string_starts_with(past_gap(directive.word + directive.word_length), "once") &&
           past_gap(directive.word + directive.word_length) + strlen("once") == directive.end;
}

/* What follows the token at `text`, if that is `word` and lies within the directive; otherwise NULL. */
static const char *past_word(Directive directive, const char *text, const char *word)
{
    size_t length = 0;
    const char *token = text != NULL ? glsl_next_token(text, &length) : NULL;

    if (token == NULL || token >= directive.end || length != strlen(word) || !string_starts_with(token, word))
        return NULL;
    return past_gap(token + length);
}

const char *directive_pragma(Directive directive, const char *word)
{
    const char *rest = past_word(directive, past_word(directive, directive.word, "pragma"), word);

    return rest != NULL ? rest : "";
}

const char *directive_glslify(Directive directive)
{
    return past_word(directive, past_word(directive, past_word(directive, directive.word, "pragma"), "glslify"), ":");
}

/* Where the name stands, with its quotes; NULL if the directive includes nothing. */
static const char *find_included(Directive directive, const char **alias)
{
    const char *glslify = directive_glslify(directive);
    const char *pragma = past_word(directive, directive.word, "pragma");
    size_t length = 0;

    *alias = NULL;
    if (past_word(directive, pragma, "include_optional") != NULL)
        return past_word(directive, pragma, "include_optional");
    if (glslify == NULL)
        return directive.word_length > 0 ? past_word(directive, pragma != NULL ? pragma : directive.word, "include")
                                         : NULL;
    if (past_word(directive, glslify, "import") != NULL)
        return past_word(directive, past_word(directive, glslify, "import"), "(");

    *alias = glsl_next_token(glslify, &length);
    return past_word(directive, past_word(directive, past_word(directive, *alias + length, "="), "require"), "(");
}

bool directive_is_include(Directive directive)
{
    const char *alias = NULL;

    return find_included(directive, &alias) != NULL;
}

Include directive_include(Directive directive)
{
    const char *alias = NULL;
    const char *start = find_included(directive, &alias);

    if (start == NULL || start >= directive.end)
        return (Include){0};

    const char *closing = *start == '<' ? ">\n" : *start == '"' ? "\"\n" : *start == '\'' ? "'\n" : NULL;
    size_t length = closing != NULL ? strcspn(start + 1, closing) : strcspn(start, " \t\r\n;),");

    if (length == 0 || (closing != NULL && start[length + 1] != closing[0]))
        return (Include){0};
    return (Include){string_printf("%.*s", (int)length, start + (closing != NULL)), *start == '<',
                     *directive_pragma(directive, "include_optional") != '\0', alias};
}
