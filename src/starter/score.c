#include "starter/score.h"

#include "base/maths.h"
#include "image/testcard.h"

enum { CELLS = 32 }; /* a side of the grid over which a picture is averaged */

/* Sums over pairs of numbers. */
typedef struct {
    double count, first, second, first_squares, second_squares, products;
} Moments;

static void add(Moments *moments, double first, double second)
{
    moments->count++;
    moments->first += first;
    moments->second += second;
    moments->first_squares += first * first;
    moments->second_squares += second * second;
    moments->products += first * second;
}

static double deviation(double count, double sum, double squares)
{
    return count > 0 ? sqrt(maths_max(squares / count - sum * sum / (count * count), 0)) : 0;
}

static double correlation(const Moments *m)
{
    double spread = deviation(m->count, m->first, m->first_squares) * deviation(m->count, m->second, m->second_squares);

    return spread > 1e-9 ? (m->products / m->count - m->first * m->second / (m->count * m->count)) / spread : 0;
}

/* From `least` where the value is at `from`, to 1 where it is at `to`. */
static double ramp(double value, double from, double to, double least)
{
    return maths_mix(least, 1, maths_clamp((value - from) / (to - from), 0, 1));
}

static const uint8_t *pixel_at(const Image *image, int x, int y)
{
    return image_row(image, y) + (size_t)x * IMAGE_CHANNELS;
}

static double brightness(const uint8_t *pixel)
{
    return (pixel[0] + pixel[1] + pixel[2]) / (3 * 255.0);
}

static double distance(const uint8_t *a, const uint8_t *b)
{
    return maths_max(abs(a[0] - b[0]), maths_max(abs(a[1] - b[1]), abs(a[2] - b[2]))) / 255;
}

/* Each cell's mean brightness, and the mean step between its pixels. */
typedef struct {
    double light[CELLS][CELLS], edges[CELLS][CELLS];
} Grid;

static void fill_grid(Grid *grid, const Image *image)
{
    double share = (double)CELLS * CELLS / (double)image_pixel_count(image);

    *grid = (Grid){0};
    for (int y = 1; y < image->height; y++) {
        for (int x = 1; x < image->width; x++) {
            const uint8_t *pixel = pixel_at(image, x, y);
            int row = y * CELLS / image->height;
            int column = x * CELLS / image->width;

            grid->light[row][column] += share * brightness(pixel);
            grid->edges[row][column] +=
                share * (distance(pixel, pixel_at(image, x - 1, y)) + distance(pixel, pixel_at(image, x, y - 1)));
        }
    }
}

/* The card's outline shows in any picture that keeps its alpha, and says nothing of the colours. */
static bool is_within_card(double x, double y)
{
    return x > 0.1 && x < (y < 0.65 ? 0.65 : 0.9) && y > 0.1 && y < 0.9;
}

double score_likeness(const Image *picture, const Image *other)
{
    Grid grids[2];
    Moments light = {0};
    Moments edges = {0};

    fill_grid(&grids[0], picture);
    fill_grid(&grids[1], other);
    for (int row = 0; row < CELLS; row++) {
        for (int column = 0; column < CELLS; column++) {
            if (is_within_card((column + 0.5) / CELLS, (row + 0.5) / CELLS)) {
                add(&light, grids[0].light[row][column], grids[1].light[row][column]);
                add(&edges, grids[0].edges[row][column], grids[1].edges[row][column]);
            }
        }
    }
    return maths_max(fabs(correlation(&light)), correlation(&edges));
}

double score_difference(const Image *picture, const Image *other)
{
    double sum = 0;

    for (size_t i = 0; i < image_pixel_count(picture); i++)
        sum += distance(picture->pixels + IMAGE_CHANNELS * i, other->pixels + IMAGE_CHANNELS * i);
    return sum / (double)image_pixel_count(picture);
}

/* Of the part of a picture where the shader is expected to draw. */
typedef struct {
    double contrast; /* the strongest of the channels' standard deviations */
    double light;    /* the mean of each pixel's brightest channel */
    double white;    /* the share that is burnt out */
    double calm;     /* the correlation of neighbours, which noise lacks */
    double covered;  /* the share that is not the background */
    double spilt;    /* the same, of the rest of the picture */
} Survey;

