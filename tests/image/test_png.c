#include "support.h"

#include "base/random.h"
#include "image/png.h"

TEST(a_file_cut_short_anywhere_is_refused_by_name)
{
    Text png = {0};
    Image image;
    Error error;

    EXPECT(image_encode_png(&(Image){1, 1, .pixels = (uint8_t[]){1, 2, 3, 4}}, &png, &error));
    for (size_t length = 0; length < png.length; length++) {
        EXPECT(!image_decode_png(png.data, length, "cut.png", 1, &image, &error) && error.kind == ERROR_INPUT);
        EXPECT_CONTAINS(error.message, "cut.png: ");
    }
    text_free(&png);
}

static const Extent SIZES[] = {{1, 1}, {3, 7}, {33, 2}, {700, 500}};

TEST_EACH(libpng_reads_back_what_the_fast_encoder_wrote, SIZES)
{
    for (int kind = 0; kind < 6; kind++) {
        bool opaque = kind % 2 == 1;
        uint64_t one_in = (uint64_t[]){1, 2, 50}[kind / 2]; /* from noise to specks */
        Image image = image_make(SIZES[_i].width, SIZES[_i].height);
        Image read;
        Text bytes = {0};
        Error error;

        image.opaque = opaque;
        for (size_t i = 0; i < image_pixel_count(&image) * IMAGE_CHANNELS; i++)
            image.pixels[i] = opaque && i % IMAGE_CHANNELS == 3
                                  ? 255
                                  : (uint8_t)(random_bits(i, 1) * (random_bits(i, 2) % one_in == 0));
        REQUIRE(image_encode_png_fast(&image, &bytes, &error) &&
                    image_decode_png(bytes.data, bytes.length, "fast.png", IMAGE_LARGEST_SIDE, &read, &error),
                "%s", error.message);
        EXPECT(image_hash(&read) == image_hash(&image));
        image_free(&read);
        image_free(&image);
        text_free(&bytes);
    }
}

TEST(coverage_survives_a_file)
{
    Image image = image_make_with_coverage(31, 7);
    Image read;
    Error error;

    for (size_t i = 0; i < image_pixel_count(&image); i++)
        image.coverage[i] = (uint8_t)random_bits(i, 1);
    EXPECT(image_write_png(scratch_path("a.png"), &image, &error) &&
           image_read_png(scratch_path("a.png"), &read, &error));
    EXPECT(read.coverage != NULL && memcmp(read.coverage, image.coverage, image_pixel_count(&image)) == 0);
    image_free(&read);
    image_free(&image);
}
