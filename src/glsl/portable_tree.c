#include "glsl/portable_tree.h"

#include <string.h>

static const char *past_brackets(const char *text)
{
    int depth = 0;

    do {
        depth += (*text == '(') - (*text == ')');
    } while (*text != '\0' && *++text != '\0' && depth > 0);
    return text;
}

static void read_layout(Symbol *variable, const char *layout)
{
    const char *location = strstr(layout, "location=");

    variable->is_row_major |= string_contains(layout, "row_major");
    if (location != NULL)
        variable->location = strtol(location + strlen("location="), NULL, 10);
}

/* Takes a word that comes before the base type, or is it. */
static void read_word(Symbol *variable, const char *word)
{
    static const char *const storages[] = {
        [STORED_CONSTANT] = "const", [STORED_UNIFORM] = "uniform", [STORED_IN] = "in", [STORED_OUT] = "out"};
    static const char *const bases[] = {"float", "int", "uint", "bool", "void", "structure", "block"};
    char *rest = NULL;
    long number = strtol(word, &rest, 10);

    if (string_equal(rest, "-element"))
        variable->elements = number;
    if (string_equal(rest, "-component"))
        variable->rows = (int)number;
    if (rest > word && *rest == 'X') {
        variable->columns = (int)number;
        variable->rows = (int)strtol(rest + 1, NULL, 10);
    }
    if (string_equal(word, "lowp") || string_equal(word, "mediump") || string_equal(word, "highp"))
        variable->precision = word;
    variable->is_flat |= string_equal(word, "flat");
    for (Storage storage = STORED_CONSTANT; storage <= STORED_OUT; storage++)
        if (string_equal(word, storages[storage]))
            variable->storage = storage;
    for (size_t i = 0; i < COUNT_OF(bases); i++)
        if (string_equal(word, bases[i]) || string_contains(word, "sampler"))
            variable->base = word;
}

/* A type reads "layout( location=0) flat in 2-element array of highp 3-component vector of int", and a struct's ends
 * "structure{TYPE name, TYPE name}". Returns the comma or the bracket after it. */
static const char *read_type(Symbol *variable, const char *text, Arena *arena)
{
    *variable = (Symbol){.name = "", .base = "", .precision = "", .columns = 1, .rows = 1, .location = -1};
    for (text += strspn(text, " "); *text != '\0' && strchr(",)}", *text) == NULL; text += strspn(text, " ")) {
        const char *end = *text == '(' ? past_brackets(text) : text + strcspn(text, " ,(){}");
        const char *word = arena_adopt(arena, string_trimmed(text, (size_t)(end - text)));

        if (*text == '{') {
            for (Symbol member; *end == '{' || *end == ',';) {
                end = read_type(&member, end + 1, arena);
                ARRAY_PUSH(&variable->members, member);
            }
            arena_adopt(arena, variable->members.items);
            end += *end == '}';
        } else if (*text == '(') {
            read_layout(variable, word);
        } else if (variable->base[0] == '\0') {
            read_word(variable, word);
        } else {
            variable->name = word;
        }
        text = end;
    }
    return text;
}

Symbol tree_node_value(const TreeNode *node, Arena *arena)
{
    const char *type = strstr(node->text, " (");
    Symbol value;

    read_type(&value, type != NULL ? type + 2 : "", arena);
    value.name = "";
    if (tree_node_is(node, "'"))
        value.name = arena_adopt(arena, string_trimmed(node->text + 1, strcspn(node->text + 1, "'")));
    if (string_starts_with(value.name, "gl_"))
        value.storage = STORED_BUILT_IN;
    return value;
}

bool tree_node_is(const TreeNode *node, const char *words)
{
    return string_starts_with(node->text, words);
}

const Symbol *tree_find(const Tree *tree, Storage storage, const char *name)
{
    FOR_EACH (const Symbol, variable, &tree->variables)
        if (variable->storage == storage && string_equal(variable->name, name))
            return variable;
    return NULL;
}

/* A line reads "0:12    text": the file, the line or a ?, and two spaces for each level. The root's line is "0:? ". */
static void read_nodes(Tree *tree, const char *report)
{
    const char *line = strstr(report, "\n0:? Sequence\n");
    ARRAY(TreeNode *) open = {0};

    for (line = line != NULL ? line + 1 : ""; *line != '\n' && *line != '\0'; line = string_next_line(line)) {
        const char *number = line + strcspn(line, ":\n");
        const char *indent = number + strcspn(number, " \n");
        size_t spaces = strspn(indent, " ");
        int at = *number == ':' ? (int)strtol(number + 1, NULL, 10) : 0;

        ARRAY_PUSH(&tree->nodes,
                   (TreeNode){arena_adopt(&tree->arena, string_trimmed(indent, strcspn(indent, "\n"))),
                              at > 0 || tree->nodes.count == 0 ? at : tree->nodes.items[tree->nodes.count - 1].line,
                              .depth = (int)spaces / 2});
    }
    FOR_EACH (TreeNode, node, &tree->nodes) {
        while (open.count > 0 && open.items[open.count - 1]->depth >= node->depth)
            open.items[--open.count]->end = node;
        node->end = tree->nodes.items + tree->nodes.count;
        ARRAY_PUSH(&open, node);
    }
    free(open.items);
}

static bool is_among(const TreeNode *node, const TreeNode *list)
{
    FOR_EACH_CHILD (item, list)
        if (string_equal(item->text, node->text))
            return true;
    return false;
}

static void note_use(Tree *tree, const TreeNode *use, const TreeNode *globals)
{
    size_t index = 0;

    FOR_EACH_CHILD (global, globals)
        tree->variables.items[index++].is_used |= string_equal(global->text, use->text);
    if (tree_node_is(use, "'gl_")) {
        Symbol built_in = tree_node_value(use, &tree->arena);

        built_in.is_used = true;
        if (tree_find(tree, STORED_BUILT_IN, built_in.name) == NULL)
            ARRAY_PUSH(&tree->variables, built_in);
    }
}

Tree tree_read(const char *report)
{
    Tree tree = {0};

    read_nodes(&tree, report);
    FOR_EACH (const TreeNode, globals, &tree.nodes) {
        if (!tree_node_is(globals, "Linker Objects"))
            continue;
        FOR_EACH_CHILD (global, globals)
            ARRAY_PUSH(&tree.variables, tree_node_value(global, &tree.arena));
        /* A parameter may be printed just as the attribute that it hides is. */
        for (const TreeNode *node = tree.nodes.items, *parameters = NULL; node < globals; node++) {
            if (node->depth == 1 || tree_node_is(node, "Function Parameters"))
                parameters = node->depth > 1 ? node : NULL;
            if (tree_node_is(node, "'") && (parameters == NULL || !is_among(node, parameters)))
                note_use(&tree, node, globals);
        }
        tree.nodes.count = (size_t)(globals - tree.nodes.items);
        tree.nodes.items[0].end = globals;
    }
    FOR_EACH (Symbol, variable, &tree.variables)
        if (string_starts_with(variable->name, "anon@"))
            variable->name = "";
    return tree;
}

void tree_free(Tree *tree)
{
    free(tree->nodes.items);
    free(tree->variables.items);
    arena_free(&tree->arena);
    *tree = (Tree){0};
}
