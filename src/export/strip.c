#include "export/strip.h"

#include "scene/fields/field.h"

#include <string.h>

enum { CHECKER_PIXELS = 8 };

static const struct {
    const char *name, *colors[2];
} NAMED_BACKDROPS[] = {
    {"dark", {"#15171c", "#15171c"}},
    {"light", {"#e8e6e0", "#e8e6e0"}},
    {"checker", {"#666666", "#999999"}},
};

static bool read_color(const char *text, Color *color)
{
    Arena arena = {0};
    Error ignored;
    bool ok = TYPE_COLOR.read(&(FieldReader){.arena = &arena, .error = &ignored}, &(Field){.key = "backdrop"},
                              &(Node){.kind = NODE_SCALAR, .text = text, .place.file = ""}, color);

    arena_free(&arena);
    return ok && color->channels[3] == 1;
}

static bool read_backdrop(const char *name, Backdrop *backdrop, Error *error)
{
    Suggestion suggestion = {.typed = name};
    const char *colors[2] = {name, name};

    for (size_t i = 0; i < COUNT_OF(NAMED_BACKDROPS); i++) {
        suggestion_offer(&suggestion, NAMED_BACKDROPS[i].name);
        if (string_equal(name, NAMED_BACKDROPS[i].name))
            memcpy(colors, NAMED_BACKDROPS[i].colors, sizeof colors);
    }
    if (read_color(colors[0], &backdrop->colors[0]) && read_color(colors[1], &backdrop->colors[1]))
        return true;
    if (suggestion.best != NULL)
        return FAIL_INPUT(error, "--backdrop cannot be '%s'; did you mean '%s'?", name, suggestion.best);
    return FAIL_INPUT(error,
                      "--backdrop cannot be '%s'; write dark, light, checker or an opaque colour, such as teal or "
                      "'#336699'",
                      name);
}

bool backdrops_parse(const char *list, Backdrops *backdrops, Error *error)
{
    for (;; list++) {
        size_t length = strcspn(list, ",");
        char *name = string_trimmed(list, length);
        Backdrop backdrop = {0};
        bool ok = read_backdrop(name, &backdrop, error);

        free(name);
        ARRAY_PUSH(backdrops, backdrop);
        list += length;
        if (!ok || *list == '\0')
            return ok;
    }
}

FrameList strip_pick_frames(int first, int count, int wanted, bool loops)
{
    int picked = wanted < count ? wanted : count;
    double stride = loops ? (double)count / picked : (count - 1) / maths_max(picked - 1, 1);
    FrameList frames = {0};

    for (int i = 0; i < picked; i++)
        ARRAY_PUSH(&frames, first + (picked == 1 ? count / 2 : (int)floor(i * stride + 0.5)));
    return frames;
}

bool strip_check_size(const StripLayout *layout, const char *path, Error *error)
{
    double width = (double)layout->columns * layout->cell.width;
    double height = (double)(layout->runs * layout->backdrops->count) * layout->cell.height;

    return maths_max(width, height) <= IMAGE_LARGEST_SIDE ||
           FAIL_INPUT(error, "%s: the strip would be %.0f x %.0f, past the limit of %d a side; lower --size, or %s",
                      path, width, height, IMAGE_LARGEST_SIDE, width > height ? "--count" : "make fewer rows");
}

static void paint_backdrops(Strip *strip)
{
    const Backdrops *backdrops = strip->layout.backdrops;

    for (int y = 0; y < strip->image.height; y++) {
        const Backdrop *backdrop = &backdrops->items[(size_t)(y / strip->layout.cell.height) % backdrops->count];
        uint8_t *pixel = image_row(&strip->image, y);

        for (int x = 0; x < strip->image.width; x++) {
            const Color *color = &backdrop->colors[(x / CHECKER_PIXELS + y / CHECKER_PIXELS) % 2];

            for (int channel = 0; channel < IMAGE_CHANNELS; channel++)
                *pixel++ = (uint8_t)maths_round(255 * maths_clamp(color->channels[channel], 0, 1));
        }
    }
}

/* As an engine would blend it. */
static void lay_over(Strip *strip, const Image *frame, int left, int top)
{
    int zoom = strip->layout.zoom;

    for (int y = 0; y < zoom * frame->height; y++) {
        uint8_t *to = image_row(&strip->image, top + y) + (size_t)left * IMAGE_CHANNELS;

        for (int x = 0; x < zoom * frame->width; x++, to += IMAGE_CHANNELS) {
            const uint8_t *from = image_row(frame, y / zoom) + (size_t)(x / zoom) * IMAGE_CHANNELS;
            int weight = strip->layout.alpha == ALPHA_STRAIGHT ? from[3] : 255;

            for (int channel = 0; channel < 3; channel++) {
                int level = (from[channel] * weight + to[channel] * (255 - from[3]) + 127) / 255;

                to[channel] = (uint8_t)(level < 255 ? level : 255);
            }
        }
    }
}

static bool add_frame(Sink *sink, int frame, Image image, Error *error)
{
    Strip *strip = (Strip *)sink;
    Extent cell = strip->layout.cell;
    int rows = (int)strip->layout.backdrops->count;

    (void)frame;
    (void)error;
    for (int row = strip->run * rows; row < (strip->run + 1) * rows; row++)
        lay_over(strip, &image, strip->column * cell.width + (cell.width - strip->layout.zoom * image.width) / 2,
                 row * cell.height + (cell.height - strip->layout.zoom * image.height) / 2);
    strip->column++;
    image_free(&image);
    return true;
}

Strip strip_make(const StripLayout *layout)
{
    Strip strip = {.sink = {.write = add_frame},
                   .layout = *layout,
                   .image = image_make(layout->columns * layout->cell.width,
                                       (int)(layout->runs * layout->backdrops->count) * layout->cell.height),
                   .run = -1};

    strip.image.opaque = true;
    paint_backdrops(&strip);
    return strip;
}

Sink *strip_begin_run(Strip *strip)
{
    strip->run++;
    strip->column = 0;
    return &strip->sink;
}
