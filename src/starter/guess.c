#include "starter/guess.h"

#include "base/glsl.h"
#include "base/path.h"
#include "base/random.h"
#include "glsl/stated.h"

#include <ctype.h>
#include <string.h>

enum { MIXTURES = 10 }; /* how many sets of random values to try, for a vector that may pack several numbers */

/* Values of the name rules that fill_placeholder replaces. */
#define A_COLOR "<color>"
#define A_CARD_COLOR "<card color>"
#define A_COLOR_TABLE "<color table>"
#define THE_MAIN_TEXTURE "<main texture>"

static char *spaced_tokens(const Subject *subject)
{
    Text tokens = {0};
    size_t length = 0;

    text_append(&tokens, " ");
    for (int stage = 0; stage < STAGE_COUNT; stage++)
        for (const char *at = glsl_next_token(subject->texts[stage] != NULL ? subject->texts[stage] : "", &length);
             length > 0; at = glsl_next_token(at + length, &length))
            text_printf(&tokens, "%.*s ", (int)length, at);
    return text_release(&tokens);
}

/* The token before `wanted`, which starts with a space; or NULL. Frees `wanted`. */
static char *token_before(const char *tokens, char *wanted)
{
    const char *end = strstr(tokens, wanted);
    const char *start = end;

    free(wanted);
    if (end == NULL)
        return NULL;
    while (start > tokens && start[-1] != ' ')
        start--;
    return string_trimmed(start, (size_t)(end - start));
}

/* The variable that is given one component of a vector, as `radius` is in `float radius = twist.x;` or in
 * `radius = int(twist[0]);`. NULL if there is none. */
static char *component_name(const char *tokens, const char *vector, size_t component)
{
    char *reads[] = {string_printf("%s . %c", vector, "xyzw"[component]),
                     string_printf("%s . %c", vector, "rgba"[component]),
                     string_printf("%s [ %zu ]", vector, component)};
    char *name = NULL;

    for (size_t i = 0; i < COUNT_OF(reads); i++) {
        name = name != NULL ? name : token_before(tokens, string_printf(" = %s ;", reads[i]));
        name = name != NULL ? name : token_before(tokens, string_printf(" = int ( %s ) ;", reads[i]));
        free(reads[i]);
    }
    return name;
}

/* 100, 255 or 360 if the code divides the uniform by that, as a percentage, a level or an angle; otherwise 0. */
static double full_scale_of(const char *tokens, const char *name)
{
    char *wanted = string_printf(" %s / ", name);
    const char *found = strstr(tokens, wanted);
    double divisor = found != NULL ? strtod(found + strlen(wanted), NULL) : 0;

    free(wanted);
    return divisor == 100 || divisor == 255 || divisor == 360 ? divisor : 0;
}

static bool has_phrase(const char *tokens, const char *before, const char *name, const char *after)
{
    char *wanted = string_printf(" %s %s %s ", before, name, after);
    bool found = strstr(tokens, wanted) != NULL;

    free(wanted);
    return found;
}

/* Words that a float might have been named by: it may bound a loop, or be a side of the size that turns pixels into
 * texture coordinates. "" if the code does not tell. */
static const char *role_in_code(const char *tokens, const char *name)
{
    char *other = token_before(tokens, string_printf(" , %s ) ", name));
    const char *role = "";

    if (has_phrase(tokens, "<", name, ";") || has_phrase(tokens, "<=", name, ";"))
        role = has_phrase(tokens, "= -", name, ";") ? "blur" : "count";
    else if (has_phrase(tokens, "/ vec2 (", name, ","))
        role = "screen width";
    else if (other != NULL && has_phrase(tokens, "/ vec2 (", other, ","))
        role = "screen height";
    free(other);
    return role;
}

/* Where the name says nothing, the comment beside it may, or else the code. */
static const NameRule *find_rule(const Guesser *guesser, const ShaderInput *input, const char *type)
{
    char *words = name_words(input->name);
    const NameRule *rule = name_rules_find(input->is_attribute ? guesser->attribute_rules : guesser->uniform_rules,
                                           type, words, guesser->context);

    free(words);
    if (input->is_attribute || input->numbers == 0 || (rule != NULL && rule->pattern[0] != '\0'))
        return rule;

    const Declaration *uniform = declarations_named(&guesser->declared, input->name);
    char *comment = uniform != NULL ? stated_comment(uniform) : string_copy("");
    bool asks_code = comment[0] == '\0' && string_equal(input->type, "float");
    words = name_words(asks_code ? role_in_code(guesser->tokens, input->name) : comment);
    rule = name_rules_find(guesser->uniform_rules, type, words, guesser->context);
    free(words);
    free(comment);
    return rule;
}

