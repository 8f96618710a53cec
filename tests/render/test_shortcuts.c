/* Each fast path against its plain twin. */
#include "support.h"

#include "base/random.h"
#include "image/compare.h"
#include "image/png.h"

static const char *const TINY[] = {"size: 2",
                                   "size: {min: 0.2, max: 2}, sprite: disc, color: orange",
                                   "size: 1.8, sprite: puff",
                                   "size: {min: 0.2, max: 4}, sprite: square",
                                   "size: 3, sprite: star, blend: additive",
                                   "size: 4, sprite: puff, stateless: true"};

TEST_EACH(tiny_quads_drawn_as_points_or_specks_from_grey_textures_look_the_same, TINY)
{
    const Scene *scene =
        scene_of("{size: [200, 150], camera: {height: 150}, emitters: [{bursts: [{count: 40000}], life: 9,"
                 " shape: {type: disc, radius: 120}, planar: true, opacity: 0.3, rotation: {min: 0, max: 360}, %s}]}",
                 TINY[_i]);
    const Image *fast = frame_of(scene, 1);

    EXPECT(total_of(fast, 0) > 500);
    EXPECT(largest_difference(fast, plain_frame_of(scene, 1)) <= 1);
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

TEST(opaque_rows_compare_as_the_same_pixels_do_in_16_bits)
{
    enum { SIDE = 61, VALUES = SIDE * SIDE * IMAGE_CHANNELS };
    uint8_t first[VALUES];
    uint8_t second[VALUES];
    uint16_t widened[VALUES];

    for (size_t i = 0; i < VALUES; i++) {
        bool full = i % IMAGE_CHANNELS == 3 && i % 1001 != 0;

        first[i] = full ? 255 : (uint8_t)(random_bits(i, 1) % 240);
        second[i] = (uint8_t)(full ? 255 : first[i] + random_bits(i, 2) % (3 + i / 2000));
        widened[i] = (uint16_t)(257 * second[i]);
    }

    const Image a = {.width = SIDE, .height = SIDE, .pixels = first};
    const CompareRule rule = {.tolerance = 2.5};
    Difference fast = image_compare(&a, &(Image){.width = SIDE, .height = SIDE, .pixels = second}, rule);
    Difference plain =
        image_compare(&a, &(Image){.width = SIDE, .height = SIDE, .deep = true, .pixels = (uint8_t *)widened}, rule);
    EXPECT(plain.differing > 1000 && fast.differing == plain.differing && fast.x == plain.x && fast.y == plain.y);
    EXPECT_NEAR(fast.largest, plain.largest, 1e-9);
}
