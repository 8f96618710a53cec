/* Each shortcut against the reference path. A case names only the shortcuts that it is about. */
#include "base/random.h"
#include "render/fast/shortcuts.h"
#include "scene/model/map.h"
#include "support.h"

enum {
    FLAT = SHORTCUT_FLAT,
    GREY = SHORTCUT_GREY,
    UNTEXTURED = SHORTCUT_UNTEXTURED,
    FILL = SHORTCUT_FILL,
    ROUND = SHORTCUT_ROUND,
    FUSED = SHORTCUT_FUSED,
    STILL = SHORTCUT_STILL,
    CUTOUTS = SHORTCUT_CUTOUTS,
    POINTS = SHORTCUT_POINTS,
    SQUARES = SHORTCUT_SQUARES,
    CROPS = SHORTCUT_CROPS,
    RUNS = SHORTCUT_RUNS,
    WHITE = SHORTCUT_WHITE,
    TINY = SHORTCUT_TINY,
    TILES = SHORTCUT_TILES,
    LEAPS = SHORTCUT_LEAPS,
    BRIEF = SHORTCUT_BRIEF,
    SHARED = SHORTCUT_SHARED,
};

/* The shortcuts that a scene must take, and those that it must not. Any other may go either way. */
typedef struct {
    unsigned taken, declined;
} Expected;

typedef struct {
    const char *keys;
    Expected expected;
} Case;

static void expect_same_without(const Scene *scene, const Image *quick, unsigned forbidden)
{
    Shortcuts fewer = {.forbidden = forbidden};
    double levels = largest_difference(quick, frame_with_shortcuts(scene, scene->frames - 1, &fewer));

    EXPECT((fewer.taken & forbidden) == 0);
    REQUIRE(levels <= 1, "without the shortcuts %#x the picture is %g levels away", forbidden, levels);
}

/* Compares the last frame with the reference path's; and with `singly`, with that of each expected shortcut alone. */
static void expect_paths_agree(const Scene *scene, Expected expected, bool singly)
{
    Shortcuts all = {0};
    const Image *quick = frame_with_shortcuts(scene, scene->frames - 1, &all);

    REQUIRE((expected.taken & ~all.taken) == 0, "the shortcuts %#x were not taken", expected.taken & ~all.taken);
    REQUIRE((expected.declined & all.taken) == 0, "the shortcuts %#x were taken", expected.declined & all.taken);
    EXPECT(total_of(quick, 0) > 0.5);
    expect_same_without(scene, quick, SHORTCUT_END - 1);
    for (unsigned shortcut = 1; singly && shortcut < SHORTCUT_END; shortcut *= 2)
        if ((shortcut & expected.taken) != 0)
            expect_same_without(scene, quick, shortcut);
}

static const Case ONE_SPRITE[] = {
    {"sprite: puff", {.taken = FLAT | FILL | ROUND | GREY, .declined = UNTEXTURED}},
    {"sprite: testcard", {.declined = GREY | UNTEXTURED}},
    {"sprite: square", {.taken = UNTEXTURED}},
    {"sprite: {shape: ring, thickness: 0.3}", {.taken = UNTEXTURED}},
    {"sprite: square, primitive: trail, speed: 30", {.taken = UNTEXTURED}},
};

TEST_EACH(one_sprite_looks_the_same_with_and_without_each_shortcut, ONE_SPRITE)
{
    expect_paths_agree(
        scene_of(CANVAS "frames: 9\nemitters: [{" ONE ", size: 9, color: orange, %s}]", ONE_SPRITE[_i].keys),
        ONE_SPRITE[_i].expected, true);
}

static const Case CROWDS[] = {
    {"size: 2", {.taken = CUTOUTS | POINTS | SQUARES | TINY | TILES}},
    {"size: {min: 0.2, max: 2}, sprite: disc, color: orange", {.taken = TINY}},
    {"size: {min: 0.2, max: 2}, sprite: testcard", {.taken = TINY}},
    {"size: {min: 0.5, max: 4}, height: {min: 0.5, max: 4}, sprite: testcard", {.taken = TINY}},
    {"size: 1.8, sprite: puff", {.taken = POINTS | SQUARES, .declined = TINY}},
    {"size: 2.3, sprite: testcard", {.taken = SQUARES | TINY}}, /* between two tiny sizes */
    {"size: 4.6, sprite: testcard", {.taken = SQUARES | TINY}}, /* only the second is tiny */
    {"size: {min: 1, max: 7}, sprite: testcard", {.taken = SQUARES | TINY}},
    {"size: 4.6, height: 9, sprite: testcard", {.declined = TINY}},
    {"size: 3.3, sprite: {shape: square, pivot: [0.5, 0.2]}, primitive: streak, speed: 20, stretch: 0.1",
     {.taken = SQUARES}},
    {"size: 3, sprite: flame, blend: additive", {.taken = POINTS | TILES}},
    {"size: 4, sprite: puff, stateless: true", {.taken = POINTS}},
    {"size: 4, sprite: square, color: {palette: [red, cyan, blue]}", {.taken = TILES}}, /* shows the order */
    {"size: {min: 3, max: 30}, color: {palette: [red, cyan, blue]}", {.taken = SQUARES | WHITE}},
    {"size: {min: 8, max: 20}, sprite: flame, blend: additive, intensity: 0.1",
     {.taken = CROPS | RUNS, .declined = WHITE}},
    {"size: 4, sprite: star, lit: true", {.taken = TINY}},
    {"size: 4, sprite: star, primitive: streak, speed: 200, stretch: 0.1", {.taken = CUTOUTS, .declined = TILES}},
    {"size: 4, sprite: star, primitive: point", {.taken = CUTOUTS | SQUARES | TILES}},
};

