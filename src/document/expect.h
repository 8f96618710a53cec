/* Checks that a node holds what its key needs. A failure is located at the node, and names and blames the key. */
#pragma once

#include "document/node.h"

/* Always false: "'size' cannot be 'big'; write `expected`". */
bool fail_expected(const Node *node, const char *key, const char *expected, Error *error);

/* A finite number. `expected` is what to suggest for a text that is nothing like one. */
bool expect_number(const Node *node, const char *key, const char *expected, double *value, Error *error);

/* That the node's number, `value`, is within LIMIT_MAGNITUDE. */
bool expect_magnitude(const Node *node, const char *key, double value, Error *error);

/* Any text but the empty one. */
bool expect_name(const Node *node, const char *key, const char **name, Error *error);

/* `words` ends with NULL, as `keys` does below. */
bool word_is_among(const char *word, const char *const *words);

/* That the map has no keys but these. `owner` names the map in the message. */
bool expect_keys(const Node *map, const char *owner, const char *const *keys, Error *error);

/* Always false, for a map's child with another key. The message suggests a key that is spelled nearly the same, or
 * else `guess`, or if that is NULL lists them all. */
bool fail_unknown_key(const Node *child, const char *owner, const char *const *keys, const char *guess, Error *error);
