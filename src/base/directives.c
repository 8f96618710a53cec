#include "base/directives.h"

#include "base/glsl.h"
#include "base/text.h"

#include <string.h>

/* Outside comments, a # can only start a directive or stand within one. */
Directive directive_first(const char *text)
{
    size_t length = 0;
    const char *start = glsl_next_token(text, &length);

    while (length > 0 && *start != '#')
        start = glsl_next_token(start + length, &length);
    if (length == 0)
        return (Directive){0};

    const char *line_end = start + strcspn(start, "\n");
    Directive directive = {.start = start, .word = "", .end = start + 1};
    for (const char *token = glsl_next_token(start + 1, &length); length > 0 && token < line_end;
         token = glsl_next_token(token + length, &length)) {
        if (directive.word_length == 0) {
            directive.word = token;
            directive.word_length = length;
        }
        directive.end = token + length;
    }
    return directive;
}

Directive directive_next(Directive directive)
{
    return directive_first(directive.end);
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
    return string_starts_with(directive.word, "if") - directive_is(directive, "endif");
}

/* What follows the token at `text`, if that is `word` and lies within the directive; otherwise NULL. */
static const char *past_word(Directive directive, const char *text, const char *word)
{
    size_t length = 0;
    const char *token = text != NULL ? glsl_next_token(text, &length) : NULL;

    if (token == NULL || token >= directive.end || length != strlen(word) || !string_starts_with(token, word))
        return NULL;
    return token + length + strspn(token + length, " \t");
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
    return (Include){string_printf("%.*s", (int)length, start + (closing != NULL)), *start == '<', alias};
}
