#include "glsl/portable_link.h"

#include "base/glsl.h"
#include "glsl/declarations.h"

#include <string.h>

/* A stage, with what its tree leaves out. */
typedef struct {
    const PortableStage *stage;
    Declarations declared;
    StringList blocks;     /* the names of its uniform blocks, in order */
    StringList invariants; /* the words of each statement that starts with `invariant` */
} Side;

static Side side_read(const PortableStage *stage)
{
    Side side = {stage, .declared = declarations_find(stage->code.data)};
    bool is_invariant = false;

    for (Token token = token_first(stage->code.data); token.length > 0; token = token_after(token)) {
        Token next = token_after(token);

        if (token_is(token, "uniform") && !token_is(next, "struct") && token_is(token_after(next), "{"))
            ARRAY_PUSH(&side.blocks, string_trimmed(next.start, next.length));
        is_invariant = token_is(token, "invariant") ? !token_is(next, "(") : is_invariant && !token_is(token, ";");
        if (is_invariant)
            ARRAY_PUSH(&side.invariants, string_trimmed(token.start, token.length));
    }
    return side;
}

static void side_free(Side *side)
{
    declarations_free(&side->declared);
    string_list_free(&side->blocks);
    string_list_free(&side->invariants);
}

static const char *file_of(const Side *side)
{
    return side->stage->source.files.items[0].shader.name;
}

static bool is_invariant(const Side *side, const char *name)
{
    return (side->stage->kind == VERTEX_STAGE && portable_stage_find_all_invariant(side->stage) != NULL) ||
           string_list_contains(&side->invariants, name);
}

/* The dialect's text only stands for the engine's, which is taken to agree with itself. */
static bool is_dialects(const Side *side, const char *name)
{
    const GlslSource *source = &side->stage->source;
    const Declaration *declaration = declarations_named(&side->declared, name);
    size_t line = declaration != NULL ? (size_t)place_in_text("", side->stage->code.data, declaration->at).line : 0;

    return line > 0 && line <= source->lines.count &&
           source->files.items[source->lines.items[line - 1].file].role == FILE_DIALECT;
}

typedef enum { WITH_PRECISION = 1, WITH_INTERPOLATION = 2, WITH_LAYOUT = 4 } Detail;

/* As GLSL would declare it, but for its own name. `struct_name` may be NULL. */
static void describe(Text *text, const Symbol *variable, const char *struct_name, unsigned details)
{
    if ((details & WITH_INTERPOLATION) && variable->is_flat)
        text_append(text, "flat ");
    if ((details & WITH_LAYOUT) && variable->is_row_major)
        text_append(text, "row_major ");
    if ((details & WITH_PRECISION) && variable->precision[0] != '\0')
        text_printf(text, "%s ", variable->precision);
    if (variable->members.count > 0) {
        text_printf(text, "%s {", struct_name != NULL ? struct_name : "struct");
        FOR_EACH (const Symbol, member, &variable->members) {
            text_append(text, " ");
            describe(text, member, NULL, details);
            text_printf(text, " %s;", member->name);
        }
        text_append(text, " }");
    } else if (variable->columns > 1) {
        text_printf(text, "mat%d", variable->columns);
        if (variable->rows != variable->columns)
            text_printf(text, "x%d", variable->rows);
    } else if (variable->rows > 1) {
        text_printf(text, "%.*svec%d", !symbol_is(variable, "float"), variable->base, variable->rows);
    } else {
        text_append(text, variable->base);
    }
    if (variable->elements > 0)
        text_printf(text, "[%ld]", variable->elements);
}

/* One name that both stages declare, by the stage. */
typedef struct {
    const char *kind, *name;
    const Symbol *variables[2];
} Shared;

enum { VERTEX, FRAGMENT };

static bool check_same(const Side *sides, Shared shared, unsigned details, const char *advice, Error *error)
{
    Text types[2] = {0};

    for (int i = VERTEX; i <= FRAGMENT; i++) {
        const Symbol *variable = shared.variables[i];
        const Declaration *declaration = declarations_named(&sides[i].declared, shared.name);

        describe(&types[i], variable,
                 symbol_is(variable, "block") ? shared.name
                 : declaration != NULL        ? declaration->type
                                              : NULL,
                 details);
        if (symbol_is(variable, "block") && variable->name[0] != '\0')
            text_append(&types[i], " with a name");
    }

    bool ok = string_equal(types[VERTEX].data, types[FRAGMENT].data) ||
              NOT_PORTABLE(error, portable_stage_place_of_name(sides[FRAGMENT].stage, shared.name),
                           "the %s '%s' is `%s` here, and `%s` in the vertex stage, %s; %s", shared.kind, shared.name,
                           types[FRAGMENT].data, types[VERTEX].data, file_of(&sides[VERTEX]), advice);
    text_free(&types[VERTEX]);
    text_free(&types[FRAGMENT]);
    return ok;
}

#define DECLARE_ALIKE "declare it alike in both"

/* Browsers compare the precisions only if both stages use it, and it is no sampler. */
static bool check_uniform(const Side *sides, const Symbol *uniform, Error *error)
{
    const Symbol *other = tree_find(&sides[VERTEX].stage->tree, STORED_UNIFORM, uniform->name);
    const Shared shared = {"uniform", uniform->name, {other, uniform}};

    return other == NULL || symbol_is(other, "block") ||
           (check_same(sides, shared, 0, DECLARE_ALIKE, error) &&
            (!other->is_used || !uniform->is_used || symbol_is_sampler(uniform) ||
             is_dialects(&sides[FRAGMENT], uniform->name) ||
             check_same(sides, shared, WITH_PRECISION, "give it the same precision in both", error)));
}

