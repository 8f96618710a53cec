/* Dissolves, ramps, scrolling and distortion, against what they come to on paper. */
#include "support.h"

/* Each of these fills the canvas with the sprite, at frame 30, which is half way through its life. */
static const char *const FILLING[] = {
    "sprite: {%s}",
    "sprite: {%s}, primitive: point",
    "sprite: {%s}, primitive: mesh, mesh: plane, lit: false",
    "sprite: {%s}, primitive: trail, trail: {width: 1, mapping: stretched}, position: [-16, 0], velocity: [32, 0]",
    "sprite: {%s}, primitive: beam, beam: {to: [32, 0], mapping: stretched}, position: [-16, 0]",
};

static const Image *filled(size_t primitive, const char *top, const char *sprite, const char *material)
{
    return frame_of(scene_of(CANVAS "%s\nemitters: [{bursts: [{count: 1}], life: 2, size: 32, %s, %s}]", top,
                             text_of(FILLING[primitive], sprite), material),
                    30);
}

static const Image *square_with(const char *material)
{
    return filled(0, "", "shape: square", material);
}

TEST_EACH(a_sweep_eats_from_one_side_behind_its_burning_edge, FILLING)
{
    /* The level runs from -0.25 to 1, so at 0.6 it is at 0.5. */
    const Image *image = filled((size_t)_i, "", "shape: square",
                                "dissolve: {sweep: [1, 0], amount: 0.6, edge: {width: 0.25, color: red}}");

    EXPECT_PIXEL(image, 14, 9, 0, 0, 0, 0);
    EXPECT_PIXEL(image, 17, 9, 1, 0, 0, 1);
    EXPECT_PIXEL(image, 22, 9, 1, 0, 0, 1);
    EXPECT_PIXEL(image, 25, 9, 1, 1, 1, 1);
}

static const char *const PATTERNS[] = {"noise: 4", "noise: [2, 3], pattern: bubbles", "noise: 1, octaves: 4",
                                       "noise: 2, pattern: cracks", "sweep: [0, -1]"};

TEST_EACH(the_amount_is_the_share_that_is_gone, PATTERNS)
{
    const char *format = "dissolve: {%s, amount: %s}";

    EXPECT_NEAR(total_of(square_with(text_of(format, PATTERNS[_i], "[0, 1]")), 3) / 1024, 0.5, 0.02);
    EXPECT_NEAR(total_of(square_with(text_of(format, PATTERNS[_i], "0.8")), 3) / 1024, 0.2, 0.045);
    EXPECT(total_of(square_with(text_of(format, PATTERNS[_i], "1, edge: 0.3")), 3) == 0);
    EXPECT(total_of(square_with(text_of(format, PATTERNS[_i], "0, edge: 0.3, softness: 0.2")), 2) == 1024);
}

TEST(the_dark_parts_of_a_texture_go_first_and_softness_fades_the_rest)
{
    write_scratch_png("steps.png", 1, 2, (const uint8_t[]){51, 51, 51, 255, 204, 204, 204, 255});

    /* The level runs from -0.5 to 1, so at 0.6 it is at 0.4. */
    const Image *image = square_with("dissolve: {texture: steps.png, amount: 0.6, softness: 0.5}");
    EXPECT_PIXEL(image, 5, 3, 0, 0, 0, 0);
    EXPECT_PIXEL(image, 5, 28, 0.8, 0.8, 0.8, 0.8);
}

TEST(a_hole_in_a_mesh_hides_nothing)
{
    const Image *image = frame_of(
        scene_of(CANVAS "emitters: [{" ONE ", size: 32, position: [0, 0, 1], primitive: mesh, mesh: plane, lit: false, "
                        "dissolve: {sweep: [1, 0], amount: 0.5}}, {" ONE ", size: 32, sprite: square, color: red}]"),
        0);

    EXPECT_PIXEL(image, 8, 16, 1, 0, 0, 1);
    EXPECT_PIXEL(image, 24, 16, 1, 1, 1, 1);
}

TEST(a_sweep_crosses_a_ball_in_a_straight_line_and_not_along_its_texture)
{
    const Image *image = frame_of(scene_of(CANVAS "emitters: [{" ONE ", size: 32, primitive: mesh, mesh: {segments: "
                                                  "80}, lit: false, dissolve: {sweep: [1, 0], amount: 0.75}}]"),
                                  0);

    /* What is left is the segment of a circle beyond half its radius. */
    EXPECT_NEAR(total_of(image, 3), 16 * 16 * (TAU / 6 - sqrt(3) / 4), 4);
    EXPECT_PIXEL(image, 22, 16, 0, 0, 0, 0);
    EXPECT_PIXEL(image, 25, 7, 1, 1, 1, 1);
}

TEST_EACH(a_ramp_colors_by_brightness_and_leaves_the_opacity, FILLING)
{
    const Image *image =
        filled((size_t)_i, "", "shape: square", "color: [0.6, 0.6, 0.6], opacity: 0.6, ramp: [blue, red, lime]");

    EXPECT_PIXEL(image, 16, 16, 0.8 * 0.6, 0.2 * 0.6, 0, 0.6);
}

