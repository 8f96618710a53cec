/* Each shortcut of the renderer against its twin. Every case asserts which of them ran. */
#include "base/random.h"
#include "render/fast/shortcuts.h"
#include "support.h"

enum {
    GREY = SHORTCUT_GREY,
    PLAIN = SHORTCUT_PLAIN,
    FUSED = SHORTCUT_FUSED,
    STILL = SHORTCUT_STILL,
    CUTOUTS = SHORTCUT_CUTOUTS,
    POINTS = CUTOUTS | SHORTCUT_POINTS,
    SQUARES = POINTS | SHORTCUT_SQUARES,
    CROPS = SHORTCUT_CROPS,
    RUNS = SHORTCUT_RUNS,
    WHITE = SHORTCUT_WHITE,
    TINY = SHORTCUT_TINY,
    TILES = SHORTCUT_TILES,
};

typedef struct {
    const char *keys;
    unsigned shortcuts;
} Case;

static void expect_same_without(const Scene *scene, const Image *quick, unsigned forbidden)
{
    Shortcuts fewer = {.forbidden = forbidden};
    double levels = largest_difference(quick, frame_with_shortcuts(scene, scene->frames - 1, &fewer));

    EXPECT((fewer.taken & forbidden) == 0);
    REQUIRE(levels <= 1, "without the shortcuts %#x the picture is %g levels away", forbidden, levels);
}

/* The last frame with all of them, against all their twins; and with `singly`, against the twin of each one alone. */
static void expect_twins_agree(const Scene *scene, unsigned expected, bool singly)
{
    Shortcuts all = {0};
    const Image *quick = frame_with_shortcuts(scene, scene->frames - 1, &all);
    unsigned usual = SHORTCUT_FLAT | SHORTCUT_FILL | (scene->hdr.enabled ? 0U : SHORTCUT_ROUND);

    REQUIRE(all.taken == (expected | usual), "the shortcuts %#x ran, not %#x", all.taken, expected | usual);
    EXPECT(total_of(quick, 0) > 0.5);
    expect_same_without(scene, quick, SHORTCUT_END - 1);
    for (unsigned shortcut = 1; singly && shortcut < SHORTCUT_END; shortcut *= 2)
        if ((shortcut & expected & ~(unsigned)GREY) != 0)
            expect_same_without(scene, quick, shortcut);
}

static const Case CROWDS[] = {
    {"size: 2", SQUARES | TINY | TILES | GREY},
    {"size: {min: 0.2, max: 2}, sprite: disc, color: orange", SQUARES | TINY | TILES | GREY},
    {"size: {min: 0.2, max: 2}, sprite: testcard", SQUARES | TINY | TILES},
    {"size: {min: 0.5, max: 4}, height: {min: 0.5, max: 4}, sprite: testcard", SQUARES | TINY | TILES},
    {"size: 1.8, sprite: puff", SQUARES | TILES | GREY},
    {"size: 3, sprite: flame, blend: additive", SQUARES | TILES},
    {"size: 4, sprite: puff, stateless: true", SQUARES | TILES | GREY},
    {"size: 4, sprite: square, color: {palette: [red, cyan, blue]}",
     SQUARES | TINY | TILES | GREY}, /* shows the order */
    {"size: {min: 3, max: 30}, color: {palette: [red, cyan, blue]}", SQUARES | WHITE | GREY},
    {"size: {min: 8, max: 20}, sprite: flame, blend: additive, intensity: 0.1", SQUARES | CROPS | RUNS},
    {"size: 4, sprite: star, lit: true", SQUARES | TINY | TILES | GREY},
    {"size: 4, sprite: star, primitive: streak, speed: 200, stretch: 0.1", CUTOUTS | WHITE | GREY},
    {"size: 4, sprite: star, primitive: point", CUTOUTS | SHORTCUT_SQUARES | TINY | TILES | GREY},
};

TEST_EACH(a_crowd_looks_the_same_with_and_without_each_shortcut, CROWDS)
{
    const Scene *scene =
        scene_of("{size: [200, 150], frames: 1, warmup: 0.1, camera: {height: 150}, emitters: [{bursts: [{count: "
                 "6000}], life: 9,"
                 " shape: {type: disc, radius: 100}, planar: true, opacity: 0.3, rotation: {min: 0, max: 360}, %s}]}",
                 CROWDS[_i].keys);

    expect_twins_agree(scene, CROWDS[_i].shortcuts, true);
}

