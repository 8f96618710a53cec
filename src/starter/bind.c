#include "starter/bind.h"

#include "base/file.h"
#include "base/glsl.h"
#include "base/path.h"
#include "glsl/stated.h"
#include "scene/rules/rules.h"
#include "starter/guess.h"
#include "starter/names.h"

#include <math.h>
#include <string.h>

/* A Defold material says what feeds each of its shaders' constants. This is the text of the one beside the shader's
 * files that names one of them; or "". */
static char *material_find(const Subject *subject)
{
    const char *shader = subject->paths[subject->paths[FRAGMENT_STAGE] != NULL ? FRAGMENT_STAGE : VERTEX_STAGE];
    char *folder = path_folder(shader);
    char *wanted = string_printf("/%s\"", path_name(shader));
    StringList names = {0};
    Text text = {0};
    Error ignored;

    folder_list(folder[0] != '\0' ? folder : ".", &names, &ignored);
    for (size_t i = 0; i < names.count && text.length == 0; i++) {
        char *path = path_join(folder, names.items[i]);

        if (path_has_extension(path, ".material") &&
            !(file_read(path, MEGABYTE, &text, &ignored) && strstr(text_string(&text), wanted) != NULL))
            text_clear(&text);
        free(path);
    }
    string_list_free(&names);
    free(wanted);
    free(folder);
    return text_release(&text);
}

/* A material may leave out a component that is 0. */
static char *read_vector(const char *block)
{
    Text list = {0};
    bool is_zero = true;

    for (const char *axis = "xyzw"; *axis != '\0'; axis++) {
        const char *key = glsl_find_name(block, axis, 1);
        double number = key != NULL && key[1] == ':' ? strtod(key + 2, NULL) : 0;

        text_printf(&list, "%s%.6g", list.length > 0 ? ", " : "[", isfinite(number) ? number : 0);
        is_zero = is_zero && number == 0;
    }
    text_append(&list, "]");
    if (is_zero)
        text_free(&list);
    return list.data;
}

/* As YAML. NULL for a name that the material lacks, and for a constant of all zeros, which a script will set. */
static char *material_value(const char *material, const char *name, Use use)
{
    static const char *const matrices[][2] = {
        {"CONSTANT_TYPE_VIEWPROJ", "view_projection"}, {"CONSTANT_TYPE_WORLDVIEWPROJ", "view_projection"},
        {"CONSTANT_TYPE_PROJECTION", "projection"},    {"CONSTANT_TYPE_VIEW", "view"},
        {"CONSTANT_TYPE_WORLDVIEW", "view"},           {"CONSTANT_TYPE_NORMAL", "view"},
        {"CONSTANT_TYPE_WORLD", "identity"},           {"CONSTANT_TYPE_TEXTURE", "identity"}};
    char *wanted = string_printf("  name: \"%s\"", name);
    const char *start = strstr(material, wanted);
    char *block = start != NULL ? string_trimmed(start + strlen(wanted), strcspn(start + strlen(wanted), "}")) : NULL;
    char *value = block != NULL && glsl_mentions(block, "CONSTANT_TYPE_USER") ? read_vector(block) : NULL;

    for (size_t i = 0; block != NULL && value == NULL && i < COUNT_OF(matrices); i++)
        if (glsl_mentions(block, matrices[i][0]))
            value = string_copy(use == USE_PASS ? "identity" : matrices[i][1]);
    free(block);
    free(wanted);
    return value;
}

typedef struct {
    Draft *draft;
    Guesser guesser;
    char *material;
    const Entries *earlier; /* may be NULL */
    const ShaderInputs *inputs;
} Binder;

/* Earlier guesses. Each has a name such as "uniforms.u_amount", and a value such as "float: 0.5". */

static const char *group_of(const ShaderInput *input)
{
    return input->is_attribute ? "attributes." : "uniforms.";
}

static Entries *entries_for(Draft *draft, const ShaderInput *input)
{
    return input->is_attribute ? &draft->attributes : &draft->uniforms;
}