static bool check_varying(const Side *sides, const Symbol *varying, Error *error)
{
    const Symbol *output = tree_find(&sides[VERTEX].stage->tree, STORED_OUT, varying->name);
    const char *name = varying->name;

    if (output == NULL)
        return !varying->is_used ||
               NOT_PORTABLE(error, portable_stage_place_of_name(sides[FRAGMENT].stage, name),
                            "it reads the varying '%s', which the vertex stage, %s, does not declare; add it there",
                            name, file_of(&sides[VERTEX]));
    if (portable_stage_is_webgl_1(sides[VERTEX].stage) &&
        is_invariant(&sides[VERTEX], name) != is_invariant(&sides[FRAGMENT], name))
        return NOT_PORTABLE(error, portable_stage_place_of_name(sides[FRAGMENT].stage, name),
                            "the varying '%s' is invariant in only one stage; " DECLARE_ALIKE, name);
    return check_same(sides, (Shared){"varying", name, {output, varying}}, WITH_INTERPOLATION, DECLARE_ALIKE, error);
}

static bool check_built_in(const Side *sides, const char *input, const char *output, Error *error)
{
    return !is_invariant(&sides[FRAGMENT], input) || is_invariant(&sides[VERTEX], output) ||
           NOT_PORTABLE(error, portable_stage_place_of_name(sides[FRAGMENT].stage, input),
                        "%s is invariant, and the vertex stage's %s is not; declare that so too", input, output);
}

/* The one that has this place among its blocks. */
static const Symbol *block_at(const Side *side, size_t index)
{
    FOR_EACH (const Symbol, block, &side->stage->tree.variables)
        if (symbol_is(block, "block") && index-- == 0)
            return block;
    return NULL;
}

/* The name of the block that puts a member of this name among the stage's globals; "" for a plain uniform; or NULL. */
static const char *holder_of_uniform(const Side *side, const char *name)
{
    const Symbol *plain = tree_find(&side->stage->tree, STORED_UNIFORM, name);

    for (size_t i = 0; i < side->blocks.count && block_at(side, i) != NULL; i++)
        FOR_EACH (const Symbol, member, &block_at(side, i)->members)
            if (block_at(side, i)->name[0] == '\0' && string_equal(member->name, name))
                return side->blocks.items[i];
    return plain != NULL && !symbol_is(plain, "block") ? "" : NULL;
}

static bool check_blocks(const Side *sides, Error *error)
{
    for (size_t i = 0; i < sides[FRAGMENT].blocks.count; i++) {
        for (size_t j = 0; j < sides[VERTEX].blocks.count; j++) {
            const Shared shared = {"uniform block",
                                   sides[FRAGMENT].blocks.items[i],
                                   {block_at(&sides[VERTEX], j), block_at(&sides[FRAGMENT], i)}};

            if (string_equal(shared.name, sides[VERTEX].blocks.items[j]) && shared.variables[VERTEX] != NULL &&
                shared.variables[FRAGMENT] != NULL &&
                !check_same(sides, shared, WITH_PRECISION | WITH_LAYOUT, DECLARE_ALIKE, error))
                return false;
        }
    }
    return true;
}

/* The two stages' uniforms and the attributes share one set of names. */
static bool check_name(const Side *sides, const char *name, Error *error)
{
    const Symbol *attribute = tree_find(&sides[VERTEX].stage->tree, STORED_IN, name);
    const char *here = holder_of_uniform(&sides[FRAGMENT], name);
    const char *there = holder_of_uniform(&sides[VERTEX], name);
    const char *clash = attribute != NULL && attribute->is_used && here != NULL && here[0] == '\0' ? "an attribute"
                        : here != NULL && there != NULL && !string_equal(here, there)              ? "another uniform"
                                                                                                   : NULL;

    return clash == NULL ||
           NOT_PORTABLE(error, portable_stage_place_of_name(sides[FRAGMENT].stage, name),
                        "the uniform '%s' has the name of %s of the vertex stage, %s; rename one of them", name, clash,
                        file_of(&sides[VERTEX]));
}

bool portable_check_link(const PortableStage *vertex, const PortableStage *fragment, Error *error)
{
    Side sides[] = {side_read(vertex), side_read(fragment)};
    bool ok = check_blocks(sides, error) && check_built_in(sides, "gl_FragCoord", "gl_Position", error) &&
              check_built_in(sides, "gl_PointCoord", "gl_PointSize", error);

    FOR_EACH (const Symbol, variable, &fragment->tree.variables) {
        if (symbol_is(variable, "block")) {
            FOR_EACH (const Symbol, member, &variable->members)
                ok = ok && check_name(sides, member->name, error);
        } else if (variable->storage == STORED_UNIFORM) {
            ok = ok && check_uniform(sides, variable, error) && check_name(sides, variable->name, error);
        } else if (variable->storage == STORED_IN) {
            ok = ok && check_varying(sides, variable, error);
        }
    }
    side_free(&sides[VERTEX]);
    side_free(&sides[FRAGMENT]);
    return ok;
}