static const Case LARGE[] = {
    {"size: 60, sprite: puff, lit: true", POINTS | CROPS | GREY},
    {"size: 300, sprite: ring", CUTOUTS | CROPS | WHITE | GREY}, /* no point is so large */
    {"size: 30, height: 120, sprite: {shape: flame, flipbook: {by: random}}", CUTOUTS | CROPS},
    {"size: 60, sprite: {shape: flame, flipbook: {blend: true}, pivot: [0.2, -0.5]}", CUTOUTS | CROPS},
    {"size: {min: 70, max: 200}, sprite: snowflake", CUTOUTS | CROPS | RUNS | WHITE | GREY},
};

TEST_EACH(so_do_large_sprites_and_those_that_leave_the_view, LARGE)
{
    const Scene *scene = scene_of(
        "{size: [160, 120], frames: 1, warmup: 0.5, camera: {height: 120}, emitters: [{bursts: [{count: 50}], life: 1,"
        " shape: {type: disc, radius: 110}, planar: true, opacity: 0.3, rotation: {min: 0, max: 360}, %s}]}",
        LARGE[_i].keys);

    expect_twins_agree(scene, LARGE[_i].shortcuts, true);
}

/* Where sprites share a rim, they would all be off in the same way. So unless they are faint, they are drawn the
 * ordinary way, or all but the first few keep their twin's shape. At a size of 1.2614 an edge lies less than a
 * thousandth of a pixel past the middles of a column. */
static const Case PILES[] = {
    {"size: 24", GREY},
    {"size: 24, opacity: 0.01", SQUARES | WHITE | GREY},
    {"size: 5, rotation: 33, sprite: square", PLAIN | GREY},
    {"size: 1", GREY},
    {"size: 4, sprite: square, offset: [{min: -20, max: 20}, 0]", PLAIN | GREY},
    {"size: 4, sprite: square, rotation: 33, shape: {type: disc, radius: 0.2}", PLAIN | GREY},
    {"size: 5, rotation: 52, sprite: square, shape: {type: ring, radius: 15, order: sequence, steps: 35}",
     PLAIN | GREY},
    {"size: 5, rotation: 13, sprite: square, shape: {type: ring, radius: 15, order: sequence, steps: 900}",
     PLAIN | GREY},
    {"size: 24, shape: {type: disc, radius: 3}", SQUARES | WHITE | GREY},
    {"size: 5, sprite: square, shape: {type: disc, radius: 3}", SQUARES | TINY | TILES | GREY},
    {"size: 4, sprite: square, rotation: 33, shape: {type: disc, radius: 3}", PLAIN | GREY},
    {"size: 4, sprite: square, rotation: 33, shape: {type: disc, radius: 3}, opacity: 0.3",
     SQUARES | TINY | TILES | GREY},
    {"size: 1.5, opacity: 0.005, shape: {type: disc, radius: 3}", SQUARES | TINY | TILES | GREY},
    {"size: 4, sprite: square, rotation: 33, shape: {type: disc, radius: 3}, intensity: 50", PLAIN | GREY},
    {"size: 1.2614, sprite: square, opacity: 0.05", SQUARES | TINY | WHITE | GREY},
    {"size: 1.2614, sprite: square, opacity: 0.05, primitive: point",
     CUTOUTS | SHORTCUT_SQUARES | TINY | WHITE | TILES | GREY},
    {"size: 9, sprite: star, primitive: point, shape: {type: disc, radius: 18}, intensity: 10000", GREY},
    {"size: 1.2614, height: 4, sprite: square, opacity: 0.05", SQUARES | TINY | WHITE | GREY},
};

TEST_EACH(so_does_a_deep_pile_of_sprites, PILES)
{
    expect_twins_agree(
        scene_of("{size: [1900, 40], frames: 1, camera: {height: 40}, emitters: [{bursts: [{count: 4096}],"
                 " position: [901.37, -3.11], planar: true, blend: additive, %s}]}",
                 PILES[_i].keys),
        PILES[_i].shortcuts, false);
}

