#include "base/pasted.h"

#include "base/glsl.h"

#include <string.h>

typedef struct {
    unsigned first, last;
    const char *name;
    const char *ascii; /* NULL where it would be a guess: a dash may have been - or --, and a separator a line's end */
} Character;

static const Character CHARACTERS[] = {
    {0x0085, 0x0085, "a next-line mark", NULL},
    {0x00a0, 0x00a0, "a no-break space", " "},
    {0x00ad, 0x00ad, "a soft hyphen", ""},
    {0x00d7, 0x00d7, "a multiplication sign", NULL},
    {0x2000, 0x200a, "a typographic space", " "},
    {0x200b, 0x200b, "a zero-width space", ""},
    {0x200c, 0x200f, "an invisible mark", ""},
    {0x2010, 0x2011, "a typographic hyphen", "-"},
    {0x2012, 0x2015, "a dash", NULL},
    {0x2018, 0x2019, "a curly quote", "'"},
    {0x201c, 0x201e, "a curly quote", "\""},
    {0x2028, 0x2028, "a line separator", NULL},
    {0x2029, 0x2029, "a paragraph separator", NULL},
    {0x202a, 0x202e, "an invisible mark", ""},
    {0x202f, 0x202f, "a narrow no-break space", " "},
    {0x205f, 0x205f, "a typographic space", " "},
    {0x2060, 0x2069, "an invisible mark", ""},
    {0x2212, 0x2212, "a typographic minus sign", "-"},
    {0x3000, 0x3000, "an ideographic space", " "},
    {0xfeff, 0xfeff, "a byte-order mark", ""},
};

static const Character *character_at(const char *at)
{
    unsigned code = string_character_code(at);

    for (size_t i = 0; code >= CHARACTERS[0].first && i < COUNT_OF(CHARACTERS); i++)
        if (code >= CHARACTERS[i].first && code <= CHARACTERS[i].last)
            return &CHARACTERS[i];
    return NULL;
}

static size_t length_at(const char *at)
{
    return string_character_length(at) > 0 ? string_character_length(at) : 1;
}

const char *pasted_find(const char *text, const char *end)
{
    while (text < end && (unsigned char)*text < 0x80)
        text = glsl_past_comment(text) > text ? glsl_past_comment(text) : text + 1;
    return text < end ? text : NULL;
}

char *pasted_describe(const char *at)
{
    const Character *known = character_at(at);

    return known != NULL ? string_printf("%s (U+%04X)", known->name, string_character_code(at))
                         : string_printf("'%.*s' (U+%04X)", (int)length_at(at), at, string_character_code(at));
}

/* A comment, or a file's name between quotes, stays as it is. Returns what follows it, or else `at`. */
static const char *past_verbatim(const char *at, bool is_in_directive)
{
    size_t length = is_in_directive && *at == '"' ? strcspn(at + 1, "\"\n") : 0;

    return length > 0 && at[length + 1] == '"' ? at + length + 2 : glsl_past_comment(at);
}

/* Whether what was copied along with a shader starts here, such as a page's "© 2020" after the last function. */
static bool starts_footer(const char *text, const char *at)
{
    const char *before = at;

    while (before > text && strchr(" \t\n", before[-1]) != NULL)
        before--;
    return before > text && before[-1] == '}' && strpbrk(at, ";{}#") == NULL;
}

char *pasted_mend(const char *text, const char **first)
{
    Text mended = {0};
    bool is_in_directive = false;

    *first = NULL;
    for (const char *at = text; *at != '\0';) {
        const char *end = past_verbatim(at, is_in_directive);
        const Character *known = end == at ? character_at(at) : NULL;
        const char *ascii = known != NULL ? known->ascii : NULL;

        is_in_directive = *at == '#' || (is_in_directive && *at != '\n');
        end = end > at ? end : at + length_at(at);
        if (ascii != NULL && strpbrk(ascii, "'\"") != NULL && !is_in_directive)
            ascii = NULL;
        if (ascii == NULL && (unsigned char)*at >= 0x80 && starts_footer(text, at)) {
            ascii = "";
            end += strlen(end);
        }
        if (ascii != NULL && *first == NULL)
            *first = at;
        text_append_bytes(&mended, ascii != NULL ? ascii : at, ascii != NULL ? strlen(ascii) : (size_t)(end - at));
        at = end;
    }
    return text_release(&mended);
}
