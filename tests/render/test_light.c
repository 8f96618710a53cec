#include "support.h"

#define SQUARE ONE ", sprite: square"

static double encoded(double light)
{
    return light <= 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055;
}

static double decoded(double value)
{
    return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

TEST(a_holdout_hides_what_is_behind_it_and_shows_nothing)
{
    const Image *image = frame_of(
        scene_of(CANVAS
                 "emitters: [{" SQUARE
                 ", size: 20, position: [0, 0, -9], colliders: [{type: box, size: 10, draw: holdout, response: none}]},"
                 " {" SQUARE ", size: 2, position: [0, 0, 6]}]"),
        0);

    EXPECT_NEAR(total_of(image, 3), 400 - 100 + 4, 0.1);
}

TEST(a_solid_is_lit_by_lamberts_law)
{
    const Image *image = frame_of(
        scene_of(CANVAS "light: {direction: [-1, 0, 0], intensity: 0.6, ambient: [0.1, 0.2, 0.3]}\n"
                        "emitters: [{colliders: [{type: sphere, radius: 15, draw: solid, color: [1, 1, 0.5]}]}]"),
        0);

    EXPECT_PIXEL(image, 23, 16, 0.1 + 0.3, 0.2 + 0.3, (0.3 + 0.3) / 2, 1);
    EXPECT_PIXEL(image, 8, 16, 0.1, 0.2, 0.15, 1);
}

static const char *const CAMERAS[] = {"{height: 32}", "{type: perspective, position: [0, 0, 20], target: [0, 0, 0]}"};

TEST_EACH(a_soft_particle_fades_with_its_distance_from_a_solid, CAMERAS)
{
    for (int gap = 0; gap < 6; gap++) {
        const Image *image = frame_of(scene_of("size: [32, 32]\ncamera: %s\nemitters: [{" SQUARE
                                               ", size: 8, position: [0, 0, %g], soft: 4,"
                                               " colliders: [{type: plane, normal: [0, 0, 1], draw: holdout}]}]",
                                               CAMERAS[_i], gap + 0.1),
                                      0);

        EXPECT_NEAR(level_at(image, 16, 16, 3), 255 * fmin((gap + 0.1) / 4, 1), 0.7);
    }
}

TEST(smoke_shadows_by_the_beer_lambert_law)
{
    /* 4000 squares of 2 x 2 at opacity 0.1, spread over 40 x 40, are one optical depth. */
    const Image *image =
        frame_of(scene_of(CANVAS "light: {direction: [0, -1, 0], intensity: 1, ambient: black}\nemitters:\n"
                                 "- {bursts: [{count: 4000}], sprite: square, size: 2, opacity: 0.1, lit: true, shape: "
                                 "{type: box, size: [40, 1, 40], order: sequence, steps: 61}}\n"
                                 "- {" SQUARE ", size: 4, position: [0, 10], lit: {shadow: 0, relief: 0}}\n"
                                 "- {" SQUARE ", size: 4, position: [0, -10], lit: {shadow: 0, relief: 0}}"),
                 0);

    EXPECT_PIXEL(image, 16, 6, 1, 1, 1, 1);
    EXPECT_NEAR(level_at(image, 16, 26, 0), 255 * exp(-1), 8);
}

TEST(relief_brightens_the_side_towards_the_light_however_the_sprite_is_turned)
{
    const Image *image =
        frame_of(scene_of(CANVAS "light: {direction: [-1, 0, 0], intensity: 0.5, ambient: black}\nemitters: [{" SQUARE
                                 ", size: 20, rotation: 30, lit: {relief: 0.5}}]"),
                 0);

    EXPECT_PIXEL(image, 20, 16, 0.5 * (1 + 4.5 / 20), 0.5 * (1 + 4.5 / 20), 0.5 * (1 + 4.5 / 20), 1);
}

TEST(a_ribbon_is_shaded_as_a_rod)
{
    const Image *image = frame_of(
        scene_of(CANVAS
                 "light: {direction: [4, 0, -3], intensity: 1, ambient: black}\n"
                 "emitters: [{" SQUARE
                 ", size: 4, velocity: [12, 0], primitive: trail, trail: {duration: 1, width: 1}, lit: {shadow: 0}}]"),
        30);

    EXPECT_PIXEL(image, 22, 16, 0.6, 0.6, 0.6, 1);
}

TEST_TIMES(glowing_particles_light_another_emitters, 2)
{
    int count = _i == 0 ? 1 : 1000; /* many are merged */
    const Image *image = frame_of(scene_of(CANVAS "light: {intensity: 0, ambient: black}\nemitters:\n"
                                                  "- {bursts: [{count: %d}], position: [0, 0, -3], color: [1, 0.5, 0], "
                                                  "visible: false, glow: {strength: %g, radius: 4}}\n"
                                                  "- {" SQUARE ", size: 4, lit: true}",
                                           count, 1.0 / count),
                                  0);

    EXPECT_PIXEL(image, 16, 16, 0.512, 0.256, 0, 1);
}

TEST(linear_light_blends_decoded_colours)
{
    const Image *image = frame_of(scene_of(CANVAS "hdr: {tone_map: none}\nbackground: [0, 0.3, 1]\nemitters: [{" SQUARE
                                                  ", size: 8, color: [1, 0.6, 0], opacity: 0.5}]"),
                                  0);

    EXPECT_PIXEL(image, 16, 16, encoded(0.5), encoded((decoded(0.3) + decoded(0.6)) / 2), encoded(0.5), 1);
    EXPECT_PIXEL(image, 0, 0, 0, 0.3, 1, 1);
}

static const char *const TONE_MAPS[] = {"none", "reinhard", "exponential", "aces"};

TEST_EACH(tone_maps_follow_their_formulas, TONE_MAPS)
{
    const Image *image = frame_of(scene_of(CANVAS "hdr: {tone_map: %s, exposure: 0.5}\nemitters: [{" SQUARE
                                                  ", size: 8, color: [1, 0.5, 0.02], intensity: 4, blend: additive}]",
                                           TONE_MAPS[_i]),
                                  0);
    double shown[3];

    for (int i = 0; i < 3; i++) {
        double x = 2 * decoded((double[]){1, 0.5, 0.02}[i]);

        shown[i] = encoded(
            (double[]){x, x / (1 + x), 1 - exp(-x), x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14)}[_i]);
    }
    EXPECT_PIXEL(image, 16, 16, shown[0], shown[1], shown[2], 0);
}

