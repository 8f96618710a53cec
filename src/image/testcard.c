#include "image/testcard.h"

#include "base/maths.h"
#include "base/noise.h"
#include "base/random.h"
#include "base/text.h"

#include <pthread.h>
#include <string.h>

typedef void Painter(double x, double y, double color[4]);

/* How much of a pixel lies inside a shape, at this distance outside it. */
static double coverage(double distance)
{
    return maths_clamp(0.5 - distance * TESTCARD_SIDE, 0, 1);
}

static double disc(double x, double y, double middle_x, double middle_y, double radius)
{
    return coverage(sqrt((x - middle_x) * (x - middle_x) + (y - middle_y) * (y - middle_y)) - radius);
}

static double box(double x, double y, double left, double top, double right, double bottom)
{
    return coverage(maths_max(maths_max(left - x, x - right), maths_max(top - y, y - bottom)));
}

static void paint(double color[4], double share, double red, double green, double blue)
{
    const double over[] = {red, green, blue};

    for (int channel = 0; channel < 3; channel++)
        color[channel] += share * (over[channel] - color[channel]);
}

static double letter_f(double x, double y)
{
    return maths_max(box(x, y, 0.17, 0.16, 0.27, 0.62),
                     maths_max(box(x, y, 0.17, 0.16, 0.5, 0.25), box(x, y, 0.17, 0.34, 0.43, 0.43)));
}

void testcard_color(double x, double y, double color[4])
{
    static const double bars[][3] = {{1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 1, 1}, {0, 0, 1}, {1, 0, 1}};
    double chequer = ((int)(x * 32) + (int)(y * 32)) % 2;
    double grey = maths_clamp((x - 0.125) / 0.75, 0, 1);
    const double *bar = bars[(int)(grey * 5.999)];

    color[0] = 0.1 + 0.75 * x;
    color[1] = 0.2 + 0.4 * y;
    color[2] = 0.8 - 0.6 * x;
    paint(color, letter_f(x - 0.015, y - 0.015), 0.05, 0.05, 0.15);
    paint(color, letter_f(x, y), 1, 1, 1);
    paint(color, disc(x, y, 0.7, 0.28, 0.125), 1, 0.85, 0.2);
    paint(color, box(x, y, 0.375, 0.5, 0.625, 0.625), chequer, chequer, chequer);
    paint(color, box(x, y, 0.125, 0.6875, 0.875, 0.78125), bar[0], bar[1], bar[2]);
    paint(color, box(x, y, 0.125, 0.78125, 0.875, 0.875), grey, grey, grey);

    /* A clear margin, a cut corner and a hole give an outline to follow, and a window fades out to the right. */
    color[3] = box(x, y, 0.0625, 0.0625, 0.9375, 0.9375) * coverage((x - y - 0.75) * 0.7) *
               (1 - disc(x, y, 0.7, 0.28, 0.04)) * (1 - box(x, y, 0.6875, 0.46875, 0.875, 0.625) * (x - 0.6875) * 5);

    /* As in most image files, and as shaders that draw an outline by raising alpha expect. */
    if (color[3] <= 0)
        color[0] = color[1] = color[2] = 0;
}

static void paint_landscape(double x, double y, double color[4])
{
    color[0] = 0.15 + 1.1 * y;
    color[1] = 0.55 + 0.4 * y;
    color[2] = 0.75 - 0.3 * y;
    color[3] = 1;
    paint(color, disc(x, y, 0.26, 0.24, 0.1), 1, 0.98, 0.85);
    paint(color, coverage((0.3 + 1.1 * fabs(x - 0.68) - y) * 0.67), 0.3 + 0.3 * x, 0.25, 0.45);
    for (int hill = 0; hill < 3; hill++) {
        double ridge = 0.6 + 0.12 * hill + 0.1 * noise_fractal((uint64_t)hill, 2.5 * x + 0.3, 0.4, 2);

        paint(color, coverage(ridge - y), 0.25 - 0.1 * hill, 0.6 - 0.17 * hill, 0.3 - 0.08 * hill);
    }
    paint(color, box(x, y, 0.16, 0.64, 0.26, 0.8), 0.85, 0.2, 0.15);
}

