#include "starter/guess.h"

#include "base/glsl.h"
#include "glsl/declarations.h"

#include <ctype.h>
#include <string.h>

/* The first rule with the input's type, and with a word of its name, gives the value. */
typedef struct {
    const char *types; /* between spaces, as are the words */
    const char *words; /* each starts a word of the name; a + joins two that must both be there; "" fits any name */
    const char *value;
    const char *in_pass; /* if it differs there */
} Rule;

#define COLOR "a colour"
#define MAIN_TEXTURE "the main texture"

static const Rule UNIFORM_RULES[] = {
    {"sampler2D", "noise perlin displac distort dissolve dudv normal bump rand height",
     "{texture: testnoise, wrap: repeat}", NULL},
    {"sampler2D", "lut palette ramp gradient mask depth luma bloom overlay", "testcard2", NULL},
    {"sampler2D", "", MAIN_TEXTURE, NULL},

    {"mat4", "inv prev", "identity", NULL},
    {"mat4", "mvp vp wvp viewproj proj+view proj+trans combined camera", "view_projection", "identity"},
    {"mat4", "proj persp ortho p$", "projection", "identity"},
    {"mat4 mat3", "view mv$ v$ normal", "view", "identity"},
    {"mat4", "model world tex uv color colour rot m$ instance bone", "identity", NULL},
    {"mat4", "", "view_projection", "identity"},
    {"mat3", "", "identity", NULL},
    {"mat2", "", "[1, 0, 0, 1]", NULL},

    {"float", "delta+t dt$", "delta_time", NULL},
    {"float", "time sec elapsed tick clock phase t$ millis", "time", NULL},
    {"float int uint", "frame", "frame", NULL},
    {"float", "texel pixel+w pixel+h inv+width inv+height", "1 / viewport.x", NULL},
    {"float", "progress percent dissolve fade transition burn anim", "0.15 + 0.6 * progress", NULL},
    {"float int", "screen+width render+width tex+width res+x image+width view+width canvas+width window+width w$",
     "viewport.x", NULL},
    {"float int",
     "screen+height render+height tex+height res+y image+height view+height canvas+height window+height h$ height "
     "resolution",
     "viewport.y", NULL},
    {"float", "pixel+ratio density", "1", NULL},
    {"float", "offset rot shift seed", "0", NULL},
    {"float", "aspect ratio", "viewport.x / viewport.y", NULL},
    {"float", "near", "0.1", NULL},
    {"float", "far", "100", NULL},
    {"float", "gamma", "2.2", NULL},
    {"float", "rows cols column pixel block cell tile grid count num step level sample freq segment shin", "8", NULL},
    {"float", "amplitude amp$ distort smooth soft feather edge", "0.05", NULL},
    {"float", "thick outline border width blur size spread", "3", NULL},
    {"float", "alpha opacity scale speed exposure bright intensity power gain mult", "1", NULL},
    {"float", "zoom", "0.8", NULL},
    {"float", "contrast satur", "1.3", NULL},
    {"float", "min", "0.2", NULL},
    {"float", "max", "0.8", NULL},
    {"float", "", "0.5", NULL},
    {"int uint", "rows cols column count num step level sample iter octave radius size pass", "4", NULL},
    {"int uint", "", "1", NULL},
    {"bool", "use show active render", "true", NULL},
    {"bool", "", "false", NULL},

    {"vec2", "texel pixel inv step rcp", "1 / viewport", NULL},
    {"vec2", "mouse+norm", "[0.6, 0.6]", NULL},
    {"vec2", "mouse cursor touch", "0.6 * viewport", NULL},
    {"vec2 ivec2 uvec2", "res size dimension screen viewport canvas window image", "viewport", NULL},
    {"vec2", "offset shift scroll velocity", "[0.02, 0.01]", NULL},
    {"vec2", "dir", "[1, 0]", NULL},
    {"vec2", "scale repeat tiling speed", "[1, 1]", NULL},
    {"vec2", "", "[0.5, 0.5]", NULL},
    {"vec3 vec4", "color colour col$ tint ambient diffuse specular emissive rgb palette albedo", COLOR, NULL},
    {"vec3", "res screen viewport", "[viewport, 1]", NULL},
    {"vec3", "quad+1 right", "camera_right", NULL},
    {"vec3", "quad+2 up$", "camera_up", NULL},
    {"vec3", "cam eye view", "camera_position", NULL},
    {"vec3", "grav", "[0, -1, 0]", NULL},
    {"vec3", "light sun dir", "[0.48, 0.6, 0.64]", NULL},
    {"vec3", "pos offset center origin", "[0, 0, 0]", NULL},
    {"vec3", "scale", "[1, 1, 1]", NULL},
    {"vec4", "time", "[time, time, time, time]", NULL},
    {"vec4", "res tex+size screen dimension", "[viewport, 1 / viewport]", NULL},
    {"vec4", "viewport texture", "[0, 0, viewport]", NULL},
    {"vec4", "uv rect bound region frame clamp", "[0, 0, 1, 1]", NULL},
    {"vec4", "mouse", "[0.6 * viewport, 0, 0]", NULL},
    {"vec3", "", COLOR, NULL},
    {"vec4", "", "[0.5, 0.5, 0.5, 1]", NULL},
    {0},
};

