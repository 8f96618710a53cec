/* What `pixelate`, `outline` and `palette` promise together. */
#include "support.h"

#define PIXELATE "{type: pixelate, size: 3}"
#define OUTLINE "{type: outline, color: \"#080008\"}"
#define PALETTE "{type: palette, dither: true, colors: [\"#100820\", \"#c03020\", \"#f09030\", \"#fff0c0\"]}"
#define BLAST "bursts: [{count: 12}], life: 9, direction: all, speed: {min: 2, max: 18}, size: 22, color: \"#ff7030\""

enum { LINE = 0x100820, CLEAR = -1, SIDE = 64 };

static const struct {
    const char *scene;
    int cell;
} PIXEL_ART[] = {
    {"emitters: [{" BLAST "}]\npasses: [" PIXELATE ", " OUTLINE ", " PALETTE "]", 3},
    {"emitters: [{" BLAST "}]\npasses: [" PIXELATE ", " PALETTE ", " OUTLINE "]", 3},
    {"emitters: [{" BLAST "}]\npasses: [" OUTLINE ", " PALETTE ", " PIXELATE "]", 3},
    {"emitters: [{" BLAST "}]\npasses: [" PALETTE ", " PIXELATE ", " OUTLINE "]", 3},
    {"emitters: [{" BLAST ", blend: additive}]\nhdr: true\npasses: [" OUTLINE ", " PALETTE "]", 1},
    {"emitters: [{" BLAST ", passes: [" PALETTE ", " OUTLINE "]}]\nsupersample: 2", 1},
    {"emitters: [{" BLAST ", passes: [" PIXELATE ", " OUTLINE ", " PALETTE "]}]\nhdr: {tone_map: none}", 3},
    {"emitters: [{" BLAST "}]\nreference_height: 32\npasses: [" PIXELATE ", " OUTLINE ", " PALETTE "]", 6},
};

static int color_at(const Image *image, int x, int y)
{
    if (x < 0 || y < 0 || x >= image->width || y >= image->height)
        return LINE;

    int alpha = level_at(image, x, y, 3);
    REQUIRE(alpha == 0 || alpha == 255, "the alpha at %d, %d is %d", x, y, alpha);
    return alpha == 0 ? CLEAR
                      : level_at(image, x, y, 0) << 16 | level_at(image, x, y, 1) << 8 | level_at(image, x, y, 2);
}

TEST_EACH(pixel_art_has_only_its_palette_and_a_closed_outline_on_its_grid, PIXEL_ART)
{
    const Image *image =
        straight_frame_of(scene_of("size: [64, 64]\ncamera: {height: 64}\nwarmup: 1\n%s", PIXEL_ART[_i].scene), 0);
    int cell = PIXEL_ART[_i].cell;
    int filled = 0;

    for (int i = 0; i < SIDE * SIDE; i++) {
        int x = i % SIDE;
        int y = i / SIDE;
        int color = color_at(image, x, y);

        EXPECT(color == color_at(image, x - x % cell, y - y % cell));
        if (color == CLEAR || color == LINE)
            continue;
        filled++;
        EXPECT(color == 0xc03020 || color == 0xf09030 || color == 0xfff0c0);
        EXPECT(color_at(image, x - cell, y) != CLEAR && color_at(image, x + cell, y) != CLEAR &&
               color_at(image, x, y - cell) != CLEAR && color_at(image, x, y + cell) != CLEAR);
    }
    EXPECT(filled > 200);
}

static const int BAYER[4][4] = {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
static const int SIXTEENTHS[] = {0, 3, 11};

/* The square moves by a fraction of a pixel each frame, and the pattern must not. */
TEST_EACH(the_dither_is_bayers_matrix_fixed_to_the_grid, SIXTEENTHS)
{
    double grey = SIXTEENTHS[_i] / 16.0;
    const Image *image = frame_of(
        scene_of(CANVAS "emitters: [{" ONE ", sprite: square, size: 99, speed: 7, color: [%g, %g, %g]}]\n"
                        "passes: [{type: pixelate, size: 2}, {type: palette, colors: [black, white], dither: true}]",
                 grey, grey, grey),
        _i);

    for (int y = 0; y < 32; y++)
        for (int x = 0; x < 32; x++)
            EXPECT(color_at(image, x, y) == (BAYER[y / 2 % 4][x / 2 % 4] < SIXTEENTHS[_i] ? 0xffffff : 0));
}

TEST(alpha_dither_keeps_as_many_pixels_as_the_opacity_says)
{
    const Image *image = frame_of(scene_of(CANVAS "emitters: [{" ONE ", sprite: square, size: 16, opacity: 0.25}]\n"
                                                  "passes: [{type: palette, colors: [red], alpha_dither: true}]"),
                                  0);

    EXPECT_NEAR(total_of(image, 3), 64, 0);
}

TEST(a_palette_picks_the_nearest_colour_along_its_gradient)
{
    const Image *image =
        frame_of(scene_of(CANVAS "emitters: [{" ONE ", sprite: square, size: 8, color: [0, 0.45, 0.1]}]\n"
                                 "passes: [{type: palette, colors: [black, lime], count: 6}]"),
                 0);

    EXPECT_PIXEL(image, 16, 16, 0, 0.4, 0, 1);
}