/* Four shifted copies, each weighted by its nearness, meet themselves at the edges. */
static void paint_noise(double x, double y, double color[4])
{
    for (int channel = 0; channel < 3; channel++) {
        double sum = 0;
        double squares = 0;

        for (int corner = 0; corner < 4; corner++) {
            double across = x - (corner & 1);
            double down = y - (corner >> 1);
            double weight = (1 - fabs(across)) * (1 - fabs(down));

            sum += weight * noise_fractal((uint64_t)channel, 6 * across + 0.3, 6 * down + 0.7, 4);
            squares += weight * weight;
        }
        color[channel] = 0.5 + 0.9 * sum / sqrt(squares);
    }
    color[3] = 1;
}

/* Random texels. Green repeats red at a fixed step, as Shadertoy's shaders expect of their noise. */
static void paint_static(double x, double y, double color[4])
{
    const unsigned steps[][2] = {{0, 0}, {37, 17}, {0, 0}, {37, 17}};

    for (unsigned channel = 0; channel < 4; channel++) {
        unsigned column = ((unsigned)(x * TESTCARD_SIDE) - steps[channel][0]) % TESTCARD_SIDE;
        unsigned row = ((unsigned)((1 - y) * TESTCARD_SIDE) - steps[channel][1]) % TESTCARD_SIDE;

        color[channel] = random_unit(channel / 2, row * TESTCARD_SIDE + column);
    }
}

static void paint_dark(double x, double y, double color[4])
{
    color[0] = color[1] = color[2] = 0;
    color[3] = 1;
    paint(color, letter_f(x, y), 1, 1, 1);
    paint(color, disc(x, y, 0.7, 0.28, 0.08), 1, 0.85, 0.2);
    paint(color, box(x, y, 0.17, 0.75, 0.7, 0.78), 0.3, 0.9, 0.6);
}

/* Four rows of four domes. Green is up. */
static void paint_normals(double x, double y, double color[4])
{
    double across = 2 * maths_fraction(4 * x) - 1;
    double up = 1 - 2 * maths_fraction(4 * y);
    double steepness = across * across + up * up < 0.7 ? 1 : 0;

    color[0] = 0.5 + 0.5 * steepness * across;
    color[1] = 0.5 + 0.5 * steepness * up;
    color[2] = 0.5 + 0.5 * sqrt(1 - steepness * (across * across + up * up));
    color[3] = 1;
}

/* From dark to light along x, through warm colours at the top and cool ones at the bottom. */
static void paint_ramp(double x, double y, double color[4])
{
    double early = 0.1 + 1.6 * x;
    double late = 0.25 + x * (1.9 * x - 1.2);

    color[0] = maths_mix(maths_min(early, 1), late, y);
    color[1] = 0.05 + 0.95 * x * maths_mix(x, 1, y);
    color[2] = maths_mix(late, maths_min(early, 1), y);
    color[3] = 1;
}

/* A colour table that warms a picture. Red runs across each tile and green down it, and blue from tile to tile. */
static void paint_table(double x, double y, int columns, int rows, double color[4])
{
    double last = columns * rows - 1;

    color[0] = 0.1 + 0.9 * sqrt(floor(maths_fraction(x * columns) * (last + 1)) / last);
    color[1] = 0.05 + 0.85 * floor(maths_fraction(y * rows) * (last + 1)) / last;
    color[2] = 0.55 * (floor(y * rows) * columns + floor(x * columns)) / last;
    color[3] = 1;
}

static void paint_table_16(double x, double y, double color[4])
{
    paint_table(x, y, 16, 1, color);
}

static void paint_table_32(double x, double y, double color[4])
{
    paint_table(x, y, 32, 1, color);
}

static void paint_table_64(double x, double y, double color[4])
{
    paint_table(x, y, 8, 8, color);
}

