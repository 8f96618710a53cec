/* Each shortcut of the renderer against its twin. Every case asserts which of them ran. */
#include "render/shortcuts.h"
#include "support.h"

enum {
    POINTS = SHORTCUT_POINTS,
    UPRIGHT = POINTS | SHORTCUT_UPRIGHT,
    SPECKS = UPRIGHT | SHORTCUT_SPECKS,
    TILES = SHORTCUT_TILES,
    GREY = SHORTCUT_GREY,
};

typedef struct {
    const char *keys;
    unsigned shortcuts;
} Case;

/* With all of them, against all their twins, and against the twin of each one alone. */
static void expect_twins_agree(const Scene *scene, unsigned expected)
{
    Shortcuts all = {0};
    const Image *quick = frame_with_shortcuts(scene, 0, &all);

    REQUIRE(all.taken == expected, "the shortcuts %#x ran, not %#x", all.taken, expected);
    EXPECT(total_of(quick, 0) > 0.5);
    for (unsigned shortcut = 0; shortcut <= SHORTCUT_GREY; shortcut += shortcut + (shortcut == 0)) {
        Shortcuts fewer = {.forbidden = shortcut == 0 ? expected : shortcut & expected};
        if (fewer.forbidden == 0)
            continue;

        double levels = largest_difference(quick, frame_with_shortcuts(scene, 0, &fewer));
        EXPECT((fewer.taken & fewer.forbidden) == 0);
        REQUIRE(levels <= 1, "without the shortcuts %#x the picture is %g levels away", fewer.forbidden, levels);
    }
}

static const Case CROWDS[] = {
    {"size: 2", SPECKS | TILES | GREY},
    {"size: {min: 0.2, max: 2}, sprite: disc, color: orange", SPECKS | TILES | GREY},
    {"size: 1.8, sprite: puff", UPRIGHT | TILES | GREY},
    {"size: {min: 0.2, max: 4}, sprite: square", POINTS | TILES | GREY},
    {"size: 3, sprite: flame, blend: additive", POINTS | TILES},
    {"size: 4, sprite: puff, stateless: true", POINTS | TILES | GREY},
    {"size: 4, sprite: square, color: {palette: [red, cyan, blue]}", POINTS | TILES | GREY}, /* shows the order */
    {"size: {min: 3, max: 30}, color: {palette: [red, cyan, blue]}", UPRIGHT | GREY},
    {"size: 4, sprite: star, lit: true", POINTS | TILES | GREY},
    {"size: 4, sprite: star, primitive: streak, speed: 9", GREY},
};

TEST_EACH(a_crowd_looks_the_same_with_and_without_each_shortcut, CROWDS)
{
    const Scene *scene =
        scene_of("{size: [200, 150], camera: {height: 150}, emitters: [{bursts: [{count: 8000}], life: 9,"
                 " shape: {type: disc, radius: 100}, planar: true, opacity: 0.3, rotation: {min: 0, max: 360}, %s}]}",
                 CROWDS[_i].keys);

    expect_twins_agree(scene, CROWDS[_i].shortcuts);
}

/* Where sprites share a rim, they would all be off in the same way, so only the exact shortcuts run unless they are
 * faint. */
static const Case PILES[] = {
    {"size: 24", GREY},
    {"size: 24, opacity: 0.01", UPRIGHT | GREY},
    {"size: 5, rotation: 33, sprite: square", GREY},
    {"size: 1", GREY},
    {"size: 4, sprite: square, offset: [{min: -20, max: 20}, 0]", GREY},
    {"size: 4, sprite: square, rotation: 33, shape: {type: disc, radius: 0.2}", GREY},
    {"size: 5, rotation: 52, sprite: square, shape: {type: ring, radius: 15, order: sequence, steps: 35}", GREY},
    {"size: 5, rotation: 13, sprite: square, shape: {type: ring, radius: 15, order: sequence, steps: 900}", GREY},
    {"size: 24, opacity: 0.01, shape: {type: disc, radius: 3}", UPRIGHT | GREY},
    {"size: 24, shape: {type: disc, radius: 3}", UPRIGHT | GREY},
    {"size: 5, sprite: square, shape: {type: disc, radius: 3}", UPRIGHT | TILES | GREY},
    {"size: 4, sprite: square, rotation: 33, shape: {type: disc, radius: 3}", GREY},
    {"size: 4, sprite: square, rotation: 33, shape: {type: disc, radius: 3}, opacity: 0.3", POINTS | TILES | GREY},
    {"size: 1.5, opacity: 0.005, shape: {type: disc, radius: 3}", SPECKS | TILES | GREY},
    {"size: 4, sprite: square, rotation: 33, shape: {type: disc, radius: 3}, intensity: 50", GREY},
};

TEST_EACH(so_does_a_deep_pile_of_sprites, PILES)
{
    expect_twins_agree(scene_of("{size: [1900, 40], camera: {height: 40}, emitters: [{bursts: [{count: 4096}],"
                                " position: [901.37, -3.11], planar: true, blend: additive, %s}]}",
                                PILES[_i].keys),
                       PILES[_i].shortcuts);
}

TEST(an_8_bit_target_gets_no_points_in_place_of_quads)
{
    Shortcuts shortcuts = {0};

    frame_with_shortcuts(
        scene_of(CANVAS
                 "precision: 8bit\nemitters: [{bursts: [{count: 4096}], shape: {type: sphere, radius: 15}, size: 2}]"),
        0, &shortcuts);
    EXPECT(shortcuts.taken == 0);
}
