#include "harness/details.h"

#include "base/hash.h"
#include "document/node.h"

static uint64_t hash_node(const Node *node)
{
    uint64_t hash = hash_string(0, node->text);

    for (const Node *child = node->first; child != NULL; child = child->next) {
        uint64_t inner = hash_node(child);

        hash = hash_bytes(hash_string(hash, node->kind == NODE_MAP ? child->key : ""), &inner, sizeof inner);
    }
    return hash;
}

static void add_entries(Manifest *manifest, const char *path, const Node *map, int depth)
{
    for (const Node *entry = map->first; entry != NULL; entry = entry->next) {
        char *key = string_printf("%s.%s", path, entry->key);

        if (entry->kind == NODE_MAP && depth > 1)
            add_entries(manifest, key, entry, depth - 1);
        else
            manifest_add_hash(manifest, SECTION_DETAILS, key, hash_node(entry), NULL);
        free(key);
    }
}

void details_add(Manifest *manifest, const char *path, const char *value, int depth)
{
    Arena arena = {0};
    Error error;
    const Node *root = node_parse(&arena, value, path, &error);

    if (root != NULL && root->kind == NODE_MAP)
        add_entries(manifest, path, root, depth);
    arena_free(&arena);
}

static bool has_details(const Manifest *manifest, const char *prefix)
{
    FOR_EACH (const Fact, fact, &manifest->sections[SECTION_DETAILS])
        if (string_starts_with(fact->key, prefix))
            return true;
    return false;
}

static void list_unmatched(const Manifest *side, const Manifest *other, const char *prefix, StringList *changed)
{
    FOR_EACH (const Fact, fact, &side->sections[SECTION_DETAILS])
        if (string_starts_with(fact->key, prefix) && !manifest_holds(other, SECTION_DETAILS, fact) &&
            !string_list_contains(changed, fact->key))
            ARRAY_PUSH(changed, string_copy(fact->key));
}

void details_list_changed(const Manifest *recorded, const Manifest *current, const char *key, StringList *changed)
{
    char *prefix = string_printf("%s.", key);

    if (has_details(recorded, prefix) && has_details(current, prefix)) {
        list_unmatched(current, recorded, prefix, changed);
        list_unmatched(recorded, current, prefix, changed);
    }
    free(prefix);
}