static Survey survey(const Image *picture, const Reference *reference)
{
    static const uint8_t black[] = {0, 0, 0};
    const uint8_t *background = reference->plain.pixels;
    bool is_flat = reference->use == USE_PASS || reference->use == USE_SPRITE;
    Moments channels[3] = {0};
    Moments neighbours = {0};
    Survey found = {0};

    for (int y = 0; y < picture->height; y += 2) {
        for (int x = 1; x < picture->width; x++) {
            const uint8_t *pixel = pixel_at(picture, x, y);
            bool is_drawn = distance(pixel, background) > 0.02;

            if (is_flat ? reference->reads_testcard &&
                              !is_within_card((double)x / picture->width, (double)y / picture->height)
                        : distance(pixel_at(&reference->plain, x, y), background) == 0) {
                found.spilt += is_drawn;
                continue;
            }
            for (int channel = 0; channel < 3; channel++)
                add(&channels[channel], pixel[channel] / 255.0, 0);
            add(&neighbours, brightness(pixel), brightness(pixel_at(picture, x - 1, y)));
            found.light += distance(pixel, black);
            found.white += brightness(pixel) > 0.97;
            found.covered += is_drawn;
        }
    }

    double count = maths_max(neighbours.count, 1);
    for (int channel = 0; channel < 3; channel++)
        found.contrast =
            maths_max(found.contrast, deviation(count, channels[channel].first, channels[channel].first_squares));
    return (Survey){found.contrast,        found.light / count,
                    found.white / count,   found.contrast > 0 ? correlation(&neighbours) : 1,
                    found.covered / count, found.spilt / maths_max((double)image_pixel_count(picture) / 2 - count, 1)};
}

/* The share of the middle of the picture in which something changes from one cell to the next. */
static double activity(const Image *picture)
{
    const int margin = CELLS / 8;
    Grid grid;
    double active = 0;

    fill_grid(&grid, picture);
    for (int row = margin; row < CELLS - margin; row++)
        for (int column = margin; column < CELLS - margin; column++)
            active += grid.edges[row][column] > 0.002;
    return active / ((CELLS - 2 * margin) * (CELLS - 2 * margin));
}

static double score_filter(const Image *picture, const Survey *seen, const Reference *reference)
{
    double effect = score_difference(picture, &reference->plain);

    for (size_t i = 0; i < COUNT_OF(reference->opaque); i++)
        effect = maths_min(effect, score_difference(picture, &reference->opaque[i]));
    return ramp(seen->contrast, 0, 0.14, 0) * ramp(effect, 0, 0.018, 0.3) *
           ramp(score_likeness(picture, &reference->plain), 0.2, 0.65, 0.5) * ramp(seen->light, 0.1, 0.35, 0.6) *
           ramp(seen->white, 0.8, 0.45, 0.7) * ramp(seen->calm, 0, 0.4, 0.7) * ramp(activity(picture), 0, 0.12, 0.3);
}

double score_picture(const Image *picture, const Reference *reference)
{
    Survey seen = survey(picture, reference);

    if (reference->use == USE_PASS || reference->use == USE_SPRITE)
        return reference->reads_testcard ? score_filter(picture, &seen, reference)
                                         : ramp(seen.contrast, 0, 0.08, 0) * ramp(seen.calm, 0, 0.6, 0.1) *
                                               ramp(activity(picture), 0, 0.3, 0.15);
    if (reference->use == USE_POINTS)
        return ramp(maths_max(seen.covered, 4 * seen.spilt), 0, 0.3, 0) * ramp(seen.spilt, 0.9, 0.4, 0.2);
    return ramp(seen.covered, 0, 0.8, 0) * ramp(seen.spilt, 0.8, 0.25, 0.2) * ramp(seen.contrast, 0, 0.1, 0.4) *
           ramp(seen.light, 0.05, 0.3, 0.4) * ramp(seen.white, 0.7, 0.2, 0.5) * ramp(seen.calm, 0.3, 0.85, 0.5) *
           ramp(score_difference(picture, &reference->plain), 0, 0.02, 0.5);
}

Reference reference_make(Use use, bool reads_testcard, Image plain)
{
    Reference reference = {
        use, reads_testcard, plain, {image_make(plain.width, plain.height), image_make(plain.width, plain.height)}};

    for (int y = 0; y < plain.height; y++) {
        for (int x = 0; x < plain.width; x++) {
            double color[4];

            testcard_color((x + 0.5) / plain.width, (y + 0.5) / plain.height, color);
            for (int i = 0; i < 2; i++)
                for (int channel = 0; channel < 3; channel++)
                    image_row(&reference.opaque[i], y)[x * IMAGE_CHANNELS + channel] =
                        (uint8_t)maths_round(255 * color[channel] * (i == 0 ? 1 : color[3]));
        }
    }
    return reference;
}

void reference_free(Reference *reference)
{
    image_free(&reference->plain);
    image_free(&reference->opaque[0]);
    image_free(&reference->opaque[1]);
}
