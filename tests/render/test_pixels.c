#include "support.h"

#define SQUARE ONE ", sprite: square"

static const uint8_t *asymmetric_texture(void)
{
    static uint8_t pixels[6 * 4 * 4];

    for (size_t i = 0; i < sizeof pixels; i++)
        pixels[i] = i % 4 == 3 ? 255 : (uint8_t)(i * 37 + 11);
    write_scratch_png("texture.png", 6, 4, pixels);
    return pixels;
}

static const char *const TEXEL_WAYS[] = {"",
                                         "primitive: point",
                                         "antialias: false",
                                         "size_unit: pixels",
                                         "stateless: true",
                                         "facing: {type: plane, normal: [0, 0, 1]}"};

TEST_EACH(an_asymmetric_texture_lands_upright_texel_for_pixel, TEXEL_WAYS)
{
    const uint8_t *texels = asymmetric_texture();
    const Image *image =
        frame_of(scene_of(CANVAS "emitters: [{" ONE
                                 ", position: [3, 6], size: 6, height: 4, sprite: {texture: texture.png}, %s}]",
                          TEXEL_WAYS[_i]),
                 0);

    for (int y = 0; y < 4; y++)
        ck_assert_mem_eq(image_row(image, 8 + y) + (size_t)16 * 4, texels + (size_t)y * 6 * 4, (size_t)6 * 4);
    EXPECT_NEAR(total_of(image, 3), 24, 0);
}

TEST_TIMES(rotation_is_counter_clockwise, 2)
{
    const uint8_t *texels = asymmetric_texture();
    const Image *image = frame_of(
        scene_of(CANVAS "emitters: [{" ONE ", size: 6, height: 4, rotation: 90, sprite: {texture: texture.png}, %s}]",
                 TEXEL_WAYS[_i]),
        0);

    /* The texture's top right corner is now at the top left. */
    ck_assert_mem_eq(image_row(image, 13) + (size_t)14 * 4, texels + (size_t)5 * 4, 4);
}

TEST(textures_are_premultiplied_before_they_are_filtered)
{
    write_scratch_png("edge.png", 2, 1, (uint8_t[]){255, 0, 0, 255, 0, 255, 0, 0});
    const Image *image = frame_of(scene_of(CANVAS "emitters: [{" ONE ", size: 16, sprite: {texture: edge.png}}]"), 0);

    EXPECT_PIXEL(image, 15, 16, 9.0 / 16, 0, 0, 9.0 / 16);
}

TEST(a_raw_file_is_grey_and_alpha_and_nearest_keeps_it_sharp)
{
    write_scratch_text("raw", "\x33\xff\xff\x66");
    const Image *image = frame_of(
        scene_of(CANVAS "emitters: [{" ONE ", size: 16, sprite: {texture: raw, raw_size: [2, 1], filter: nearest}}]"),
        0);

    EXPECT_PIXEL(image, 15, 16, 0.2, 0.2, 0.2, 1);
    EXPECT_PIXEL(image, 16, 16, 0.4, 0.4, 0.4, 0.4);
}

static const char *const BLENDS[] = {"alpha",
                                     "additive",
                                     "multiply",
                                     "screen",
                                     "{source: src_alpha, destination: one}",
                                     "{source: src_alpha, destination: one, premultiply_color: false}",
                                     "{source: one_minus_dst_color, destination: zero}"};

TEST_EACH(each_blend_follows_its_arithmetic, BLENDS)
{
    const Image *image = frame_of(scene_of(CANVAS "background: [0.2, 0.5, 0.7]\nemitters: [{" SQUARE
                                                  ", size: 8, color: [0.9, 0.6, 0.1], opacity: 0.4, blend: %s}]",
                                           BLENDS[_i]),
                                  0);
    const double colors[] = {0.9, 0.6, 0.1};
    const double behind[] = {0.2, 0.5, 0.7};
    double expected[3];

    for (int i = 0; i < 3; i++) {
        double s = colors[i] * 0.4;
        double d = behind[i];

        expected[i] =
            (double[]){s + d * 0.6, s + d, d * (s + 0.6), 1 - (1 - s) * (1 - d), s * 0.4 + d, s + d, s * (1 - d)}[_i];
    }
    EXPECT_PIXEL(image, 16, 16, expected[0], expected[1], expected[2], 1);
    EXPECT_PIXEL(image, 0, 0, 0.2, 0.5, 0.7, 1);
}

TEST(six_hundred_faint_layers_add_up_in_float_but_not_in_8_bits)
{
    const char *emitters = "emitters: [{bursts: [{count: 600}], sprite: square, size: 8, opacity: 0.0015}]";

    EXPECT_NEAR(level_at(frame_of(scene_of(CANVAS "%s", emitters), 0), 16, 16, 3), 255 * (1 - pow(1 - 0.0015, 600)), 1);
    EXPECT_NEAR(level_at(frame_of(scene_of(CANVAS "precision: 8bit\n%s", emitters), 0), 16, 16, 3), 0, 0);
}

TEST(straight_alpha_carries_additive_light)
{
    const Scene *scene =
        scene_of(CANVAS "emitters: [{" SQUARE ", size: 8, color: [1, 0.5, 0], opacity: 0.4, blend: additive}]");

    EXPECT_PIXEL(frame_of(scene, 0), 16, 16, 0.4, 0.2, 0, 0);
    EXPECT_PIXEL(straight_frame_of(scene, 0), 16, 16, 1, 0.5, 0, 0.4);
}