TEST_EACH(a_crowd_looks_the_same_with_and_without_each_shortcut, CROWDS)
{
    const Scene *scene =
        scene_of("{size: [200, 150], frames: 1, warmup: 0.1, camera: {height: 150}, emitters: [{bursts: [{count: "
                 "6000}], life: 9,"
                 " shape: {type: disc, radius: 100}, planar: true, opacity: 0.3, rotation: {min: 0, max: 360}, %s}]}",
                 CROWDS[_i].keys);

    expect_paths_agree(scene, CROWDS[_i].expected, true);
}

static const Case LARGE[] = {
    {"size: 60, sprite: puff, lit: true", {.taken = POINTS | CROPS, .declined = SQUARES}}, /* too few for desktop GL */
    {"size: 300, sprite: ring", {.taken = CROPS | WHITE, .declined = POINTS}},             /* no point is so large */
    {"size: 30, height: 120, sprite: {shape: flame, flipbook: {by: random}}", {.taken = CROPS}},
    {"size: 60, sprite: {shape: flame, flipbook: {blend: true}, pivot: [0.2, -0.5]}", {.taken = CROPS}},
    {"size: {min: 70, max: 200}, sprite: snowflake", {.taken = CROPS | RUNS | WHITE}},
};

TEST_EACH(so_do_large_sprites_and_those_that_leave_the_view, LARGE)
{
    const Scene *scene = scene_of(
        "{size: [160, 120], frames: 1, warmup: 0.5, camera: {height: 120}, emitters: [{bursts: [{count: 50}], life: 1,"
        " shape: {type: disc, radius: 110}, planar: true, opacity: 0.3, rotation: {min: 0, max: 360}, %s}]}",
        LARGE[_i].keys);

    expect_paths_agree(scene, LARGE[_i].expected, true);
}

/* Where sprites share a rim, they would all be off in the same way. So unless they are faint, the reference path draws
 * them, or all but the first few keep its shape. At a size of 1.2614 an edge lies less than a thousandth of a pixel
 * past the middles of a column. */
static const Case OVERLAPS[] = {
    {"size: 24", {.declined = CUTOUTS}},
    {"size: 24, opacity: 0.01", {.taken = CUTOUTS}},
    {"size: 5, rotation: 33, sprite: square", {.declined = CUTOUTS}},
    {"size: 1", {.declined = CUTOUTS}},
    {"size: 4, sprite: square, offset: [{min: -20, max: 20}, 0]", {.declined = CUTOUTS}},
    {"size: 4, sprite: square, rotation: 33, shape: {type: disc, radius: 0.2}", {.declined = CUTOUTS}},
    {"size: 5, rotation: 52, sprite: square, shape: {type: ring, radius: 15, order: sequence, steps: 35}",
     {.declined = CUTOUTS}},
    {"size: 5, rotation: 13, sprite: square, shape: {type: ring, radius: 15, order: sequence, steps: 900}",
     {.declined = CUTOUTS}},
    {"size: 24, shape: {type: disc, radius: 3}", {.taken = CUTOUTS}},
    {"size: 5, sprite: square, shape: {type: disc, radius: 3}", {.taken = CUTOUTS}},
    {"size: 4, sprite: square, rotation: 33, shape: {type: disc, radius: 3}", {.declined = CUTOUTS}},
    {"size: 4, sprite: square, rotation: 33, shape: {type: disc, radius: 3}, opacity: 0.3", {.taken = CUTOUTS}},
    {"size: 1.5, opacity: 0.005, shape: {type: disc, radius: 3}", {.taken = CUTOUTS}},
    {"size: 4, sprite: square, rotation: 33, shape: {type: disc, radius: 3}, intensity: 50", {.declined = CUTOUTS}},
    {"size: 1.2614, sprite: square, opacity: 0.05", {.taken = CUTOUTS}},
    {"size: 1.2614, sprite: square, opacity: 0.05, primitive: point", {.taken = CUTOUTS | SQUARES}},
    {"size: 9, sprite: star, primitive: point, shape: {type: disc, radius: 18}, intensity: 10000",
     {.declined = CUTOUTS}},
    {"size: 1.2614, height: 4, sprite: square, opacity: 0.05", {.taken = CUTOUTS}},
};

