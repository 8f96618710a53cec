#include "document/node.h"

Node *node_create(Arena *arena, NodeKind kind, Place place)
{
    Node *node = arena_allocate(arena, 1, sizeof *node);

    *node = (Node){.kind = kind, .place = place, .key_place = place, .text = ""};
    return node;
}

void node_append(Node *parent, Node *child)
{
    *(parent->last != NULL ? &parent->last->next : &parent->first) = child;
    parent->last = child;
    parent->count++;
    child->next = NULL;
}

Node *node_get(const Node *map, const char *key)
{
    Node *child = map != NULL && map->kind == NODE_MAP ? map->first : NULL;

    while (child != NULL && !string_equal(child->key, key))
        child = child->next;
    return child;
}

bool node_is_given(const Node *map, const char *key)
{
    Node *node = node_get(map, key);

    if (node != NULL)
        __atomic_store_n(&node->was_asked, true, __ATOMIC_RELAXED);
    return node != NULL;
}

Place node_place_of(const Node *map, const char *key)
{
    const Node *child = node_get(map, key);

    return child != NULL ? child->place : map->place;
}

void node_replace(Node *parent, const Node *child, Node *replacement)
{
    Node *item = parent->first;

    parent->first = parent->last = NULL;
    parent->count = 0;
    while (item != NULL) {
        Node *next = item->next;
        Node *kept = item == child ? replacement : item;

        if (kept != NULL)
            node_append(parent, kept);
        item = next;
    }
}

void node_put(Node *map, const char *key, Node *value)
{
    node_replace(map, node_get(map, key), NULL);
    value->key = key;
    node_append(map, value);
}

Node *node_copy(Arena *arena, const Node *node)
{
    Node *copy = node_create(arena, node->kind, node->place);

    *copy = *node;
    copy->first = copy->last = copy->next = NULL;
    copy->count = 0;
    for (const Node *child = node->first; child != NULL; child = child->next)
        node_append(copy, node_copy(arena, child));
    return copy;
}

void node_set_place(Node *node, Place place)
{
    node->place = node->key_place = place;
    node->block_place = (Place){0};
    for (Node *child = node->first; child != NULL; child = child->next)
        node_set_place(child, place);
}

void node_suggest_key(const Node *map, const char *typed, const char *mark, Error *error)
{
    const Node *first = map != NULL ? map->first : NULL;
    Suggestion suggestion = {.typed = typed};

    for (const Node *child = first; child != NULL; child = child->next)
        suggestion_offer(&suggestion, child->key);
    if (suggestion.best != NULL) {
        error_append(error, "did you mean '%s%s'?", mark, suggestion.best);
        return;
    }
    error_append(error, "the scene has%s", first != NULL ? ":" : " none");
    for (const Node *child = first; child != NULL; child = child->next)
        error_append(error, " %s%s%s", mark, child->key, child->next != NULL ? "," : "");
}
