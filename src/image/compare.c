#include "image/compare.h"

#include "base/maths.h"
#include "base/wide.h"

#include <stdlib.h>
#include <string.h>

/* Absorbs rounding in the arithmetic below. The smallest true difference, between deep images, is 6e-8 levels. */
#define ROUNDING_LEVELS 1e-10

bool image_same_size(const Image *a, const Image *b)
{
    return a->width == b->width && a->height == b->height;
}

static void premultiplied_levels(const Image *image, size_t pixel, AlphaMode alpha, double levels[IMAGE_CHANNELS])
{
    levels[3] = 255 * image_value(image, pixel, 3);
    for (int channel = 0; channel < 3; channel++)
        levels[channel] = image_value(image, pixel, channel) * (alpha == ALPHA_STRAIGHT ? levels[3] : 255);
}

static double color_difference(const Image *a, const Image *b, size_t pixel, AlphaMode alpha)
{
    double first[IMAGE_CHANNELS];
    double second[IMAGE_CHANNELS];
    double largest = 0;

    if (!a->deep && !b->deep &&
        memcmp(a->pixels + pixel * IMAGE_CHANNELS, b->pixels + pixel * IMAGE_CHANNELS, IMAGE_CHANNELS) == 0)
        return 0;

    premultiplied_levels(a, pixel, alpha, first);
    premultiplied_levels(b, pixel, alpha, second);
    for (int channel = 0; channel < IMAGE_CHANNELS; channel++)
        largest = maths_max(largest, fabs(first[channel] - second[channel]));
    return largest > ROUNDING_LEVELS ? largest : 0;
}

static int coverage_difference(const Image *a, const Image *b, size_t pixel)
{
    return a->coverage != NULL && b->coverage != NULL ? abs(a->coverage[pixel] - b->coverage[pixel]) : 0;
}

static double pixel_difference(const Image *a, const Image *b, size_t pixel, AlphaMode alpha)
{
    return maths_max(color_difference(a, b, pixel, alpha), coverage_difference(a, b, pixel));
}

/* The largest difference in an 8-bit row and how many pixels pass `allowed`, in whole numbers, which vectorise.
 * False if a pixel is not opaque: then neither figure holds. */
WIDE static bool compare_opaque_row(const uint8_t *a, const uint8_t *b, size_t width, int allowed, int *largest,
                                    int *differing)
{
    int most = 0;
    int count = 0;
    int alphas = 255;

    for (size_t x = 0; x < width; x++, a += IMAGE_CHANNELS, b += IMAGE_CHANNELS) {
        int levels = 0;

        for (int channel = 0; channel < 3; channel++)
            levels = abs(a[channel] - b[channel]) > levels ? abs(a[channel] - b[channel]) : levels;
        most = levels > most ? levels : most;
        count += levels > allowed;
        alphas &= a[3] & b[3];
    }
    *largest = most;
    *differing = count;
    return alphas == 255;
}

/* Counts a row's differences by a fast path, or returns false. A row that holds a new largest difference needs the slow
 * path, which finds its place. */
static bool count_row_quickly(const Image *a, const Image *b, int y, CompareRule rule, Difference *difference)
{
    size_t width = (size_t)a->width;
    int largest = 0;
    int differing = 0;

    if (a->deep != b->deep || (a->coverage != NULL && b->coverage != NULL &&
                               memcmp(a->coverage + (size_t)y * width, b->coverage + (size_t)y * width, width) != 0))
        return false;
    if (memcmp(image_row(a, y), image_row(b, y), image_row_bytes(a)) == 0)
        return true;
    if (a->deep ||
        !compare_opaque_row(image_row(a, y), image_row(b, y), width, (int)maths_min(rule.tolerance, 255), &largest,
                            &differing) ||
        largest > difference->largest + ROUNDING_LEVELS)
        return false;
    difference->differing += (size_t)differing;
    return true;
}

Difference image_compare(const Image *a, const Image *b, CompareRule rule)
{
    Difference difference = {0};

    for (int y = 0; y < a->height; y++) {
        if (count_row_quickly(a, b, y, rule, &difference))
            continue;
        for (int x = 0; x < a->width; x++) {
            size_t pixel = (size_t)y * (size_t)a->width + (size_t)x;
            double levels = pixel_difference(a, b, pixel, rule.alpha);

            difference.differing += levels > rule.tolerance + ROUNDING_LEVELS;
            if (levels > difference.largest + ROUNDING_LEVELS)
                difference = (Difference){difference.differing, levels, x, y,
                                          levels > color_difference(a, b, pixel, rule.alpha) + 1};
        }
    }
    return difference;
}

Image image_heat_map(const Image *a, const Image *b, CompareRule rule)
{
    const double hottest = 48; /* levels past the tolerance */
    Image map = image_make(a->width, a->height);

    map.opaque = true;
    for (size_t pixel = 0; pixel < image_pixel_count(a); pixel++) {
        double levels = pixel_difference(a, b, pixel, rule.alpha);
        uint8_t grey = (uint8_t)(80 * image_brightness(a, pixel));
        uint8_t color[IMAGE_CHANNELS] = {grey, grey, levels > 0 ? 150 : grey, 255};

        if (levels > rule.tolerance + ROUNDING_LEVELS) {
            color[0] = 255;
            color[1] = (uint8_t)(255 * maths_min((levels - rule.tolerance) / hottest, 1));
            color[2] = 0;
        }
        memcpy(map.pixels + pixel * IMAGE_CHANNELS, color, sizeof color);
    }
    return map;
}
