/* Each built-in pass against a closed form. */
#include "support.h"

#define SQUARE ONE ", sprite: square"
#define LARGE_CANVAS "size: [64, 64]\ncamera: {height: 64}\n"

/* Ways to draw the same picture. The passes are the emitter's, or the scene's. */
static const struct {
    const char *scene_keys;
    bool is_emitters;
} SETTINGS[] = {
    {"", false},
    {"", true},
    {"supersample: 2", true},
};

static const Image *drawn_as(int setting, const char *emitter, const char *passes)
{
    return straight_frame_of(scene_of(SETTINGS[setting].is_emitters ? LARGE_CANVAS "%s\nemitters: [{%s, passes: [%s]}]"
                                                                    : LARGE_CANVAS "%s\nemitters: [{%s}]\npasses: [%s]",
                                      SETTINGS[setting].scene_keys, emitter, passes),
                             0);
}

static double area_of_circle(double radius)
{
    return TAU / 2 * radius * radius;
}

/* The soft sprite's opacity is (1 - r^2)^3. */
TEST_EACH(threshold_cuts_a_soft_sprite_at_its_level, SETTINGS)
{
    const Image *image = drawn_as(_i, ONE ", size: 60, color: [1, 0.6, 0.2]", "{type: threshold, level: 0.3}");
    double radius = 30 * sqrt(1 - cbrt(0.3));
    int partial = 0;

    EXPECT_NEAR(total_of(image, 3), area_of_circle(radius), 5);
    EXPECT_PIXEL(image, 46, 32, 1, 0.6, 0.2, 1);
    for (int i = 0; i < 64 * 64; i++)
        partial += level_at(image, i % 64, i / 64, 3) % 255 != 0;
    EXPECT_NEAR(partial / (TAU * radius), 1.2, 0.4); /* the edge is smooth, and about a pixel wide */
}

TEST(threshold_takes_additive_light_by_its_brightness)
{
    const Image *image = drawn_as(0, ONE ", size: 60, color: [1, 0.6, 0.2], blend: additive", "{type: threshold}");

    EXPECT_NEAR(total_of(image, 3), area_of_circle(30 * sqrt(1 - cbrt(0.5))), 5);
    EXPECT_PIXEL(image, 42, 32, 1, 0.6, 0.2, 1);
}

TEST(softness_spreads_the_edge_over_a_range_of_opacity)
{
    const Image *image = drawn_as(1, SQUARE ", size: 20, opacity: 0.55", "{type: threshold, softness: 0.4}");

    EXPECT_PIXEL(image, 32, 32, 1, 1, 1, (0.55 - 0.3) / 0.4);
}

/* The two blurs have standard deviations of 0.15 and 0.5 of the radius. Cutting them at three loses 3% of the variance.
 */
TEST_EACH(a_glow_has_its_strength_and_its_spread, SETTINGS)
{
    const Image *image =
        drawn_as(_i, SQUARE ", size: 4, color: [1, 0, 0]", "{type: glow, radius: 10, strength: 3, color: blue}");
    double moment = 0;

    for (int i = 0; i < 64 * 64; i++) {
        int x = i % 64;
        int y = i / 64;

        moment += level_at(image, x, y, 2) / 255.0 * level_at(image, x, y, 3) / 255.0 * (x - 31.5) * (x - 31.5);
    }
    EXPECT_PIXEL(image, 32, 32, 1, 0, 0, 1);
    EXPECT_NEAR(moment / (3 * 16), 0.97 * (1.5 * 1.5 + 5 * 5) / 2 + 16 / 12.0 - 0.4 /* hidden by the square */, 0.7);
}

TEST(a_glow_is_light_from_what_is_above_its_threshold)
{
    const Image *image =
        frame_of(scene_of(CANVAS "emitters: [{" SQUARE ", size: 99, color: [0.4, 0.2, 0], opacity: 0.5}]\n"
                                 "passes: [{type: glow, radius: 3, strength: 2, threshold: 0.05}]"),
                 0);

    EXPECT_PIXEL(image, 16, 16, 0.2 + 0.3 * 0.8, 0.1 + 0.15 * 0.9, 0, 0.5);
}

static const char *const LIGHTS[] = {"", "hdr: {tone_map: none}"};

TEST_EACH(a_ramp_colours_by_brightness, LIGHTS)
{
    const Image *image = frame_of(scene_of(CANVAS "%s\nemitters: [{" SQUARE ", size: 8, color: [0.25, 0.25, 0.25],"
                                                  " passes: [{type: ramp, colors: [blue, red, white]}]}]",
                                           LIGHTS[_i]),
                                  0);

    EXPECT_NEAR(level_at(image, 16, 16, 0), 127.5, 1);
    EXPECT_NEAR(level_at(image, 16, 16, 2), 127.5, 1);
    EXPECT_NEAR(total_of(image, 1), 0, 0);
    EXPECT_NEAR(total_of(image, 3), 64, 0.01);
}

