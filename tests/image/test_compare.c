#include "base/random.h"
#include "image/compare.h"
#include "image/png.h"
#include "support.h"

#define PIXEL(...) (&(Image){1, 1, .pixels = (uint8_t[]){__VA_ARGS__}})

static double levels(const Image *a, const Image *b, AlphaMode alpha)
{
    return image_compare(a, b, (CompareRule){0, alpha}).largest;
}

TEST(colour_counts_by_its_alpha_and_alpha_counts_in_full)
{
    EXPECT_NEAR(levels(PIXEL(255, 255, 255, 255), PIXEL(255, 255, 255, 0), ALPHA_STRAIGHT), 255, 1e-9);
    EXPECT_NEAR(levels(PIXEL(0, 0, 0, 255), PIXEL(0, 0, 0, 0), ALPHA_STRAIGHT), 255, 1e-9);
    EXPECT_NEAR(levels(PIXEL(200, 0, 0, 51), PIXEL(100, 0, 0, 51), ALPHA_STRAIGHT), 20, 1e-9);
    EXPECT_NEAR(levels(PIXEL(200, 0, 0, 0), PIXEL(100, 0, 0, 0), ALPHA_STRAIGHT), 0, 0);
    EXPECT_NEAR(levels(PIXEL(200, 0, 0, 0), PIXEL(100, 0, 0, 0), ALPHA_PREMULTIPLIED), 100, 1e-9);
}

TEST(the_tolerance_includes_its_own_value)
{
    for (int level = 0; level < 253; level++) {
        const Image *base = PIXEL((uint8_t)level, 0, 0, 255);

        EXPECT(image_compare(base, PIXEL((uint8_t)(level + 2), 0, 0, 255), (CompareRule){.tolerance = 2}).differing ==
               0);
        EXPECT(image_compare(base, PIXEL((uint8_t)(level + 3), 0, 0, 255), (CompareRule){.tolerance = 2}).differing ==
               1);
    }
}

TEST(the_last_of_sixteen_bits_survives_a_file)
{
    uint16_t values[] = {257 * 100 + 1, 0, 0, 65535};
    Image read;
    Error error;

    EXPECT(
        image_write_png(scratch_path("deep.png"), &(Image){1, 1, .deep = true, .pixels = (uint8_t *)values}, &error));
    EXPECT(image_read_png(scratch_path("deep.png"), &read, &error));
    EXPECT_NEAR(levels(&read, PIXEL(100, 0, 0, 255), ALPHA_STRAIGHT), 1.0 / 257, 1e-9);
    image_free(&read);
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
