#include "document/expect.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

bool fail_expected(const Node *node, const char *key, const char *expected, Error *error)
{
    if (strstr(node->text, " //") != NULL || strstr(node->text, " /*") != NULL)
        (void)FAIL_AT(error, node->place, "'%s' cannot be '%.80s': " SLASH_COMMENT_MESSAGE, key, node->text);
    else if (node->kind == NODE_SCALAR)
        (void)FAIL_AT(error, node->place, "'%s' cannot be '%.80s'; write %s", key, node->text, expected);
    else if (node->kind == NODE_LIST)
        (void)FAIL_AT(error, node->place, "'%s' cannot be a list of %zu; write %s", key, node->count, expected);
    else
        (void)FAIL_AT(error, node->place, "'%s' cannot be %s; write %s", key,
                      node->kind == NODE_MAP ? "this map" : "empty (an unquoted # starts a comment)", expected);
    return error_blame(error, key);
}

static bool is_not_finite(const char *text)
{
    text += strspn(text, "+-.");
    return strcasecmp(text, "nan") == 0 || strcasecmp(text, "inf") == 0 || strcasecmp(text, "infinity") == 0;
}

bool expect_number(const Node *node, const char *key, const char *expected, double *value, Error *error)
{
    const char *text = node->text;

    if (node->kind == NODE_SCALAR && string_to_number(text, value))
        return true;
    if (is_not_finite(text))
        expected = "a finite number: NaN and infinity have no meaning here";
    else if (strchr(text, ',') != NULL && text[strspn(text, "0123456789,.+-")] == '\0')
        expected = "a number with a decimal point and no comma, such as 0.5";
    return fail_expected(node, key, expected, error);
}

bool expect_magnitude(const Node *node, const char *key, double value, Error *error)
{
    return fabs(value) <= LIMIT_MAGNITUDE ||
           FAIL_AT(error, node->place, "'%s' is %s, past the limit of %d; use a smaller number", key, node->text,
                   LIMIT_MAGNITUDE) ||
           error_blame(error, key);
}

bool expect_name(const Node *node, const char *key, const char **name, Error *error)
{
    *name = node->text;
    return (node->kind == NODE_SCALAR && node->text[0] != '\0') || fail_expected(node, key, "a name", error);
}

bool word_is_among(const char *word, const char *const *words)
{
    while (*words != NULL && !string_equal(*words, word))
        words++;
    return *words != NULL;
}

bool fail_unknown_key(const Node *child, const char *owner, const char *const *keys, const char *guess, Error *error)
{
    const char *key = child->key;
    const Place place = child->key_place;

    if (child->kind == NODE_NULL && isdigit((unsigned char)key[0]))
        return FAIL_AT(error, place, "a stray '%s' after a comma; if that is a decimal comma, write a point", key);
    if (string_starts_with(key, "//") || string_starts_with(key, "/*"))
        return FAIL_AT(error, place, SLASH_COMMENT_MESSAGE);
    if (strchr(key, ':') != NULL)
        return FAIL_AT(error, place, "unknown key '%s'; put a space after the colon", key);

    Suggestion suggestion = {.typed = key};
    for (size_t i = 0; keys[i] != NULL; i++)
        suggestion_offer(&suggestion, keys[i]);
    if (suggestion.best != NULL)
        return FAIL_AT(error, place, "unknown key '%s' in %s; did you mean '%s'?", key, owner, suggestion.best);
    if (guess != NULL)
        return FAIL_AT(error, place, "unknown key '%s' in %s; did you mean %s?", key, owner, guess);

    (void)FAIL_AT(error, place, "unknown key '%s' in %s; the keys are: ", key, owner);
    for (size_t i = 0; keys[i] != NULL; i++)
        error_append(error, "%s%s", i > 0 ? ", " : "", keys[i]);
    return false;
}

bool expect_keys(const Node *map, const char *owner, const char *const *keys, Error *error)
{
    for (const Node *child = map->first; child != NULL; child = child->next)
        if (!word_is_among(child->key, keys))
            return fail_unknown_key(child, owner, keys, NULL, error);
    return true;
}
