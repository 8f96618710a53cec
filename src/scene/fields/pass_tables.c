/* The keys of passes and buffers. */
#include "scene/fields/pass_tables.h"

#include "image/palette.h"
#include "scene/fields/assets.h"
#include "scene/fields/tables.h"
#include "scene/rules/rules.h"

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

/* `count` colours, evenly spaced along a gradient through the palette's. The arena owns the pixels. */
static Image palette_spread(Arena *arena, const Image *palette, int count)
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
/* An ImageFile, whose image is the colours. */
static const FieldType TYPE_PALETTE_FILE = {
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

static bool buffer_finish(const FieldReader *reader, void *record)
{
    Buffer *buffer = record;

    buffer->name = buffer->source->key;
    if (string_equal(buffer->name, PICTURE_NAME))
        return FAIL_AT(reader->error, buffer->source->key_place,
                       "'" PICTURE_NAME "' is the image so far, which every scene has; give this buffer another name");
    if (GIVEN(buffer, "size") && GIVEN(buffer, "scale"))
        return FAIL_AT(reader->error, node_place_of(buffer->source, "scale"),
                       "a buffer has a 'size' or a 'scale', not both; remove one");
    return buffer->initial.image == NULL ||
           assets_check_texture(reader, buffer->initial.image, node_place_of(buffer->source, "initial"));
}

const Table BUFFER_TABLE = {
    .name = "buffer",
    .help = "An image that passes write and shaders read. (0, 0) is its top left. See [Passes](passes.md).",
    .size = sizeof(Buffer),
    .finish = buffer_finish,
    .fields =
        (const Field[]){
            FIELD(Buffer, scale, TYPE_NUMBER, "Its size, as a share of the picture's.", .initial = "1",
                  BETWEEN(0, LIMIT_CANVAS_SIDE), .flags = FIELD_ABOVE),
            FIELD(Buffer, size, TYPE_EXTENT, "Its width and height, in place of a scale.", .unit = "pixels",
                  BETWEEN(1, LIMIT_CANVAS_SIDE)),
            FIELD(Buffer, format, TYPE_CHOICE,
                  "`float` holds any number, and `half` does in 16 bits. `8bit` holds 256 levels from 0 to 1. So does "
                  "`srgb`, whose levels are spaced as sRGB's are, though it is written and read in linear light.",
                  .initial = "float", CHOICES("float", "8bit", "half", "srgb")),
            FIELD(Buffer, filter, TYPE_CHOICE, "How it is read between texels.", .initial = "linear",
                  .choices = FILTERS),
            FIELD(Buffer, wrap, TYPE_CHOICE, "How it is read past its edges. `border` is transparent black.",
                  .initial = "clamp", .choices = WRAPS),
            FIELD(Buffer, keep, TYPE_BOOLEAN, "It lasts from frame to frame. Otherwise each frame starts it afresh.",
                  .initial = "false"),
            FIELD(Buffer, initial, TYPE_IMAGE,
                  "What it starts from, as stored, and stretched to its size. Default: zero."),
            {0},
        },
};

static bool choose_palette(const FieldReader *reader, Pass *pass)
{
    if (GIVEN(pass, "colors") && GIVEN(pass, "file"))
        return FAIL_AT(reader->error, node_place_of(pass->source, "file"),
                       "a palette has 'colors' or a 'file', not both; remove one");
    pass->palette = pass->file.image != NULL ? *pass->file.image : pass->colors.image;
    if (pass->count > 0)
        pass->palette = palette_spread(reader->arena, &pass->palette, pass->count);
    return true;
}

static bool pass_finish(const FieldReader *reader, void *record)
{
    Pass *pass = record;

    pass->blends = GIVEN(pass, "blend");
    if (pass->type == PASS_TYPE_SHADER && pass->shader.fragment.text == NULL)
        return FAIL_AT(reader->error, node_place_of(pass->source, "shader"),
                       "a pass's shader needs 'fragment'; add it");
    if (pass->type == PASS_TYPE_PALETTE && !choose_palette(reader, pass))
        return false;
    return shader_complete(reader, &pass->shader, true);
}

/* A row for a key of a built-in type. draw/plan/pass_rows.c says how it reaches the type's shader. */
#define KEY_OF(type, key, member, ...) FIELD_NAMED(key, Pass, member, __VA_ARGS__, .kinds = KIND(PASS_TYPE_##type))

const Table PASS_TABLE = {
    .name = "pass",
    .help = "Runs a shader on every pixel of the picture or of a buffer. See [Passes](passes.md).",
    .size = sizeof(Pass),
    .finish = pass_finish,
    .fields =
        (const Field[]){
            FIELD(Pass, type, TYPE_CHOICE, "Your own `shader`, or a built-in one, which reads the picture.",
                  .initial = "shader",
                  CHOICES("shader", "blur", "glow", "threshold", "ramp", "shade", "outline", "pixelate", "palette",
                          "adjust")),
            FIELD(Pass, name, TYPE_STRING,
                  "Names the pass in `--set` and in a failed test. Default: its place in the list, from 0."),
            FIELD(Pass, stage, TYPE_CHOICE, "Whether it runs before the emitters are drawn, or after.",
                  .initial = "after", CHOICES("before", "after")),
            FIELD(Pass, target, TYPE_STRING, "The buffer that it writes.", .initial = PICTURE_NAME),
            FIELD(Pass, blend, TYPE_RECORD,
                  "How its colour combines with what the target holds. Default: it replaces that.",
                  .table = &BLEND_TABLE),
            FIELD(Pass, repeat, TYPE_INTEGER, "How many times it runs.", .initial = "1", BETWEEN(1, LIMIT_PASS_RUNS)),
            FIELD(Pass, shader, TYPE_RECORD,
                  "With no vertex shader, the fragment shader gets `varying vec2 v_uv`, with (0, 0) at the top left.",
                  .table = &SHADER_TABLE, .kinds = KIND(PASS_TYPE_SHADER), .flags = FIELD_REQUIRED),

            KEY_OF(BLUR, "radius", numbers[0], TYPE_NUMBER,
                   "How far light spreads: twice the standard deviation of the Gaussian.", .initial = "4",
                   .unit = "pixels", BETWEEN(0, 256)),

            KEY_OF(GLOW, "radius", numbers[0], TYPE_NUMBER, "How far the halo spreads.", .initial = "12",
                   .unit = "pixels", BETWEEN(0, 256)),
            KEY_OF(GLOW, "strength", numbers[1], TYPE_NUMBER, "The halo's light, as a share of the light that glows.",
                   .initial = "1.5", BETWEEN(0, 100)),
            KEY_OF(GLOW, "threshold", numbers[2], TYPE_NUMBER, "Only light above this glows.", .initial = "0",
                   AT_LEAST(0)),
            KEY_OF(GLOW, "color", color, TYPE_COLOR,
                   "Paints the halo in one colour, under the picture. Default: it is the picture's own light."),

            KEY_OF(THRESHOLD, "level", numbers[0], TYPE_NUMBER,
                   "What is at least this opaque becomes solid, and the rest clear. Lower makes fatter shapes, which "
                   "merge sooner.",
                   .initial = "0.5", BETWEEN(0, 1), .flags = FIELD_ABOVE),
            KEY_OF(THRESHOLD, "softness", numbers[1], TYPE_NUMBER,
                   "The range of opacity, round the level, over which the edge fades.", .initial = "0", BETWEEN(0, 1)),

            KEY_OF(RAMP, "colors", curve, TYPE_COLOR_CURVE, "The colour for each brightness, from black to white.",
                   .initial = "[\"#a01018\", \"#e02810\", \"#ff5810\", \"#ff9018\", \"#ffd050\", white]"),

            KEY_OF(SHADE, "bands", count, TYPE_INTEGER,
                   "How many flat tones there are, from the shadow to the picture's own colour. 0 shades smoothly.",
                   .initial = "3", BETWEEN(0, 16)),
            KEY_OF(SHADE, "shadow", color, TYPE_COLOR, "Multiplies the colour in the darkest band.",
                   .initial = "\"#7078a8\""),
            KEY_OF(SHADE, "highlight", numbers[0], TYPE_NUMBER, "The size of a white gleam on each lump.",
                   .initial = "0", BETWEEN(0, 1)),
            KEY_OF(SHADE, "direction", vector, TYPE_VECTOR,
                   "The way that the light travels. Default: as the scene's `light` does.", .flags = FIELD_NONZERO),
            KEY_OF(SHADE, "relief", numbers[1], TYPE_NUMBER, "How steep the lumps are.", .initial = "1", BETWEEN(0, 10),
                   .flags = FIELD_ABOVE),
            KEY_OF(SHADE, "lumps", numbers[3], TYPE_NUMBER,
                   "In an emitter's passes: at 1 each particle is a ball of its own, and at 0 they melt into one "
                   "surface. Default: large ones are balls, unless there is a highlight.",
                   BETWEEN(0, 1)),
            KEY_OF(SHADE, "radius", numbers[2], TYPE_NUMBER,
                   "Lumps smaller than this are smoothed away, and a hard edge is rounded this far in.", .initial = "4",
                   .unit = "pixels", BETWEEN(0, 64)),

            KEY_OF(OUTLINE, "width", numbers[0], TYPE_NUMBER,
                   "How thick the line is. In pixel art, that is rounded to whole squares, and is at least one.",
                   .initial = "1", .unit = "pixels", BETWEEN(0, 64), .flags = FIELD_ABOVE),
            KEY_OF(OUTLINE, "color", color, TYPE_COLOR,
                   "Its colour. With a `palette` in the list, the nearest of that.", .initial = "black"),
            KEY_OF(OUTLINE, "level", numbers[1], TYPE_NUMBER,
                   "It goes round what is at least this opaque. Default: the level of a `palette` in the list, or 0.5.",
                   BETWEEN(0, 1), .flags = FIELD_ABOVE),
            KEY_OF(OUTLINE, "corners", flag, TYPE_BOOLEAN,
                   "Its corners are square. In pixel art, it then also fills the diagonal steps.", .initial = "false"),

            KEY_OF(PIXELATE, "size", numbers[0], TYPE_NUMBER,
                   "The side of each square, which is rounded to whole pixels of the image.", .initial = "4",
                   .unit = "pixels", BETWEEN(1, 256)),

            KEY_OF(PALETTE, "colors", colors, TYPE_PALETTE, "The only colours that are left.", .initial = "pico-8"),
            KEY_OF(PALETTE, "file", file, TYPE_PALETTE_FILE, "Holds the colours, in place of `colors`."),
            KEY_OF(PALETTE, "count", count, TYPE_INTEGER,
                   "Makes this many colours, evenly along a gradient through the given ones.",
                   BETWEEN(2, PALETTE_MOST_COLORS)),
            KEY_OF(PALETTE, "dither", numbers[0], TYPE_AMOUNT,
                   "How much of the way between two colours is a fixed pattern of both.", .initial = "0"),
            KEY_OF(PALETTE, "level", numbers[1], TYPE_NUMBER,
                   "What is at least this opaque becomes solid, and the rest clear.", .initial = "0.5", BETWEEN(0, 1),
                   .flags = FIELD_ABOVE),
            KEY_OF(PALETTE, "alpha_dither", numbers[2], TYPE_AMOUNT,
                   "How much of the way from clear to solid is such a pattern.", .initial = "0"),

            KEY_OF(ADJUST, "levels", levels, TYPE_LEVELS, "The values that become black and white.",
                   .initial = "[0, 1]"),
            KEY_OF(ADJUST, "gamma", numbers[0], TYPE_NUMBER, "Above 1 lightens the middle tones.", .initial = "1",
                   BETWEEN(0.1, 10)),
            KEY_OF(ADJUST, "hue", numbers[1], TYPE_NUMBER, "Turns the colours: 120 takes red to green.", .initial = "0",
                   .unit = "degrees", BETWEEN(-360, 360)),
            KEY_OF(ADJUST, "saturation", numbers[2], TYPE_NUMBER, "0 is grey, and above 1 is more vivid.",
                   .initial = "1", BETWEEN(0, 10)),
            KEY_OF(ADJUST, "brightness", numbers[3], TYPE_NUMBER, "Multiplies the colour.", .initial = "1",
                   BETWEEN(0, 100)),
            KEY_OF(ADJUST, "opacity", numbers[4], TYPE_NUMBER,
                   "Fades the whole picture, so that a merged shape is evenly clear.", .initial = "1", BETWEEN(0, 1)),
            {0},
        },
};

const char *pass_type_name(const Pass *pass)
{
    return PASS_TABLE.fields[0].choices[pass->type];
}

const char *const *pass_built_in_types(void)
{
    return &PASS_TABLE.fields[0].choices[PASS_TYPE_SHADER + 1];
}

double pass_number(const Pass *pass, const char *key)
{
    for (const Field *field = PASS_TABLE.fields; field->key != NULL; field++)
        if (string_equal(field->key, key) && field_applies(&PASS_TABLE, field, pass))
            return pass->numbers[(field->offset - offsetof(Pass, numbers)) / sizeof(double)];
    return 0;
}