/* A blob of random texels at a random place in each cell, with clear texels round it where there is room. */
static void write_blobs(uint64_t key, Extent cell, Extent grid)
{
    Extent size = {cell.width * grid.width, cell.height * grid.height};
    uint8_t *rgba = memory_allocate((size_t)size.width * (size_t)size.height, 4);
    bool is_white = random_unit(key, 0) < 0.4;

    at_test_end(free, rgba);
    for (int i = 0; i < size.width * size.height; i++) {
        int x = i % size.width;
        int y = i / size.width;
        int index = y / cell.height * grid.width + x / cell.width;
        uint64_t blob = random_bits(key, 1 + (uint64_t)index);
        double across = (x % cell.width + 0.5) / cell.width - random_unit(blob, 0);
        double down = (y % cell.height + 0.5) / cell.height - random_unit(blob, 1);
        uint64_t bits = random_bits(blob, (uint64_t)i + 3) | (is_white ? 0xffffff : 0);

        for (int channel = 0; channel < 4 && hypot(across, down) < 0.1 + 0.5 * random_unit(blob, 2); channel++)
            rgba[4 * i + channel] = (uint8_t)(bits >> 8 * channel);
    }
    write_scratch_png("blobs.png", size.width, size.height, rgba);
}

TEST_TIMES(so_do_sprites_of_any_picture_and_size, 12)
{
    static const int sides[] = {1, 3, 4, 8, 13, 32, 50};
    static const double largest_sizes[] = {2, 4, 12, 70};
    uint64_t key = random_bits(7, (uint64_t)_i);
    Extent cell = {sides[random_bits(key, 1) % COUNT_OF(sides)],
                   sides[2 + random_bits(key, 2) % (COUNT_OF(sides) - 2)]};
    Extent grid = {_i % 3 == 0 ? 3 : 1, _i % 3 == 0 ? 2 : 1};
    double size = largest_sizes[_i % 4];
    Shortcuts all = {0};

    write_blobs(key, cell, grid);
    const Scene *scene = scene_of(
        "{size: [131, 90], frames: 1, background: '#405060', camera: {height: 90}, emitters: [{bursts: [{count: %d}],"
        " shape: {type: disc, radius: 70}, planar: true, opacity: 0.4, rotation: {min: 0, max: 360},"
        " size: {min: %g, max: %g}, height: {min: %g, max: %g},"
        " sprite: {texture: blobs.png, flipbook: {grid: [%d, %d], by: random}}}]}",
        size > 20 ? 150 : 4200, size / 3, size, size / 3, size, grid.width, grid.height);
    const Image *quick = frame_with_shortcuts(scene, 0, &all);

    EXPECT((all.taken & CUTOUTS) != 0);
    expect_same_without(scene, quick, SHORTCUT_END - 1);
}

/* The texture is 73 texels wide, and the start of a level, 53, comes back from texture coordinates a little less. */
TEST(a_white_sprite_takes_nothing_from_its_next_size)
{
    enum { SIDE = 35 };
    uint8_t rgba[SIDE * SIDE * 4];

    memset(rgba, 255, sizeof rgba);
    for (int i = 0; i < SIDE * SIDE; i++)
        rgba[4 * i + 3] = i % SIDE < SIDE / 2 ? 255 : 0;
    write_scratch_png("half.png", SIDE, SIDE, rgba);
    expect_twins_agree(
        scene_of("{size: [200, 150], frames: 1, camera: {height: 150}, emitters: [{bursts: [{count: 1000}],"
                 " shape: {type: disc, radius: 100}, planar: true, size: {min: 5, max: 30}, opacity: 0.5,"
                 " sprite: {texture: half.png}}]}"),
        CUTOUTS | WHITE | GREY, false);
}

#define GROUND "{type: plane, draw: solid, color: green}, {type: sphere, center: [0, 1, 0], radius: 1, draw: solid}"

static const struct {
    const char *scene_keys, *emitter_keys;
    unsigned shortcuts;
} SOLIDS[] = {
    {"", "", STILL | GREY},
    {"hdr: true, supersample: 2, motion_blur: {samples: 2},", "soft: 0.5,", STILL | FUSED | GREY},
    {"", "glow: true, soft: 0.5,", STILL | GREY},   /* only the depths are kept */
    {"", "glow: true, life: 0.04,", STILL | GREY},  /* the lamps go out */
    {"", "glow: true, start: 0.12,", STILL | GREY}, /* or come on */
    {"", "resolution: 0.5,", STILL | GREY},         /* there are depths at two sizes */
    {"", "glow: true,", GREY},
    {"", "primitive: mesh,", PLAIN | GREY},
};

