#include "support.h"

#define SQUARE ONE ", sprite: square"

static const char *const TWINS[] = {"primitive: point", "stateless: true", "primitive: point, stateless: true"};

TEST_EACH(points_and_stateless_motion_look_like_stepped_quads, TWINS)
{
    const char *format = "size: [96, 64]\ncamera: {type: perspective}\nintegrator: rk4\nemitters: [{rate: 40, life: 2, "
                         "speed: 5, spread: 60, sprite: star,"
                         " size: {min: 0.02, max: 1.5}, rotation: {min: 0, max: 360}, spin: 50, forces: [{type: "
                         "gravity, acceleration: [1, -2]}, {type: drag, coefficient: 0.7}], %s}]";
    const Image *quads = frame_of(scene_of(format, ""), 50);

    EXPECT(total_of(quads, 3) > 100);
    EXPECT(largest_difference(quads, frame_of(scene_of(format, TWINS[_i]), 50)) <= 1);
}

TEST(a_point_past_the_drivers_cap_is_still_drawn_whole)
{
    EXPECT_NEAR(total_of(frame_of(scene_of("{size: [600, 4], emitters: [{" SQUARE
                                           ", primitive: point, size_unit: pixels, size: 500}]}"),
                                  0),
                         3),
                2000, 0.1);
}

TEST(sizes_in_pixels_ignore_distance_and_follow_the_reference_height)
{
    const char *format = "size: [32, 32]\ncamera: {type: perspective}\n%s\nemitters: [{" SQUARE
                         ", position: [0, 1, -40], size_unit: pixels, size: 8}]";

    EXPECT_NEAR(total_of(frame_of(scene_of(format, "supersample: 2"), 0), 3), 64, 0.1);
    EXPECT_NEAR(total_of(frame_of(scene_of(format, "reference_height: 64"), 0), 3), 16, 0.1);
}

TEST(quads_locked_to_an_axis_or_a_plane_are_foreshortened)
{
    const char *format = CANVAS "emitters: [{" SQUARE ", size: 10, facing: %s}]";

    EXPECT_NEAR(total_of(frame_of(scene_of(format, "{type: axis, axis: [0, 3, 4]}"), 0), 3), 60, 0.1);
    EXPECT_NEAR(total_of(frame_of(scene_of(format, "{type: plane, normal: [3, 0, 4]}"), 0), 3), 80, 0.1);
}

TEST(a_streak_reaches_back_along_its_velocity_but_not_past_its_birth)
{
    const Scene *scene = scene_of(CANVAS "emitters: [{" SQUARE
                                         ", size: 2, position: [0, -20], speed: 30, primitive: streak, stretch: 0.4}]");
    const Image *image = frame_of(scene, 30);

    EXPECT_NEAR(total_of(image, 3), 2 * (12 + 2), 0.05);
    EXPECT_PIXEL(image, 15, 5, 1, 1, 1, 1);
    EXPECT_PIXEL(image, 16, 18, 1, 1, 1, 1);
    EXPECT_NEAR(total_of(frame_of(scene_of(CANVAS "emitters: [{" SQUARE
                                                  ", size: 2, speed: 30, primitive: streak, stretch: 0.4}]"),
                                  3),
                         3),
                2 * (3 + 2), 0.05);
}

TEST(a_tapering_ribbon_has_the_area_of_its_triangle)
{
    const Image *image =
        frame_of(scene_of(CANVAS "emitters: [{" SQUARE ", size: 8, position: [-20, 0], velocity: [30, 0], primitive: "
                                 "trail, trail: {duration: 0.8, mapping: stretched}}]"),
                 30);

    EXPECT_NEAR(total_of(image, 3), 8 * 24 / 2.0, 0.6);
}

TEST(a_curved_ribbon_has_no_gaps_or_overlaps_at_its_joins)
{
    const Image *image =
        frame_of(scene_of(CANVAS "emitters: [{" SQUARE
                                 ", size: 6, opacity: 0.4, path: {type: orbit, radius: 10, angle: 0}, primitive: trail,"
                                 " trail: {duration: 1, points: 12, width: 1, mapping: stretched}}]"),
                 30);

    for (int y = 0; y < 15; y++)
        for (int x = 0; x < 32; x++)
            if (fabs(hypot(x - 15.5, y - 15.5) - 10) < 2.3)
                EXPECT_PIXEL(image, x, y, 0.4, 0.4, 0.4, 0.4);
    EXPECT_NEAR(total_of(image, 3), 0.4 * 6 * 12 * 20 * sin(TAU / 48), 0.5);
}