/* The value of an earlier guess, if it suits the input; otherwise NULL. A number suits any type of number, a colour may
 * gain or lose its alpha, and an array suits any that is no longer. */
static const char *suited_value(const Entry *guess, const ShaderInput *input)
{
    const char *value = guess != NULL ? strstr(guess->value, ": ") : NULL;

    if (value == NULL || !string_starts_with(guess->name, group_of(input)))
        return NULL;

    size_t length = strcspn(guess->value, "[:");
    char *type = string_trimmed(guess->value, length);
    bool is_array = guess->value[length] == '[';
    size_t numbers = declaration_numbers(&(Declaration){.type = type});
    bool is_alike = string_equal(type, input->type) ||
                    (input->numbers > 0 && input->numbers <= 3 && numbers == input->numbers) ||
                    (!is_array && glsl_mentions("vec3 vec4", type) && glsl_mentions("vec3 vec4", input->type));
    bool suits = is_alike && is_array == input->is_array &&
                 (!is_array || strtoul(guess->value + length + 1, NULL, 10) >= input->length);

    free(type);
    return suits ? value + strlen(": ") : NULL;
}

static const Entry *earlier_guess(const Binder *binder, const ShaderInput *input)
{
    char *name = string_printf("%s%s", group_of(input), input->name);
    const Entry *guess = binder->earlier != NULL ? entries_find(binder->earlier, name) : NULL;

    free(name);
    return guess;
}

static bool is_gone(const Binder *binder, const ShaderInput *successor, const char *name)
{
    char *variable = string_trimmed(name, strcspn(name, ".["));
    const Declaration *declaration = declarations_named(&binder->guesser.declared, variable);
    bool gone = declaration == NULL || declaration->kind == DECLARED_PLAIN || declaration->kind == DECLARED_FUNCTION;

    FOR_EACH (const ShaderInput, input, binder->inputs)
        gone = gone && !string_equal(input->name, name);
    FOR_EACH (const Entry, entry, entries_for(binder->draft, successor))
        gone = gone && (entry->old_name == NULL || !string_equal(entry->old_name, name));
    free(variable);
    return gone;
}

static size_t count_shared_words(const char *name, const char *other)
{
    char *words = name_words(name);
    char *others = name_words(other);
    size_t count = 0;

    for (const char *word = words + 1; *word != '\0'; word += strcspn(word, " ") + 1)
        count += glsl_find_name(others, word, strcspn(word, " ")) != NULL;
    free(words);
    free(others);
    return count;
}

/* Whether another name that is new is more like the old one. */
static bool suits_another_better(const Binder *binder, const ShaderInput *input, const Entry *guess, const char *name)
{
    FOR_EACH (const ShaderInput, other, binder->inputs)
        if (other > input && other->feed != FEED_OTHER && earlier_guess(binder, other) == NULL &&
            suited_value(guess, other) != NULL &&
            count_shared_words(other->name, name) > count_shared_words(input->name, name))
            return true;
    return false;
}

static bool follows_the_scene(const char *value)
{
    return text_mentions_any(value, KEYS("time", "progress", "frame", "viewport", AS_IT_IS));
}

/* The guess for the name that this one has replaced: of those that are gone, the most alike, or else the first. */
static const Entry *guess_before_rename(const Binder *binder, const ShaderInput *input, bool is_constant)
{
    const Entry *best = NULL;
    size_t most = 0;

    FOR_EACH (const Entry, guess, binder->earlier) {
        const char *name = suited_value(guess, input) != NULL ? guess->name + strlen(group_of(input)) : NULL;

        /* A constant has not become the clock, or the frame's size, just by a change of name. */
        if (name != NULL && !is_constant && !follows_the_scene(guess->value) &&
            count_shared_words(input->name, name) == 0)
            continue;
        if (name != NULL && is_gone(binder, input, name) && !suits_another_better(binder, input, guess, name) &&
            count_shared_words(input->name, name) >= most) {
            most = count_shared_words(input->name, name) + 1;
            best = guess;
        }
    }
    return best;
}