static Words values_of(const Guesser *guesser, const NameRule *rule)
{
    return guesser->subject->use == USE_PASS ? rule->in_pass : rule->values;
}

/* For a vector with no rule of its own. It gets what a single number of its name would, in every component; and then
 * mixtures of those values, since it may pack numbers of different scales. */
static void spread_numbers(const Guesser *guesser, const ShaderInput *input, StringList *values)
{
    const char *type = input->type[0] == 'b'                            ? "bool"
                       : input->type[0] == 'i' || input->type[0] == 'u' ? "int"
                                                                        : "float";
    const NameRule *rule = find_rule(guesser, input, type);
    Words numbers = values_of(guesser, rule); /* each of those types has a rule for any name */

    if (string_equal(input->type, "vec3") && rule->pattern[0] == '\0')
        ARRAY_PUSH(values, string_copy(A_COLOR));
    for (size_t i = 0; i < numbers.count + (numbers.count > 2 ? MIXTURES : 0); i++) {
        Text list = {0};

        for (size_t place = 0; place < input->numbers; place++)
            text_printf(&list, "%s%s", place > 0 ? ", " : "[",
                        numbers.items[i < numbers.count ? i : random_bits(i, place) % numbers.count]);
        text_append(&list, "]");
        ARRAY_PUSH(values, text_release(&list));
    }
}

/* A vector whose components the code names has a guess for each. Returns whether it is one. */
static bool unpack_numbers(const Guesser *guesser, const ShaderInput *input, StringList *values)
{
    Words numbers[4] = {0};
    size_t named = 0;

    if (input->is_attribute || input->is_array || !string_starts_with(input->type, "vec"))
        return false;
    for (size_t place = 0; place < input->numbers; place++) {
        char *name = component_name(guesser->tokens, input->name, place);
        char *words = name_words(name != NULL ? name : input->name);

        named += name != NULL && !name_has(name, "x$ y$ z$ r$ g$ b$ a$ u$ v$");
        numbers[place] = values_of(guesser, name_rules_find(guesser->uniform_rules, "float", words, guesser->context));
        free(words);
        free(name);
    }
    for (size_t i = 0; named > 1 && i < 2 * (size_t)MIXTURES; i++) {
        Text list = {0};

        /* The likeliest values first, then each place's next three in turn, and then mixtures. */
        for (size_t place = 0; place < input->numbers; place++) {
            size_t rank = i > 3 * input->numbers                       ? random_bits(i, place)
                          : i > 0 && (i - 1) % input->numbers == place ? 1 + (i - 1) / input->numbers
                                                                       : 0;
            const char *number = numbers[place].items[rank % numbers[place].count];

            text_printf(&list, "%s%s", place > 0 ? ", " : "[", number);
        }
        text_append(&list, "]");
        ARRAY_PUSH(values, text_release(&list));
    }
    return named > 1;
}

/* A 2D engine's positions are in pixels. */
static const char *position_in(const Subject *subject)
{
    for (size_t i = 0;
         subject->dialect != NULL && subject->use != USE_PASS && i < subject->dialect->emitter.attributes.count; i++)
        if (binding_has_source(&subject->dialect->emitter.attributes.items[i], "pixel_position"))
            return "pixel_position";
    return "corner_position";
}

/* The constants in the shader's text tell which layout of table it expects. */
static const char *color_table_for(const Subject *subject)
{
    static const char *const signs[][2] = {
        {"512", "testlut64"}, {"63.", "testlut64"}, {"1024", "testlut32"}, {"31.", "testlut32"}, {"32.", "testlut32"}};

    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (subject->texts[FRAGMENT_STAGE] != NULL && strstr(subject->texts[FRAGMENT_STAGE], signs[i][0]) != NULL)
            return signs[i][1];
    return "testlut16";
}

