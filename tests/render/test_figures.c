/* Figures, pivots, mirrors and tumbling quads, against their areas and places on paper. */
#include "support.h"

#define PI (TAU / 2)

/* The sprite is 28 pixels wide, so its radius is 14. It is 0.5 of the way through its life. */
static const Image *figure(const char *sprite, const char *more)
{
    return frame_of(
        scene_of(CANVAS "emitters: [{bursts: [{count: 1}], life: 2, size: 28, sprite: %s, %s}]", sprite, more), 30);
}

static const struct {
    const char *sprite, *more;
    double area; /* over the square of the radius */
} AREAS[] = {
    {"{shape: disc, thickness: 1}", "", PI},
    {"{shape: ring, thickness: [0.5, 0]}", "", PI *(1 - 0.75 * 0.75)},
    {"{shape: ring, thickness: 0.02}", "", PI *(1 - 0.98 * 0.98)},
    {"{shape: ring, thickness: 0.5, arc: 140}", "rotation: 33", PI * 0.75 * 140 / 360},
    {"{shape: disc, arc: 180, taper: [0, 1]}", "", PI / 2 * 2 / 3},
    {"{shape: disc, falloff: [0, 1]}", "", PI / 3},
    {"{shape: polygon, sides: 3}", "", 1.299038},
    {"{shape: polygon, sides: 4, thickness: 0.5}", "primitive: point", 2 * 0.75},
    {"{shape: polygon, sides: 4, inset: 0.5}", "rotation: 20", 2 * 0.5},
    {"spike", "height: 14", 1},
    {"{shape: spike, taper: [1, 0], thickness: 0.5}", "", 1},
    {"{shape: ring, thickness: 0.5}", "rotation: 45, facing: {type: plane, normal: [0, 4, 3]}", PI * 0.75 * 0.6},
    {"square", "tumble: 60, tumble_axis: [0, 1, 0]", 4 * 0.5},
};

TEST_EACH(a_figure_has_the_area_of_its_formula, AREAS)
{
    double expected = 14 * 14 * AREAS[_i].area;

    EXPECT_NEAR(total_of(figure(AREAS[_i].sprite, AREAS[_i].more), 3), expected, maths_max(0.012 * expected, 1));
}

TEST(an_arc_is_centred_on_the_right_unless_it_has_a_start)
{
    const Image *centred = figure("{shape: disc, arc: 90}", "");
    const Image *started = figure("{shape: disc, arc: 90, arc_start: 90}", "");

    EXPECT_PIXEL(centred, 26, 11, 1, 1, 1, 1);
    EXPECT_PIXEL(centred, 26, 20, 1, 1, 1, 1);
    EXPECT_PIXEL(centred, 10, 10, 0, 0, 0, 0);
    EXPECT_PIXEL(started, 10, 10, 1, 1, 1, 1);
    EXPECT_PIXEL(started, 10, 22, 0, 0, 0, 0);
    EXPECT_PIXEL(figure("{shape: disc, arc: 90, arc_start: 90, mirror: y}", ""), 10, 22, 1, 1, 1, 1);
}

TEST(a_tapered_ring_leaves_no_speck_in_its_middle)
{
    const Image *image = figure("{shape: ring, thickness: 0.7, taper: [0, 1, 0, 1, 0]}", "position: [0.4, 0.45]");

    EXPECT(total_of(image, 3) > 100);
    EXPECT_PIXEL(image, 16, 15, 0, 0, 0, 0);
}

static int count_partly_covered(const Image *image)
{
    int count = 0;

    for (size_t i = 0; i < image_pixel_count(image); i++)
        count += image->pixels[4 * i + 3] > 0 && image->pixels[4 * i + 3] < 255;
    return count;
}

TEST(a_figure_thousands_of_pixels_wide_has_an_edge_of_one_pixel)
{
    const Image *image =
        frame_of(scene_of(CANVAS "emitters: [{" ONE
                                 ", size: 8000, position: [-3999.7, 0], sprite: {shape: ring, thickness: 0.1}}]"),
                 0);

    EXPECT_NEAR(total_of(image, 3), 32 * 16.3, 1);
    EXPECT(count_partly_covered(image) == 32);
}

static const char *const HARD[] = {"disc", "square", "polygon", "spike", "ring, thickness: 0.3, arc: 200"};

TEST_EACH(the_nearest_filter_gives_hard_edges, HARD)
{
    const Image *image =
        figure(text_of("{filter: nearest, shape: %s}", HARD[_i]), "position: [0.3, 0.4], rotation: 20");

    EXPECT(total_of(image, 3) > 100);
    EXPECT(count_partly_covered(image) == 0);
}

static const char *const PIVOTED[] = {"", "primitive: point", "stateless: true",
                                      "facing: {type: plane, normal: [0, 0, 1]}"};