TEST(a_stretched_texture_has_its_right_edge_at_the_particle_and_its_top_up)
{
    write_scratch_png("quarters.png", 2, 2,
                      (uint8_t[]){255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 255, 255, 255});
    const Image *image = frame_of(scene_of(CANVAS "emitters: [{" ONE
                                                  ", size: 8, position: [-12, 0], velocity: [24, 0], sprite: {texture: "
                                                  "quarters.png}, primitive: trail, trail: {duration: 1, width: 1}}]"),
                                  30);

    EXPECT_PIXEL(image, 26, 12, 0, 1, 0, 1);
    EXPECT_PIXEL(image, 5, 19, 0, 0, 1, 1);
}

/* 3 x 2 cells of 4 x 4 texels; cell n is all of the red level 40 n. */
static const Image *flipbook_frame(const char *keys, double size, int frame)
{
    uint8_t pixels[12 * 8 * 4] = {0};

    for (size_t i = 0; i < sizeof pixels / 4; i++) {
        pixels[4 * i] = (uint8_t)(40 * (i / 48 * 3 + i % 12 / 4));
        pixels[4 * i + 3] = 255;
    }
    write_scratch_png("cells.png", 12, 8, pixels);
    return frame_of(scene_of(CANVAS "emitters: [{bursts: [{count: 1}], life: 2, size: %g, sprite: {texture: cells.png, "
                                    "flipbook: {grid: [3, 2], %s}}}]",
                             size, keys),
                    frame);
}

static const struct {
    const char *keys;
    int frame;
    double cell;
} PAGES[] = {
    {"", 0, 0},
    {"", 9, 0},
    {"", 10, 1},
    {"", 45, 4},
    {"", 59, 5},
    {"count: 4", 45, 3},
    {"cycles: 2", 45, 3},
    {"rate: 10", 24, 2},
    {"blend: true", 13, 1.3},
    {"blend: true", 57, 5},
    {"blend: true, rate: 10", 16, 5 - 5 / 3.0},
};

TEST_EACH(a_flipbook_shows_the_right_cell_with_no_bleeding_at_any_size, PAGES)
{
    for (int size = 2; size <= 32; size *= 4) {
        const Image *image = flipbook_frame(PAGES[_i].keys, size, PAGES[_i].frame);

        EXPECT_PIXEL(image, 16 - size / 2, 16 - size / 2, 40 * PAGES[_i].cell / 255, 0, 0, 1);
        EXPECT_PIXEL(image, 15 + size / 2, 15 + size / 2, 40 * PAGES[_i].cell / 255, 0, 0, 1);
    }
}

TEST(a_random_cell_stays_for_life_and_every_cell_is_picked)
{
    int picked[6] = {0};

    flipbook_frame("", 1, 0);
    const Scene *scene =
        scene_of("size: [600, 1]\ncamera: {height: 1}\nemitters: [{bursts: [{count: 600}], size: 1, sprite: {texture: "
                 "cells.png, flipbook: {grid: [3, 2], by: random}},"
                 " shape: {type: line, from: [-299.5, 0], to: [299.5, 0], order: sequence, steps: 600}}]");
    const Image *image = frame_of(scene, 0);
    for (int x = 0; x < 600; x++)
        picked[(level_at(image, x, 0, 0) + 20) / 40]++;
    for (int cell = 0; cell < 6; cell++)
        EXPECT_NEAR(picked[cell], 100, 37);
    EXPECT(largest_difference(image, frame_of(scene, 20)) == 0);
}

/* Three half-opaque squares: the oldest is red and in the middle, then green in front, then blue at the back. */
static const struct {
    const char *scene_sort, *emitter_sort;
    double red, green, blue;
} SORTS[] = {
    {"by_emitter", "oldest_first", 0.25, 0.125, 0.5}, {"by_emitter", "newest_first", 0.5, 0.125, 0.25},
    {"by_emitter", "distance", 0.5, 0.125, 0.25},     {"distance", "oldest_first", 0.25, 0.5, 0.125},
    {"oldest_first", "distance", 0.125, 0.25, 0.5},   {"newest_first", "oldest_first", 0.5, 0.25, 0.125},
};

TEST_EACH(sorting_decides_which_colour_lies_on_top, SORTS)
{
    const Image *image = frame_of(scene_of(CANVAS "sort: %s\nemitters:\n"
                                                  "- {bursts: [{time: 0.25, count: 1}], position: [0, 0, 5], color: "
                                                  "[0, 1, 0], <<: &all {sprite: square, size: 8, opacity: 0.5}}\n"
                                                  "- {rate: 2, position: [[0, [0, 0, 0]], [0.5, [0, 0, -5]]], sort: "
                                                  "%s, over_life: {color: [[0.5, blue], [0.5, red]]}, <<: *all}",
                                           SORTS[_i].scene_sort, SORTS[_i].emitter_sort),
                                  20);

    EXPECT_PIXEL(image, 16, 16, SORTS[_i].red, SORTS[_i].green, SORTS[_i].blue, 0.875);
}
