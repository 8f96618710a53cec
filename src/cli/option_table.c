/* Every command and option. Scripts depend on these names: add, never change. */
#include "cli/options.h"

#include "scene/limits.h"

#include <stddef.h>

extern const Command RENDER_COMMAND, SHEET_COMMAND, VIDEO_COMMAND, STRIP_COMMAND, PREVIEW_COMMAND, TEST_COMMAND,
    AUDIT_COMMAND, DIFF_COMMAND, IMPORT_COMMAND, DUMP_COMMAND, CHECK_COMMAND, NEW_COMMAND, INFO_COMMAND, MANUAL_COMMAND;

const Command *const COMMANDS[COMMAND_COUNT] = {
    [COMMAND_RENDER] = &RENDER_COMMAND, [COMMAND_SHEET] = &SHEET_COMMAND,     [COMMAND_VIDEO] = &VIDEO_COMMAND,
    [COMMAND_TEST] = &TEST_COMMAND,     [COMMAND_AUDIT] = &AUDIT_COMMAND,     [COMMAND_DIFF] = &DIFF_COMMAND,
    [COMMAND_IMPORT] = &IMPORT_COMMAND, [COMMAND_DUMP] = &DUMP_COMMAND,       [COMMAND_CHECK] = &CHECK_COMMAND,
    [COMMAND_NEW] = &NEW_COMMAND,       [COMMAND_INFO] = &INFO_COMMAND,       [COMMAND_MANUAL] = &MANUAL_COMMAND,
    [COMMAND_STRIP] = &STRIP_COMMAND,   [COMMAND_PREVIEW] = &PREVIEW_COMMAND,
};

#define FOR(command) (1U << COMMAND_##command)
#define BAKING (FOR(RENDER) | FOR(SHEET) | FOR(VIDEO) | FOR(STRIP))
#define JUDGING (FOR(TEST) | FOR(AUDIT))
#define READING (BAKING | JUDGING | FOR(IMPORT) | FOR(DUMP) | FOR(CHECK))
#define SHOWING (READING | FOR(PREVIEW))
#define REPORTING (FOR(TEST) | FOR(DIFF))
#define WRITING (BAKING | JUDGING | FOR(DIFF) | FOR(IMPORT) | FOR(NEW) | FOR(MANUAL))
#define EVERY (~0U)

#define ROW(option_name, argument_name, option_kind, member, for_commands, ...)                                        \
    {                                                                                                                  \
        .name = (option_name), .argument = (argument_name), .kind = OPTION_##option_kind,                              \
        .offset = offsetof(Options, member), .commands = (for_commands), .help = __VA_ARGS__                           \
    }