TEST_EACH(solids_that_are_kept_look_as_if_drawn_again, SOLIDS)
{
    expect_twins_agree(
        scene_of("{size: [64, 48], frames: 6, camera: {type: perspective, position: [0, 2, 6], target: [0, 1, 0]}, %s"
                 " emitters: [{%s bursts: [{count: 30}], position: [0, 1, 0], direction: all, speed: 12, size: 0.6},"
                 " {visible: false, rate: 0, colliders: [" GROUND "]}]}",
                 SOLIDS[_i].scene_keys, SOLIDS[_i].emitter_keys),
        SOLIDS[_i].shortcuts, false);
}

TEST(solids_are_drawn_again_when_the_camera_moves)
{
    const char *scene = "{size: [64, 48], frames: 6, camera: {type: perspective, target: [0, 1, 0], position:"
                        " {keys: [[%g, [0, 2, 6]], [0.2, [3, 2, 6]]]}}, emitters: [{soft: 1, bursts: [{count: 1}], "
                        "size: 4, colliders: [" GROUND "]}]}";

    expect_twins_agree(scene_of(scene, 0.0), GREY, false);
    expect_twins_agree(scene_of(scene, 0.12), STILL | GREY, false);
}

static const char *const PLAIN_LOOKS[] = {
    "sprite: square",
    "sprite: {shape: ring, thickness: 0.3}",
    "sprite: square, primitive: trail, speed: 30",
};

TEST_EACH(a_white_texel_looks_the_same_unread, PLAIN_LOOKS)
{
    expect_twins_agree(scene_of(CANVAS "frames: 9\nemitters: [{" ONE ", size: 9, color: orange, %s}]", PLAIN_LOOKS[_i]),
                       PLAIN | GREY, false);
}

/* From far under half a level to far over white, with alpha and without. */
TEST(straight_alpha_is_the_same_when_it_is_worked_out_on_reading)
{
    const Scene *scene =
        scene_of("{size: [61, 43], camera: {height: 43}, emitters: [{" ONE ", size: 40, color: orange,"
                 " position: [-9, 4]}, {" ONE ", size: 40, color: '#2080ff', intensity: 3, blend: additive,"
                 " position: [9, -4]}]}");
    Shortcuts all = {0};
    const Image *quick = straight_frame_with_shortcuts(scene, &all);

    EXPECT((all.taken & SHORTCUT_ROUND) != 0);
    EXPECT(largest_difference(quick, straight_frame_with_shortcuts(scene, &(Shortcuts){.forbidden = SHORTCUT_ROUND})) <=
           1);
}

static const Case FINISHES[] = {
    {"hdr: true", FUSED | GREY},
    {"hdr: {tone_map: none, exposure: 0.3}, background: '#4060a080'", FUSED | GREY},
    {"hdr: {tone_map: reinhard, bloom: {strength: 2, radius: 0.01}}, background: teal", FUSED | GREY},
    {"hdr: {tone_map: exponential, bloom: true}, supersample: 2, motion_blur: true", FUSED | GREY},
    {"hdr: {tone_map: aces, exposure: 3, bloom: {strength: 0.8, radius: 0.2, threshold: 0.1}}", FUSED | GREY},
    {"hdr: {bloom: true}, passes: [{type: adjust, hue: 90}]", GREY},
    {"hdr: {bloom: true}, background_image: sky.png", GREY},
};

TEST_EACH(light_is_finished_the_same_in_one_pass, FINISHES)
{
    write_scratch_png("sky.png", 2, 1, (const uint8_t[]){200, 40, 0, 255, 0, 90, 200, 128});

    const Scene *scene = scene_of("{size: [61, 44], frames: 1, camera: {height: 44}, %s, emitters: [{" ONE
                                  ", size: 30, color: orange, position: [-9, 4]}, {" ONE ", size: 9, color: '#2080ff',"
                                  " intensity: 30, blend: additive, position: [25, -14]}]}",
                                  FINISHES[_i].keys);
    const Image *apart = straight_frame_with_shortcuts(scene, &(Shortcuts){.forbidden = SHORTCUT_FUSED});

    expect_twins_agree(scene, FINISHES[_i].shortcuts, true);
    EXPECT(largest_difference(straight_frame_with_shortcuts(scene, &(Shortcuts){0}), apart) <= 1);
}

TEST(an_8_bit_target_gets_no_cutouts)
{
    Shortcuts shortcuts = {0};

    frame_with_shortcuts(
        scene_of(CANVAS
                 "precision: 8bit\nemitters: [{bursts: [{count: 4096}], shape: {type: sphere, radius: 15}, size: 2}]"),
        0, &shortcuts);
    EXPECT(shortcuts.taken == SHORTCUT_FLAT);
}
