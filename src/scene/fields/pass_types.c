#include "scene/fields/pass_types.h"

#include "image/palette.h"
#include "scene/fields/assets.h"

#include <string.h>

/* docs/passes.md credits each. */
static const struct {
    const char *name, *colors;
} NAMED_PALETTES[] = {
    {"pico-8", "000000 1d2b53 7e2553 008751 ab5236 5f574f c2c3c7 fff1e8 ff004d ffa300 ffec27 00e436 29adff 83769c "
               "ff77a8 ffccaa"},
    {"sweetie-16", "1a1c2c 5d275d b13e53 ef7d57 ffcd75 a7f070 38b764 257179 29366f 3b5dc9 41a6f6 73eff7 f4f4f4 94b0c2 "
                   "566c86 333c57"},
    {"dawnbringer-16", "140c1c 442434 30346d 4e4a4e 854c30 346524 d04648 757161 597dce d27d2c 8595a1 6daa2c d2aa99 "
                       "6dc2ca dad45e deeed6"},
};

static Image make_palette(Arena *arena, size_t count)
{
    return (Image){.width = (int)count, .height = 1, .pixels = arena_allocate(arena, count, IMAGE_CHANNELS)};
}

static void set_color(const Image *palette, size_t index, Color color)
{
    for (size_t channel = 0; channel < IMAGE_CHANNELS; channel++)
        palette->pixels[index * IMAGE_CHANNELS + channel] = (uint8_t)maths_round(255 * color.channels[channel]);
}

Image palette_spread(Arena *arena, const Image *palette, int count)
{
    Image spread = make_palette(arena, (size_t)count);

    for (int i = 0; i < count; i++) {
        double place = (double)(i * (palette->width - 1)) / (count - 1);
        Color color;

        for (int channel = 0; channel < IMAGE_CHANNELS; channel++)
            color.channels[channel] =
                maths_mix(image_value(palette, (size_t)floor(place), channel),
                          image_value(palette, (size_t)ceil(place), channel), maths_fraction(place));
        set_color(&spread, (size_t)i, color);
    }
    return spread;
}

static Image palette_from_digits(Arena *arena, const char *digits)
{
    const size_t width = sizeof "rrggbb";
    Image palette = make_palette(arena, (strlen(digits) + 1) / width);

    for (size_t i = 0; i < (size_t)palette.width; i++) {
        unsigned long color = strtoul(digits + i * width, NULL, 16);
        const uint8_t pixel[IMAGE_CHANNELS] = {(uint8_t)(color >> 16), (uint8_t)(color >> 8), (uint8_t)color, 255};

        memcpy(&palette.pixels[i * IMAGE_CHANNELS], pixel, sizeof pixel);
    }
    return palette;
}

static bool read_palette_name(const FieldReader *reader, const Field *field, const Node *node, NamedImage *palette)
{
    const char *names[COUNT_OF(NAMED_PALETTES) + 1] = {0};
    double count = 0;
    int index = 0;

    if (string_to_number(node->text, &count))
        return FAIL_AT(reader->error, node->place,
                       "'%s' cannot pick the colours for you; name a palette such as pico-8, or give a gradient, as "
                       "in `colors: [black, green, white], count: %s`",
                       field->key, node->text);
    if (strchr(node->text, '.') != NULL)
        return FAIL_AT(reader->error, node->place, "'%s' cannot be a file's name; write `file: %s`", field->key,
                       node->text);

    for (size_t i = 0; i < COUNT_OF(NAMED_PALETTES); i++)
        names[i] = NAMED_PALETTES[i].name;
    if (!field_read_word(reader, field, node, names, &index))
        return false;
    *palette = (NamedImage){names[index], palette_from_digits(reader->arena, NAMED_PALETTES[index].colors)};
    return true;
}

static bool read_palette(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    NamedImage *palette = value;
    size_t index = 0;

    if (node->kind == NODE_SCALAR)
        return read_palette_name(reader, field, node, palette);
    if (node->kind != NODE_LIST || node->count == 0)
        return field_fail_expected(reader, field, node, "a list of colours, or a name such as pico-8");
    if (node->count > PALETTE_MOST_COLORS)
        return FAIL_AT(reader->error, node->place, "'%s' has %zu colours, past the limit of %d; use fewer", field->key,
                       node->count, PALETTE_MOST_COLORS);

    palette->image = make_palette(reader->arena, node->count);
    for (const Node *item = node->first; item != NULL; item = item->next) {
        Color color;

        if (!TYPE_COLOR.read(reader, field, item, &color))
            return false;
        if (color.channels[3] != 1)
            return FAIL_AT(reader->error, item->place,
                           "a palette's colours are opaque, and what is fainter than 'level' is left clear; remove "
                           "this one, or its alpha");
        set_color(&palette->image, index++, color);
    }
    return true;
}

