/* A YAML or JSON document as a tree that remembers where each value came from. Nodes live in the caller's arena. */
#pragma once

#include "base/text.h"

enum {
    LIMIT_DOCUMENT_MEGABYTES = 16,
    LIMIT_NESTING = 32,
    LIMIT_NODES = 2000000,        /* values in a document, with aliases expanded */
    LIMIT_MAGNITUDE = 1000000000, /* of any number with no range of its own */
};

typedef enum { NODE_NULL, NODE_SCALAR, NODE_LIST, NODE_MAP } NodeKind;

typedef struct Node Node;
struct Node {
    NodeKind kind;
    bool is_blank;    /* a null that is not spelled out, as when a # has made its value a comment */
    bool is_override; /* it comes from the command line, and its place names the option */
    bool is_computed; /* by arithmetic on parameters, so a key that needs a whole number rounds it */
    bool was_asked;   /* some code has gone by whether this key is there: see GIVEN */
    Place place;
    const char *text;      /* of a scalar; otherwise "" */
    const char *bracketed; /* its text as arithmetic, where a parameter needs brackets in it; otherwise NULL */
    Place block_place;     /* of a scalar written after a |: where its first line starts. Otherwise zero */
    const char *key;       /* of a child of a map */
    Place key_place;
    Node *first; /* children, in order */
    Node *last;
    Node *next;
    size_t count;
};

#define SLASH_COMMENT_MESSAGE "// and /* do not start a comment here; remove it, or in YAML start it with #"

/* A key that starts with x- is the author's own, to hold anchors or notes. */
static inline bool node_key_is_extension(const char *key)
{
    return string_starts_with(key, "x-");
}

/* The text of a scalar that is read as a formula or as GLSL, and not as a name or a path. */
static inline const char *node_arithmetic(const Node *node)
{
    return node->bracketed != NULL ? node->bracketed : node->text;
}

/* Parses UTF-8 text. Aliases and `<<` merges are expanded into copies; a repeated key is an error.
 * `name` goes into each Place, so it must outlive the tree. */
Node *node_parse(Arena *arena, const char *text, const char *name, Error *error);

/* The same for another tool's JSON, in which the last of two keys counts. */
Node *node_parse_foreign(Arena *arena, const char *text, const char *name, Error *error);

/* The same as node_parse, for a file in any common encoding. */
Node *node_read_file(Arena *arena, const char *path, Error *error);

Node *node_create(Arena *arena, NodeKind kind, Place place);
void node_append(Node *parent, Node *child);

/* Puts `replacement`, or nothing if it is NULL, where `child` was. */
void node_replace(Node *parent, const Node *child, Node *replacement);

/* Sets a key of a map, in place of any value that it had. `key` must outlive the tree. */
void node_put(Node *map, const char *key, Node *value);

/* The child of a map under `key`, or NULL. `map` may be NULL or not a map. */
Node *node_get(const Node *map, const char *key);

/* Whether the map has the key. Asking marks the key, so that a manifest records it even at its default value. Any
 * thread may ask. */
bool node_is_given(const Node *map, const char *key);

/* The same for a record: a struct whose `source` is the map that it was read from. */
#define GIVEN(record, key) node_is_given((record)->source, key)

/* Whether the document has the record at all. One that is absent holds its defaults. */
#define IS_PRESENT(record) ((record)->source != NULL)

/* Copies the node and all within it. The texts are shared. */
Node *node_copy(Arena *arena, const Node *node);

/* Gives the place to the node and to all within it. */
void node_set_place(Node *node, Place place);

static inline bool node_is_override(const Node *node)
{
    return node != NULL && node->is_override;
}

/* Where `key` is written, or failing that the map. */
Place node_place_of(const Node *map, const char *key);

/* Ends a message about a name that is not among the map's keys: with the nearest, or else with them all. `mark` goes
 * before each. `map` may be NULL. */
void node_suggest_key(const Node *map, const char *typed, const char *mark, Error *error);