TEST_EACH(so_do_many_sprites_on_one_spot, OVERLAPS)
{
    expect_paths_agree(
        scene_of("{size: [1900, 40], frames: 1, camera: {height: 40}, emitters: [{bursts: [{count: 4096}],"
                 " position: [901.37, -3.11], planar: true, blend: additive, %s}]}",
                 OVERLAPS[_i].keys),
        OVERLAPS[_i].expected, false);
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
    expect_paths_agree(
        scene_of("{size: [200, 150], frames: 1, camera: {height: 150}, emitters: [{bursts: [{count: 1000}],"
                 " shape: {type: disc, radius: 100}, planar: true, size: {min: 5, max: 30}, opacity: 0.5,"
                 " sprite: {texture: half.png}}]}"),
        (Expected){.taken = WHITE}, false);
}

#define GROUND "{type: plane, draw: solid, color: green}, {type: sphere, center: [0, 1, 0], radius: 1, draw: solid}"

static const struct {
    const char *scene_keys, *emitter_keys;
    Expected expected;
} SOLIDS[] = {
    {"", "", {.taken = STILL}},
    {"hdr: true, supersample: 2, motion_blur: {samples: 2},", "soft: 0.5,", {.taken = STILL}},
    {"", "glow: true, soft: 0.5,", {.taken = STILL}},   /* only the depths are kept */
    {"", "glow: true, life: 0.04,", {.taken = STILL}},  /* the lamps go out */
    {"", "glow: true, start: 0.12,", {.taken = STILL}}, /* or come on */
    {"", "resolution: 0.5,", {.taken = STILL}},         /* there are depths at two sizes */
    {"", "glow: true,", {.declined = STILL}},
    {"", "primitive: mesh,", {.declined = STILL}},
};

TEST_EACH(solids_that_are_kept_look_as_if_drawn_again, SOLIDS)
{
    expect_paths_agree(
        scene_of("{size: [64, 48], frames: 6, camera: {type: perspective, position: [0, 2, 6], target: [0, 1, 0]}, %s"
                 " emitters: [{%s bursts: [{count: 30}], position: [0, 1, 0], direction: all, speed: 12, size: 0.6},"
                 " {visible: false, rate: 0, colliders: [" GROUND "]}]}",
                 SOLIDS[_i].scene_keys, SOLIDS[_i].emitter_keys),
        SOLIDS[_i].expected, false);
}

TEST(solids_are_drawn_again_over_a_backdrop_that_a_pass_paints)
{
    expect_paths_agree(scene_of("{size: [64, 48], frames: 6, camera: {type: perspective, position: [0, 2, 6]}, passes:"
                                " [{type: blur, stage: before}], emitters: [{color: red, colliders: [" GROUND "]}]}"),
                       (Expected){.declined = STILL}, false);
}

TEST(solids_are_drawn_again_when_the_camera_moves)
{
    const char *scene = "{size: [64, 48], frames: 6, camera: {type: perspective, target: [0, 1, 0], position:"
                        " {keys: [[%g, [0, 2, 6]], [0.2, [3, 2, 6]]]}}, emitters: [{soft: 1, bursts: [{count: 1}], "
                        "size: 4, colliders: [" GROUND "]}]}";

    expect_paths_agree(scene_of(scene, 0.0), (Expected){.declined = STILL}, false);
    expect_paths_agree(scene_of(scene, 0.12), (Expected){.taken = STILL}, false);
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
    {"hdr: true", {.taken = FUSED, .declined = ROUND}},
    {"hdr: {tone_map: none, exposure: 0.3}, background: '#4060a080'", {.taken = FUSED}},
    {"hdr: {tone_map: reinhard, bloom: {strength: 2, radius: 0.01}}, background: teal", {.taken = FUSED}},
    {"hdr: {tone_map: exponential, bloom: true}, supersample: 2, motion_blur: true", {.taken = FUSED}},
    {"hdr: {tone_map: aces, exposure: 3, bloom: {strength: 0.8, radius: 0.2, threshold: 0.1}}", {.taken = FUSED}},
    {"hdr: {bloom: true}, passes: [{type: adjust, hue: 90}]", {.declined = FUSED}},
    {"hdr: {bloom: true}, background_image: sky.png", {.declined = FUSED}},
    {"hdr: true, background: teal, passes: [{type: blur, stage: before}]", {.declined = FUSED}},
};

