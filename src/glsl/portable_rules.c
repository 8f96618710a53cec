#include "glsl/portable_rules.h"

#include "base/directives.h"
#include "base/glsl.h"
#include "glsl/declarations.h"

#include <string.h>

enum { MOST_STRUCT_LEVELS = 4 };

/* These are not in the specifications, but ANGLE has them, and it is the compiler of Chromium, Firefox and Safari. */
enum { MOST_TREE_LEVELS = 256, MOST_PARAMETERS = 255, MOST_PRIVATE_NUMBERS = 16383 };

/* This rule holds for the text of macros too. */
static bool check_lengths(const PortableStage *stage, Error *error)
{
    size_t longest = portable_stage_is_webgl_1(stage) ? 256 : 1024;

    for (Token token = token_first(stage->source.text.data); token.length > 0; token = token_after(token))
        if (token.length > longest)
            return NOT_PORTABLE(error, glsl_place_of(&stage->source, token.start),
                                "'%.20s...' has %zu characters, and WebGL allows %zu; shorten it", token.start,
                                token.length, longest);
    return true;
}

static bool check_name(const PortableStage *stage, Token token, Error *error)
{
    int length = (int)token.length;

    if (string_starts_with(token.start, "webgl_") || string_starts_with(token.start, "_webgl_"))
        return NOT_PORTABLE(error, portable_stage_place(stage, token.start),
                            "WebGL keeps names that start with webgl_ or _webgl_ for itself; rename '%.*s'", length,
                            token.start);
    return memmem(token.start, token.length, "__", 2) == NULL ||
           NOT_PORTABLE(error, portable_stage_place(stage, token.start),
                        "browsers refuse a name with two underscores in a row; rename '%.*s'", length, token.start);
}

static bool check_layout(const PortableStage *stage, Token token, Error *error)
{
    for (; token.length > 0 && !token_is(token, ")"); token = token_after(token))
        if (token_is(token, "packed") || token_is(token, "shared"))
            return NOT_PORTABLE(error, portable_stage_place(stage, token.start),
                                "WebGL has no '%.*s' layout; use std140", (int)token.length, token.start);
    return true;
}

typedef struct {
    Token name;
    int levels;
} Struct;

typedef ARRAY(Struct) Structs;

/* `name` follows the word `struct`, and is the brace if the struct has none. */
static bool check_struct(const PortableStage *stage, Structs *known, Token name, Error *error)
{
    Struct defined = {name, 1};

    for (Token before = name, token = token_after(name); token.length > 0 && !token_is(token, "}");
         before = token, token = token_after(token)) {
        for (size_t i = known->count; (token_is(before, "{") || token_is(before, ";")) && i-- > 0;) {
            const Struct *inner = &known->items[i];

            if (inner->name.length == token.length && memcmp(inner->name.start, token.start, token.length) == 0) {
                defined.levels = inner->levels < defined.levels ? defined.levels : inner->levels + 1;
                break;
            }
        }
    }
    ARRAY_PUSH(known, defined);
    return defined.levels <= MOST_STRUCT_LEVELS ||
           NOT_PORTABLE(error, portable_stage_place(stage, name.start),
                        "structs are nested %d deep here, and WebGL allows %d; flatten them", defined.levels,
                        MOST_STRUCT_LEVELS);
}

/* The tree does not tell such a ?: from an `if`. `token` follows the ?. */
static bool check_void_choice(const PortableStage *stage, const Declarations *declared, Token token, Error *error)
{
    bool is_void = false;

    while (token_is(token, "("))
        token = token_after(token);
    FOR_EACH (const Declaration, function, declared) {
        if (function->kind != DECLARED_FUNCTION || !token_is(token, function->name) ||
            !token_is(token_after(token), "("))
            continue;
        if (!string_equal(function->type, "void"))
            return true;
        is_void = true;
    }
    return !is_void || NOT_PORTABLE(error, portable_stage_place(stage, token.start),
                                    "WebGL 2 does not allow ?: on calls that return nothing; use `if`");
}

