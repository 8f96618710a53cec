#include "glsl/fed_varyings.h"

#include "base/glsl.h"
#include "glsl/declarations.h"

#include <string.h>

typedef struct {
    GlslSource *vertex;
    Text before, attributes, outputs, assignments;
    bool has_location;
} Feeder;

/* NULL if no attribute can feed it. A dialect's macro for a type, such as LÖVE's `number`, is not known in the built-in
 * stage. */
static const char *fed_type(const Declaration *varying, GlslVersion version)
{
    if (varying->is_array || declaration_numbers(varying) == 0)
        return NULL;
    if (string_equal(varying->type, "number"))
        return "float";
    return strchr("fvm", varying->type[0]) != NULL || version_has_in_and_out(version) ? varying->type : NULL;
}

/* Whether the word is in the statement from `start`, before `end`; and where. */
static const char *find_before(const char *start, const char *end, const char *word)
{
    size_t length = 0;

    for (start = glsl_next_token(start, &length); start < end; start = glsl_next_token(start + length, &length))
        if (length == strlen(word) && string_starts_with(start, word))
            return start;
    return NULL;
}

/* Appends those that both stages must have. It may be from a branch for another version, so only what this one knows.
 */
static void append_qualifiers(Feeder *feeder, Text *text, const char *start, const char *end)
{
    static const char *const words[] = {"smooth", "flat", "noperspective", "centroid"};
    GlslVersion version = feeder->vertex->version;
    const char *location = find_before(start, end, "location");

    if (!version_has_in_and_out(version)) {
        text_append(text, version.is_es && find_before(start, end, "invariant") != NULL ? "invariant " : "");
        return;
    }
    if (location != NULL)
        text_printf(text, "layout(location = %ld) ", strtol(location + strspn(location, "location ="), NULL, 0));
    feeder->has_location |= location != NULL;
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (find_before(start, end, words[i]) != NULL && !(version.is_es && string_equal(words[i], "noperspective")))
            text_printf(text, "%s ", words[i]);
}

static void feed_member(Feeder *feeder, const Declaration *member, bool is_first, bool is_last)
{
    const char *type = fed_type(member, feeder->vertex->version);

    if (is_first) {
        append_qualifiers(feeder, &feeder->outputs, member->block_start, member->start);
        text_printf(&feeder->outputs, "out %s { ", member->block);
    }
    append_qualifiers(feeder, &feeder->outputs, member->start, member->at);
    text_printf(&feeder->outputs, "%s %.*s; ", member->type,
                (int)(member->is_array ? strcspn(member->at, ",;\n") : strlen(member->name)), member->at);
    if (is_last)
        text_printf(&feeder->outputs, "} " OWN_PREFIX "%s;\n", member->block);
    if (type != NULL) {
        text_printf(&feeder->attributes, "#undef %s\nattribute %s " VARYING_FEED_PREFIX "%s;\n", member->name, type,
                    member->name);
        text_printf(&feeder->assignments, OWN_PREFIX "%s.%s = " VARYING_FEED_PREFIX "%s; ", member->block, member->name,
                    member->name);
    }
}

static void feed_blocks(Feeder *feeder, const Declarations *wanted)
{
    const Declaration *last = wanted->items + wanted->count - 1;

    FOR_EACH (const Declaration, member, wanted)
        if (member->kind == DECLARED_IN_MEMBER && !string_starts_with(member->block, "gl_") &&
            version_has_in_and_out(feeder->vertex->version))
            feed_member(feeder, member, member == wanted->items || member[-1].block_start != member->block_start,
                        member == last || member[1].block_start != member->block_start);
}

/* The built-in stage's own varying of the same name gives way to one that the scene binds, or that has qualifiers. */
static void feed_plain(Feeder *feeder, const Declarations *wanted, const char *fragment, const Shader *shader)
{
    const GlslSource *vertex = feeder->vertex;
    Declarations built_in = declarations_find(vertex->text.data);
    Declarations fed = {0};
    Text qualifiers = {0};

    FOR_EACH (const Declaration, varying, wanted) {
        const char *name = varying->name;
        const char *type = varying->kind == DECLARED_VARYING || varying->kind == DECLARED_IN
                               ? fed_type(varying, vertex->version)
                               : NULL;
        if (type == NULL || declarations_named(&fed, name) != NULL || glsl_count_mentions(fragment, name) < 2)
            continue;

        text_clear(&qualifiers);
        append_qualifiers(feeder, &qualifiers, varying->start, varying->at);
        if ((string_equal(name, "v_uv") || string_equal(name, "v_color")) && glsl_mentions(vertex->text.data, name) &&
            bindings_find(shader->attributes, name) == NULL && qualifiers.length == 0)
            continue;

        ARRAY_PUSH(&fed, *varying);
        if (declarations_named(&built_in, name) != NULL)
            text_printf(&feeder->before, "#define %s " OWN_PREFIX "unused_%s\n", name, name);
        text_printf(&feeder->attributes, "#undef %s\nattribute %s " VARYING_FEED_PREFIX "%s;\n", name, type, name);
        text_printf(&feeder->outputs, "%s%s %s %s;\n", text_string(&qualifiers),
                    qualifiers.length > 0 && version_has_in_and_out(vertex->version) ? "out" : "varying", type, name);
        text_printf(&feeder->assignments, "%s = " VARYING_FEED_PREFIX "%s; ", name, name);
    }
    text_free(&qualifiers);
    declarations_free(&fed);
    declarations_free(&built_in);
}

void feed_varyings(GlslSource *vertex, const GlslSource *fragment, const Shader *shader)
{
    Declarations wanted = declarations_find(fragment->text.data);
    Feeder feeder = {.vertex = vertex};
    LineOrigin origin = {.line = 1, .is_generated = true};

    feed_plain(&feeder, &wanted, fragment->text.data, shader);
    if (wanted.count > 0)
        feed_blocks(&feeder, &wanted);
    if (feeder.assignments.length > 0) {
        if (feeder.has_location)
            text_printf(&feeder.before, "#extension GL_%s_separate_shader_objects : enable\n",
                        vertex->version.is_es ? "EXT" : "ARB");
        text_append(&feeder.before, "#define main " OWN_PREFIX "main\n");
        text_printf(&feeder.attributes, "%s#undef main\nvoid main() { " OWN_PREFIX "main(); %s}\n", feeder.outputs.data,
                    feeder.assignments.data);
        glsl_insert_lines(vertex, glsl_preamble_length(vertex->text.data), feeder.before.data, origin);
        glsl_append_lines(vertex, feeder.attributes.data, feeder.attributes.length, &origin);
    }
    text_free(&feeder.before);
    text_free(&feeder.attributes);
    text_free(&feeder.outputs);
    text_free(&feeder.assignments);
    declarations_free(&wanted);
}
