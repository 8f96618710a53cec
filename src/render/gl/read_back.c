#include "render/gl/read_back.h"

#include "render/gl/gl.h"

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
