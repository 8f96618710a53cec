#include "base/glsl.h"

#include "base/hash.h"
#include "base/text.h"

#include <ctype.h>
#include <string.h>

static const char *skip_space(const char *text)
{
    for (;;) {
        while (*text == ' ' || (*text >= '\t' && *text <= '\r'))
            text++;
        if (text[0] == '/' && text[1] == '/')
            text += strcspn(text, "\n");
        else if (text[0] == '/' && text[1] == '*')
            text = strstr(text + 2, "*/") != NULL ? strstr(text + 2, "*/") + 2 : text + strlen(text);
        else
            return text;
    }
}

const char *glsl_past_comment(const char *text)
{
    if (text[0] == '/' && text[1] == '*')
        return strstr(text + 2, "*/") != NULL ? strstr(text + 2, "*/") + 2 : text + strlen(text);
    if (text[0] != '/' || text[1] != '/')
        return text;

    const char *end = text + strcspn(text, "\n");
    while (*end == '\n' && end[-1] == '\\')
        end += 1 + strcspn(end + 1, "\n");
    return end;
}

const char *glsl_next_token(const char *text, size_t *length)
{
    static const char *const pairs[] = {"++", "--", "+=", "-=", "*=", "/=", "<=", ">=", "==", "!=", "&&", "||", "^^"};
    const char *start = skip_space(text);
    char *end = (char *)start;

    if (isdigit((unsigned char)start[0]) || (start[0] == '.' && isdigit((unsigned char)start[1])))
        (void)strtod(start, &end);
    else
        while (isalnum((unsigned char)*end) || *end == '_')
            end++;

    *length = end > start ? (size_t)(end - start) : *start != '\0';
    for (size_t i = 0; end == start && i < COUNT_OF(pairs); i++)
        if (start[0] == pairs[i][0] && start[1] == pairs[i][1])
            *length = 2;
    return start;
}

const char *glsl_find_name(const char *text, const char *name, size_t length)
{
    size_t found = 0;

    if (memmem(text, strlen(text), name, length) == NULL) /* which is far quicker to find out */
        return NULL;
    for (text = glsl_next_token(text, &found); found > 0; text = glsl_next_token(text + found, &found))
        if (found == length && memcmp(text, name, length) == 0)
            return text;
    return NULL;
}

bool glsl_mentions(const char *text, const char *name)
{
    return glsl_find_name(text, name, strcspn(name, ".[")) != NULL;
}

size_t glsl_count_mentions(const char *text, const char *name)
{
    size_t length = strcspn(name, ".[");
    size_t count = 0;

    for (text = glsl_find_name(text, name, length); text != NULL; text = glsl_find_name(text + length, name, length))
        count++;
    return count;
}

uint64_t glsl_hash(const char *text)
{
    uint64_t hash = 0;
    size_t length = 0;

    for (text = glsl_next_token(text, &length); length > 0; text = glsl_next_token(text + length, &length))
        hash = hash_bytes(hash, text, length);
    return hash;
}

size_t glsl_preamble_length(const char *text)
{
    size_t length = 0;
    const char *first = glsl_next_token(text, &length);
    const char *second = glsl_next_token(first + length, &length);

    return *first == '#' && string_starts_with(second, "version") ? (size_t)(string_next_line(second) - text) : 0;
}
