#include "starter/bind.h"

#include "base/file.h"
#include "base/glsl.h"
#include "base/path.h"
#include "glsl/declarations.h"
#include "starter/guess.h"
#include "starter/names.h"
#include "starter/stated.h"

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

static void bind_input(Draft *draft, Guesser *guesser, const UnboundInput *input, const char *material)
{
    const Subject *subject = draft->subject;
    bool is_constant = !input->is_attribute && !input->is_array && (input->numbers == 4 || input->numbers == 16);
    char *stated = stated_default(subject, input);
    char *given = stated == NULL && is_constant ? material_value(material, input->name, subject->use) : NULL;
    Entry entry = {input->name, .remark = "a guess"};
    StringList values = {0};

    /* A script often sets a material's constant before it is first drawn. */
    if (given != NULL && ((given[0] == '[') != (input->numbers == 4) || name_has(input->name, "time res size"))) {
        free(given);
        given = NULL;
    }
    if (stated != NULL || given != NULL) {
        ARRAY_PUSH(&values, stated != NULL ? stated : given);
        entry.remark = stated != NULL ? "the shader's own default" : "from its material";
    }
    if (stated == NULL && !name_has(input->name, "time progress"))
        stated_range(subject, input, &values);
    if (values.count == 0 || (given != NULL && given[0] == '['))
        guess_values(guesser, input, &values);
    entry.value = values.items[0];
    entry.choices = (Words){(const char *const *)values.items, values.count};
    draft_add(draft, input->is_attribute ? &draft->attributes : &draft->uniforms, entry);
    string_list_free(&values);
}

/* The dialect binds some constants as the engine's built-in materials do. The shader's own material wins over that. */
static void bind_own_constants(Draft *draft, const char *material)
{
    const Subject *subject = draft->subject;

    for (size_t i = 0; subject->dialect != NULL && i < subject->dialect->emitter.uniforms.count; i++) {
        const char *name = subject->dialect->emitter.uniforms.items[i].name;
        char *given = subject_mentions(subject, name) ? material_value(material, name, subject->use) : NULL;

        if (given != NULL && given[0] == '[' && !string_equal(given, "[1, 1, 1, 1]"))
            draft_add(draft, &draft->uniforms, (Entry){name, given, .remark = "from its material"});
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

/* Shadertoy's text does not say what is in each channel. Returns whether the first is still the test card. */
static bool bind_channels(Draft *draft)
{
    static const char *const noises[] = {"{texture: teststatic, wrap: repeat}", "{texture: testnoise, wrap: repeat}"};
    static const char *const pictures[] = {AS_IT_IS, "testdark", "{texture: testnoise, wrap: repeat}",
                                           "{texture: teststatic, wrap: repeat}"};
    static const char *const channels[] = {"iChannel0", "iChannel1", "iChannel2", "iChannel3"};
    const char *text = draft->subject->texts[FRAGMENT_STAGE];

    for (size_t i = 0; i < COUNT_OF(channels); i++) {
        Words choices = is_read_for_noise(text, channels[i]) ? (Words){noises, COUNT_OF(noises)}
                                                             : (Words){pictures, COUNT_OF(pictures)};

        if (glsl_mentions(text, channels[i]))
            draft_add(draft, &draft->uniforms, (Entry){channels[i], choices.items[0], "a guess", choices});
    }
    return glsl_mentions(text, channels[0]) && !is_read_for_noise(text, channels[0]);
}

bool bind_inputs(Draft *draft, const UnboundInputs *inputs)
{
    const Subject *subject = draft->subject;
    Guesser guesser = guesser_make(subject, inputs);
    char *material = material_find(subject);

    FOR_EACH (const UnboundInput, input, inputs)
        bind_input(draft, &guesser, input, material);
    bind_own_constants(draft, material);

    bool reads_card = guesser.has_main_texture &&
                      (subject_mentions(subject, "texture2D") || subject_mentions(subject, "Texel") ||
                       glsl_count_mentions(subject_text(subject), "texture") > subject_mentions(subject, "Image"));
    if (subject->dialect != NULL && string_equal(subject->dialect->name, "shadertoy") &&
        subject->texts[FRAGMENT_STAGE] != NULL)
        reads_card = bind_channels(draft);
    free(material);
    guesser_free(&guesser);
    return reads_card;
}
