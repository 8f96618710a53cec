/* `resolution`: an emitter that is drawn smaller and scaled up. */
#include "support.h"

#define VIEW "size: [96, 64]\ncamera: {height: 64}\n"

/* Four pixels are lit in the small picture. Scaled up by two, each edge is a ramp of quarters. */
TEST(a_sharp_square_is_scaled_up_linearly)
{
    const Image *image =
        frame_of(scene_of(CANVAS "emitters: [{" ONE ", sprite: square, size: 8, resolution: 0.5}]"), 0);
    const double ramp[] = {0, 0.25, 0.75, 1};

    for (int i = 0; i < 4; i++) {
        EXPECT_PIXEL(image, 10 + i, 16, ramp[i], ramp[i], ramp[i], ramp[i]);
        EXPECT_PIXEL(image, 16, 21 - i, ramp[i], ramp[i], ramp[i], ramp[i]);
    }
    EXPECT_NEAR(total_of(image, 3), 64, 0.1);
}

static const struct {
    const char *scene_keys, *emitter_keys;
} LOOKS[] = {
    {"", ""},
    {"background: '#804020'", "blend: additive"},
    {"background: '#804020'", "blend: screen"},
    {"background: '#c0a080'", "blend: multiply"},
    {"background: '#c0a080'\nhdr: true", "blend: multiply"},
    {"background: '#c0a080'\nhdr: true", "lit: true"},
    {"supersample: 2\nmotion_blur: {samples: 2}", "speed: 30"},
    {"", "size_unit: pixels, primitive: point"},
    {"", "passes: [{type: adjust, hue: 90}]"},
    {"background: '#c0a080'", "blend: multiply, passes: [{type: adjust, hue: 90}]"},
    {"gas: {size: [40, 40], cells: 16}", "feeds: {smoke: 0.01}, visible: true"},
    {"", "shader: {fragment: {text: 'precision highp float; varying vec2 v_uv;"
         " void main() { gl_FragColor = vec4(0.1 * smoothstep(0.5, 0.0, distance(v_uv, vec2(0.5)))); }'}}"},
};

TEST_EACH(large_soft_sprites_look_as_they_do_at_full_resolution, LOOKS)
{
    const char *text = VIEW "%s\nemitters: [{bursts: [{count: 5}], shape: {type: box, size: [30, 8, 0]}, size: 50,"
                            " opacity: 0.4, color: {palette: [orange, cyan]}, resolution: %g, %s}]";
    const Image *full = frame_of(scene_of(text, LOOKS[_i].scene_keys, 1.0, LOOKS[_i].emitter_keys), 1);
    const Image *half = frame_of(scene_of(text, LOOKS[_i].scene_keys, 0.5, LOOKS[_i].emitter_keys), 1);

    EXPECT(largest_difference(full, half) > 0);
    EXPECT_NEAR(largest_difference(full, half), 0, 4);
    EXPECT_NEAR(total_of(half, 1) / total_of(full, 1), 1, 0.005);
}

static const char *const CAMERAS[] = {"{height: 64}", "{type: perspective, position: [0, 0, 90]}"};

/* The sprite is of one colour, so any halo or step at the ball's outline would be a difference. */
TEST_EACH(a_solid_in_front_keeps_its_sharp_outline, CAMERAS)
{
    const char *text =
        "size: [97, 64]\ncamera: %s\nemitters: [{" ONE ", position: [0, 0, -30], sprite: square, size: 900,"
        " color: red, opacity: 0.8, resolution: %g,"
        " colliders: [{type: sphere, center: [3, 2, 0], radius: 20, draw: holdout}]}]";
    const Image *full = frame_of(scene_of(text, CAMERAS[_i], 1.0), 0);

    EXPECT_PIXEL(full, 48, 32, 0, 0, 0, 0);
    EXPECT_PIXEL(full, 5, 32, 0.8, 0, 0, 0.8);
    EXPECT_NEAR(largest_difference(full, frame_of(scene_of(text, CAMERAS[_i], 0.5), 0)), 0, 2);
}

