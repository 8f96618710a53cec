/* The syntax tree that glslangValidator prints, in which every expression has its type and every array its size. */
#pragma once

#include "base/text.h"

/* The nodes lie in an array, each before its children. */
typedef struct TreeNode {
    const char *text; /* as "add ( temp float)", or for a variable "'name' ( uniform float)" */
    int line, depth;
    const struct TreeNode *end; /* past its last descendant */
} TreeNode;

typedef enum { STORED_PRIVATE, STORED_CONSTANT, STORED_UNIFORM, STORED_IN, STORED_OUT, STORED_BUILT_IN } Storage;

/* A variable, a member of one, or the value of an expression. */
typedef struct Symbol {
    const char *name;      /* "" for an expression, or for a uniform block with no name of its own */
    const char *base;      /* "float", "int", "sampler2D" and so on; "structure", or "block" */
    const char *precision; /* or "" */
    Storage storage;
    int columns, rows; /* a vector is one column */
    long elements;     /* 0 if it is no array */
    long location;     /* -1 if it has none */
    bool is_flat, is_row_major;
    bool is_used; /* any function mentions it, whether that is ever run or not */
    ARRAY(struct Symbol) members;
} Symbol;

typedef struct {
    ARRAY(TreeNode) nodes;   /* the first is the root, unless there are none */
    ARRAY(Symbol) variables; /* the globals in the order of their declarations, and then the built-in ones in use */
    Arena arena;
} Tree;

Tree tree_read(const char *report);
void tree_free(Tree *tree);

/* NOLINTNEXTLINE(bugprone-macro-parentheses): a declared name cannot stand in them */
#define FOR_EACH_CHILD(child, node) for (const TreeNode *child = (node) + 1; child < (node)->end; child = child->end)

/* Whether its text starts with these words. */
bool tree_node_is(const TreeNode *node, const char *words);

/* The arena holds its strings and its members. */
Symbol tree_node_value(const TreeNode *node, Arena *arena);

/* NULL if there is none. */
const Symbol *tree_find(const Tree *tree, Storage storage, const char *name);

static inline bool symbol_is(const Symbol *symbol, const char *base)
{
    return string_equal(symbol->base, base);
}

static inline bool symbol_is_sampler(const Symbol *symbol)
{
    return string_contains(symbol->base, "sampler");
}

/* Counts one that is no array as 1. */
static inline double symbol_count(const Symbol *symbol)
{
    return symbol->elements > 0 ? (double)symbol->elements : 1;
}