TEST(a_ramp_gives_the_same_colors_in_linear_light)
{
    const Image *image = filled(0, "hdr: {tone_map: none, bloom: false}", "shape: square",
                                "color: [0.6, 0.6, 0.6], ramp: [blue, red, lime]");

    EXPECT_PIXEL(image, 16, 16, 0.8, 0.2, 0, 1);
}

TEST(under_a_ramp_a_falloff_picks_the_color_and_does_not_fade)
{
    EXPECT_PIXEL(filled(0, "", "shape: disc, falloff: 0.2", "ramp: [blue, red]"), 16, 16, 0.2, 0, 0.8, 1);
}

static void write_stripes(void)
{
    write_scratch_png("stripes.png", 4, 1,
                      (const uint8_t[]){255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 0, 0, 0, 255});
}

TEST_EACH(a_scrolled_picture_moves_and_wraps_round, FILLING)
{
    write_stripes();

    const Image *image =
        filled((size_t)_i, "", "texture: stripes.png, filter: nearest, tiles: [2, 1]", "scroll: [0.25, 0]");
    for (int x = 2; x < 32; x += 16) {
        EXPECT_PIXEL(image, x, 16, 0, 0, 0, 1);
        EXPECT_PIXEL(image, x + 4, 16, 1, 0, 0, 1);
        EXPECT_PIXEL(image, x + 8, 16, 0, 1, 0, 1);
    }
}

TEST(a_scrolled_picture_is_filtered_across_its_seam)
{
    write_stripes();

    /* The seam is at x = 16, and a texel is 8 pixels wide. */
    const Image *image = filled(0, "", "texture: stripes.png", "scroll: [0.5, 0]");
    for (int x = 12; x < 20; x++)
        EXPECT_PIXEL(image, x, 16, (x + 0.5 - 12) / 8, 0, 0, 1);
}

TEST(a_texture_is_bent_clockwise_round_a_ring)
{
    write_stripes();

    const Image *image =
        filled(0, "", "shape: ring, thickness: 0.5, arc_start: 0, texture: stripes.png, filter: nearest", "");
    EXPECT_PIXEL(image, 24, 24, 1, 0, 0, 1);
    EXPECT_PIXEL(image, 7, 24, 0, 1, 0, 1);
    EXPECT_PIXEL(image, 7, 7, 0, 0, 1, 1);
}

static const char *const BENT[] = {"", "supersample: 2", "precision: 8bit", "hdr: {tone_map: none, bloom: false}"};

TEST_EACH(distortion_pushes_what_is_behind_it_and_not_what_comes_later, BENT)
{
    const char *format = "size: [48, 32]\ncamera: {height: 32}\n%s\nemitters: [{" ONE
                         ", size: 4, height: 40, position: [%d, 0], sprite: square}, %s"
                         "{" ONE ", size: 4, position: [-10, 0], sprite: square, color: red}]";
    const char *lens = "{" ONE ", size: 4000, position: [1000, 0], sprite: square, distort: 3}, ";

    EXPECT(largest_difference(frame_of(scene_of(format, BENT[_i], -8, lens), 0),
                              frame_of(scene_of(format, BENT[_i], -11, ""), 0)) <= 1);
}

TEST_EACH(distortion_bends_the_background_image, BENT)
{
    const char *format = CANVAS "%s\nbackground_image: testcard\nemitters: [{" ONE
                                ", size: 400000, position: [0, -100000], sprite: square, distort: %d}]";
    const Image *still = frame_of(scene_of(format, BENT[_i], 0), 0);
    const Image *bent = frame_of(scene_of(format, BENT[_i], 3), 0);

    EXPECT(largest_difference(still, bent) > 100);
    for (int i = 0; i < 32 * 29; i++)
        EXPECT_NEAR(level_at(bent, i % 32, i / 32, 1), level_at(still, i % 32, i / 32 + 3, 1), 2);
}

static const char *const SIDES[] = {"0", "180"};

TEST_EACH(a_coin_is_a_disc_with_its_sprite_printed_the_same_on_both_faces, SIDES)
{
    const Image *image = frame_of(
        scene_of(
            CANVAS
            "emitters: [{" ONE ", size: 30, primitive: mesh, mesh: {shape: coin, segments: 80}, lit: false, "
            "tumble: %s, tumble_axis: [0, 1, 0], sprite: {shape: polygon, sides: 3, rotation: 45, background: blue}}]",
            SIDES[_i]),
        30);

    EXPECT_NEAR(total_of(image, 3), TAU / 2 * 15 * 15, 12);
    EXPECT_NEAR(total_of(image, 0), 1.299 * 10.5 * 10.5, 6);
    EXPECT_PIXEL(image, 21, 10, 1, 1, 1, 1);
    EXPECT_PIXEL(image, 10, 10, 0, 0, 1, 1);
}

TEST(a_particle_that_has_dissolved_leaves_no_shading_on_its_neighbor)
{
    const char *format = CANVAS "emitters: [{bursts: [{count: 1}%s], life: 2, size: 24, velocity: [8, 0], sprite: "
                                "disc, dissolve: {amount: [[0.2, 1], [0.3, 0]]}, passes: [{type: shade}]}]";
    const Image *alone = frame_of(scene_of(format, ""), 30);

    EXPECT(total_of(alone, 3) > 300);
    EXPECT(largest_difference(alone, frame_of(scene_of(format, ", {count: 1, time: 0.8}"), 30)) == 0);
}