/* The hues are from Python's colorsys. */
static const struct {
    const char *keys;
    double color[4];
} ADJUSTMENTS[] = {
    {"hue: 120", {0.2, 0.8, 0.4, 1}},
    {"hue: -50", {0.8, 0.2, 0.5, 1}},
    {"saturation: 0", {0.4706, 0.4706, 0.4706, 1}},
    {"levels: [0.2, 0.6]", {1, 0.5, 0, 1}},
    {"gamma: 0.5", {0.64, 0.16, 0.04, 1}},
    {"brightness: 0.5, opacity: 0.5", {0.2, 0.1, 0.05, 0.5}},
};

TEST_EACH(adjust_changes_a_colour_as_an_image_editor_does, ADJUSTMENTS)
{
    const Image *image = frame_of(scene_of(CANVAS "emitters: [{" SQUARE
                                                  ", size: 8, color: [0.8, 0.4, 0.2]}]\npasses: [{type: adjust, %s}]",
                                           ADJUSTMENTS[_i].keys),
                                  0);
    const double *color = ADJUSTMENTS[_i].color;

    EXPECT_PIXEL(image, 16, 16, color[0], color[1], color[2], color[3]);
    EXPECT_PIXEL(image, 2, 2, 0, 0, 0, 0);
}

TEST_EACH(an_outline_is_a_ring_of_its_width_with_no_seam, SETTINGS)
{
    const Image *image = drawn_as(_i, ONE ", sprite: disc, size: 30", "{type: outline, width: 5, color: red}");

    EXPECT_NEAR(sqrt(total_of(image, 3) / area_of_circle(1)), 20, 0.2);
    EXPECT_PIXEL(image, 49, 32, 1, 0, 0, 1);
    for (int i = 0; i < 64 * 64; i++) {
        int x = i % 64;
        int y = i / 64;

        EXPECT(hypot(x - 31.5, y - 31.5) > 19 || level_at(image, x, y, 3) == 255);
    }
}

TEST(lengths_follow_the_reference_height)
{
    const Image *image = frame_of(scene_of(CANVAS "reference_height: 64\nemitters: [{" SQUARE ", size: 8}]\n"
                                                  "passes: [{type: outline, width: 6, corners: true}]"),
                                  0);

    EXPECT_NEAR(total_of(image, 3), 14 * 14, 0.01);
    EXPECT_NEAR(total_of(image, 0), 8 * 8, 0.01);
}

/* The square runs from 22 to 42, and the grid's lines are at 21, 28, 35 and 42. */
TEST_EACH(pixelate_fills_each_square_with_its_mean, SETTINGS)
{
    const Image *image = drawn_as(_i, SQUARE ", size: 20", "{type: pixelate, size: 7}");

    EXPECT_PIXEL(image, 21, 21, 1, 1, 1, 36 / 49.0);
    EXPECT_PIXEL(image, 27, 28, 1, 1, 1, 6 / 7.0);
    EXPECT_PIXEL(image, 41, 41, 1, 1, 1, 1);
    EXPECT_PIXEL(image, 42, 41, 0, 0, 0, 0);
}

/* The light comes from the right and the front as (0.6, 0, 0.8), and the pass adds 0.4 to the last. */
TEST(shade_lights_a_disc_as_a_ball)
{
    const Image *image =
        drawn_as(1, ONE ", sprite: disc, size: 60", "{type: shade, bands: 0, shadow: black, direction: [-3, 0, -4]}");

    for (int x = 6; x < 58; x += 3) {
        double across = 0.97 * (x - 31.5) / 30;
        double turned = 0.5 + 0.5 * (0.6 * across + 1.2 * sqrt(1 - across * across)) / hypot(0.6, 1.2);

        EXPECT_NEAR(level_at(image, x, 32, 0), 255 * fmin((turned - 0.32) / 0.64, 1), 2);
    }
}

TEST_EACH(shade_after_threshold_has_flat_bands_that_face_the_scenes_light, SETTINGS)
{
    const Image *image = drawn_as(_i, ONE ", size: 110", "{type: threshold}, {type: shade, shadow: black, lumps: 0}");
    int counts[256] = {0};
    int solid = 0;

    for (int i = 0; i < 64 * 64; i++) {
        bool is_solid = level_at(image, i % 64, i / 64, 3) == 255;

        counts[level_at(image, i % 64, i / 64, 0)] += is_solid;
        solid += is_solid;
    }
    EXPECT(counts[0] > 50 && counts[127] + counts[128] > 50 && counts[255] > 50);
    EXPECT(counts[0] + counts[127] + counts[128] + counts[255] > 0.9 * solid);
    EXPECT_PIXEL(image, 24, 16, 1, 1, 1, 1); /* the default light is up and to the left */
    EXPECT_PIXEL(image, 42, 52, 0, 0, 0, 1);
}

TEST(a_highlight_is_white_and_lies_towards_the_light)
{
    const Image *image = drawn_as(1, ONE ", sprite: disc, size: 60, color: blue",
                                  "{type: shade, bands: 1, highlight: 0.3, lumps: 1, direction: [0, -3, -4]}");

    EXPECT_PIXEL(image, 32, 21, 1, 1, 1, 1);
    EXPECT_PIXEL(image, 32, 42, 0, 0, 1, 1);
}