static const char *const FINISHES[] = {"", "hdr: {bloom: true}", "supersample: 2\nmotion_blur: true"};

TEST_EACH(a_transparent_frame_over_black_equals_the_frame_on_black, FINISHES)
{
    const char *emitters = "emitters: [{rate: 90, size: 9, direction: all, speed: 14, color: gray}, {rate: 60, size: "
                           "12, direction: all, speed: 12, color: orange, opacity: 0.6, blend: additive}]";
    const Image *clear = straight_frame_of(scene_of(CANVAS "%s\n%s", FINISHES[_i], emitters), 25);
    const Image *black = frame_of(scene_of(CANVAS "background: black\n%s\n%s", FINISHES[_i], emitters), 25);

    EXPECT(total_of(black, 0) > 100);
    for (size_t pixel = 0; pixel < image_pixel_count(clear); pixel++)
        for (int channel = 0; channel < 3; channel++)
            EXPECT_NEAR(round(255 * image_value(clear, pixel, channel) * image_value(clear, pixel, 3)),
                        255 * image_value(black, pixel, channel), 1.001);
}

TEST(a_perspective_camera_divides_place_and_size_by_depth)
{
    const Image *image = frame_of(
        scene_of("size: [64, 32]\ncamera: {type: perspective, position: [8, 0, 0], target: [0, 0, 0], fov: 90}\n"
                 "emitters: [{" SQUARE ", position: [0, 2, -4], size: 2}, {" SQUARE ", position: [9, 0, 0]}]"),
        0);

    /* 2 pixels to a unit at depth 8: 4 wide, centred 8 right of the middle and 4 above it. */
    EXPECT_NEAR(total_of(image, 3), 16, 0.02);
    EXPECT_PIXEL(image, 38, 10, 1, 1, 1, 1);
    EXPECT_PIXEL(image, 41, 13, 1, 1, 1, 1);
}

TEST(the_camera_follows_its_keyframes)
{
    const Image *image = frame_of(scene_of("size: [32, 32]\ncamera: {center: [[0, [0, 0]], [1, [8, 0]]], height: [[0, "
                                           "48], [1, 16]]}\nemitters: [{" SQUARE ", size: 2}]"),
                                  15);

    EXPECT_NEAR(total_of(image, 3), 4, 0.02);
    EXPECT_PIXEL(image, 11, 15, 1, 1, 1, 1);
}

TEST(edges_cover_the_share_of_a_pixel_that_they_should)
{
    const Image *image = frame_of(scene_of(CANVAS "emitters: [{" SQUARE ", position: [0.25, 0.5], size: 4}]"), 0);

    EXPECT_PIXEL(image, 14, 15, 0.75, 0.75, 0.75, 0.75);
    EXPECT_PIXEL(image, 18, 13, 0.125, 0.125, 0.125, 0.125);
}

static const struct {
    const char *sprite;
    double size, mean_alpha;
} SMALL[] = {
    {"square", 0.3, 1}, {"square", 1.4, 1}, {"soft", 0.8, TAU / 32}, {"soft", 1.9, TAU / 32}, {"disc", 0.5, TAU / 8}};

TEST_EACH(a_tiny_particle_keeps_its_light_wherever_it_falls, SMALL)
{
    double light = SMALL[_i].size * SMALL[_i].size * SMALL[_i].mean_alpha;
    const Scene *scene =
        scene_of(CANVAS "emitters: [{" ONE
                        ", sprite: %s, size: %g, intensity: %g, blend: additive, velocity: [5.1, 3.3], spin: 400}]",
                 SMALL[_i].sprite, SMALL[_i].size, 1 / light);

    for (int frame = 0; frame < 12; frame++)
        EXPECT_NEAR(total_of(frame_of(scene, frame), 0), 1, 0.012);
}

TEST(mipmaps_turn_a_fine_checkerboard_grey)
{
    static uint8_t pixels[64 * 64 * 4];

    for (size_t i = 0; i < sizeof pixels; i++)
        pixels[i] = i % 4 == 3 || (i / 4 + i / 256) % 2 == 0 ? 255 : 0;
    write_scratch_png("checks.png", 64, 64, pixels);
    const char *format = CANVAS "emitters: [{" ONE ", size: 9.3, sprite: {texture: checks.png, mipmaps: %s}}]";
    const Image *smooth = frame_of(scene_of(format, "true"), 0);

    for (int x = 13; x < 19; x++)
        EXPECT_PIXEL(smooth, x, x, 0.5, 0.5, 0.5, 1);
    EXPECT(largest_difference(smooth, frame_of(scene_of(format, "false"), 0)) > 50);
}

TEST(a_background_image_covers_the_canvas_upright)
{
    uint8_t pixels[4 * 2 * 4] = {0};

    memcpy(&pixels[4], (uint8_t[]){255, 0, 0, 255}, 4);
    write_scratch_png("wide.png", 4, 2, pixels);
    const Image *image =
        frame_of(scene_of("{size: [2, 2], background: blue, background_image: wide.png, emitters: [{}]}"), 0);

    EXPECT_PIXEL(image, 0, 0, 1, 0, 0, 1);
    EXPECT_PIXEL(image, 0, 1, 0, 0, 1, 1);
}