/* Replaces a value that depends on the shader, or on earlier guesses. Any other is returned as it is. */
static const char *fill_placeholder(Guesser *guesser, const ShaderInput *input, const char *value)
{
    static const char *const colors[] = {"[1, 0.6, 0.2, 1]", "[0.2, 0.5, 1, 1]", "[0.3, 0.9, 0.4, 1]",
                                         "[0.9, 0.2, 0.5, 1]"};
    static const char *const card_colors[] = {"[1, 1, 1, 1]", "[1, 0.851, 0.2, 1]", "[1, 0, 0, 1]", "[0, 1, 0, 1]",
                                              "[0, 0, 1, 1]"};
    const Subject *subject = guesser->subject;

    if (string_equal(value, A_COLOR))
        return colors[guesser->colors++ % COUNT_OF(colors)];
    if (string_equal(value, A_CARD_COLOR))
        return card_colors[guesser->card_colors++ % COUNT_OF(card_colors)];
    if (string_equal(value, A_COLOR_TABLE))
        return color_table_for(subject);
    if (string_equal(value, THE_MAIN_TEXTURE)) {
        const char *of_model = "{texture: testcard2, wrap: repeat}"; /* as 3D engines have it */

        value = subject->use == USE_PASS ? "picture" : subject->use == USE_BALL ? of_model : "texture";
        value = guesser->has_main_texture ? "testcard2" : value;
        guesser->has_main_texture = true;
    }

    /* A sky box puts itself on the far plane, and is centred on the camera. A sprite there would be seen edge on. */
    if (string_equal(value, "corner_position") && input->numbers == 3 && subject->use == USE_SPRITE &&
        subject_mentions(subject, "xyww"))
        return "[corner_position.xy, -0.5]";
    if (string_equal(value, "corner_position")) {
        value = guesser->has_position && input->numbers == 2 ? "[0, 0]" : position_in(subject);
        guesser->has_position = true;
    }
    if (string_equal(value, "projection") && !guesser->has_view_matrix)
        return "view_projection";
    if (input->is_attribute && string_equal(value, "uv") && subject->use != USE_PASS && subject->dialect != NULL &&
        subject->dialect->emitter.y_axis == Y_UP)
        return "[uv.x, 1 - uv.y]";
    return value;
}

static size_t count_commas(const char *text)
{
    size_t count = 0;

    for (; *text != '\0'; text++)
        count += *text == ',';
    return count;
}

static char *guess_element(Guesser *guesser, const ShaderInput *input, const char *choice, size_t index)
{
    const char *value = fill_placeholder(guesser, input, choice);
    bool is_middle = string_equal(value, "[0.5, 0.5]") || string_equal(value, "[0.35, 0.3]");

    /* Lights or drops that all stood in one place would look like one. They may be an array, or have numbered names. */
    char last = input->name[strlen(input->name) - 1];
    bool is_numbered = !input->is_array && isdigit((unsigned char)last);
    index = is_numbered ? (size_t)(last - '0') : index;
    if ((input->is_array || is_numbered) && (is_middle || string_equal(value, "0.5 * viewport")))
        return string_printf(is_middle ? "[0.%zu, 0.%zu]" : "[0.%zu * viewport.x, 0.%zu * viewport.y]",
                             1 + (3 + 5 * index) % 9, 1 + (4 + 2 * index + index / 9) % 9);
    if (string_equal(input->type, "vec3") && count_commas(value) == 3)
        return string_printf("%.*s]", (int)(strrchr(value, ',') - value), value);

    char *element = string_copy(value);
    char *width = strstr(element, "viewport.x");
    if (width != NULL && input->numbers == 1 &&
        (name_has(input->name, "height h$ y$") || name_has(role_in_code(guesser->tokens, input->name), "height")))
        width[strlen("viewport.")] = 'y';
    return element;
}

static char *guess_whole(Guesser *guesser, const ShaderInput *input, const char *choice)
{
    Text list = {0};

    if (!input->is_array)
        return guess_element(guesser, input, choice, 0);
    for (size_t i = 0; i < input->length; i++) {
        char *element = guess_element(guesser, input, choice, i);
        int is_list = element[0] == '[';

        text_printf(&list, "%s%.*s", i > 0 ? ", " : "[", (int)strlen(element) - 2 * is_list, element + is_list);
        free(element);
    }
    text_append(&list, "]");
    return text_release(&list);
}

/* A gradient's stops rise from 0, and reach 1 at the eighth. What else a stop holds is 1. */
static char *guess_stops(const ShaderInput *input)
{
    Text list = {0};

    for (size_t i = 0; i < input->length * input->numbers; i++) {
        size_t stop = i / input->numbers;
        double place = (double)stop / (double)((input->length < 8 ? input->length : 8) - 1);

        text_printf(&list, "%s%.3g", i > 0 ? ", " : "[", i % input->numbers == 0 ? place : 1);
    }
    text_append(&list, "]");
    return text_release(&list);
}

