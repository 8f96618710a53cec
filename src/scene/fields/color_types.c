/* Field types of colours. */
#include "scene/fields/color_types.h"

#include "scene/fields/field.h"

#include <string.h>
#include <strings.h>

/* The named colours of CSS Color Module Level 4. */
static const struct {
    const char *name;
    const char *digits;
} COLORS[] = {
    {"transparent", "#00000000"},
    {"aliceblue", "#f0f8ff"},
    {"antiquewhite", "#faebd7"},
    {"aqua", "#00ffff"},
    {"aquamarine", "#7fffd4"},
    {"azure", "#f0ffff"},
    {"beige", "#f5f5dc"},
    {"bisque", "#ffe4c4"},
    {"black", "#000000"},
    {"blanchedalmond", "#ffebcd"},
    {"blue", "#0000ff"},
    {"blueviolet", "#8a2be2"},
    {"brown", "#a52a2a"},
    {"burlywood", "#deb887"},
    {"cadetblue", "#5f9ea0"},
    {"chartreuse", "#7fff00"},
    {"chocolate", "#d2691e"},
    {"coral", "#ff7f50"},
    {"cornflowerblue", "#6495ed"},
    {"cornsilk", "#fff8dc"},
    {"crimson", "#dc143c"},
    {"cyan", "#00ffff"},
    {"darkblue", "#00008b"},
    {"darkcyan", "#008b8b"},
    {"darkgoldenrod", "#b8860b"},
    {"darkgray", "#a9a9a9"},
    {"darkgreen", "#006400"},
    {"darkgrey", "#a9a9a9"},
    {"darkkhaki", "#bdb76b"},
    {"darkmagenta", "#8b008b"},
    {"darkolivegreen", "#556b2f"},
    {"darkorange", "#ff8c00"},
    {"darkorchid", "#9932cc"},
    {"darkred", "#8b0000"},
    {"darksalmon", "#e9967a"},
    {"darkseagreen", "#8fbc8f"},
    {"darkslateblue", "#483d8b"},
    {"darkslategray", "#2f4f4f"},
    {"darkslategrey", "#2f4f4f"},
    {"darkturquoise", "#00ced1"},
    {"darkviolet", "#9400d3"},
    {"deeppink", "#ff1493"},
    {"deepskyblue", "#00bfff"},
    {"dimgray", "#696969"},
    {"dimgrey", "#696969"},
    {"dodgerblue", "#1e90ff"},
    {"firebrick", "#b22222"},
    {"floralwhite", "#fffaf0"},
    {"forestgreen", "#228b22"},
    {"fuchsia", "#ff00ff"},
    {"gainsboro", "#dcdcdc"},
    {"ghostwhite", "#f8f8ff"},
    {"gold", "#ffd700"},
    {"goldenrod", "#daa520"},
    {"gray", "#808080"},
    {"green", "#008000"},
    {"greenyellow", "#adff2f"},
    {"grey", "#808080"},
    {"honeydew", "#f0fff0"},
    {"hotpink", "#ff69b4"},
    {"indianred", "#cd5c5c"},
    {"indigo", "#4b0082"},
    {"ivory", "#fffff0"},
    {"khaki", "#f0e68c"},
    {"lavender", "#e6e6fa"},
    {"lavenderblush", "#fff0f5"},
    {"lawngreen", "#7cfc00"},
    {"lemonchiffon", "#fffacd"},
    {"lightblue", "#add8e6"},
    {"lightcoral", "#f08080"},
    {"lightcyan", "#e0ffff"},
    {"lightgoldenrodyellow", "#fafad2"},
    {"lightgray", "#d3d3d3"},
    {"lightgreen", "#90ee90"},
    {"lightgrey", "#d3d3d3"},
    {"lightpink", "#ffb6c1"},
    {"lightsalmon", "#ffa07a"},
    {"lightseagreen", "#20b2aa"},
    {"lightskyblue", "#87cefa"},
    {"lightslategray", "#778899"},
    {"lightslategrey", "#778899"},
    {"lightsteelblue", "#b0c4de"},
    {"lightyellow", "#ffffe0"},
    {"lime", "#00ff00"},
    {"limegreen", "#32cd32"},
    {"linen", "#faf0e6"},
    {"magenta", "#ff00ff"},
    {"maroon", "#800000"},
    {"mediumaquamarine", "#66cdaa"},
    {"mediumblue", "#0000cd"},
    {"mediumorchid", "#ba55d3"},
    {"mediumpurple", "#9370db"},
    {"mediumseagreen", "#3cb371"},
    {"mediumslateblue", "#7b68ee"},
    {"mediumspringgreen", "#00fa9a"},
    {"mediumturquoise", "#48d1cc"},
    {"mediumvioletred", "#c71585"},
    {"midnightblue", "#191970"},
    {"mintcream", "#f5fffa"},
    {"mistyrose", "#ffe4e1"},
    {"moccasin", "#ffe4b5"},
    {"navajowhite", "#ffdead"},
    {"navy", "#000080"},
    {"oldlace", "#fdf5e6"},
    {"olive", "#808000"},
    {"olivedrab", "#6b8e23"},
    {"orange", "#ffa500"},
    {"orangered", "#ff4500"},
    {"orchid", "#da70d6"},
    {"palegoldenrod", "#eee8aa"},
    {"palegreen", "#98fb98"},
    {"paleturquoise", "#afeeee"},
    {"palevioletred", "#db7093"},
    {"papayawhip", "#ffefd5"},
    {"peachpuff", "#ffdab9"},
    {"peru", "#cd853f"},
    {"pink", "#ffc0cb"},
    {"plum", "#dda0dd"},
    {"powderblue", "#b0e0e6"},
    {"purple", "#800080"},
    {"rebeccapurple", "#663399"},
    {"red", "#ff0000"},
    {"rosybrown", "#bc8f8f"},
    {"royalblue", "#4169e1"},
    {"saddlebrown", "#8b4513"},
    {"salmon", "#fa8072"},
    {"sandybrown", "#f4a460"},
    {"seagreen", "#2e8b57"},
    {"seashell", "#fff5ee"},
    {"sienna", "#a0522d"},
    {"silver", "#c0c0c0"},
    {"skyblue", "#87ceeb"},
    {"slateblue", "#6a5acd"},
    {"slategray", "#708090"},
    {"slategrey", "#708090"},
    {"snow", "#fffafa"},
    {"springgreen", "#00ff7f"},
    {"steelblue", "#4682b4"},
    {"tan", "#d2b48c"},
    {"teal", "#008080"},
    {"thistle", "#d8bfd8"},
    {"tomato", "#ff6347"},
    {"turquoise", "#40e0d0"},
    {"violet", "#ee82ee"},
    {"wheat", "#f5deb3"},
    {"white", "#ffffff"},
    {"whitesmoke", "#f5f5f5"},
    {"yellow", "#ffff00"},
    {"yellowgreen", "#9acd32"},
};

