#include "export/visible.h"

#include <stdlib.h>
#include <string.h>

enum { FAINTEST_SEEN = 3 /* levels */ };

static bool pixel_shows(const Image *image, const Image *backdrop, int x, int y)
{
    const uint8_t *pixel = image_row(image, y) + (size_t)x * IMAGE_CHANNELS;
    const uint8_t *behind = image_row(backdrop, y) + (size_t)x * IMAGE_CHANNELS;
    int shown = pixel[3] > 0 ? pixel[3] : 255; /* premultiplied light has no alpha */

    for (int channel = 0; channel < IMAGE_CHANNELS; channel++)
        if (abs(pixel[channel] - behind[channel]) * (channel < 3 ? shown : 255) >= FAINTEST_SEEN * 255)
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
