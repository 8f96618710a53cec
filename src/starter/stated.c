#include "starter/stated.h"

#include "base/directives.h"
#include "base/glsl.h"
#include "glsl/declarations.h"

#include <math.h>
#include <string.h>

char *stated_comment(const Subject *subject, const char *name)
{
    const char *comment = NULL;

    for (int stage = 0; stage < STAGE_COUNT && comment == NULL; stage++) {
        Declarations declared = declarations_find(subject->texts[stage] != NULL ? subject->texts[stage] : "");
        const Declaration *declaration = declarations_named(&declared, name);
        const char *mark = declaration != NULL ? declaration->at + strcspn(declaration->at, "/\n") : NULL;

        if (mark != NULL && (string_starts_with(mark, "//") || string_starts_with(mark, "/*")))
            comment = mark + 2;
        declarations_free(&declared);
    }
    return comment != NULL ? string_trimmed(comment, strcspn(comment, "\n")) : string_copy("");
}

/* Reads the numbers of `0.5`, `true` or `vec2(0.5, -1)`, and returns how many there are. `text` moves past them. */
static size_t read_numbers(const char **text, Text *list)
{
    const char *at = *text;
    const char *bracket = at + strspn(at, "biuvecmatflon234 ");
    bool is_list = *bracket == '(';
    size_t count = 0;

    for (at = is_list ? bracket + 1 : at; count == 0 || (is_list && *at++ == ','); count++) {
        char *end = NULL;
        double number = strtod(at, &end);

        at += strspn(at, " \t");
        if (string_starts_with(at, "true") || string_starts_with(at, "false")) {
            number = *at == 't';
            end = (char *)at + strspn(at, "truefals");
        }
        if (end <= at || !isfinite(number))
            return 0;
        text_append(list, count > 0 ? ", " : "");
        text_append_number(list, number);
        at = end + (*end == 'f');
        at += strspn(at, " \t");
        *text = at + is_list;
    }
    return count;
}

/* The value at the start of the text, if it suits the input and one of the characters `enders` or the end follows. */
static char *read_value(const char *text, const UnboundInput *input, const char *enders)
{
    size_t needed = input->numbers * input->length;
    Text numbers = {0};
    size_t count = read_numbers(&text, &numbers);
    bool is_spread = count == 1 && input->numbers > 1 && input->numbers <= 4;
    Text value = {0};

    if (count > 0 && (count == needed || is_spread) && (enders == NULL || strchr(enders, *text) != NULL)) {
        text_append(&value, needed > 1 ? "[" : "");
        for (size_t i = 0; i < needed; i += count)
            text_printf(&value, "%s%s", i > 0 ? ", " : "", numbers.data);
        text_append(&value, needed > 1 ? "]" : "");
    }
    text_free(&numbers);
    return value.data;
}

static char *default_in_comment(const char *comment, const UnboundInput *input)
{
    static const char *const openings[] = {"defaults to", "default value", "default is", "default", "e.g."};
    char *folded = string_fold_case(comment);
    char *value = *folded == '=' ? read_value(folded + 1, input, NULL) : read_value(folded, input, ";*");

    for (size_t i = 0; value == NULL && i < COUNT_OF(openings); i++) {
        const char *found = strstr(folded, openings[i]);

        if (found != NULL)
            value = read_value(found + strlen(openings[i]) + strspn(found + strlen(openings[i]), " :=,"), input, NULL);
    }
    free(folded);
    return value;
}

/* RetroArch's `#pragma parameter NAME "Title" DEFAULT LEAST MOST`. */
static char *default_in_pragma(const char *text, const UnboundInput *input)
{
    for (Directive line = directive_first(text); line.start != NULL; line = directive_next(line)) {
        char *words = string_trimmed(line.start, (size_t)(line.end - line.start));
        const char *quote = strrchr(words, '"');
        char *value = NULL;

        if (directive_is(line, "pragma") && glsl_mentions(words, "parameter") && quote != NULL &&
            glsl_find_name(words, input->name, strlen(input->name)) == strstr(words, input->name) &&
            glsl_mentions(words, input->name) && strstr(words, input->name) < strchr(words, '"'))
            value = read_value(quote + 1, input, NULL);
        free(words);
        if (value != NULL)
            return value;
    }
    return NULL;
}

/* As in `// const float amount = 0.5;`. */
static char *default_commented_out(const char *text, const UnboundInput *input)
{
    char *wanted = string_printf("%s %s", input->type, input->name);
    char *value = NULL;

    for (const char *line = text; value == NULL && *line != '\0'; line = string_next_line(line)) {
        char *words = string_trimmed(line, strcspn(line, "\n"));
        const char *found = string_starts_with(words, "//") ? strstr(words, wanted) : NULL;
        const char *after = found != NULL ? found + strlen(wanted) + strspn(found + strlen(wanted), " \t") : "";

        if (*after == '=')
            value = read_value(after + 1 + strspn(after + 1, " \t"), input, ";");
        free(words);
    }
    free(wanted);
    return value;
}

char *stated_default(const Subject *subject, const UnboundInput *input)
{
    if (input->is_attribute || input->numbers == 0)
        return NULL;

    char *comment = stated_comment(subject, input->name);
    char *value = default_in_comment(comment, input);

    for (int stage = 0; stage < STAGE_COUNT && value == NULL; stage++) {
        const char *text = subject->texts[stage] != NULL ? subject->texts[stage] : "";

        value = default_in_pragma(text, input);
        value = value != NULL ? value : default_commented_out(text, input);
    }
    free(comment);
    return value;
}

static bool read_range(const char *text, double *least, double *most)
{
    static const char *const joints[] = {"...", "..", "to", "and", "->", "-", "~", ","};
    char *end = NULL;

    *least = strtod(text, &end);
    end -= end > text && end[-1] == '.' && end[0] == '.';
    text = end + strspn(end, " ");
    for (size_t i = 0; i < COUNT_OF(joints); i++) {
        if (string_starts_with(text, joints[i])) {
            text += strlen(joints[i]);
            *most = strtod(text, &end);
            return end > text && *most > *least && isfinite(*most - *least);
        }
    }
    return false;
}

void stated_range(const Subject *subject, const UnboundInput *input, StringList *values)
{
    static const double shares[] = {0.6, 0.3, 0.85, 0.1, 1};
    bool is_float = string_equal(input->type, "float") && !input->is_attribute && !input->is_array;
    char *comment = is_float ? stated_comment(subject, input->name) : string_copy("");
    const char *start = comment + strcspn(comment, "0123456789");
    double least = 0;
    double most = 0;

    start -= start > comment && start[-1] == '-';
    for (size_t i = 0; *start != '\0' && i < COUNT_OF(shares) && read_range(start, &least, &most); i++)
        ARRAY_PUSH(values, string_printf("%.3g", least + shares[i] * (most - least)));
    free(comment);
}