const Option OPTIONS[] = {
    ROW("output", "OUT", TEXT, output, BAKING | FOR(DIFF) | FOR(IMPORT) | FOR(NEW) | FOR(MANUAL), "where to write"),

    ROW("format", "LIST", TEXTS, formats, FOR(SHEET),
        "the metadata, with commas between: json (the default; PixiJS, Phaser), phaser (multi-atlas), godot, atlas "
        "(libGDX, Spine), starling, css"),
    ROW("grid", NULL, FLAG, grid, FOR(SHEET), "whole frames in rows, not trimmed, packed or merged"),
    ROW("columns", "N", INTEGER, columns, FOR(SHEET), "a grid with this many columns", .min = 1,
        .max = IMAGE_LARGEST_SIDE),
    ROW("no-trim", NULL, FLAG, no_trim, FOR(SHEET), "pack whole frames"),
    ROW("padding", "PIXELS", INTEGER, padding, FOR(SHEET), "the gap between frames (default: 2, or 0 in a grid)",
        .max = 256),
    ROW("extrude", "PIXELS", INTEGER, extrude, FOR(SHEET), "repeat each frame's edge this far outside it (default: 0)",
        .max = 256),
    ROW("no-bleed", NULL, FLAG, no_bleed, FOR(SHEET), "leave transparent pixels black, as a scene's palette pass does"),
    ROW("max-size", "PIXELS", INTEGER, max_size, FOR(SHEET),
        "a page's longest side; what does not fit goes on OUT-1.png and on (default: 4096)", .min = 1,
        .max = IMAGE_LARGEST_SIDE),
    ROW("power-of-two", NULL, FLAG, power_of_two, FOR(SHEET), "make each page's sides powers of two"),
    ROW("motion-vectors", NULL, FLAG, motion_vectors, FOR(SHEET),
        "use a grid, and write OUT.motion.png with the same one"),
    ROW("preview", NULL, FLAG, preview, FOR(SHEET), "write OUT.html, which plays the sheet"),

    ROW("maps", "LIST", TEXTS, maps, FOR(RENDER) | FOR(SHEET),
        "also write these, laid out as the colour, as OUT.normal.png and so on: normal, emissive, depth, distortion, "
        "six-way, and for a sheet motion; with commas between"),
    ROW("flip-green", NULL, FLAG, flip_green, FOR(RENDER) | FOR(SHEET) | FOR(PREVIEW),
        "green is down in normal and distortion maps, and up in motion vectors"),
    ROW("bits", "8|16", CHOICE, bits, FOR(RENDER) | FOR(SHEET),
        "in each channel of a PNG (default: 8); an .exr name for OUT gives half floats of linear light"),

    ROW("quality", "N", INTEGER, quality, FOR(VIDEO),
        "from 0 to 100 (default: 80); at 100 WebP is lossless, and that is its default for pixel art", .max = 100),
    ROW("ffmpeg", "PROGRAM", TEXT, ffmpeg, FOR(VIDEO), "the ffmpeg to run (default: the one on PATH)"),
    ROW("ffmpeg-arg", "WORD", TEXTS, ffmpeg_arguments, FOR(VIDEO),
        "one further output argument for ffmpeg; repeatable"),

    ROW("count", "N", INTEGER, count, FOR(STRIP), "how many frames to show (default: 8)", .min = 1,
        .max = IMAGE_LARGEST_SIDE),
    ROW("zoom", "N", INTEGER, zoom, FOR(STRIP), "show each pixel as N x N, to judge pixel art (default: 1)", .min = 1,
        .max = 64),
    ROW("backdrop", "LIST", TEXTS, backdrops, FOR(STRIP),
        "dark (the default), light, checker or a colour; with commas between, a row on each"),

    ROW("port", "N", INTEGER, port, FOR(PREVIEW), "the port to listen on (default: 0, which is any free one)",
        .max = 65535),
    ROW("cache", "MEGABYTES", INTEGER, cache_megabytes, FOR(PREVIEW),
        "the most memory for finished frames; those that do not fit are drawn again (default: 256)", .min = 1,
        .max = 1e6),
    ROW("timeout", "SECONDS", NUMBER, stall_seconds, FOR(PREVIEW),
        "give up on a render that makes no progress for this long (default: 60)", .min = 0.001, .max = 1e6),

    ROW("golden", "DIR", TEXT, golden, JUDGING, "the folder of goldens (default: golden)"),
    ROW("update", NULL, FLAG, update, FOR(TEST), "approve what fails or is missing"),
    ROW("prune", NULL, FLAG, prune, FOR(TEST),
        "remove the goldens that a manifest lists, if its scene or variant is gone; each PATH must be a folder"),
    ROW("no-orphans", NULL, FLAG, no_orphans, FOR(TEST), "fail if any goldens have no scene"),
    ROW("exact", NULL, FLAG, exact, JUDGING | FOR(DIFF), "allow no difference at all"),
    ROW("tolerance", "LEVELS", NUMBER, tolerance, JUDGING | FOR(DIFF),
        "how far a channel may differ, out of 255 (default: the scene's, or 2)", .max = 255),
    ROW("filter", "PATTERN", TEXTS, filters, JUDGING,
        "only scenes whose name holds this, or matches it with * and ?; repeatable"),
    ROW("timeout", "SECONDS", NUMBER, timeout, JUDGING, "the time limit for each scene (default: 300)", .min = 0.001,
        .max = 1e6),
    ROW("json", "FILE", TEXT, json, JUDGING | FOR(DIFF), "write the results as JSON; - is standard output"),
    ROW("junit", "FILE", TEXT, junit, REPORTING, "write the results as JUnit XML"),
    ROW("report", "DIR", TEXT, report, REPORTING, "write DIR/index.html, with the images that differ"),
    ROW("github", NULL, FLAG, github, REPORTING, "print GitHub annotations (default: when GITHUB_ACTIONS is true)"),

    ROW("only", "PATTERN", TEXTS, only, FOR(AUDIT),
        "mutate only the shaders whose path holds this, or matches it with * and ?; `@own` is all yours; repeatable"),
    ROW("min-score", "PERCENT", NUMBER, min_score, FOR(AUDIT), "fail under this score; 95 and 0.95 are the same",
        .max = 100),
    ROW("sample", "N", INTEGER, sample, FOR(AUDIT), "try only this many mutants, picked at random", .min = 1,
        .max = 1e9),
    ROW("sample-seed", "N", INTEGER, sample_seed, FOR(AUDIT), "picks the sample (default: 0)", .max = 2147483647),

    ROW("portable", NULL, FLAG, portable, FOR(CHECK) | FOR(TEST),
        "fail a shader of yours that the least WebGL or OpenGL ES device would refuse"),
    ROW("shader", "FILE", TEXTS, shader_files, FOR(NEW),
        "print a scene that tests this shader; repeat it for each stage's file"),
    ROW("dialect", "NAME", TEXT, dialect, FOR(NEW), "the shader's engine, or `none` (default: it is recognised)"),
    ROW("cost", NULL, FLAG, cost, FOR(CHECK), "print the estimate of each scene's particles, steps and memory"),

    ROW("frames", "N", OVERRIDE, overrides, SHOWING, "how many frames the scene has"),
    ROW("range", "A..B", SPAN, range, READING, "only these frames, both ends included", .max = LIMIT_FRAMES),
    ROW("size", "WxH", OVERRIDE, overrides, SHOWING, "the image's size in pixels"),
    ROW("fps", "R", OVERRIDE, overrides, SHOWING, "frames a second: 30, 29.97 or 30000/1001"),
    ROW("seed", "N", OVERRIDE, overrides, SHOWING, "the random seed"),
    ROW("seeds", "A..B", SPAN, seeds, BAKING | FOR(CHECK), "once for each seed, as {seed}", .max = 2147483647),
    ROW("sweep", "KEY=A,B,...", TEXT, sweep, BAKING | FOR(CHECK), "once for each value of a scene key, as {value}"),
    ROW("variant", "NAME", TEXT, variants, BAKING | JUDGING | FOR(CHECK) | FOR(DUMP) | FOR(PREVIEW),
        "once for each of these variants of the scene, as {variant}: names with commas between, or `all`; preview "
        "starts with the one that is named"),
    ROW("views", "N", INTEGER, views, BAKING,
        "once for each of N directions, as {view}, at one scale and pivot; from view 0 the effect turns "
        "counter-clockwise, seen from above",
        .min = 1, .max = LIMIT_VIEWS),
    ROW("pitch", "DEGREES", NUMBER, pitch, BAKING | FOR(PREVIEW),
        "look down on the effect's ground this steeply: 0 is side-on, 30 isometric and 90 top-down (default: as the "
        "camera does)",
        .min = -90, .max = 90),
    ROW("clips", NULL, FLAG, clips, FOR(SHEET) | FOR(STRIP),
        "make the animations intro, loop and outro, which join without a jump"),
    ROW("background", "COLOR", OVERRIDE, overrides, SHOWING, "a colour, or transparent"),
    ROW("fit", NULL, FLAG, fit, BAKING | FOR(PREVIEW) | FOR(IMPORT),
        "frame the camera on all that the effect draws over its run; views, and the runs that share a sheet or a "
        "strip, get one scale and pivot"),
    ROW("set", "KEY=VALUE", OVERRIDE, overrides, SHOWING,
        "change any scene key, as in emitters.sparks.rate=200; list items go by name, type or index from 0, and null "
        "removes a key; repeatable"),
    ROW("alpha", "straight|premultiplied", CHOICE, alpha, BAKING | FOR(DIFF) | FOR(DUMP) | FOR(CHECK),
        "how the images store alpha (default: straight)"),
    ROW("texture", "FILE", TEXT, texture, SHOWING,
        "for a .plist, .pex or .p effect: use this image, or for a .p this atlas, in place of its textures"),
    ROW("y-axis", "auto|up|down", CHOICE, y_axis, SHOWING,
        "for a .plist or .pex effect: which way its y points (default: auto)"),
    ROW("engine", ENGINE_CHOICES, CHOICE, engine, SHOWING,
        "for a .plist or .pex effect: whose way of playing it is followed (default: auto, by what the file shows)"),
    ROW("shaders", "DIR", TEXT, shaders, BAKING | FOR(PREVIEW) | JUDGING,
        "use this folder's files in place of the built-in shaders of their names"),
    ROW("device", "software|gpu|N", DEVICE, device, BAKING | FOR(PREVIEW) | JUDGING | FOR(INFO) | FOR(NEW),
        "what draws: Mesa's software driver (the default), the first GPU, or a device that `info` lists"),
    ROW("shard", "I/N", SHARD, shard, BAKING | JUDGING | FOR(CHECK), "do only part I of N of the work, from 1",
        .min = 1, .max = 1e6),
    ROW("skip-existing", NULL, FLAG, skip_existing, BAKING,
        "keep the outputs that are whole and were made from the same inputs, to resume a run"),
    ROW("overwrite", NULL, FLAG, overwrite, WRITING,
        "replace files that emberbake did not write, and another scene's goldens; never a file that the command reads"),
    ROW("jobs", "N", INTEGER, jobs, SHOWING | FOR(DIFF), "threads to use (default: one for each processor)", .min = 1,
        .max = 1024),
    ROW("quiet", NULL, FLAG, quiet, EVERY, "print only failures and warnings"),
    ROW("help", NULL, FLAG, help, EVERY, "show this help"),
    {0},
};
