#include "image/palette.h"

#include "base/encoding.h"
#include "base/file.h"
#include "base/path.h"
#include "image/read.h"

#include <string.h>

#define BLANKS " \t"
#define GIMP_HEADER "GIMP Palette"

typedef struct {
    uint32_t colors[PALETTE_MOST_COLORS]; /* 0xRRGGBB */
    int count;
    bool has_alpha; /* Aseprite's `Channels: RGBA`: a fourth number follows the three */
    Place place;
    Error *error;
} Reader;

static bool add_color(Reader *reader, uint32_t color)
{
    for (int i = reader->count - 1; i >= 0; i--)
        if (reader->colors[i] == color)
            return true;
    if (reader->count == PALETTE_MOST_COLORS)
        return FAIL_AT(reader->error, reader->place, "the palette has more than %d colours; use fewer",
                       PALETTE_MOST_COLORS);
    reader->colors[reader->count++] = color;
    return true;
}

static bool read_image(Reader *reader, const Text *bytes)
{
    Image image = {0};
    bool ok = image_decode(bytes->data, bytes->length, reader->place.file, PALETTE_LARGEST_SIDE, &image, reader->error);

    for (size_t pixel = 0; ok && pixel < image_pixel_count(&image); pixel++) {
        uint32_t color = 0;

        for (int channel = 0; channel < 3; channel++)
            color = color << 8 | (uint32_t)(255 * image_value(&image, pixel, channel) + 0.5);
        ok = image_value(&image, pixel, 3) == 0 || add_color(reader, color);
    }
    image_free(&image);
    return ok;
}

/* Each line reader gets a line that is not empty, and has no white space at either end. */
static bool read_gimp_line(Reader *reader, const char *line)
{
    static const char *const channels[] = {"red", "green", "blue", "alpha"};
    uint32_t color = 0;

    if (string_starts_with(line, "Channels:"))
        reader->has_alpha = strstr(line, "RGBA") != NULL;
    if (line[0] == '#' || string_starts_with(line, "Name:") || string_starts_with(line, "Columns:") ||
        string_starts_with(line, "Channels:"))
        return true;

    for (int channel = 0; channel < (reader->has_alpha ? 4 : 3); channel++) {
        size_t length = strcspn(line, BLANKS);
        unsigned long level = strtoul(line, NULL, 10);

        if (length == 0)
            return FAIL_AT(reader->error, reader->place,
                           "this colour has no %s; write each as in `255 128 0 Orange`, from 0 to 255",
                           channels[channel]);
        if (strspn(line, "0123456789") != length || level > 255)
            return FAIL_AT(reader->error, reader->place,
                           "%s must be a whole number from 0 to 255, not '%.*s'; write each colour as in `255 128 0 "
                           "Orange`",
                           channels[channel], (int)(length < 40 ? length : 40), line);
        if (channel == 3 && level == 0)
            return true;
        color = channel < 3 ? color << 8 | (uint32_t)level : color;
        line += length + strspn(line + length, BLANKS);
    }
    return add_color(reader, color);
}

static bool read_hex_line(Reader *reader, const char *line)
{
    const char *digits = line + (line[0] == '#' ? 1 : string_starts_with(line, "0x") ? 2 : 0);

    if (line[0] == ';' || string_starts_with(line, "//") || (line[0] == '#' && strchr(BLANKS, line[1]) != NULL))
        return true;
    if (strspn(digits, "0123456789abcdefABCDEF") == 6 && digits[6] == '\0')
        return add_color(reader, (uint32_t)strtoul(digits, NULL, 16));
    if (path_has_extension(reader->place.file, ".gpl"))
        return FAIL_AT(reader->error, reader->place, "a .gpl file starts with the line `" GIMP_HEADER "`; add it");
    return FAIL_AT(reader->error, reader->place,
                   "'%.40s' is not a colour; write one a line, as six digits such as ff8800, or save the palette as "
                   "a " PALETTE_KINDS " file",
                   line);
}

static bool read_lines(Reader *reader, const char *text)
{
    bool is_gimp = false;
    bool ok = true;

    for (; ok && *text != '\0'; text = string_next_line(text)) {
        char *line = string_trimmed(text, strcspn(text, "\n"));

        reader->place.line++;
        reader->place.column = 1;
        if (string_starts_with(line, GIMP_HEADER))
            is_gimp = true;
        else if (line[0] != '\0')
            ok = is_gimp ? read_gimp_line(reader, line) : read_hex_line(reader, line);
        free(line);
    }
    return ok;
}

static bool read_text(Reader *reader, const Text *bytes)
{
    Text text = {0};

    text_append_bytes(&text, text_string(bytes), bytes->length);
    bool ok = encoding_normalize(&text, reader->place.file, reader->error) &&
              text_check_merged(text_string(&text), reader->place.file, reader->error) &&
              read_lines(reader, text_string(&text));
    text_free(&text);
    return ok;
}

bool palette_decode(const Text *bytes, const char *name, Image *palette, Error *error)
{
    const char *start = text_string(bytes);
    Reader reader = {.place = {.file = name}, .error = error};
    bool is_image = string_starts_with(start, "\x89PNG") || image_is_jpeg(start, bytes->length) ||
                    image_is_webp(start, bytes->length);

    if (!(is_image ? read_image(&reader, bytes) : read_text(&reader, bytes)))
        return false;
    if (reader.count == 0)
        return FAIL_AT(error, (Place){.file = name}, "the palette has no colours; add some");

    *palette = image_make(reader.count, 1);
    for (size_t i = 0; i < (size_t)reader.count; i++) {
        uint32_t color = reader.colors[i];
        const uint8_t pixel[IMAGE_CHANNELS] = {(uint8_t)(color >> 16), (uint8_t)(color >> 8), (uint8_t)color, 255};

        memcpy(&palette->pixels[i * IMAGE_CHANNELS], pixel, sizeof pixel);
    }
    return true;
}

bool palette_read(const char *path, Image *palette, Error *error)
{
    Text bytes = {0};
    bool ok = file_read(path, (size_t)PALETTE_FILE_MEGABYTES * MEGABYTE, &bytes, error) &&
              palette_decode(&bytes, path, palette, error);

    text_free(&bytes);
    return ok;
}

static double squared_distance(const Image *palette, size_t index, const double color[3])
{
    static const double weights[] = {3, 4, 2}; /* the eye tells greens apart best, and blues worst */
    double sum = 0;

    for (int channel = 0; channel < 3; channel++) {
        double difference = image_value(palette, index, channel) - color[channel];

        sum += weights[channel] * difference * difference;
    }
    return sum;
}

size_t palette_nearest(const Image *palette, const double color[3])
{
    size_t nearest = 0;

    for (size_t i = 1; i < image_pixel_count(palette); i++)
        if (squared_distance(palette, i, color) < squared_distance(palette, nearest, color))
            nearest = i;
    return nearest;
}