/* A sky, as the faces +x, -x, +y, -y, +z and -z in a row. The colour follows the direction, so the faces meet with no
 * seam. Each has a letter F, which is upright from outside the cube, and as many dots as its place in the row. */
static void paint_cube(double x, double y, double color[4])
{
    int face = (int)(6 * x);
    double across = 6 * x - face;
    double s = 2 * across - 1;
    double t = 2 * y - 1;
    const double ways[6][3] = {{1, -t, -s}, {-1, -t, s}, {s, 1, t}, {s, -1, -t}, {s, -t, 1}, {-s, -t, -1}};
    double length = sqrt(1 + s * s + t * t);
    double up = ways[face][1] / length;

    for (int axis = 0; axis < 3; axis++)
        color[axis] = 0.5 + 0.45 * ways[face][axis] / length;
    color[3] = 1;
    paint(color, 0.35 * maths_clamp(0.5 - 40 * up, 0, 1), 0.1, 0.05, 0);
    paint(color, letter_f(across - 0.015, y - 0.015), 0.05, 0.05, 0.15);
    paint(color, letter_f(across, y), 1, 1, 1);
    for (int dot = 0; dot <= face; dot++)
        paint(color, disc(across, y, 0.2 + 0.12 * dot, 0.8, 0.04), face != 3, face != 3, 1);
}

/* 32 slices in a row. Red, green and blue rise along x, y and z, and a ball off the middle is denser than the rest. */
static void paint_volume(double x, double y, double color[4])
{
    const double place[] = {maths_fraction(32 * x), y, (floor(32 * x) + 0.5) / 32};
    const double middle[] = {0.4, 0.55, 0.6};
    double squares = 0;

    for (int axis = 0; axis < 3; axis++)
        squares += (place[axis] - middle[axis]) * (place[axis] - middle[axis]);

    double ball = maths_clamp(4 - 12 * sqrt(squares), 0, 1);
    for (int axis = 0; axis < 3; axis++)
        color[axis] = 0.5 * (place[axis] + ball);
    color[3] = 0.25 + 0.75 * ball;
}

enum { SCREEN_WIDTH = 72, SCREEN_HEIGHT = 54 };

/* Pixel art, with what its scalers look for: slopes, curves, thin lines, dithering and lone pixels. */
static void paint_screen(double x, double y, double color[4])
{
    static const char *const hero[] = {"..####..", ".#oooo#.", "#o#oo#o#", "#oooooo#", "#o#oo#o#",
                                       "#oo##oo#", ".#oooo#.", "..####..", ".#.##.#.", "##....##"};
    int column = (int)(x * SCREEN_WIDTH);
    int row = (int)(y * SCREEN_HEIGHT);
    int slope = 16 + (column < 44 ? (44 - column) / 2 : column - 44);
    int sun = (column - 61) * (column - 61) + (row - 10) * (row - 10);
    int figure = column >= 10 && column < 18 && row >= 22 && row < 32 ? hero[row - 22][column - 10] : '.';

    color[0] = color[1] = color[2] = 0;
    color[3] = 1;
    paint(color, 1, 0.13, 0.2, 0.55);
    paint(color, row > 15 || (row > 11 && (row + column) % 2 == 0), 0.35, 0.6, 0.95);
    paint(color, row < 11 && column > 22 && (column * 7 + row * 29) % 47 == 0, 1, 1, 1);
    paint(color, sun < 42, 1, sun < 20 ? 0.9 : 0.55, 0.2);
    paint(color, row >= slope, 0.05, 0.2, 0.1);
    paint(color, row > slope, 0.2, column > 44 && column % 2 == 0 ? 0.45 : 0.7, 0.25);
    paint(color, letter_f((column - 1.5) / 22, (row + 0.5) / 24) > 0.5, 1, 1, 1);
    paint(color, figure != '.', figure == 'o', figure == 'o' ? 0.3 : 0, figure == 'o' ? 0.25 : 0);
    paint(color, row >= 36, 0.7, 0.35, 0.15);
    paint(color, row >= 36 && (row % 4 == 0 || (column + row / 4 * 4) % 8 == 0), 0.2, 0.1, 0.05);
    paint(color, row >= 45, column / 9 % 2, column / 18 % 2, column >= 36);
    paint(color, row >= 50, x, x, x);
}