static const Rule ATTRIBUTE_RULES[] = {
    {"mat4", "", "[1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]", NULL},
    {"mat3", "", "[1, 0, 0, 0, 1, 0, 0, 0, 1]", NULL},
    {"mat2", "", "[1, 0, 0, 1]", NULL},
    {"vec2 vec3 vec4", "uv tex st$ tc$", "uv", NULL},
    {"vec3 vec4", "color colour col$ tint", "color", NULL},
    {"vec3 vec4", "norm", "normal", NULL},
    {"vec2 vec3 vec4", "vel speed dir", "velocity", "[0, 0, 0]"},
    {"vec2 vec3 vec4", "offset translat instance", "[0, 0, 0]", NULL},
    {"vec2 vec3 vec4", "pos vert point xy p$", "corner_position", NULL},
    {"vec2", "", "uv", NULL},
    {"vec3", "", "random.xyz", "color"},
    {"vec4", "", "random", "color"},
    {"float", "alpha opacity", "color.a", NULL},
    {"float", "size scale radius", "size", "1"},
    {"float", "life", "1 - life_fraction", "1"},
    {"float", "age time", "age", "time"},
    {"float", "rot angle", "rotation", "0"},
    {"float int uint", "index id$", "id", "0"},
    {"float", "", "random.x", "0.5"},
    {"int uint", "", "1", NULL},
    {0},
};

/* "u_lightPos2" becomes " u light pos 2 ". */
static char *split_words(const char *name)
{
    Text words = {0};

    text_append(&words, " ");
    for (const char *letter = name; *letter != '\0'; letter++) {
        int now = (unsigned char)*letter;
        int before = letter > name ? (unsigned char)letter[-1] : ' ';
        bool starts = (isupper(now) && (islower(before) || islower((unsigned char)letter[1]))) ||
                      !isdigit(now) != !isdigit(before);

        text_printf(&words, "%s%c", starts ? " " : "", isalnum(now) ? tolower(now) : ' ');
    }
    text_append(&words, " ");
    return text_release(&words);
}

/* A word that ends in $ must be a whole word of the name. A long one may stand anywhere, as in "utime". */
static bool has_word(const char *words, const char *word, size_t length)
{
    bool is_whole = word[length - 1] == '$';
    char *wanted = string_printf("%s%.*s%s", length < 4 || is_whole ? " " : "", (int)(length - is_whole), word,
                                 is_whole ? " " : "");
    bool found = strstr(words, wanted) != NULL;

    free(wanted);
    return found;
}

static bool fits_any(const char *words, const char *choices)
{
    bool fits = true;

    while (*choices != '\0') {
        size_t length = strcspn(choices, " +");

        fits = fits && has_word(words, choices, length);
        choices += length;
        if (*choices == '\0' || (*choices == ' ' && fits))
            break;
        fits = fits || *choices == ' ';
        choices++;
    }
    return fits;
}

static const Rule *find_rule(const UnboundInput *input)
{
    char *words = split_words(input->name);
    const Rule *rule = input->is_attribute ? ATTRIBUTE_RULES : UNIFORM_RULES;

    while (rule->types != NULL && !(glsl_mentions(rule->types, input->type) && fits_any(words, rule->words)))
        rule++;
    free(words);
    return rule;
}

static char *list_of(const char *item, size_t count)
{
    Text list = {0};

    for (size_t i = 0; i < count; i++)
        text_printf(&list, "%s%s", i > 0 ? ", " : "[", item);
    text_append(&list, "]");
    return text_release(&list);
}