/* Arrays of numbers that mean something only as a whole. */
static void guess_table(const ShaderInput *input, StringList *choices, StringList *values)
{
    bool is_float = string_equal(input->type, "float");

    if (is_float && input->length == 20 && name_has(input->name, "matrix m$"))
        ARRAY_PUSH(values, string_copy("[0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0]"));
    else if (is_float && input->length == 9 && name_has(input->name, "kernel matrix conv"))
        ARRAY_PUSH(values, string_copy("[0, -1, 0, -1, 5, -1, 0, -1, 0]"));
    else if (is_float && name_has(input->name, "kernel weight"))
        ARRAY_PUSH(choices, string_printf("1 / %zu", input->length));
    if (input->length > 1 && input->numbers > 0 && !name_has(input->name, "col") &&
        name_has(input->name, "stops gradient+time gradient+pos gradient+offset"))
        ARRAY_PUSH(values, guess_stops(input));
}

/* Whether the rule's likeliest value starts with a number, and none of them goes by the scene's progress. */
static bool gives_plain_number(const NameRule *rule)
{
    for (size_t i = 0; i < rule->values.count; i++)
        if (glsl_mentions(rule->values.items[i], "progress"))
            return false;
    return isdigit((unsigned char)rule->values.items[0][0]);
}

void guess_values(Guesser *guesser, const ShaderInput *input, StringList *values)
{
    const NameRule *rule = find_rule(guesser, input, input->type);
    bool is_number =
        !input->is_attribute && rule != NULL && string_equal(input->type, "float") && gives_plain_number(rule);
    double full_scale = is_number ? full_scale_of(guesser->tokens, input->name) : 0;
    StringList choices = {0};

    if (input->is_array)
        guess_table(input, &choices, values);
    if (full_scale > 0)
        ARRAY_PUSH(&choices, string_printf("%g", 0.4 * full_scale));
    for (size_t i = 0; rule != NULL && i < values_of(guesser, rule).count; i++)
        ARRAY_PUSH(&choices, string_copy(values_of(guesser, rule).items[i]));
    if (rule == NULL && !unpack_numbers(guesser, input, &choices))
        spread_numbers(guesser, input, &choices);
    for (size_t i = 0; i < choices.count; i++) {
        char *value = guess_whole(guesser, input, choices.items[i]);

        if (string_list_contains(values, value))
            free(value);
        else
            ARRAY_PUSH(values, value);
    }
    string_list_free(&choices);
}

static bool dialect_binds_main_texture(const Subject *subject)
{
    const Dialect *dialect = subject->dialect;

    for (size_t i = 0; dialect != NULL && i < dialect->pass.uniforms.count; i++) {
        const Binding *binding = &dialect->pass.uniforms.items[i];

        if ((binding_buffer(binding) != NULL || binding_is_texture(binding)) &&
            (dialect->ending != NULL || subject_mentions(subject, binding->name)))
            return true;
    }
    return false;
}

Guesser guesser_make(const Subject *subject, const ShaderInputs *inputs)
{
    Guesser guesser = {subject, .has_main_texture = dialect_binds_main_texture(subject)};
    Text names = {0};

    guesser.uniform_rules = name_rules_load("uniforms", &guesser.arena);
    guesser.attribute_rules = name_rules_load("attributes", &guesser.arena);
    guesser.tokens = arena_adopt(&guesser.arena, spaced_tokens(subject));
    for (int stage = 0; stage < STAGE_COUNT; stage++)
        text_printf(&names, "%s ", subject->paths[stage] != NULL ? path_name(subject->paths[stage]) : "");
    guesser.text = arena_adopt(&guesser.arena, subject_whole_text(subject));
    guesser.declared = declarations_find(guesser.text);
    FOR_EACH (const ShaderInput, input, inputs)
        text_printf(&names, "%s ", input->feed != FEED_OTHER ? input->name : "");
    guesser.context = arena_adopt(&guesser.arena, name_words(names.data));
    text_free(&names);
    FOR_EACH (const ShaderInput, input, inputs)
        guesser.has_view_matrix |= string_equal(input->type, "mat4") && !input->is_attribute &&
                                   input->feed != FEED_OTHER &&
                                   string_equal(find_rule(&guesser, input, "mat4")->values.items[0], "view");
    return guesser;
}

void guesser_free(Guesser *guesser)
{
    declarations_free(&guesser->declared);
    arena_free(&guesser->arena);
}
