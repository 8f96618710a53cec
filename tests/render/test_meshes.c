#include "support.h"

#define MESH ONE ", primitive: mesh"

static const struct {
    const char *keys;
    double area;
} OUTLINES[] = {
    {"mesh: {shape: sphere, segments: 80}", TAU / 2 * 10 * 10},
    {"mesh: {shape: sphere, segments: 80}, height: 10", TAU / 2 * 10 * 5},
    {"mesh: cube, rotation: 30", 20 * 20},
    {"mesh: cylinder, height: 12", 20 * 12},
    {"mesh: {shape: cylinder, segments: 80}, facing: plane", TAU / 2 * 10 * 10},
    {"mesh: {shape: cylinder, segments: 80}, facing: {type: plane, normal: [0, -1, 0]}", TAU / 2 * 10 * 10},
    {"mesh: cone, height: 24", 20 * 24 / 2.0},
    {"mesh: plane, facing: {type: plane, normal: [3, 0, 4]}", 20 * 16},
    {"mesh: plane, facing: {type: plane, normal: [0, 0, -1]}", 20 * 20},
    {"mesh: {shape: plane, back_faces: false}, facing: {type: plane, normal: [0, 0, -1]}", 0},
};

TEST_EACH(a_mesh_covers_the_area_of_its_outline, OUTLINES)
{
    const Scene *scene = scene_of(CANVAS "supersample: 4\nemitters: [{" MESH ", size: 20, %s}]", OUTLINES[_i].keys);

    EXPECT_NEAR(total_of(frame_of(scene, 0), 3), OUTLINES[_i].area, 1);
}

TEST(a_plane_and_the_front_of_a_cube_show_the_sprite_as_a_quad_does)
{
    const char *format = CANVAS "emitters: [{" ONE ", size: 32, sprite: testcard, antialias: false, %s}]";
    const Image *quad = frame_of(scene_of(format, ""), 0);

    EXPECT(largest_difference(quad, frame_of(scene_of(format, "primitive: mesh, mesh: plane"), 0)) <= 1);
    EXPECT(largest_difference(quad, frame_of(scene_of(format, "primitive: mesh, mesh: cube"), 0)) <= 1);
}

TEST(a_mesh_hides_what_is_drawn_later_behind_it_unless_it_adds)
{
    const char *format = CANVAS "emitters: [{" MESH ", size: 20, color: red, blend: %s}, {" ONE
                                ", sprite: square, size: 30, color: blue, position: [0, 0, 8]}]";
    const Image *image = frame_of(scene_of(format, "alpha"), 0);

    /* The square cuts the sphere in a circle of radius 6. */
    EXPECT_PIXEL(image, 20, 16, 1, 0, 0, 1);
    EXPECT_PIXEL(image, 23, 16, 0, 0, 1, 1);
    EXPECT_PIXEL(frame_of(scene_of(format, "additive"), 0), 20, 16, 0, 0, 1, 1);
}

TEST(a_lit_sphere_follows_lamberts_law)
{
    const Image *image =
        frame_of(scene_of(CANVAS "light: {direction: [-1, 0, 0], ambient: black, intensity: 1}\nemitters: [{" MESH
                                 ", size: 30, mesh: {segments: 80}, lit: {shadow: 0}}]"),
                 0);

    for (int x = 18; x < 30; x++)
        EXPECT_NEAR(image_value(image, (size_t)(16 * 32 + x), 0), (x + 0.5 - 16) / 15, 0.01);
}

TEST(meshes_past_one_batch_are_all_drawn)
{
    const Scene *scene =
        scene_of(CANVAS "emitters: [{bursts: [{count: 20}], primitive: mesh, size: 20, blend: additive,"
                        " intensity: 0.04, mesh: {shape: plane, segments: 80}}]");

    EXPECT_NEAR(image_value(frame_of(scene, 0), 16 * 32 + 16, 0), 0.8, 0.005);
}