TEST_EACH(light_is_finished_the_same_in_one_pass, FINISHES)
{
    write_scratch_png("sky.png", 2, 1, (const uint8_t[]){200, 40, 0, 255, 0, 90, 200, 128});

    const Scene *scene = scene_of("{size: [61, 44], frames: 1, camera: {height: 44}, %s, emitters: [{" ONE
                                  ", size: 30, color: orange, position: [-9, 4]}, {" ONE ", size: 9, color: '#2080ff',"
                                  " intensity: 30, blend: additive, position: [25, -14]}]}",
                                  FINISHES[_i].keys);
    const Image *apart = straight_frame_with_shortcuts(scene, &(Shortcuts){.forbidden = SHORTCUT_FUSED});

    expect_paths_agree(scene, FINISHES[_i].expected, true);
    EXPECT(largest_difference(straight_frame_with_shortcuts(scene, &(Shortcuts){0}), apart) <= 1);
}

TEST(an_8_bit_target_gets_no_cutouts)
{
    Shortcuts shortcuts = {0};

    frame_with_shortcuts(
        scene_of(CANVAS
                 "precision: 8bit\nemitters: [{bursts: [{count: 4096}], shape: {type: sphere, radius: 15}, size: 2}]"),
        0, &shortcuts);
    EXPECT((shortcuts.taken & CUTOUTS) == 0);
}

TEST(passes_are_the_very_same_when_they_are_compiled_for_a_short_run)
{
    const char *keys =
        CANVAS "frames: %d\nhdr: {bloom: true}\nsupersample: 4\npasses: [{type: glow}, {type: outline}]\n"
               "emitters: [{" ONE ", size: 9, color: orange, passes: [{type: shade}]}]";
    Shortcuts in_short = {0};
    Shortcuts in_long = {0};

    EXPECT(largest_difference(frame_with_shortcuts(scene_of(keys, 10), 0, &in_short),
                              frame_with_shortcuts(scene_of(keys, 10000), 0, &in_long)) == 0);
    EXPECT((in_short.taken & BRIEF) != 0 && (in_long.taken & BRIEF) == 0);
}

/* Scattered puffs, so that rays pass from clear air to gas and back. */
static const Scene *puffs(const char *scene_keys, const char *gas_keys)
{
    return scene_of(
        "{size: [72, 64], frames: 1, warmup: 0.3, step_rate: 10, %s gas: {center: [0, 0, 0], cells: 32, %s},"
        " emitters: [{bursts: [{count: 14}], shape: {type: box, size: 3}, size: 0.3, life: 9,"
        " feeds: {smoke: 3, heat: 1}}, {" ONE ", size: 1, lit: true, colliders: [{type: sphere,"
        " center: [1, 0, 0], radius: 0.5, draw: solid}]}]}",
        scene_keys, gas_keys);
}

static const char *const GASES[][2] = {
    {"", "detail: 0"},
    {"camera: {pitch: 35, yaw: 45},", "detail: 2, smoke: {density: 100}"},
    {"hdr: true, camera: {type: perspective, position: [0.3, 0.2, 1], target: [0, 0, 0], fov: 100},", "detail: 0.7"},
    {"motion_blur: {samples: 2}, supersample: 2,", "smoke: {density: 0}, fire: {ramp: [red, white], density: 30}"},
};

TEST_EACH(a_gas_looks_the_same_when_rays_leap_right_up_to_it, GASES)
{
    expect_paths_agree(puffs(GASES[_i][0], GASES[_i][1]), (Expected){.taken = LEAPS, .declined = SHARED}, true);
}

TEST_EACH(its_maps_are_the_very_same_from_one_march, GASES)
{
    const Scene *scene = puffs(GASES[_i][0], GASES[_i][1]);
    const MapSet all = (1U << MAP_MOTION) - 2;
    const MapSet maps = _i % 2 == 0 ? all : 1U << MAP_DEPTH | 1U << MAP_EMISSIVE;

    for (MapKind map = MAP_NONE; map < MAP_MOTION; map++) {
        Shortcuts shortcuts = {0};

        if (map != MAP_NONE && !map_set_has(maps, map))
            continue;
        EXPECT(largest_difference(map_with_shortcuts(scene, maps, (int)map, &shortcuts),
                                  map_with_shortcuts(scene, maps, (int)map, &(Shortcuts){.forbidden = SHARED})) == 0);
        EXPECT((shortcuts.taken & SHARED) != 0);
    }
}

TEST(the_distortion_map_gathers_from_clear_air_and_so_takes_neither)
{
    const Scene *scene = puffs("", "distort: 1");
    const MapSet maps = 1U << MAP_DISTORTION;

    EXPECT(largest_difference(map_with_shortcuts(scene, maps, MAP_DISTORTION, &(Shortcuts){0}),
                              map_with_shortcuts(scene, maps, MAP_DISTORTION, &(Shortcuts){.forbidden = LEAPS})) == 0);
}
