/* A sprite that is the same all the way round is not turned; any other is. */
#include "support.h"

enum { SIDE = 64 };

/* White, fading evenly from its middle to its circle; and with a mark on the right, if asked. */
static void write_cone(int mark)
{
    static uint8_t texels[SIDE][SIDE][4];

    memset(texels, 255, sizeof texels);
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++)
            texels[y][x][3] = (uint8_t)(255 * fmax(1 - hypot(x - 31.5, y - 31.5) / 32, 0) + 0.5);
    texels[31][56][3] = (uint8_t)(texels[31][56][3] + mark);
    write_scratch_png("cone.png", SIDE, SIDE, &texels[0][0][0]);
}

#define CONE                                                                                                           \
    "{size: [64, 64], camera: {height: 64}, emitters: [{" ONE ", size: %d, rotation: %d, sprite: {texture: "           \
    "cone.png}}]}"

TEST(a_round_sprite_is_left_upright_and_is_what_its_formula_gives)
{
    write_cone(0);
    const Image *turned = frame_of(scene_of(CONE, 48, 37), 0);

    EXPECT(largest_difference(turned, frame_of(scene_of(CONE, 48, 0), 0)) == 0);
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++)
            EXPECT_NEAR(level_at(turned, x, y, 3), 255 * fmax(1 - hypot(x - 31.5, y - 31.5) / 24, 0), 2);
}

TEST(one_faint_texel_out_of_round_is_enough_to_be_turned)
{
    write_cone(6);
    const Image *image = frame_of(scene_of(CONE, 64, 90), 0);

    EXPECT(level_at(image, 31, 7, 3) == level_at(image, 56, 31, 3) + 6);
}

TEST(in_linear_light_a_dim_ray_is_enough_too)
{
    static uint8_t texels[SIDE][SIDE][4];

    for (int i = 0; i < SIDE * SIDE; i++)
        memcpy(texels[i / SIDE][i % SIDE], (uint8_t[]){i / SIDE == 31 ? 12 : 0, 0, 0, 0}, 4);
    write_scratch_png("ray.png", SIDE, SIDE, &texels[0][0][0]);
    const Image *image =
        frame_of(scene_of("{size: [64, 64], camera: {height: 64}, hdr: true, emitters: [{" ONE
                          ", size: 64, rotation: 90, intensity: 50, sprite: {texture: ray.png, premultiply: false}}]}"),
                 0);

    EXPECT(level_at(image, 31, 10, 0) > 50 && level_at(image, 10, 31, 0) == 0);
}