/* Sets the entry's value if there is one to keep. */
static void recall(Binder *binder, const ShaderInput *input, const StringList *fresh, Entry *entry)
{
    const Entry *guess = earlier_guess(binder, input);

    if (guess == NULL &&
        (guess = guess_before_rename(binder, input, fresh->count == 0 || !follows_the_scene(fresh->items[0]))) != NULL)
        entry->old_name = guess->name + strlen(group_of(input));

    const char *value = suited_value(guess, input);
    entry->is_new = value == NULL;
    if (value == NULL || string_equal(value, AS_IT_IS))
        return;

    bool gains_alpha = string_starts_with(guess->value, "vec3:") && input->numbers == 4 && !input->is_attribute;
    int is_list = value[0] == '[';
    entry->value = gains_alpha
                       ? arena_adopt(&binder->draft->arena,
                                     string_printf("[%.*s, 1]", (int)strlen(value) - 2 * is_list, value + is_list))
                       : value;
    if (!gains_alpha)
        entry->type = arena_adopt(&binder->draft->arena, string_trimmed(guess->value, strcspn(guess->value, ":")));
    binder->guesser.has_main_texture |= string_equal(value, "picture") || string_equal(value, "texture");
}

/* Fresh guesses. */

static void list_range(const Binder *binder, const ShaderInput *input, StringList *values)
{
    static const double shares[] = {0.6, 0.3, 0.85, 0.1, 1};
    const Declaration *uniform = declarations_named(&binder->guesser.declared, input->name);
    double least = 0;
    double most = 0;

    if (uniform != NULL && string_equal(input->type, "float") && !input->is_attribute && !input->is_array &&
        !name_has(input->name, "time progress") && stated_range(uniform, &least, &most))
        for (size_t i = 0; i < COUNT_OF(shares); i++)
            ARRAY_PUSH(values, string_printf("%.3g", least + shares[i] * (most - least)));
}

/* A vec2 that is named as a sampler is, with a word for its size after that. */
static void list_size(const Binder *binder, const ShaderInput *input, StringList *values)
{
    if (input->is_attribute || input->is_array || !glsl_mentions("vec2 ivec2", input->type))
        return;
    FOR_EACH (const Declaration, sampler, &binder->guesser.declared)
        if (values->count == 0 && string_equal(sampler->type, "sampler2D") && !sampler->is_array &&
            sampler->kind == DECLARED_UNIFORM && string_starts_with(input->name, sampler->name) &&
            word_is_among(input->name + strlen(sampler->name), KEYS("Resolution", "Res", "Size", "Dimensions",
                                                                    "_resolution", "_res", "_size", "_dimensions")))
            ARRAY_PUSH(values, string_printf("{size_of: %s}", sampler->name));
}

static bool is_taken(const Draft *draft, const char *card)
{
    FOR_EACH (const Entry, entry, &draft->uniforms)
        if (glsl_mentions(entry->value, card))
            return true;
    return false;
}

/* Two samplers with one picture could be swapped unseen. */
static void choose_free_card(const Draft *draft, StringList *values)
{
    static const char *const cards[] = {"testcard2",  "testdark",  "testnoise", "testnormals",
                                        "teststatic", "testlut64", "testramp"};
    size_t free_card = 0;

    while (free_card < COUNT_OF(cards) && is_taken(draft, cards[free_card]))
        free_card++;
    if (free_card > 0 && free_card < COUNT_OF(cards) && glsl_mentions(values->items[0], cards[0])) {
        ARRAY_PUSH(values, values->items[0]);
        values->items[0] = string_copy(cards[free_card]);
    }
}