const char *color_name_find(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(COLORS); i++)
        if (strcasecmp(name, COLORS[i].name) == 0)
            return COLORS[i].digits;
    return NULL;
}

/* The name that was most likely meant, or NULL. */
static const char *color_name_suggest(const char *name)
{
    Suggestion suggestion = {.typed = name};

    for (size_t i = 0; i < COUNT_OF(COLORS); i++)
        suggestion_offer(&suggestion, COLORS[i].name);
    return suggestion.best;
}

static bool parse_color(const char *text, Color *color)
{
    if (text[0] != '#' && color_name_find(text) != NULL)
        text = color_name_find(text);

    size_t digits = text[0] == '#' ? strspn(text + 1, "0123456789abcdefABCDEF") : 0;
    if ((digits != 3 && digits != 4 && digits != 6 && digits != 8) || text[1 + digits] != '\0')
        return false;

    size_t width = digits > 4 ? 2 : 1;
    for (size_t channel = 0; channel < digits / width; channel++) {
        const char pair[] = {text[1 + channel * width], text[(channel + 1) * width], '\0'};
        color->channels[channel] = (double)strtol(pair, NULL, 16) / 255;
    }
    return true;
}

/* Refuses red, green and blue that look as if they run to 255, and gives the colour that they would then be. */
static bool check_not_bytes(const FieldReader *reader, const Field *field, const Node *node, const double *channels,
                            size_t count)
{
    double largest = maths_max(maths_max(channels[0], channels[1]), channels[2]);
    Text digits = {0};

    for (size_t i = 0; i < count && largest > 1; i++) {
        double level = i == 3 && channels[i] <= 1 ? 255 * channels[i] : channels[i];

        if (!(level >= 0 && level <= 255) || (i < 3 && level != floor(level)))
            largest = 0;
        else
            text_printf(&digits, "%02x", (unsigned)maths_round(level));
    }

    bool ok = largest <= 1 || FAIL_AT(reader->error, node->place,
                                      "'%s' looks like a colour from 0 to 255, but channels run from 0 to 1; divide "
                                      "each by 255, or write \"#%s\"",
                                      field->key, digits.data);
    text_free(&digits);
    return ok;
}

/* Reads the numbers of "rgb(255, 128, 0)" or "255,128,0", and returns how many there are. */
static size_t scan_channels(const char *text, double channels[4])
{
    size_t count = 0;

    for (char *end = NULL; count < 4; text = end, count++) {
        text += strspn(text, "rgbaRGBA(, ");
        channels[count] = strtod(text, &end);
        if (end == text)
            break;
    }
    return count;
}

static bool fail_color(const FieldReader *reader, const Field *field, const Node *node)
{
    double channels[4] = {0};
    size_t count = scan_channels(node->text, channels);
    if (count >= 3 && !check_not_bytes(reader, field, node, channels, count))
        return false;

    const char *name = node->kind == NODE_SCALAR && node->text[0] != '#' ? color_name_suggest(node->text) : NULL;
    char *expected =
        string_printf("a colour, such as \"#ff9933\", [1, 0.6, 0.2] or a CSS name%s%s%s",
                      name != NULL ? " (did you mean '" : "", name != NULL ? name : "", name != NULL ? "'?)" : "");

    field_fail_expected(reader, field, node, expected);
    free(expected);
    return false;
}

