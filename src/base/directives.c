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

Include directive_include(Directive directive)
{
    if (!directive_is(directive, "include"))
        return (Include){0};

    const char *opening = directive.word + directive.word_length;
    opening += strspn(opening, " \t");
    int length = (int)(directive.end - opening) - 2;
    bool is_slot = *opening == '<' && directive.end[-1] == '>';

    if (length < 1 || !(is_slot || (*opening == '"' && directive.end[-1] == '"')))
        return (Include){0};
    return (Include){string_printf("%.*s", length, opening + 1), is_slot};
}