static const struct {
    const char *camera, *normal;
    double resolution;
} SLOPES[] = {
    {"{yaw: 50}", "0, 0, 1", 0.5},
    {"{yaw: -50}", "0, 0, 1", 0.5},
    {"{pitch: 30}", "0, 1, 0", 0.4},
    {"{type: perspective, position: [0, 2, 4]}", "0, 1, 0", 0.3},
};

/* It lies a hundredth of a unit off the plane, which recedes by more than that in a pixel. */
TEST_EACH(a_solid_does_not_hide_a_sprite_that_lies_on_it, SLOPES)
{
    const char *text = "size: [128, 128]\ncamera: %s\nemitters: [{" ONE ", position: [0.01, 0.01, 0.01], size: 3,"
                       " facing: {type: plane, normal: [%s]}, resolution: %g,"
                       " colliders: [{type: plane, normal: [%s], draw: %s}]}]";
    const char *normal = SLOPES[_i].normal;
    const Image *bare = frame_of(scene_of(text, SLOPES[_i].camera, normal, SLOPES[_i].resolution, normal, "none"), 0);
    const Image *laid =
        frame_of(scene_of(text, SLOPES[_i].camera, normal, SLOPES[_i].resolution, normal, "holdout"), 0);

    EXPECT(total_of(bare, 3) > 100);
    EXPECT_NEAR(largest_difference(bare, laid), 0, 1);
}

TEST(ground_that_recedes_behind_a_sprite_leaves_no_steps_in_it)
{
    const char *text =
        "size: [128, 128]\ncamera: {type: perspective, position: [0, 1.5, 5]}\nemitters: [{" ONE
        ", position: [0, 0.6, 2], size: 1, resolution: 0.25, colliders: [{type: plane, extent: 50, draw: %s}]}]";

    EXPECT_NEAR(largest_difference(frame_of(scene_of(text, "none"), 0), frame_of(scene_of(text, "holdout"), 0)), 0, 1);
}

static const char *const DEPTH_READERS[] = {
    "resolution: 0.5",
    "soft: 0.1",
    "soft: 0.1, shader: {fragment: {text: 'void main() { gl_FragColor = vec4(1.0); }'}}",
};

/* In floats, a far plane 10^8 times as distant as the near one is infinitely far. */
TEST_EACH(a_sprite_shows_against_a_very_far_plane, DEPTH_READERS)
{
    const Image *image = frame_of(
        scene_of(
            "size: [64, 64]\ncamera: {type: perspective, target: [0, 0, 0], near: 0.01, far: 1e6}\nemitters: [{" ONE
            ", sprite: square, size: 9, %s, colliders: [{type: sphere, radius: 0.2,"
            " response: none, draw: holdout}]}]",
            DEPTH_READERS[_i]),
        0);

    EXPECT_PIXEL(image, 12, 12, 1, 1, 1, 1);
    EXPECT_PIXEL(image, 32, 32, 0, 0, 0, 0);
}

/* A tenth of 16 rows is rounded to 2. The square is 16 pixels wide, at the end of the strip. */
TEST(pixels_stay_square_in_a_thin_picture)
{
    const Image *image = frame_of(scene_of("size: [512, 16]\ncamera: {height: 16}\nemitters: [{" ONE
                                           ", position: [232, 0], sprite: square, size: 16, resolution: 0.1}]"),
                                  0);

    EXPECT_NEAR(total_of(image, 3), 16 * 16, 1);
}

static const struct {
    const char *yaml, *message;
} REFUSED[] = {
    {"{emitters: [{resolution: 0}]}", "resolution"},
    {"{sort: distance, emitters: [{resolution: 0.5}]}", "move 'sort' to the emitters"},
    {"{emitters: [{resolution: 0.5, primitive: mesh}]}", "not for a mesh"},
    {"{emitters: [{resolution: 0.5, distort: 0.1}]}", "not for an emitter with 'distort'"},
    {"{emitters: [{name: rocks, primitive: mesh}, {resolution: 0.5}]}", "the meshes of 'rocks' cannot hide"},
    {"{emitters: [{resolution: 0.5, blend: {source: one, destination: zero}}]}", "these blend factors"},
};

TEST_EACH(what_cannot_be_drawn_apart_is_refused, REFUSED)
{
    EXPECT_CONTAINS(refusal_of(REFUSED[_i].yaml), REFUSED[_i].message);
}