static char *next_color(size_t numbers, Guesses *earlier)
{
    static const char *const colors[] = {"1, 0.6, 0.2", "0.2, 0.5, 1", "0.3, 0.9, 0.4", "0.9, 0.2, 0.5"};

    return string_printf("[%s%s]", colors[earlier->colors++ % COUNT_OF(colors)], numbers == 4 ? ", 1" : "");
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

static char *guess_element(const Subject *subject, const UnboundInput *input, Guesses *earlier)
{
    const Rule *rule = find_rule(input);
    const char *value = subject->use == USE_PASS && rule->in_pass != NULL ? rule->in_pass : rule->value;

    if (value == NULL)
        return list_of("1", input->numbers);
    if (string_equal(value, COLOR))
        return next_color(input->numbers, earlier);
    if (string_equal(value, MAIN_TEXTURE)) {
        value = earlier->has_main_texture ? "testcard2" : subject->use == USE_PASS ? "picture" : "texture";
        earlier->has_main_texture = true;
    }
    if (string_equal(input->name, "width") && input->numbers == 1 && subject_mentions(subject, "height"))
        value = "viewport.x";
    if (string_equal(value, "corner_position")) {
        value = earlier->has_position && input->numbers == 2 ? "[0, 0]" : position_in(subject);
        earlier->has_position = true;
    }
    if (string_equal(value, "projection") && !earlier->has_view_matrix)
        value = "view_projection";
    if (input->is_attribute && string_equal(value, "uv") && subject->use != USE_PASS && subject->dialect != NULL &&
        subject->dialect->emitter.y_axis == Y_UP)
        value = "[uv.x, 1 - uv.y]";
    return string_copy(value);
}

bool guess_is_view_matrix(const UnboundInput *input)
{
    return string_equal(input->type, "mat4") && !input->is_attribute && string_equal(find_rule(input)->value, "view");
}

char *guess_value(const Subject *subject, const UnboundInput *input, Guesses *earlier)
{
    Text list = {0};

    if (!input->is_array)
        return guess_element(subject, input, earlier);
    for (size_t i = 0; i < input->length; i++) {
        char *element = guess_element(subject, input, earlier);

        /* Lights or drops that all stood in the middle would look like one. */
        if (string_equal(element, "[0.5, 0.5]")) {
            free(element);
            element = string_printf("[0.%zu, 0.%zu]", 1 + (3 + 5 * i) % 9, 1 + (4 + 2 * i + i / 9) % 9);
        }

        int is_list = element[0] == '[';

        text_printf(&list, "%s%.*s", i > 0 ? ", " : "[", (int)strlen(element) - 2 * is_list, element + is_list);
        free(element);
    }
    text_append(&list, "]");
    return text_release(&list);
}

/* Reads the numbers of `0.5`, `true` or `vec2(0.5, -1)`, and returns how many there are. */
static size_t read_numbers(const char *text, Text *list)
{
    const char *bracket = text + strspn(text, "abcdefghijklmnopqrstuvwxyz234 ");
    bool is_constructor = *bracket == '(' && isalpha((unsigned char)*text);
    size_t count = 0;

    for (text = is_constructor ? bracket + 1 : text; count == 0 || (is_constructor && *text++ == ','); count++) {
        char *end = NULL;
        double number = strtod(text, &end);

        text += strspn(text, " \t");
        if (string_starts_with(text, "true") || string_starts_with(text, "false")) {
            number = *text == 't';
            end = (char *)text + strspn(text, "truefals");
        }
        if (end <= text || !isfinite(number))
            return 0;
        text_append(list, count > 0 ? ", " : "");
        text_append_number(list, number);
        text = end + strspn(end, "f \t");
    }
    return count;
}

/* The text after the = that opens a comment on the rest of the line, or NULL. */
static const char *find_stated(const char *line)
{
    const char *comment = line + strcspn(line, "/\n");

    if (!string_starts_with(comment, "//") && !string_starts_with(comment, "/*"))
        return NULL;
    comment += 2 + strspn(comment + 2, " \t");
    return *comment == '=' ? comment + 1 + strspn(comment + 1, " \t") : NULL;
}

char *guess_stated_default(const Subject *subject, const UnboundInput *input)
{
    char *value = NULL;

    for (int stage = 0; stage < STAGE_COUNT && value == NULL && !input->is_attribute; stage++) {
        Declarations declared = declarations_find(subject->texts[stage] != NULL ? subject->texts[stage] : "");
        const Declaration *declaration = declarations_named(&declared, input->name);
        const char *stated = declaration != NULL ? find_stated(declaration->at) : NULL;
        Text list = {0};
        size_t count = stated != NULL ? read_numbers(stated, &list) : 0;

        if (count > 0 && count == input->numbers * input->length)
            value = string_printf(count > 1 ? "[%s]" : "%s", list.data);
        else if (count == 1 && input->numbers > 1 && input->numbers <= 4)
            value = list_of(list.data, input->numbers * input->length);
        text_free(&list);
        declarations_free(&declared);
    }
    return value;
}