TEST(bloom_adds_its_share_of_the_light_above_the_threshold_evenly_all_round)
{
    const Image *image = frame_of(scene_of("size: [128, 128]\ncamera: {height: 128}\nhdr: {tone_map: none, bloom: "
                                           "{strength: 0.5, threshold: 0.2, radius: 0.06}}\n"
                                           "emitters: [{" SQUARE ", size: 16, intensity: 0.6, blend: additive}]"),
                                  0);
    double light = 0;

    for (size_t pixel = 0; pixel < image_pixel_count(image); pixel++)
        light += decoded(image_value(image, pixel, 0));
    EXPECT_NEAR(light, 256 * (0.6 + 0.5 * 0.4), 256 * 0.03);
    EXPECT(level_at(image, 76, 64, 0) > 10 && level_at(image, 76, 64, 0) == level_at(image, 63, 51, 0));
}

TEST(motion_blur_spreads_the_same_light_over_the_shutters_opening)
{
    const char *format = CANVAS "%s\nemitters: [{" SQUARE ", size: 2, position: [-480, 0], velocity: [480, 0]}]";
    const Image *sharp = frame_of(scene_of(format, ""), 30);
    const Image *blurred = frame_of(scene_of(format, "motion_blur: {shutter: 180, samples: 8}"), 30);

    /* It moves 8 pixels while the shutter is open, so each pixel of its way is covered for a quarter of the time. */
    EXPECT_NEAR(total_of(blurred, 3), total_of(sharp, 3), 0.03);
    for (int x = 13; x < 19; x++)
        EXPECT_PIXEL(blurred, x, 16, 0.25, 0.25, 0.25, 0.25);
}

TEST(supersampling_averages_hard_edges)
{
    const Image *image = frame_of(
        scene_of(CANVAS "supersample: 4\nemitters: [{" SQUARE ", size: 4, position: [0.25, 0.5], antialias: false}]"),
        0);

    EXPECT_PIXEL(image, 14, 13, 0.375, 0.375, 0.375, 0.375);
}
