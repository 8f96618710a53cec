#include "starter/names.h"

#include "base/embedded.h"
#include "base/glsl.h"
#include "document/node.h"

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

/* " light pos 2 " becomes " light ". */
static char *name_without_last_word(const char *words)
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

static bool name_fits(const char *words, const char *pattern, const char *context)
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

static void append_scalars(const Node *node, StringList *scalars)
{
    if (node->kind == NODE_SCALAR)
        ARRAY_PUSH(scalars, (char *)node->text);
    for (const Node *child = node->first; child != NULL; child = child->next)
        append_scalars(child, scalars);
}

static Words read_values(const Node *list, Arena *arena)
{
    StringList values = {0};

    append_scalars(list, &values);
    return (Words){arena_adopt(arena, values.items), values.count};
}

/* The file is compiled in, and a test checks each of its rows, so nothing is checked here. */
NameRules name_rules_load(const char *section, Arena *arena)
{
    const char *file = "shader_names.yaml";
    Error impossible;
    const Node *rows = node_get(node_parse(arena, embedded_find(EMBEDDED_DATA, file), file, &impossible), section);
    NameRule *rules = arena_allocate(arena, rows->count, sizeof *rules);
    size_t count = 0;

    for (const Node *row = rows->first; row != NULL; row = row->next) {
        const Node *names = node_get(row, "names");
        const Node *values = node_get(row, "values");
        const Node *in_pass = node_get(row, "in_pass");

        rules[count++] = (NameRule){node_get(row, "types")->text, names != NULL ? names->text : "",
                                    read_values(values, arena), read_values(in_pass != NULL ? in_pass : values, arena)};
    }
    return (NameRules){rules, count};
}

const NameRule *name_rules_find(NameRules rules, const char *type, const char *words, const char *context)
{
    char *start = name_without_last_word(words);
    const NameRule *first = NULL;
    const NameRule *by_last_word = NULL;

    for (const NameRule *rule = rules.items; rule < rules.items + rules.count && by_last_word == NULL; rule++) {
        if (glsl_mentions(rule->types, type) && name_fits(words, rule->pattern, context)) {
            first = first != NULL ? first : rule;
            by_last_word = string_equal(type, "float") && name_fits(start, rule->pattern, context) ? NULL : rule;
        }
    }
    free(start);
    return by_last_word != NULL ? by_last_word : first;
}
