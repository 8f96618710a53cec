#include "glsl/stated.h"

#include "base/directives.h"
#include "base/glsl.h"

#include <math.h>
#include <string.h>

char *stated_comment(const Declaration *uniform)
{
    const char *mark = uniform->at + strcspn(uniform->at, "/\n");
    bool has_comment = string_starts_with(mark, "//") || string_starts_with(mark, "/*");

    return has_comment ? string_trimmed(mark + 2, strcspn(mark + 2, "\n")) : string_copy("");
}

/* Reads the numbers of `0.5`, `true` or `vec2(0.5, -1)`. `text` moves past them. */
static StatedValue read_numbers(const char **text)
{
    const char *at = *text;
    const char *bracket = at + strspn(at, "biuvecmatflon234 ");
    bool is_list = *bracket == '(';
    StatedValue value = {0};

    for (at = is_list ? bracket + 1 : at; value.count == 0 || (is_list && *at++ == ',');) {
        char *end = NULL;
        double number = strtod(at, &end);

        at += strspn(at, " \t");
        if (string_starts_with(at, "true") || string_starts_with(at, "false")) {
            number = *at == 't';
            end = (char *)at + strspn(at, "truefals");
        }
        if (end <= at || !isfinite(number) || value.count == COUNT_OF(value.numbers))
            return (StatedValue){0};
        value.numbers[value.count++] = number;
        at = end + (*end == 'f');
        at += strspn(at, " \t");
        *text = at + (is_list && *at != '\0');
    }
    return value;
}

/* The value at the start of the text, if it suits the uniform and one of the characters `enders` or the end follows.
 * One number fills a vector. */
static StatedValue read_value(const char *text, const Declaration *uniform, const char *enders)
{
    size_t needed = declaration_numbers(uniform);
    StatedValue value = read_numbers(&text);
    bool is_spread = value.count == 1 && strstr(uniform->type, "vec") != NULL;

    for (; is_spread && value.count < needed; value.count++)
        value.numbers[value.count] = value.numbers[0];
    return value.count == needed && (enders == NULL || strchr(enders, *text) != NULL) ? value : (StatedValue){0};
}

static StatedValue default_in_comment(const Declaration *uniform)
{
    static const char *const openings[] = {"defaults to", "default value", "default is", "default", "e.g."};
    char *comment = stated_comment(uniform);
    char *folded = string_fold_case(comment);
    StatedValue value = *folded == '=' ? read_value(folded + 1, uniform, NULL) : read_value(folded, uniform, ";*");

    for (size_t i = 0; value.count == 0 && i < COUNT_OF(openings); i++) {
        const char *found = strstr(folded, openings[i]);
        const char *after = found != NULL ? found + strlen(openings[i]) : "";

        value = read_value(after + strspn(after, " :=,"), uniform, NULL);
    }
    free(folded);
    free(comment);
    return value;
}

/* RetroArch's `#pragma parameter NAME "Title" DEFAULT LEAST MOST`. */
static StatedValue default_in_pragma(const char *text, const Declaration *uniform)
{
    StatedValue value = {0};

    if (strstr(text, "parameter") == NULL)
        return value;
    for (Directive line = directive_first(text); value.count == 0 && line.start != NULL; line = directive_next(line)) {
        char *words = string_trimmed(line.start, (size_t)(line.end - line.start));
        const char *title = strchr(words, '"');
        const char *name = glsl_find_name(words, uniform->name, strlen(uniform->name));

        if (directive_is(line, "pragma") && glsl_mentions(words, "parameter") && title != NULL && name != NULL &&
            name < title)
            value = read_value(strrchr(words, '"') + 1, uniform, NULL);
        free(words);
    }
    return value;
}

/* `text` follows the name in a declaration. */
static StatedValue read_initializer(const char *text, const Declaration *uniform)
{
    text += strspn(text, " \t");
    return *text == '=' ? read_value(text + 1 + strspn(text + 1, " \t"), uniform, ";,") : (StatedValue){0};
}

/* As in `// const float amount = 0.5;`. */
static StatedValue default_commented_out(const char *text, const Declaration *uniform)
{
    char *wanted = string_printf("%s %s", uniform->type, uniform->name);
    StatedValue value = {0};

    for (const char *found = strstr(text, wanted); value.count == 0 && found != NULL;
         found = strstr(found + 1, wanted)) {
        const char *line = found;

        while (line > text && line[-1] != '\n')
            line--;
        if (string_starts_with(line + strspn(line, " \t"), "//"))
            value = read_initializer(found + strlen(wanted), uniform);
    }
    free(wanted);
    return value;
}

StatedValue stated_default(const char *text, const Declaration *uniform)
{
    if (uniform->kind != DECLARED_UNIFORM || uniform->is_array)
        return (StatedValue){0};
    if (uniform->has_initializer)
        return read_initializer(uniform->at + strlen(uniform->name), uniform);

    StatedValue value = default_in_comment(uniform);
    value = value.count > 0 ? value : default_in_pragma(text, uniform);
    return value.count > 0 ? value : default_commented_out(text, uniform);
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

bool stated_range(const Declaration *uniform, double *least, double *most)
{
    char *comment = stated_comment(uniform);
    const char *start = comment + strcspn(comment, "0123456789");

    start -= start > comment && start[-1] == '-';

    bool found = *start != '\0' && read_range(start, least, most);
    free(comment);
    return found;
}