static void write_palette(const FieldWriter *writer, const Field *field, const void *value)
{
    const NamedImage *palette = value;

    (void)field;
    if (palette->path != NULL) {
        text_append(writer->text, palette->path);
        return;
    }
    for (size_t i = 0; i < (size_t)palette->image.width; i++) {
        const uint8_t *pixel = &palette->image.pixels[i * IMAGE_CHANNELS];

        text_printf(writer->text, "%s\"#%02x%02x%02x\"", i > 0 ? ", " : "[", pixel[0], pixel[1], pixel[2]);
    }
    text_append(writer->text, "]");
}

static bool read_palette_file(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    if (node->kind != NODE_SCALAR || node->text[0] == '\0')
        return field_fail_expected(reader, field, node, "the path of a " PALETTE_KINDS " file");

    const char *path = assets_find_file(reader, node);
    Image *palette = arena_allocate(reader->arena, 1, sizeof *palette);
    if (path == NULL)
        return false;
    if (!palette_read(path, palette, reader->error)) {
        if (reader->error->line == 0)
            error_locate(reader->error, node->place);
        return false;
    }
    arena_adopt(reader->arena, palette->pixels);
    *(ImageFile *)value = (ImageFile){node->text, palette};
    return true;
}

static void write_palette_file(const FieldWriter *writer, const Field *field, const void *value)
{
    TYPE_IMAGE.write(writer, field, value);
}

static bool read_amount(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    double *amount = value;
    bool is_on = false;

    if (string_to_number(node->text, amount))
        return field_read_number(reader, &(Field){.key = field->key, .type = &TYPE_NUMBER, BETWEEN(0, 1)}, node,
                                 amount);
    if (!TYPE_BOOLEAN.read(&(FieldReader){.arena = reader->arena, .error = &(Error){0}}, field, node, &is_on))
        return field_fail_expected(reader, field, node, "true, false or a number from 0 to 1");
    *amount = is_on;
    return true;
}

static void write_amount(const FieldWriter *writer, const Field *field, const void *value)
{
    TYPE_NUMBER.write(writer, field, value);
}

static bool read_levels(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    const Field level = {.key = field->key, .type = &TYPE_NUMBER, BETWEEN(0, 1)};
    const double least_range = 0.001;
    double *levels = value;

    if (node->kind != NODE_LIST || node->count != 2)
        return field_fail_expected(reader, field, node, "[black, white], such as [0.1, 0.8]");
    return field_read_number(reader, &level, node->first, &levels[0]) &&
           field_read_number(reader, &level, node->last, &levels[1]) &&
           (levels[1] - levels[0] >= least_range ||
            FAIL_AT(reader->error, node->place, "'%s' is [black, white]; make the second higher than the first",
                    field->key));
}

static void write_levels(const FieldWriter *writer, const Field *field, const void *value)
{
    (void)field;
    field_write_numbers(writer, value, 2);
}

const FieldType TYPE_PALETTE = {
    "palette",
    "a list of up to 256 colors; or `pico-8`, `sweetie-16` or `dawnbringer-16`",
    "{\"type\": [\"string\", \"array\"], \"items\": {\"$ref\": \"#/$defs/color\"}, \"minItems\": 1}",
    sizeof(NamedImage),
    read_palette,
    write_palette};
const FieldType TYPE_PALETTE_FILE = {
    "palette_file",           "the path of a " PALETTE_KINDS " file, from the scene file's folder",
    "{\"type\": \"string\"}", sizeof(ImageFile),
    read_palette_file,        write_palette_file};
const FieldType TYPE_AMOUNT = {"amount",
                               "a number from 0 to 1; `false` is 0, and `true` is 1",
                               "{\"type\": [\"number\", \"boolean\"], \"minimum\": 0, \"maximum\": 1}",
                               sizeof(double),
                               read_amount,
                               write_amount};
const FieldType TYPE_LEVELS = {
    "levels",
    "`[black, white]`, each from 0 to 1",
    "{\"type\": \"array\", \"items\": {\"type\": \"number\"}, \"minItems\": 2, \"maxItems\": 2}",
    2 * sizeof(double),
    read_levels,
    write_levels};