/* Eight ragged lines of made-up glyphs, 3 dots by 5, on a clear ground. */
static void paint_text(double x, double y, double color[4])
{
    static const double inks[][3] = {{0.8, 0.8, 0.8}, {0.1, 0.8, 0.1}, {1, 1, 1}, {0.25, 0.5, 1}, {0.9, 0.3, 0.3}};
    static const unsigned lengths[] = {11, 6, 14, 3, 0, 9, 5, 2};
    unsigned column = (unsigned)(x * 64);
    unsigned row = (unsigned)(y * 64);
    bool is_in_glyph = column / 4 < lengths[row / 8] && column % 4 < 3 && row % 8 < 5;

    color[3] = is_in_glyph && random_unit(7, row * 64 + column) < 0.6;
    for (int channel = 0; channel < 3; channel++)
        color[channel] = color[3] * inks[(row / 8 + column / 20) % COUNT_OF(inks)][channel];
}

typedef struct {
    const char *name;
    Painter *painter;
    int width, height;
} Card;

static const Card CARDS[] = {
    {TESTCARD_NAME, testcard_color, TESTCARD_SIDE, TESTCARD_SIDE},
    {"testcard2", paint_landscape, TESTCARD_SIDE, TESTCARD_SIDE},
    {"testdark", paint_dark, TESTCARD_SIDE, TESTCARD_SIDE},
    {"testnoise", paint_noise, TESTCARD_SIDE, TESTCARD_SIDE},
    {"teststatic", paint_static, TESTCARD_SIDE, TESTCARD_SIDE},
    {"testnormals", paint_normals, TESTCARD_SIDE, TESTCARD_SIDE},
    {"testramp", paint_ramp, TESTCARD_SIDE, TESTCARD_SIDE},
    {"testlut16", paint_table_16, 256, 16},
    {"testlut32", paint_table_32, 1024, 32},
    {"testlut64", paint_table_64, 512, 512},
    {"testscreen", paint_screen, SCREEN_WIDTH, SCREEN_HEIGHT},
    {"testtext", paint_text, TESTCARD_SIDE, TESTCARD_SIDE},
    {TESTCUBE_NAME, paint_cube, 6 * 128, 128},
    {TESTVOLUME_NAME, paint_volume, 32 * 32, 32},
};

static const Card *card_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(CARDS); i++)
        if (string_equal(CARDS[i].name, name))
            return &CARDS[i];
    return NULL;
}

bool testcard_is_named(const char *name)
{
    return card_named(name) != NULL;
}

static Image paint_card(const Card *card)
{
    Image image = image_make(card->width, card->height);
    uint8_t *level = image.pixels;

    for (int row = 0; row < image.height; row++) {
        for (int column = 0; column < image.width; column++) {
            double color[4];

            card->painter((column + 0.5) / image.width, (row + 0.5) / image.height, color);
            for (int channel = 0; channel < 4; channel++)
                *level++ = (uint8_t)maths_round(255 * maths_clamp(color[channel], 0, 1));
        }
    }
    return image;
}

/* A suite loads a scene for every probe, and painting the cards each time would be most of its work. */
Image testcard_make(const char *name)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static Image painted[COUNT_OF(CARDS)];
    const Card *card = card_named(name);

    if (card == NULL)
        return image_make(1, 1);

    Image *kept = &painted[card - CARDS];
    pthread_mutex_lock(&lock);
    if (kept->width == 0)
        *kept = paint_card(card);
    pthread_mutex_unlock(&lock);

    Image image = image_make(card->width, card->height);
    memcpy(image.pixels, kept->pixels, IMAGE_CHANNELS * image_pixel_count(&image));
    return image;
}