static bool read_color(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    const Field channel = {.key = field->key, .type = &TYPE_NUMBER, BETWEEN(0, 1)};
    Color *color = value;

    *color = (Color){{0, 0, 0, 1}};
    if (node->kind == NODE_SCALAR && parse_color(node->text, color))
        return true;
    if (node->kind != NODE_LIST || node->count < 3 || node->count > 4)
        return fail_color(reader, field, node);

    double *next = color->channels;
    for (const Node *item = node->first; item != NULL; item = item->next)
        if (!field_read_any_number(reader, &channel, item, next++))
            return false;
    if (!check_not_bytes(reader, field, node, color->channels, node->count))
        return false;

    next = color->channels;
    for (const Node *item = node->first; item != NULL; item = item->next)
        if (!field_read_number(reader, &channel, item, next++))
            return false;
    return true;
}

static void write_color(const FieldWriter *writer, const Field *field, const void *value)
{
    const double *channels = ((const Color *)value)->channels;
    size_t count = channels[3] == 1 ? 3 : 4;

    (void)field;
    for (size_t i = 0; i < count; i++) {
        if (maths_round(channels[i] * 255) / 255 != channels[i]) {
            field_write_numbers(writer, channels, count);
            return;
        }
    }
    text_append(writer->text, "\"#");
    for (size_t i = 0; i < count; i++)
        text_printf(writer->text, "%02x", (unsigned)maths_round(channels[i] * 255));
    text_append(writer->text, "\"");
}

static bool read_color_choice(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    static const char *const keys[] = {"min", "max", "mean", "variance", "palette", NULL};
    const Node *palette = node_get(node, "palette");
    bool has_palette = palette != NULL && palette->kind == NODE_LIST && palette->count > 0 && node->count == 1;
    Color *colors = arena_allocate(reader->arena, has_palette ? palette->count : 2, sizeof *colors);
    ColorChoice *choice = value;

    *choice = (ColorChoice){COLOR_FIXED, {colors, 1}};
    if (node->kind != NODE_MAP)
        return read_color(reader, field, node, colors);
    if (!expect_keys(node, field->key, keys, reader->error))
        return false;

    if (has_palette) {
        *choice = (ColorChoice){COLOR_PALETTE, {colors, palette->count}};
        for (const Node *item = palette->first; item != NULL; item = item->next)
            if (!read_color(reader, field, item, colors++))
                return false;
        return true;
    }

    bool by_mean = node_get(node, "mean") != NULL;
    const Node *first = node_get(node, by_mean ? "mean" : "min");
    const Node *second = node_get(node, by_mean ? "variance" : "max");
    if (first == NULL || second == NULL || node->count != 2)
        return field_fail_expected(reader, field, node, "a colour, {min, max}, {mean, variance} or {palette: [...]}");

    *choice = (ColorChoice){by_mean ? COLOR_VARIANCE : COLOR_RANGE, {colors, 2}};
    bool ok = read_color(reader, field, first, &colors[0]) && read_color(reader, field, second, &colors[1]);
    size_t length = strlen(second->text);
    if (by_mean && second->count != 4 && !(second->text[0] == '#' && (length == 5 || length == 9)))
        colors[1].channels[3] = 0; /* a variance that gives no alpha leaves alpha alone */
    return ok;
}

static void write_color_choice(const FieldWriter *writer, const Field *field, const void *value)
{
    static const char *const before[] = {"", "{min: ", "{mean: ", "{palette: ["};
    static const char *const between[] = {"", ", max: ", ", variance: ", ", "};
    static const char *const after[] = {"", "}", "}", "]}"};
    const ColorChoice *choice = value;

    for (size_t i = 0; i < choice->colors.count; i++) {
        text_append(writer->text, i == 0 ? before[choice->kind] : between[choice->kind]);
        if (choice->kind == COLOR_VARIANCE && i == 1)
            field_write_numbers(writer, choice->colors.items[i].channels, 4);
        else
            write_color(writer, field, &choice->colors.items[i]);
    }
    text_append(writer->text, after[choice->kind]);
}

const FieldType TYPE_COLOR = {
    "color",
    "`\"#ff9933\"` (3, 4, 6 or 8 digits), `[r, g, b]` or `[r, g, b, a]` from 0 to 1, `transparent`, or any CSS name, "
    "such as `tomato`",
    "{\"type\": [\"string\", \"array\"], \"items\": {\"$ref\": \"#/$defs/number\", \"minimum\": 0, "
    "\"maximum\": 1}, \"minItems\": 3, \"maxItems\": 4}",
    sizeof(Color),
    read_color,
    write_color};
const FieldType TYPE_COLOR_CHOICE = {
    "varied_color",
    "a color; `{min, max}`, a point between two; `{mean, variance}`, each channel drawn apart; or `{palette: [...]}`",
    "{\"anyOf\": [{\"$ref\": \"#/$defs/color\"}, {\"type\": \"object\", \"propertyNames\": {\"enum\": [\"min\", "
    "\"max\", \"mean\", \"variance\", \"palette\"]}}]}",
    sizeof(ColorChoice),
    read_color_choice,
    write_color_choice};
