/* The commands that bake. Their options are the request's, so each only hands that to the engine. */
#include "cli/console.h"
#include "cli/options.h"

#include <unistd.h>

static int run(const Options *options)
{
    const BakeRequest *request = &options->request;
    Printer printer = {.is_quiet = options->quiet, .is_piped = bake_request_is_piped(request)};
    const BakeListener listener = printer_listener(&printer);
    Error error;

    if (request->kind == BAKE_FRAMES && printer.is_piped && isatty(STDOUT_FILENO)) {
        error_set(&error, ERROR_INPUT,
                  "-o - writes raw pixels, and standard output is a terminal; pipe it to a program or a file");
        return console_fail(&error);
    }
    bake_run(request, &listener);
    progress_hide(&printer.progress);
    return printer.exit_code;
}

const Command RENDER_COMMAND = {
    .name = "render",
    .operands = "SCENE... -o OUT",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .bakes = BAKE_FRAMES,
    .summary = "write PNG or OpenEXR frames",
    .details = "OUT is a folder, which gets <scene>_0000.png and on, or a template with {scene}, {variant}, {value}, "
               "{view}, {seed} and {frame}. "
               "A template that ends in .exr gives OpenEXR. With -o - the frames go to standard output as raw RGBA, "
               "top row first. "
               "A SCENE that is a folder means every scene under it.",
    .example = "emberbake render fountain.yaml -o frames --size 256x256 --set emitters.water.size=0.1",
    .run = run,
};

const Command SHEET_COMMAND = {
    .name = "sheet",
    .operands = "SCENE... -o OUT.png",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .bakes = BAKE_SHEETS,
    .summary = "write a sprite sheet and its metadata",
    .details = "Frames are trimmed and packed, and described in OUT.json, unless told otherwise. OUT may hold {scene}, "
               "{variant}, {value}, {view} and {seed}; "
               "runs whose names come out the same share one sheet, each as an animation.",
    .example = "emberbake sheet fire.yaml -o fire.png --size 128x128 --fit --set loop=true --format json,godot",
    .run = run,
};

const Command VIDEO_COMMAND = {
    .name = "video",
    .operands = "SCENE... -o OUT.mp4",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .bakes = BAKE_VIDEOS,
    .summary = "write a video through ffmpeg",
    .details = "The extension picks the format: .webm (VP9), .mov (ProRes 4444), .apng and .webp keep alpha; .mp4 "
               "(H.264) and .gif are flattened over the background, or black. A .gif is transparent if the background "
               "is given as `transparent`. OUT may hold {scene}, {variant}, {value}, {view} and {seed}.",
    .example = "emberbake video fire.yaml -o fire.webm --quality 90",
    .run = run,
};

const Command STRIP_COMMAND = {
    .name = "strip",
    .operands = "SCENE... -o OUT.png",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .bakes = BAKE_STRIPS,
    .summary = "write a contact strip, to see an effect at a glance",
    .details =
        "Evenly spaced frames stand side by side on a backdrop. Each scene, variant, swept value, view, clip and "
        "seed is a row, unless OUT tells them apart with {scene}, {variant}, {value}, {view} or {seed}.",
    .example = "emberbake strip fire.yaml -o fire-strip.png --size 128x128 --backdrop dark,light",
    .run = run,
};

const Command IMPORT_COMMAND = {
    .name = "import",
    .operands = "FILE... -o SCENE.yaml",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .bakes = BAKE_SCENES,
    .summary = "convert a .plist, .pex or libGDX .p effect, or a shader with its passes, into a scene",
    .details = "Writes the scene with its textures beside it, in place of those of an earlier import. For several "
               "effects, put {scene} in the name, or end it with a slash. "
               "Every other command also takes these files as they are.",
    .example = "emberbake import fire.plist -o effects/fire.yaml",
    .run = run,
};
