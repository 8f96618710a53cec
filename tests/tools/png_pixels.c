/* Writes a PNG's pixels, as emberbake reads them, to standard output: RGBA, with 1 or 2 bytes a channel. */
#include "image/png.h"

#include <stdio.h>

int main(int argc, char **argv)
{
    Image image;
    Error error = {.message = "usage: png_pixels FILE"};

    if (argc != 2 || !image_read_png(argv[1], &image, &error)) {
        fprintf(stderr, "%s\n", error.message);
        return EXIT_FAILURE;
    }
    fwrite(image.pixels, image_row_bytes(&image), (size_t)image.height, stdout);
    image_free(&image);
    return EXIT_SUCCESS;
}
