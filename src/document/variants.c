#include "document/variants.h"

#include <ctype.h>

/* A name becomes part of a file's. */
static bool check_name(const Node *variant, Error *error)
{
    const char *end = variant->key;

    while (isalnum((unsigned char)*end) || *end == '_' || (*end == '-' && end > variant->key))
        end++;
    if (*end != '\0' || end == variant->key)
        return FAIL_AT(error, variant->key_place,
                       "a variant cannot be named '%s', since that goes into file names; use letters, digits, - and _",
                       variant->key);
    return !string_equal(variant->key, "all") ||
           FAIL_AT(error, variant->key_place,
                   "`--variant all` means every variant, so none can be named 'all'; rename it");
}

bool variants_list(const Node *variants, StringList *names, Error *error)
{
    if (variants == NULL)
        return true;
    if (variants->kind != NODE_MAP)
        return FAIL_AT(error, variants->place,
                       "'variants' must be a map from names to changes, such as {ice: {params.hot: cyan}}");
    if (variants->count > LIMIT_VARIANTS)
        return FAIL_AT(error, variants->place, "'variants' has %zu items, past the limit of %d; use fewer",
                       variants->count, LIMIT_VARIANTS);

    for (const Node *variant = variants->first; variant != NULL; variant = variant->next) {
        if (!check_name(variant, error))
            return false;
        if (variant->kind != NODE_MAP && variant->kind != NODE_NULL)
            return FAIL_AT(
                error, variant->place,
                "the variant '%s' must be a map from keys to their values, such as {params.hot: cyan, seed: 2}",
                variant->key);
        for (const Node *change = variant->first; change != NULL; change = change->next)
            if (change->is_blank)
                return FAIL_AT(error, change->key_place,
                               "'%s' has no value; give it one, or null to remove the key. An unquoted # starts a "
                               "comment, so put colours in quotes",
                               change->key);
        ARRAY_PUSH(names, string_copy(variant->key));
    }
    return true;
}

bool variants_add_changes(Arena *arena, const Node *variants, const char *name, const char *path, Changes *changes,
                          Error *error)
{
    const Node *variant = node_get(variants, name);

    if (variant == NULL) {
        (void)FAIL_AT(error, (Place){.file = path}, "no variant is named '%s'; ", name);
        node_suggest_key(variants, name, "", error);
        return false;
    }
    for (const Node *change = variant->first; change != NULL; change = change->next)
        ARRAY_PUSH(changes, (Change){change->key, node_copy(arena, change), change->key_place});
    return true;
}