TEST_EACH(a_sprite_turns_about_its_pivot, PIVOTED)
{
    const char *format = CANVAS "emitters: [{" ONE ", size: 4, height: 12, rotation: 90, %s, %s}]";
    const Image *moved = frame_of(scene_of(format, "sprite: testcard, position: [-6, -1]", PIVOTED[_i]), 0);

    EXPECT(total_of(moved, 3) > 30);
    EXPECT(largest_difference(
               moved, frame_of(scene_of(format, "sprite: {shape: testcard, pivot: [0.25, -0.5]}", PIVOTED[_i]), 0)) <=
           1);
}

static const char *const MIRRORED[] = {
    "", "shader: {fragment: {text: 'varying mediump vec2 v_uv; uniform sampler2D u_texture; void main() "
        "{ gl_FragColor = texture2D(u_texture, v_uv); }'}, uniforms: {u_texture: texture}}"};

TEST_EACH(a_mirrored_sprite_is_its_mirror_image, MIRRORED)
{
    const Image *plain = figure("{shape: testcard, pivot: [0.125, 0]}", MIRRORED[_i]);
    const Image *mirrored = figure("{shape: testcard, pivot: [0.125, 0], mirror: x}", MIRRORED[_i]);

    EXPECT(largest_difference(plain, mirrored) > 100);
    for (int i = 0; i < 32 * 32 * 4; i++)
        EXPECT_NEAR(level_at(mirrored, 31 - i / 4 % 32, i / 128, i % 4), level_at(plain, i / 4 % 32, i / 128, i % 4),
                    1);
}

TEST(a_random_mirror_turns_half_of_the_particles)
{
    const Image *image =
        frame_of(scene_of(CANVAS "emitters: [{bursts: [{count: 400}], size: 8, opacity: 0.0025, blend: additive, "
                                 "sprite: {shape: square, pivot: [0.5, 0], mirror: random_x}}]"),
                 0);

    EXPECT_NEAR(level_at(image, 12, 16, 0), 127.5, 26); /* four standard deviations */
    EXPECT_NEAR(level_at(image, 12, 16, 0) + level_at(image, 20, 16, 0), 255, 1);
}

TEST(a_monochrome_flame_takes_the_hue_of_its_color)
{
    const Image *flame = figure("flame", "");
    const Image *blue = figure("{shape: flame, monochrome: true}", "color: blue");

    EXPECT_NEAR(total_of(blue, 3), total_of(flame, 3), 0.01);
    EXPECT(total_of(blue, 0) == 0 && total_of(blue, 2) > 0.5 * total_of(blue, 3));
    EXPECT(total_of(flame, 2) < 0.25 * total_of(flame, 3));
}

TEST(a_lit_quad_that_tumbles_follows_the_cosine_law)
{
    const Scene *scene = scene_of(
        CANVAS "light: {direction: [0, 0, -1], ambient: black, color: white, intensity: 1}\n"
               "emitters: [{" ONE ", size: 20, sprite: square, lit: true, tumble: 120, tumble_axis: [1, 0, 0]}]");

    EXPECT_NEAR(level_at(frame_of(scene, 30), 16, 16, 0), 127.5, 1);
}

static const char *const ALIGNED[] = {"sprite: square", "sprite: square, tumble: 1e-6, tumble_axis: [1, 0, 0]",
                                      "primitive: mesh, mesh: {shape: cube, depth: 0.2}, lit: false"};

TEST_EACH(from_above_an_aligned_bar_that_flies_along_z_lies_down_the_picture, ALIGNED)
{
    const Image *image =
        frame_of(scene_of("size: [32, 32]\ncamera: {height: 32, pitch: 90}\nemitters: [{" ONE ", size: 20, height: 4, "
                          "direction: [0, 0, 1], speed: 1, align: velocity, %s}]",
                          ALIGNED[_i]),
                 0);

    EXPECT_PIXEL(image, 16, 24, 1, 1, 1, 1);
    EXPECT_PIXEL(image, 24, 16, 0, 0, 0, 0);
}

TEST(a_sprite_does_not_leave_the_view_with_its_pivot)
{
    const Scene *scene =
        scene_of(CANVAS "emitters: [{" ONE ", size: 10, height: 2, velocity: [26, 0], death: {leaves_view: true}, "
                        "sprite: {shape: square, pivot: [1, 0]}}]");

    EXPECT_NEAR(total_of(frame_of(scene, 30), 3), 2 * (16 - (26 - 15)), 0.1);
}

/* A point is always drawn whole. */
TEST(an_arc_loses_nothing_by_being_drawn_on_a_smaller_quad)
{
    const char *format =
        "size: [96, 96]\nemitters: [{rate: 30, life: 1, size: 3.8, height: 3, rotation: {min: 0, max: 360}, opacity: "
        "0.5, primitive: %s, "
        "sprite: {shape: ring, mirror: random, arc: [0, 300], arc_start: [0, 1500], thickness: [1, 0.05, 0.5]}}]";
    const Image *quads = frame_of(scene_of(format, "quad"), 30);

    EXPECT(total_of(quads, 3) > 1000);
    EXPECT(largest_difference(quads, frame_of(scene_of(format, "point"), 30)) <= 1);
}