bool portable_check_words(const PortableStage *stage, Error *error)
{
    Declarations declared = declarations_find(stage->code.data);
    bool is_webgl_2 = !portable_stage_is_webgl_1(stage);
    bool has_code = false;
    const char *pragma = is_webgl_2 && stage->kind == FRAGMENT_STAGE ? portable_stage_find_all_invariant(stage) : NULL;
    Structs structs = {0};
    bool ok = pragma == NULL || NOT_PORTABLE(error, portable_stage_place(stage, pragma),
                                             "in ES 3.00 only a vertex shader may have this #pragma; remove it");

    ok = ok && check_lengths(stage, error);
    for (Token token = token_first(stage->code.data); ok && token.length > 0; token = token_after(token)) {
        if (token_is(token, "#")) {
            Directive line = directive_first(token.start);

            if (has_code && is_webgl_2 && directive_is(line, "extension"))
                ok = NOT_PORTABLE(error, portable_stage_place(stage, token.start),
                                  "in ES 3.00 an #extension must come before all code; move it up");
            token.length = strcspn(token.start, "\n");
            continue;
        }
        has_code = true;
        ok = check_name(stage, token, error) &&
             (!is_webgl_2 || !token_is(token, "layout") || check_layout(stage, token, error)) &&
             (!token_is(token, "struct") || check_struct(stage, &structs, token_after(token), error)) &&
             (!is_webgl_2 || !token_is(token, "?") || check_void_choice(stage, &declared, token_after(token), error));
    }
    free(structs.items);
    declarations_free(&declared);
    return ok;
}

static Place place_of_node(const PortableStage *stage, const TreeNode *node)
{
    return glsl_place_of_line(&stage->source, node->line, 1);
}

static bool holds_array(const Symbol *value)
{
    FOR_EACH (const Symbol, member, &value->members)
        if (holds_array(member))
            return true;
    return value->elements > 0;
}

static bool check_sequence(const PortableStage *stage, const TreeNode *comma, Arena *arena, Error *error)
{
    FOR_EACH_CHILD (operand, comma) {
        Symbol value = tree_node_value(operand, arena);

        if (symbol_is(&value, "void") || holds_array(&value))
            return NOT_PORTABLE(
                error, place_of_node(stage, comma),
                "WebGL 2 does not allow the comma operator on void, arrays or structs that hold arrays; "
                "use separate statements");
    }
    return true;
}

static double numbers_in(const Symbol *value)
{
    double numbers = value->members.count > 0 ? 0 : value->columns * value->rows;

    FOR_EACH (const Symbol, member, &value->members)
        numbers += numbers_in(member);
    return numbers * symbol_count(value);
}

/* `may_break` says that a `break` here would be the loop's own. */
static bool leaves_loop(const TreeNode *node, bool may_break)
{
    FOR_EACH_CHILD (child, node) {
        bool is_loop_or_switch = tree_node_is(child, "Loop with") || tree_node_is(child, "body");

        if (leaves_loop(child, may_break && !is_loop_or_switch))
            return true;
    }
    return tree_node_is(node, "Branch: Return") || (may_break && tree_node_is(node, "Branch: Break"));
}

static bool is_endless(const TreeNode *loop)
{
    const TreeNode *first = loop + 1;

    return (tree_node_is(first, "No loop condition") ||
            (tree_node_is(first + 1, "Constant:") && tree_node_is(first + 2, "true"))) &&
           !leaves_loop(loop, true);
}