/* Returns the remark for the first value. */
static const char *list_values(Binder *binder, const ShaderInput *input, StringList *values)
{
    bool is_constant = !input->is_attribute && !input->is_array && (input->numbers == 4 || input->numbers == 16);
    char *given = is_constant ? material_value(binder->material, input->name, binder->draft->subject->use) : NULL;

    /* A script often sets a material's constant before it is first drawn. */
    if (given != NULL && ((given[0] == '[') != (input->numbers == 4) || name_has(input->name, "time res size"))) {
        free(given);
        given = NULL;
    }
    if (given != NULL)
        ARRAY_PUSH(values, given);
    list_range(binder, input, values);
    list_size(binder, input, values);
    if (values->count == 0 || (given != NULL && given[0] == '['))
        guess_values(&binder->guesser, input, values);
    if (string_equal(input->type, "sampler2D") && !input->is_array)
        choose_free_card(binder->draft, values);
    return given != NULL ? "from its material" : A_GUESS;
}

static void bind_input(Binder *binder, const ShaderInput *input, bool is_unused)
{
    Draft *draft = binder->draft;
    Entry *known = entries_find(entries_for(draft, input), input->name);
    Entry entry = {input->name, .remark = A_GUESS, .is_unused = is_unused};
    StringList values = {0};

    if (known != NULL || input->feed == FEED_OTHER)
        return;
    entry.type = arena_adopt(&draft->arena, input->is_array ? string_printf("%s[%zu]", input->type, input->length)
                                                            : string_copy(input->type));

    /* The guesser hands out colours and textures in turn, so it hears of every name, recalled or not. */
    if (input->feed == FEED_NOTHING)
        entry.remark = list_values(binder, input, &values);
    if (binder->earlier != NULL)
        recall(binder, input, &values, &entry);
    if (input->feed != FEED_NOTHING) {
        entry.value = AS_IT_IS;
        entry.remark = input->feed == FEED_DEFAULT ? "the shader's own default, which is read at each run" : NULL;
    } else {
        entry.value = entry.value != NULL ? entry.value : values.items[0];
        entry.choices = WORDS_OF(&values);
        entry.remark = is_unused ? A_GUESS "; the shader does not use it yet" : entry.remark;
    }
    entries_add(entries_for(draft, input), entry, &draft->arena);
    string_list_free(&values);
}

/* The driver leaves out a uniform that is never read. An array counts if its length is a plain number. */
static void list_unused(const Binder *binder, ShaderInputs *inputs)
{
    const Subject *subject = binder->draft->subject;
    const Dialect *dialect = subject->dialect;
    const DialectUse *use = dialect == NULL ? NULL : subject->use == USE_PASS ? &dialect->pass : &dialect->emitter;

    FOR_EACH (const Declaration, uniform, &binder->guesser.declared) {
        const char *type = string_equal(uniform->type, "number")  ? "float"
                           : string_equal(uniform->type, "Image") ? "sampler2D"
                                                                  : uniform->type;
        size_t numbers = declaration_numbers(uniform);
        size_t length = uniform->is_array ? strtoul(strchr(uniform->at, '[') + 1, NULL, 10) : 1;
        bool is_wanted = uniform->kind == DECLARED_UNIFORM && length > 0 && length * numbers <= 1024 &&
                         (numbers > 0 || (word_is_among(type, SAMPLER_TYPES) && !uniform->is_array)) &&
                         (use == NULL || bindings_find(use->uniforms, uniform->name) == NULL);
        bool is_given = false;

        FOR_EACH (const ShaderInput, input, inputs)
            is_wanted = is_wanted && glsl_find_name(input->name, uniform->name, strlen(uniform->name)) != input->name;
        FOR_EACH (const GivenKeys, given, &subject->options.given)
            is_given = is_given || node_get(node_get(given->map, "uniforms"), uniform->name) != NULL;

        bool has_default = uniform->has_initializer || stated_default(binder->guesser.text, uniform).count > 0;
        if (is_wanted)
            ARRAY_PUSH(inputs, (ShaderInput){false, uniform->name, type, numbers, length, uniform->is_array,
                                             is_given      ? FEED_SCENE
                                             : has_default ? FEED_DEFAULT
                                                           : FEED_NOTHING});
    }
}

