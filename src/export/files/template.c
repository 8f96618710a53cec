#include "export/files/template.h"

#include <ctype.h>
#include <string.h>

/* A swept value may be any YAML, such as "[1, 2]" or "a/b.png"; it must stay one plain piece of one name. */
static void append_value(Text *name, const char *value)
{
    bool gap = false;

    for (size_t start = name->length; *value != '\0'; value++) {
        bool plain = isalnum((unsigned char)*value) || *value == '-' || (unsigned char)*value >= 0x80 ||
                     (*value == '.' && name->length > start);

        if (plain)
            text_printf(name, "%s%c", gap && name->length > start ? "_" : "", *value);
        gap = !plain;
    }
}

/* Returns the rest of the pattern from the first name that cannot be filled in, or NULL. */
static const char *expand(const char *pattern, TemplateValues values, Text *name)
{
    while (*pattern != '\0') {
        size_t length = strcspn(pattern, "}") + 1;

        if (*pattern != '{' || pattern[1] == '{') {
            text_append_bytes(name, pattern, 1);
            length = strchr("{}", *pattern) != NULL && pattern[1] == *pattern ? 2 : 1;
        } else if (string_starts_with(pattern, "{scene}")) {
            text_append(name, values.scene);
        } else if (string_starts_with(pattern, "{seed}")) {
            text_printf(name, "%d", values.seed);
        } else if (string_starts_with(pattern, "{value}") && values.value != NULL) {
            append_value(name, values.value);
        } else if (string_starts_with(pattern, "{variant}") && values.variant != NULL) {
            append_value(name, values.variant);
        } else if (string_starts_with(pattern, "{view}") && values.view != NULL) {
            text_append(name, values.view);
        } else if (string_starts_with(pattern, "{frame}") && values.frame >= 0) {
            text_printf(name, "%04d", values.frame);
        } else {
            return pattern;
        }
        pattern += length;
    }
    return NULL;
}

bool template_check(const char *pattern, TemplateValues values, Error *error)
{
    Text name = {0};
    const char *unknown = expand(pattern, values, &name);

    text_free(&name);
    if (unknown != NULL && (string_starts_with(unknown, "{variant}") || string_starts_with(unknown, "{view}")))
        return FAIL_INPUT(error, "%s: '%.*s' cannot be filled in here; add %s", pattern, (int)strcspn(unknown, "}") + 1,
                          unknown, unknown[2] == 'a' ? "--variant" : "--views");
    return unknown == NULL ||
           FAIL_INPUT(error, "%s: '%.*s' cannot be filled in here; use {scene}, {seed}%s%s%s%s, or {{ for a brace",
                      pattern, (int)strcspn(unknown, "}") + 1, unknown, values.frame >= 0 ? ", {frame}" : "",
                      values.value != NULL ? ", {value}" : "", values.variant != NULL ? ", {variant}" : "",
                      values.view != NULL ? ", {view}" : "");
}

char *template_expand(const char *pattern, TemplateValues values)
{
    Text name = {0};

    expand(pattern, values, &name);
    return text_release(&name);
}
