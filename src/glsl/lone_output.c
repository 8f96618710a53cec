#include "glsl/lone_output.h"

#include "base/glsl.h"
#include "glsl/declarations.h"
#include "scene/limits.h"

#include <ctype.h>
#include <string.h>

#define FRAG_DATA "gl_FragData"
#define KEPT OWN_PREFIX "kept"

static bool token_is(const char *token, size_t length, const char *word)
{
    return length == strlen(word) && string_starts_with(token, word);
}

/* A bit for each element that the text indexes. An index that is not a plain number stands for the first four. */
static unsigned find_indices(const char *text, const char *array)
{
    size_t length = strlen(array);
    unsigned found = 0;

    for (text = glsl_find_name(text, array, length); text != NULL;
         text = glsl_find_name(text + length, array, length)) {
        size_t unused = 0;
        const char *bracket = glsl_next_token(text + length, &unused);
        const char *index = *bracket == '[' ? glsl_next_token(bracket + 1, &unused) : NULL;

        if (index != NULL)
            found |= isdigit((unsigned char)*index) ? 1U << strtoul(index, NULL, 10) % LIMIT_OUTPUTS : 0xF;
    }
    return found;
}

void outputs_find(const GlslSource *fragment, ColorOutputs *outputs, Arena *arena)
{
    const char *text = fragment->text.data;
    Declarations declared = declarations_find(version_has_in_and_out(fragment->version) ? text : "");
    unsigned indices = find_indices(text, FRAG_DATA);

    FOR_EACH (const Declaration, output, &declared)
        for (int i = 0; output->kind == DECLARED_OUT && i < (output->is_array ? LIMIT_OUTPUTS : 1); i++)
            ARRAY_PUSH(outputs,
                       (ColorOutput){-1,
                                     arena_adopt(arena, output->is_array ? string_printf("%s[%d]", output->name, i)
                                                                         : string_copy(output->name)),
                                     arena_string(arena, output->type)});
    declarations_free(&declared);

    /* LÖVE's name for it is a macro. */
    indices |= glsl_mentions(text, FRAG_DATA) ? find_indices(text, "love_Canvases") : 0;
    for (int i = 0; i < LIMIT_OUTPUTS; i++)
        if ((indices & 1U << i) != 0)
            ARRAY_PUSH(outputs, (ColorOutput){i, arena_adopt(arena, string_printf(FRAG_DATA "[%d]", i)), "vec4"});
}

/* Blanks what makes each output one, which leaves its precision and its type. */
static void demote_outputs(char *text)
{
    Declarations declared = declarations_find(text);

    FOR_EACH (const Declaration, output, &declared) {
        size_t length = 0;
        int depth = 0;

        for (const char *token = output->kind == DECLARED_OUT ? glsl_next_token(output->start, &length) : output->at;
             token < output->at; token = glsl_next_token(token + length, &length)) {
            depth += *token == '(';
            bool is_qualifier = depth > 0 || glsl_find_name("layout out invariant", token, length) != NULL;
            depth -= *token == ')';
            if (is_qualifier)
                memset(text + (token - text), ' ', length);
        }
    }
    declarations_free(&declared);
}

static void append_renamed(Text *text, const char *from)
{
    size_t length = 0;

    for (const char *token = glsl_next_token(from, &length); length > 0; token = glsl_next_token(from, &length)) {
        text_append_bytes(text, from, (size_t)(token - from));
        if (token_is(token, length, "main") || token_is(token, length, FRAG_DATA))
            text_append(text, *token == 'm' ? OWN_PREFIX "all" : OWN_PREFIX "outputs");
        else
            text_append_bytes(text, token, length);
        from = token + length;
    }
}

char *outputs_keep_one(const GlslSource *fragment, const ColorOutput *kept, bool folds)
{
    static const char *const paddings[] = {"", ", 0, 0, 1", ", 0, 1", ", 1", ""};
    const char *high = fragment->version.is_es ? "highp " : "";
    bool is_data = string_starts_with(kept->name, FRAG_DATA);
    bool declares = !is_data || version_is_modern(fragment->version);
    size_t numbers = declaration_numbers(&(Declaration){.type = kept->type});
    size_t room = glsl_room_for_declarations(fragment->text.data);
    char *demoted = string_copy(fragment->text.data);
    Text text = {0};

    demote_outputs(demoted);
    text_printf(&text, "%.*s%svec4 " OWN_PREFIX "outputs[%d];\n", (int)room, demoted, high, LIMIT_OUTPUTS);
    append_renamed(&text, demoted + room);
    if (declares)
        text_printf(&text, "\nout %svec4 " OWN_PREFIX "output;", high);
    text_printf(&text, "\nvoid main() { " OWN_PREFIX "all(); %svec4 " KEPT " = vec4(", high);
    text_printf(&text, "%s%s%s); ", is_data ? OWN_PREFIX "outputs" : "", kept->name + (is_data ? strlen(FRAG_DATA) : 0),
                paddings[numbers <= 4 ? numbers : 0]);

    /* An integer is a level. */
    if (strchr("iu", kept->type[0]) != NULL)
        text_printf(&text, KEPT ".%s /= 255.0; ", numbers == 4 ? "rgba" : "rgb");

    /* The fold has no jump, at which drivers could disagree, and tells a number from its negative. */
    if (folds)
        text_append(&text, KEPT " = 1.0 - abs(mod(max(" KEPT ", -0.6 * " KEPT "), 2.0) - 1.0); ");
    text_printf(&text, "%s = " KEPT "; }\n", declares ? OWN_PREFIX "output" : "gl_FragColor");
    free(demoted);
    return text_release(&text);
}