/* In the order of the text, which a driver does not keep; and numbers by their first use, so that a renamed one stays
 * in its place however it is declared. A sampler that is named as the main one comes first, to get the main picture. */
static void sort_inputs(const Guesser *guesser, ShaderInputs *inputs)
{
    const char **places = memory_allocate(inputs->count + 1, sizeof *places);

    for (size_t i = 0; i < inputs->count; i++) {
        ShaderInput input = inputs->items[i];
        size_t length = strcspn(input.name, ".[");
        const char *declared = glsl_find_name(guesser->text, input.name, length);
        const char *used = declared != NULL && !input.is_attribute && input.numbers > 0
                               ? glsl_find_name(declared + length, input.name, length)
                               : NULL;
        const char *found = used != NULL ? used : declared;
        bool is_main =
            input.numbers == 0 && name_has(input.name, "=sampler =tex =texture =image =source main input diffuse");
        const char *place = found != NULL && !is_main ? found : guesser->text;
        size_t at = i;

        for (; at > 0 && places[at - 1] > place; at--) {
            places[at] = places[at - 1];
            inputs->items[at] = inputs->items[at - 1];
        }
        places[at] = place;
        inputs->items[at] = input;
    }
    free(places);
}

/* The dialect binds some constants as the engine's built-in materials do. The shader's own material wins over that. */
static void bind_own_constants(Draft *draft, const char *material)
{
    const Subject *subject = draft->subject;

    for (size_t i = 0; subject->dialect != NULL && i < subject->dialect->emitter.uniforms.count; i++) {
        const char *name = subject->dialect->emitter.uniforms.items[i].name;
        char *given = subject_mentions(subject, name) ? material_value(material, name, subject->use) : NULL;

        if (given != NULL && given[0] == '[' && !string_equal(given, "[1, 1, 1, 1]"))
            entries_add(&draft->uniforms, (Entry){name, given, .remark = "from its material"}, &draft->arena);
        free(given);
    }
}

/* Whether the first function to read the sampler is named as one that makes noise. */
static bool is_read_for_noise(const char *text, const char *sampler)
{
    const char *use = glsl_find_name(text, sampler, strlen(sampler));
    Declarations declared = declarations_find(text);
    bool is_noise = false;

    FOR_EACH (const Declaration, function, &declared)
        if (function->kind == DECLARED_FUNCTION && use != NULL && function->at < use)
            is_noise = name_has(function->name, "noise hash rand fbm");
    declarations_free(&declared);
    return is_noise;
}

static const char *const CHANNELS[] = {"iChannel0", "iChannel1", "iChannel2", "iChannel3"};

static bool is_of_shadertoy(const Subject *subject)
{
    return subject->dialect != NULL && string_equal(subject->dialect->name, "shadertoy") &&
           subject->texts[FRAGMENT_STAGE] != NULL;
}

/* The first that the error's line reads, from its column on if any is; NULL if there is none that is still unbound. */
static const char *channel_at(const Draft *draft, const Error *error)
{
    const char *line = draft->subject->file_texts[FRAGMENT_STAGE];
    const char *best = NULL;
    size_t nearest = SIZE_MAX;

    for (int number = 1; number < error->line; number++)
        line = string_next_line(line);
    for (size_t i = 0; i < COUNT_OF(CHANNELS); i++) {
        const char *use = glsl_find_name(line, CHANNELS[i], strlen(CHANNELS[i]));
        size_t column = use != NULL ? (size_t)(use - line) : SIZE_MAX;
        size_t distance = column + 1 >= (size_t)error->column ? column : column + MEGABYTE;

        if (column < strcspn(line, "\n") && distance < nearest && entries_find(&draft->uniforms, CHANNELS[i]) == NULL) {
            nearest = distance;
            best = CHANNELS[i];
        }
    }
    return best;
}

