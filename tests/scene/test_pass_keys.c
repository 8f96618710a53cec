/* Palette files, and what is refused or warned of in the built-in passes. */
#include "scene/scene_file.h"
#include "support.h"

#define WITH_FILE "emitters: [{}]\npasses: [{type: palette, file: %s}]"

static const uint8_t ORANGE_AND_BLUE[] = {255, 128, 0, 255, 0, 16, 200, 255};

static void expect_orange_and_blue(const char *file)
{
    const Image *palette = &scene_of(WITH_FILE, file)->pipeline.passes.items[0].palette;

    EXPECT(palette->width == 2 && memcmp(palette->pixels, ORANGE_AND_BLUE, sizeof ORANGE_AND_BLUE) == 0);
}

static const char *const PALETTES[] = {
    "GIMP Palette\nName: Two\nColumns: 2\n# a note\n255 128   0\tBright orange\n  0  16 200 7 Seas\n",
    "\xef\xbb\xbfGIMP Palette\r\n\r\n255\t128\t0\r\n0\t16\t200\r\n255 128 0",
    "GIMP Palette\nChannels: RGBA\n#\n0 0 0 0 Transparent\n255 128 0 255 Orange\n0 16 200 255 Blue\n",
    "ff8000\r\n0010C8\r\n",
    "; a note\n# another\n#ff8000\n\n  0x0010c8 ",
};

TEST_EACH(a_palette_is_read_as_programs_and_people_write_it, PALETTES)
{
    write_scratch_text("two.txt", PALETTES[_i]);
    expect_orange_and_blue("two.txt");
}

TEST(an_image_gives_each_colour_once_and_no_clear_one)
{
    write_scratch_png("two.png", 2, 2,
                      (const uint8_t[]){9, 9, 9, 0, 255, 128, 0, 255, 255, 128, 0, 255, 0, 16, 200, 255});
    expect_orange_and_blue("two.png");
}

static const char *const DAMAGED[][3] = {
    {"a.gpl", "GIMP Palette\n1 2 3\n4 5\n", "a.gpl:3:1: this colour has no blue"},
    {"a.gpl", "GIMP Palette\n#\n\n1 256 3\n", "a.gpl:4:1: green must be a whole number from 0 to 255, not '256'"},
    {"a.gpl", "GIMP Palette\n0.5 0 0\n", "a.gpl:2:1: red must be a whole number"},
    {"a.gpl", "1 2 3\n", "a.gpl:1:1: a .gpl file starts with"},
    {"a.gpl", "GIMP Palette\nName: Empty\n", "has no colours"},
    {"a.hex", "ff8000\nff80\n", "a.hex:2:1: 'ff80' is not a colour"},
    {"a.hex", "ff8000ff\n", "a.hex:1:1: 'ff8000ff' is not a colour"},
    {"a.hex", "", "has no colours"},
};

TEST_EACH(a_damaged_palette_names_its_line, DAMAGED)
{
    write_scratch_text(DAMAGED[_i][0], DAMAGED[_i][1]);
    EXPECT_CONTAINS(refusal_of(text_of(WITH_FILE, scratch_path(DAMAGED[_i][0]))), DAMAGED[_i][2]);
}

TEST(a_palette_has_at_most_256_colours)
{
    Text lines = {0};

    for (unsigned color = 0; color < 300; color++)
        text_printf(&lines, "%06x\n", color);
    write_scratch_text("a.hex", lines.data);
    text_free(&lines);
    EXPECT_CONTAINS(refusal_of(text_of(WITH_FILE, scratch_path("a.hex"))),
                    "a.hex:257:1: the palette has more than 256");
}

TEST(a_palettes_colours_count_in_the_hash_and_its_name_does_not)
{
    write_scratch_text("a.hex", "ff8000\n");
    write_scratch_text("b.gpl", "GIMP Palette\n255 128 0\n");
    write_scratch_text("c.hex", "ff8001\n");

    const Scene *scene = scene_of(WITH_FILE, "a.hex");
    EXPECT(string_list_contains(&scene->inputs, scratch_path("a.hex")));
    EXPECT(scene_hash(scene) == scene_hash(scene_of(WITH_FILE, "b.gpl")));
    EXPECT(scene_hash(scene) != scene_hash(scene_of(WITH_FILE, "c.hex")));
}

static const char *const MISTAKES[][2] = {
    {"type: palette, colors: pico8", "pico-8"},
    {"type: palette, colors: 16", "count: 16"},
    {"type: palette, colors: a.gpl", "write `file: a.gpl`"},
    {"type: palette, colors: [red, transparent]", "colours are opaque"},
    {"type: palette, dither: bayer", "true, false or a number from 0 to 1"},
    {"type: palette, dither: 2", "0 to 1"},
    {"type: adjust, levels: [0.8, 0.2]", "second higher"},
    {"type: outline, widht: 2", "did you mean 'width'?"},
    {"type: treshold", "threshold"},
};

TEST_EACH(a_mistake_in_a_built_in_pass_is_explained, MISTAKES)
{
    EXPECT_CONTAINS(refusal_of(text_of("emitters: [{}]\npasses: [{%s}]", MISTAKES[_i][0])), MISTAKES[_i][1]);
}

static const char *const IDLE[][2] = {
    {"passes: [{type: glow, stage: before}]", "no picture to work on"},
    {"passes: [{type: adjust}]", "changes nothing"},
    {"passes: [{type: shade, lumps: 1}]", "'lumps' has no effect"},
    {"passes: [{type: shade, bands: 1, shadow: red}]", "'shadow' has no effect"},
    {"passes: [{type: palette, colors: [red], dither: true}]", "'dither' has no effect"},
    {"passes: [{type: palette, level: 0.2, alpha_dither: true}]", "'level' has no effect"},
    {"emitters: [{blend: additive, passes: [{type: outline}]}]", "black does not show"},
    {"hdr: true\nemitters: [{passes: [{type: palette}]}]", "colours that the palette lacks"},
    {"emitters: [{passes: [{type: shade, lumps: 1}, {type: outline}, {type: palette}]}]", NULL},
    {"passes: [{stage: before, shader: {fragment: {text: u}}}, {type: glow, stage: before}]", NULL},
};

TEST_EACH(what_has_no_effect_gets_a_warning, IDLE)
{
    const StringList *warnings = &scene_of("%s", IDLE[_i][0])->warnings;

    EXPECT(warnings->count == (IDLE[_i][1] != NULL));
    if (IDLE[_i][1] != NULL)
        EXPECT_CONTAINS(warnings->items[0], IDLE[_i][1]);
}
