#include "support.h"

#define BEAM ONE ", primitive: beam, position: [-10, 0], size: 4"

static const struct {
    const char *keys;
    double area;
} AREAS[] = {
    {"sprite: square, beam: {to: [20, 0], mapping: stretched}", 20 * 4},
    {"sprite: square, beam: {to: [16, 12], mapping: stretched}", 20 * 4},
    {"sprite: square, beam: {to: [20, 0]}", 24 * 4},
    {"sprite: disc, beam: {to: [20, 0]}", 20 * 4 + TAU / 2 * 2 * 2},
    {"sprite: square, beam: {to: [20, 0], mapping: stretched, reach: 0.3}", 6 * 4},
    {"sprite: square, beam: {to: [20, 0], mapping: stretched, width: [1, 0.5]}", 20 * 3},
    {"sprite: square, beam: {to: [20, 0], mapping: stretched, opacity: [1, 0]}", 20 * 2},
    {"sprite: square, direction: 0, beam: {length: 15, mapping: stretched}", 15 * 4},
    {"beam: {to: [20, 0], reach: 0}", 0},
    {"beam: {to: [0, 0], jitter: 1, forks: 2}", 0},
};

TEST_EACH(a_straight_beam_covers_the_area_of_its_outline, AREAS)
{
    const Scene *scene = scene_of(CANVAS "supersample: 4\nemitters: [{" BEAM ", %s}]", AREAS[_i].keys);

    EXPECT_NEAR(total_of(frame_of(scene, 0), 3), AREAS[_i].area, 1);
}

TEST(a_stretched_beam_shows_the_sprite_as_a_quad_does)
{
    const char *format = CANVAS "emitters: [{" ONE ", size: 32, sprite: testcard, antialias: false, %s}]";

    EXPECT(
        largest_difference(
            frame_of(scene_of(format, ""), 0),
            frame_of(scene_of(format, "primitive: beam, position: [-16, 0], beam: {to: [32, 0], mapping: stretched}"),
                     0)) <= 1);
}

TEST(a_core_lies_over_the_middle_in_its_own_colour)
{
    const Image *image = frame_of(scene_of(CANVAS "emitters: [{" BEAM ", sprite: square, color: red, "
                                                  "beam: {to: [20, 0], core: {width: 0.5, color: cyan}}}]"),
                                  0);

    EXPECT_PIXEL(image, 16, 15, 0, 1, 1, 1);
    EXPECT_PIXEL(image, 16, 14, 1, 0, 0, 1);
    EXPECT_PIXEL(image, 16, 13, 0, 0, 0, 0);
}

/* Were the ribbon to fold at a bend, the light there would be added two or three times. */
TEST_TIMES(a_wide_jagged_beam_does_not_lie_over_itself, 4)
{
    const Image *image =
        frame_of(scene_of("size: [128, 128]\ncamera: {height: 32}\nseed: %d\nemitters: [{" BEAM
                          ", sprite: square, antialias: false, "
                          "blend: additive, intensity: 0.2, beam: {to: [20, 0], jitter: 0.4, mapping: stretched}}]",
                          _i),
                 0);

    EXPECT(total_of(image, 0) > 0.2 * 80 * 16);
    for (size_t i = 0; i < image_pixel_count(image); i++)
        EXPECT(image_value(image, i, 0) < 0.21);
}

TEST(a_glowing_beam_lights_what_is_near_its_far_end)
{
    const Image *image = frame_of(scene_of(CANVAS "light: {ambient: black, intensity: 0}\nemitters: [{" BEAM
                                                  ", beam: {to: [70, 0]}, visible: false, "
                                                  "glow: {strength: 4, radius: 0.01}}, {" ONE
                                                  ", sprite: square, size: 200, position: [60, 0], lit: true}]"),
                                  0);

    /* One of its eight lamps stands there, and the rest are out of reach. */
    EXPECT_NEAR(image_value(image, 16 * 32 + 16, 0), 4 / 8.0, 0.003);
}
