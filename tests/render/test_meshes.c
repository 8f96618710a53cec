#include "support.h"

#define MESH ONE ", primitive: mesh"

static const struct {
    const char *keys;
    double area;
} OUTLINES[] = {
    {"mesh: {shape: sphere, segments: 80}", TAU / 2 * 10 * 10},
    {"mesh: {shape: sphere, segments: 80}, height: 10", TAU / 2 * 10 * 5},
    {"mesh: cube, rotation: 30", 20 * 20},
    {"mesh: {shape: cube, depth: 0.25}, facing: plane", 20 * 5},
    {"mesh: plane, space: local, transform: {rotation: 60, axis: [0, 1, 0]}", 20 * 10},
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
    EXPECT(largest_difference(quad, frame_of(scene_of(format, "primitive: mesh, mesh: cube, lit: false"), 0)) <= 1);
}

TEST(a_mesh_hides_what_is_drawn_later_behind_it_unless_it_adds)
{
    const char *format = CANVAS "emitters: [{" MESH ", size: 20, color: red, lit: false, blend: %s}, {" ONE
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

TEST(a_mesh_that_covers_is_lit_unless_the_scene_says_otherwise)
{
    const char *format = CANVAS "light: {direction: [0, -3, -4], ambient: [0.1, 0.1, 0.1], intensity: 0.5}\n"
                                "emitters: [{" MESH ", size: 20, mesh: cube, %s}]";

    EXPECT_NEAR(image_value(frame_of(scene_of(format, ""), 0), 16 * 32 + 16, 0), 0.1 + 0.5 * 0.8, 0.003);
    EXPECT_PIXEL(frame_of(scene_of(format, "lit: false"), 0), 16, 16, 1, 1, 1, 1);
    EXPECT_PIXEL(
        frame_of(scene_of(format, "shader: {fragment: {text: 'void main() { gl_FragColor = vec4(1.0); }'}}"), 0), 16,
        16, 1, 1, 1, 1);
    EXPECT(!scene_of(format, "shader: {fragment: {text: 'void main() {}'}}")->emitters.items[0].lit.enabled);
    EXPECT(!scene_of(format, "blend: additive")->emitters.items[0].lit.enabled);
}

TEST(a_tumbling_plane_narrows_by_the_cosine_and_is_lit_on_both_sides)
{
    const Scene *scene =
        scene_of(CANVAS "fps: 1\nframes: 4\nlight: {direction: [0, 0, -1], ambient: black, intensity: 1}\n"
                        "emitters: [{" MESH ", size: 20, mesh: plane, tumble: 60, tumble_axis: [0, 1, 0]}]");

    for (int frame = 1; frame <= 2; frame++) {
        const Image *image = frame_of(scene, frame);

        EXPECT_NEAR(total_of(image, 3), 20 * 10, 0.01);
        EXPECT_NEAR(image_value(image, 16 * 32 + 16, 0), 0.5, 0.003);
    }
}

TEST(a_mesh_turns_about_its_pivot)
{
    const char *format = CANVAS "emitters: [{" MESH ", size: 8, height: 12, rotation: 90, mesh: cube, %s}]";

    EXPECT(largest_difference(frame_of(scene_of(format, "sprite: {shape: square, pivot: [0, -0.5]}"), 0),
                              frame_of(scene_of(format, "position: [-6, 0]"), 0)) == 0);
}

TEST(a_rim_follows_the_square_of_how_far_the_surface_turns_away)
{
    const Image *image =
        frame_of(scene_of(CANVAS "emitters: [{" MESH ", size: 30, mesh: {segments: 80, rim: 0.8}}]"), 0);

    for (int x = 16; x < 29; x++) {
        double away = 1 - sqrt(1 - (pow(x + 0.5 - 16, 2) + 0.25) / (15 * 15));

        EXPECT_NEAR(image_value(image, (size_t)(16 * 32 + x), 3), 0.2 + 0.8 * away * away, 0.01);
    }
}

TEST(shine_follows_blinns_law)
{
    const Image *image = frame_of(scene_of(CANVAS "light: {direction: [0, -3, -4], intensity: 1}\nemitters: [{" MESH
                                                  ", size: 20, color: black, mesh: {shape: cube, shine: 2}}]"),
                                  0);

    EXPECT_NEAR(image_value(image, 16 * 32 + 16, 0), 2 * pow(cos(acos(0.8) / 2), 32), 0.003);
}

/* 20,000 triangles and 10,201 points, and then the same again in front. */
TEST(a_model_larger_than_a_batch_is_drawn_whole_and_once)
{
    enum { SIDE = 100, ROW = SIDE + 1 };
    Text obj = {0};

    for (int layer = 0; layer < 2; layer++) {
        for (int i = 0; i < ROW * ROW; i++) {
            text_printf(&obj, "v %d %d %d\n", 2 * (i % ROW), i / ROW, layer);
            if (i % ROW > 0 && i > ROW)
                text_printf(&obj, "f -1 -2 %d %d\n", -2 - ROW, -1 - ROW);
        }
    }
    write_scratch_text("sheets.obj", obj.data);
    text_free(&obj);

    const Image *image = frame_of(
        scene_of(CANVAS "emitters: [{" MESH ", size: 24, mesh: sheets.obj, blend: additive, intensity: 0.2}]"), 0);
    EXPECT_NEAR(total_of(image, 0), 24 * 12 * 0.4, 0.01);
}
