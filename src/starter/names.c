#include "starter/names.h"

#include "base/text.h"

#include <ctype.h>
#include <string.h>

static const char *without_prefix(const char *words)
{
    static const char *const prefixes[] = {" u ", " a ", " i ", " f ", " g ", " in ", " uni ", " uniform "};

    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (string_starts_with(words, prefixes[i]) && words[strlen(prefixes[i])] != '\0')
            return words + strlen(prefixes[i]) - 1;
    return words;
}

char *name_words(const char *name)
{
    Text words = {0};

    text_append(&words, " ");
    for (const char *letter = name; *letter != '\0'; letter++) {
        int now = (unsigned char)*letter;
        int before = letter > name ? (unsigned char)letter[-1] : ' ';
        bool starts = (isupper(now) && (islower(before) || islower((unsigned char)letter[1]))) ||
                      !isdigit(now) != !isdigit(before);

        if ((starts || !isalnum(now)) && words.data[words.length - 1] != ' ')
            text_append(&words, " ");
        if (isalnum(now))
            text_printf(&words, "%c", tolower(now));
    }
    text_append(&words, words.data[words.length - 1] != ' ' ? " " : "");

    char *result = string_copy(without_prefix(words.data));
    text_free(&words);
    return result;
}

char *name_without_last_word(const char *words)
{
    size_t length = strlen(words);

    while (length > 0 && !isalpha((unsigned char)words[length - 1]))
        length--;
    while (length > 0 && isalpha((unsigned char)words[length - 1]))
        length--;
    return string_printf("%.*s", (int)length, words);
}

static bool term_fits(const char *words, const char *term, size_t length, const char *context)
{
    bool is_name = term[0] == '=';
    bool is_whole = term[length - 1] == '$';
    size_t mark = is_name || term[0] == '@';
    size_t letters = length - mark - is_whole;
    char *wanted = string_printf("%s%.*s%s", letters < 4 || is_whole || is_name ? " " : "", (int)letters, term + mark,
                                 is_whole || is_name ? " " : "");
    bool found = is_name ? string_equal(words, wanted) : strstr(term[0] == '@' ? context : words, wanted) != NULL;

    free(wanted);
    return found;
}

bool name_fits(const char *words, const char *pattern, const char *context)
{
    bool fits = true;

    while (*pattern != '\0') {
        size_t length = strcspn(pattern, " +");

        fits = fits && term_fits(words, pattern, length, context);
        pattern += length;
        if (*pattern == '\0' || (*pattern == ' ' && fits))
            break;
        fits = fits || *pattern == ' ';
        pattern++;
    }
    return fits;
}

bool name_has(const char *name, const char *pattern)
{
    char *words = name_words(name);
    bool fits = name_fits(words, pattern, "");

    free(words);
    return fits;
}