static bool check_node(const PortableStage *stage, const TreeNode *node, Arena *arena, Error *error)
{
    Symbol value = tree_node_value(node, arena);
    int parameters = 0;

    if (tree_node_is(node, "Test condition and select") && (value.elements > 0 || value.members.count > 0))
        return NOT_PORTABLE(error, place_of_node(stage, node), "WebGL does not allow ?: on %s; use `if`",
                            value.elements > 0 ? "arrays" : "structs");
    if (tree_node_is(node, "Comma") && !portable_stage_is_webgl_1(stage))
        return check_sequence(stage, node, arena, error);
    if (tree_node_is(node, "Loop with") && is_endless(node))
        return NOT_PORTABLE(error, place_of_node(stage, node),
                            "browsers refuse a loop that never ends; give it a `break` or a `return`");
    if (tree_node_is(node, "'") && value.storage == STORED_PRIVATE && numbers_in(&value) > MOST_PRIVATE_NUMBERS)
        return NOT_PORTABLE(error, place_of_node(stage, node),
                            "browsers refuse a variable of more than %d numbers, and '%s' has %.0f; make it smaller",
                            MOST_PRIVATE_NUMBERS, value.name, numbers_in(&value));
    if (tree_node_is(node, "Function Parameters"))
        FOR_EACH_CHILD (parameter, node)
            parameters++;
    return parameters <= MOST_PARAMETERS ||
           NOT_PORTABLE(error, place_of_node(stage, node), "browsers refuse a function with more than %d parameters",
                        MOST_PARAMETERS);
}

/* What keeps a node out of the first value of a global in WebGL 1; or NULL. */
static const char *unfit_for_global(const TreeNode *node, Arena *arena)
{
    Storage storage = tree_node_value(node, arena).storage;

    if (tree_node_is(node, "'"))
        return storage == STORED_IN || (storage == STORED_BUILT_IN && !tree_node_is(node, "'gl_DepthRange'")) ||
                       storage == STORED_OUT
                   ? "read an attribute, a varying or a built-in variable"
                   : NULL;
    if (tree_node_is(node, "texture") || tree_node_is(node, "dPd") || tree_node_is(node, "fwidth"))
        return "read a texture or take a derivative";
    return string_contains(node->text, " second child ") || tree_node_is(node, "Pre-") || tree_node_is(node, "Post-")
               ? "change a variable"
               : NULL;
}

/* `assignment` has the global and then its value. */
static bool check_global(const PortableStage *stage, const TreeNode *assignment, Arena *arena, Error *error)
{
    for (const TreeNode *node = assignment + 2; node < assignment->end; node++)
        if (unfit_for_global(node, arena) != NULL)
            return NOT_PORTABLE(error, place_of_node(stage, node),
                                "the first value of the global '%s' may not %s; set it in main",
                                tree_node_value(assignment + 1, arena).name, unfit_for_global(node, arena));
    return true;
}

/* `level` is the node's depth in ANGLE's tree, where each branch of an `if` is a block. */
static bool check_branch(const PortableStage *stage, const TreeNode *node, int level, Error *error)
{
    bool is_if = tree_node_is(node, "Test condition and select ( temp void)");
    bool is_case = false;
    Arena arena = {0};
    bool ok = check_node(stage, node, &arena, error) &&
              (level != 2 || !tree_node_is(node, "move second child") || check_global(stage, node, &arena, error));

    arena_free(&arena);
    if (ok && level > MOST_TREE_LEVELS)
        return NOT_PORTABLE(error, place_of_node(stage, node),
                            "browsers refuse operators and statements that are nested more than %d deep; split this",
                            MOST_TREE_LEVELS);
    if (tree_node_is(node, "Constant:") || tree_node_is(node, "vector swizzle"))
        return ok && (tree_node_is(node, "Constant:") || check_branch(stage, node + 1, level + 1, error));
    FOR_EACH_CHILD (child, node) {
        ok =
            ok && check_branch(stage, child, level + 1 + (is_if && is_case && !tree_node_is(child, "Sequence")), error);
        is_case = tree_node_is(child, "true case") || tree_node_is(child, "false case");
    }
    return ok;
}

bool portable_check_tree(const PortableStage *stage, Error *error)
{
    return check_branch(stage, stage->tree.nodes.items, 0, error);
}
