#include "base/file.h"
#include "base/path.h"
#include "cli/batch.h"
#include "export/sink_png.h"
#include "export/sink_raw.h"

#include <string.h>
#include <unistd.h>

/* OUT names the files if it has {frame} or ends in .png; otherwise it is their folder. */
static const char *choose_pattern(Batch *batch)
{
    const Options *options = batch->options;

    if (strstr(options->output, "{frame}") != NULL || path_has_extension(options->output, ".png"))
        return options->output;

    char *name =
        arena_adopt(&batch->arena, string_printf("{scene}%s%s_{frame}.png", options->sweep != NULL ? "_{value}" : "",
                                                 options->seeds.given ? "_{seed}" : ""));
    return arena_adopt(&batch->arena, path_join(options->output, name));
}

/* Leaves each take with the frames that this run is to write. */
static bool plan_frames(Batch *batch, const char *pattern)
{
    StringList names = {0};

    FOR_EACH (Take, take, &batch->takes) {
        size_t kept = 0;

        for (size_t i = 0; i < take->frames.count; i++) {
            take->values.frame = take->frames.items[i];
            char *name = template_expand(pattern, take->values);

            if (batch_owns(batch, names.count) && !(batch->options->skip_existing && file_exists(name)))
                take->frames.items[kept++] = take->values.frame;
            ARRAY_PUSH(&names, name);
        }
        take->frames.count = kept;
    }

    bool ok = batch_check_names(batch, &names);
    string_list_free(&names);
    return ok;
}

static void render_take(Batch *batch, Take *take, const char *pattern)
{
    if (take->frames.count == 0) {
        batch_say(batch, "%s: no frames left to write\n", take->values.scene);
        return;
    }

    Sink *sink = batch_writes_to_pipe(batch) ? raw_sink_create()
                                             : png_sink_create(pattern, take->values, options_threads(batch->options));
    Error error;
    if (batch_render(batch, take, batch->options->alpha, sink, NULL) &&
        (sink->finish(sink, &error) || batch_fail(batch, &error))) {
        take->values.frame = take->frames.items[0];
        batch_say(batch, "%s: %zu frame%s, from %s\n", take->values.scene, take->frames.count,
                  take->frames.count == 1 ? "" : "s",
                  (char *)arena_adopt(&batch->arena, template_expand(pattern, take->values)));
    } else {
        batch->halted = batch->halted || batch_writes_to_pipe(batch); /* the stream would be out of step */
    }
    sink_destroy(sink);
}

static bool check_output(const char *output, Error *error)
{
    static const char *const others[] = {".jpg", ".jpeg", ".tga",  ".bmp", ".exr",  ".tif", ".tiff",
                                         ".gif", ".webp", ".apng", ".mp4", ".webm", ".mov"};

    if (string_equal(output, "-") && isatty(STDOUT_FILENO))
        return FAIL_INPUT(error,
                          "-o - writes raw pixels, and standard output is a terminal; pipe it to a program or a file");
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (path_has_extension(output, others[i]) && !file_is_folder(output))
            return FAIL_INPUT(
                error, "%s: render writes PNG frames; give a folder or a .png name, or use `emberbake video`", output);
    return true;
}

static int run(const Options *options)
{
    Batch batch;
    Error error;

    if (!check_output(options->output, &error))
        return console_fail(&error);

    if (batch_begin(&batch, options)) {
        const char *pattern = choose_pattern(&batch);

        if (batch_check_pattern(&batch, pattern, true) && plan_frames(&batch, pattern)) {
            batch_start_progress(&batch);
            for (size_t i = 0; i < batch.takes.count && !batch.halted; i++)
                render_take(&batch, &batch.takes.items[i], pattern);
        }
    }
    return batch_end(&batch);
}

const Command RENDER_COMMAND = {
    .name = "render",
    .operands = "SCENE... -o OUT",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .needs_output = true,
    .summary = "write PNG frames",
    .details =
        "OUT is a folder, which gets <scene>_0000.png and on, or a template with {scene}, {seed}, {value} and {frame}. "
        "With -o - the frames go to standard output as raw RGBA, top row first. "
        "A SCENE that is a folder means every scene under it.",
    .example = "emberbake render fountain.yaml -o frames --size 256x256 --set emitters.water.size=0.1",
    .run = run,
};
