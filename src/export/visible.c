#include "export/visible.h"

#include <stdlib.h>
#include <string.h>

enum { FAINTEST_SEEN = 3 /* levels */ };

/* Out of 255, whatever the image's kind of pixels. */
static int level_of(const Image *image, size_t pixel, int channel)
{
    return image->deep ? (int)lround(255 * fmin(image_value(image, pixel, channel), 1))
                       : image->pixels[pixel * IMAGE_CHANNELS + (size_t)channel];
}

static bool pixel_shows(const Image *image, const Image *backdrop, int x, int y)
{
    size_t pixel = (size_t)y * (size_t)image->width + (size_t)x;
    bool has_alpha = image_value(image, pixel, 3) > 0 && !image->is_half; /* premultiplied light needs none */
    int shown = has_alpha ? level_of(image, pixel, 3) : 255;

    for (int channel = 0; channel < IMAGE_CHANNELS; channel++)
        if (abs(level_of(image, pixel, channel) - level_of(backdrop, pixel, channel)) * (channel < 3 ? shown : 255) >=
            FAINTEST_SEEN * 255)
            return true;
    return false;
}

Rectangle visible_area(const Image *image, const Image *backdrop)
{
    Rectangle area = {0};

    for (int y = 0; y < image->height; y++) {
        if (memcmp(image_row(image, y), image_row(backdrop, y), image_row_bytes(image)) == 0)
            continue;

        int left = 0;
        int right = image->width;
        while (left < right && !pixel_shows(image, backdrop, left, y))
            left++;
        while (left < right && !pixel_shows(image, backdrop, right - 1, y))
            right--;
        area = area_union(area, (Rectangle){left, y, right - left, 1});
    }
    return area;
}

Rectangle area_union(Rectangle a, Rectangle b)
{
    if (a.width == 0 || b.width == 0)
        return a.width > 0 ? a : b.width > 0 ? b : (Rectangle){0};

    int left = a.x < b.x ? a.x : b.x;
    int top = a.y < b.y ? a.y : b.y;
    int right = a.x + a.width > b.x + b.width ? a.x + a.width : b.x + b.width;
    int bottom = a.y + a.height > b.y + b.height ? a.y + a.height : b.y + b.height;
    return (Rectangle){left, top, right - left, bottom - top};
}