bool bind_cube_channel(Draft *draft, const Error *error, const Entries *earlier)
{
    const Subject *subject = draft->subject;
    const char *channel = error->shader.cannot_feed && is_of_shadertoy(subject) &&
                                  file_is_same(error->file, subject->paths[FRAGMENT_STAGE])
                              ? channel_at(draft, error)
                              : NULL;

    if (channel == NULL)
        return false;

    const ShaderInput input = {.name = channel, .type = "samplerCube", .length = 1};
    const Entry *guess = earlier_guess(&(Binder){.earlier = earlier}, &input);
    const char *value = guess != NULL ? suited_value(guess, &input)
                        : is_read_for_noise(subject->texts[FRAGMENT_STAGE], channel)
                            ? "{texture: testvolume, wrap: mirror}"
                            : "testcube";
    return value != NULL &&
           entries_add(&draft->uniforms, (Entry){channel, value, A_GUESS, .type = input.type}, &draft->arena);
}

/* Shadertoy's text does not say what is in each channel. Returns whether the first is still the test card. */
static bool bind_channels(const Binder *binder)
{
    static const char *const noises[] = {"{texture: teststatic, wrap: repeat}", "{texture: testnoise, wrap: repeat}"};
    static const char *const pictures[] = {AS_IT_IS, "testdark", "{texture: testnoise, wrap: repeat}",
                                           "{texture: teststatic, wrap: repeat}"};
    Draft *draft = binder->draft;
    const char *text = draft->subject->texts[FRAGMENT_STAGE];

    for (size_t i = 0; i < COUNT_OF(CHANNELS); i++) {
        Words choices = is_read_for_noise(text, CHANNELS[i]) ? (Words){noises, COUNT_OF(noises)}
                                                             : (Words){pictures, COUNT_OF(pictures)};
        const ShaderInput input = {.name = CHANNELS[i], .type = "sampler2D", .length = 1};
        const char *kept = suited_value(earlier_guess(binder, &input), &input);

        if (glsl_mentions(text, CHANNELS[i]))
            entries_add(
                &draft->uniforms,
                (Entry){CHANNELS[i], kept != NULL ? kept : choices.items[0], A_GUESS, choices, .type = input.type},
                &draft->arena);
    }
    return glsl_mentions(text, CHANNELS[0]) &&
           string_equal(entries_find(&draft->uniforms, CHANNELS[0])->type, "sampler2D") &&
           !is_read_for_noise(text, CHANNELS[0]);
}

/* Goldens that were approved with one instance keep it. */
static void count_instances(const Binder *binder)
{
    const Subject *subject = binder->draft->subject;

    for (const char *const *name = INSTANCE_NAMES; *name != NULL; name++)
        if (binder->earlier == NULL && subject->paths[VERTEX_STAGE] != NULL && subject_mentions(subject, *name))
            draft_set(binder->draft, "instances", "4", A_GUESS);
}

bool bind_inputs(Draft *draft, ShaderInputs *inputs, const Entries *earlier)
{
    const Subject *subject = draft->subject;
    Binder binder = {draft, guesser_make(subject, inputs), material_find(subject), earlier, inputs};
    size_t used = inputs->count;

    sort_inputs(&binder.guesser, inputs);
    list_unused(&binder, inputs);
    for (size_t i = 0; i < used; i++)
        bind_input(&binder, &inputs->items[i], false);

    bool reads_card = binder.guesser.has_main_texture &&
                      (subject_mentions(subject, "texture2D") || subject_mentions(subject, "Texel") ||
                       glsl_count_mentions(subject_text(subject), "texture") > subject_mentions(subject, "Image"));
    for (size_t i = used; i < inputs->count; i++)
        bind_input(&binder, &inputs->items[i], true);
    inputs->count = used; /* the names of the others go with the guesser */
    bind_own_constants(draft, binder.material);
    count_instances(&binder);
    if (is_of_shadertoy(subject))
        reads_card = bind_channels(&binder);
    free(binder.material);
    guesser_free(&binder.guesser);
    return reads_card;
}
