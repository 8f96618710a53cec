#include "render/gl/read_back.h"

#include "base/wide.h"
#include "render/gl/gl.h"

#include <string.h>

/* ES 2.0 gives a target of half floats only as such. */
static void read_row(int y, int width, float *row)
{
    const uint16_t sign = 0x8000;
    size_t count = (size_t)width * IMAGE_CHANNELS;
    GLint type = 0;

    glGetIntegerv(GL_IMPLEMENTATION_COLOR_READ_TYPE, &type);
    if (type != GL_HALF_FLOAT && type != GL_HALF_FLOAT_OES) {
        glReadPixels(0, y, width, 1, GL_RGBA, GL_FLOAT, row);
        return;
    }

    uint16_t *halves = memory_allocate(count, sizeof *halves);
    glReadPixels(0, y, width, 1, GL_RGBA, (GLenum)type, halves);
    for (size_t i = 0; i < count; i++)
        row[i] = (halves[i] & sign) != 0 ? 0 : (float)half_to_number(halves[i]);
    free(halves);
}

void read_back_pixels(Image *image, FloatConversion conversion)
{
    if (!image->deep) {
        glReadPixels(0, 0, image->width, image->height, GL_RGBA, GL_UNSIGNED_BYTE, image->pixels);
        return;
    }

    float *row = memory_allocate((size_t)image->width * IMAGE_CHANNELS, sizeof *row);
    for (int y = 0; y < image->height; y++) {
        read_row(y, image->width, row);
        image_store_floats(image, y, row, conversion);
    }
    free(row);
}

void read_back_coverage(Image *image)
{
    read_back_pixels(image, FLOATS_AS_THEY_ARE);
    for (size_t i = 0; i < image_pixel_count(image); i++)
        image->coverage[i] = image->pixels[i * IMAGE_CHANNELS + 3];
}

/* Adding 2^23 rounds as the driver does, and leaves the level in the last bits. Those are clamped as a whole number,
 * which compilers vectorise better than a float. NaN, whose bits lie past infinity's, gives 0. */
static inline uint8_t to_byte(float value)
{
    const int32_t black = 0x4b000000;
    const int32_t infinity = 0x7f800000;
    float shifted = value * UINT8_MAX + 0x1p23F;
    int32_t bits = 0;

    memcpy(&bits, &shifted, sizeof bits);
    bits &= -(bits <= infinity);
    bits = bits > black ? bits : black;
    return (uint8_t)(bits < black + UINT8_MAX ? bits : black + UINT8_MAX);
}

WIDE static void round_row(const float *restrict floats, size_t width, bool is_opaque, uint8_t *restrict bytes)
{
    for (size_t i = 0; i < width * IMAGE_CHANNELS; i++)
        bytes[i] = to_byte(floats[i]);
    for (size_t x = 0; is_opaque && x < width; x++)
        bytes[IMAGE_CHANNELS * x + 3] = UINT8_MAX;
}

/* Light with no coverage needs alpha to carry it. What will round to no alpha gets no colour. */
WIDE static void straighten_row(float *restrict floats, size_t width)
{
    for (float *pixel = floats; pixel < floats + width * IMAGE_CHANNELS; pixel += IMAGE_CHANNELS) {
        float alpha = float_clamp(float_max(float_max(pixel[0], pixel[1]), float_max(pixel[2], pixel[3])), 0, 1);

        for (int channel = 0; channel < 3; channel++)
            pixel[channel] = alpha < 0.5F / UINT8_MAX ? 0 : pixel[channel] / alpha;
        pixel[3] = alpha;
    }
}

void read_back_rounded(Image *image, AlphaMode alpha)
{
    enum { ROWS_AT_ONCE = 8 }; /* which stay in the cache */
    size_t width = (size_t)image->width;
    float *floats = memory_resize(NULL, width * ROWS_AT_ONCE, IMAGE_CHANNELS * sizeof *floats);

    for (int y = 0; y < image->height; y++) {
        float *row = floats + (size_t)(y % ROWS_AT_ONCE) * width * IMAGE_CHANNELS;

        if (y % ROWS_AT_ONCE == 0)
            glReadPixels(0, y, image->width, image->height - y < ROWS_AT_ONCE ? image->height - y : ROWS_AT_ONCE,
                         GL_RGBA, GL_FLOAT, floats);
        if (alpha == ALPHA_STRAIGHT && !image->opaque)
            straighten_row(row, width);
        round_row(row, width, image->opaque, image_row(image, image->height - 1 - y));
    }
    free(floats);
}
