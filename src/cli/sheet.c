#include "base/file.h"
#include "cli/batch.h"
#include "export/sheet_files.h"

#include <string.h>

enum { PACKED_PADDING = 2 };

/* The takes whose names come out the same share one sheet. */
typedef struct {
    char *path;
    ARRAY(Take *) takes;
} Group;

typedef struct {
    Batch batch;
    SheetOptions options;
    unsigned formats;
    ARRAY(Group) groups;
} Job;

static bool read_options(Job *job, const Options *options, Error *error)
{
    bool grid = options->grid || options->columns > 0 || options->motion_vectors;
    int largest = options->max_size;
    bool ok = options->formats.count > 0 || sheet_formats_parse("json", &job->formats, error);

    for (size_t i = 0; ok && i < options->formats.count; i++)
        ok = sheet_formats_parse(options->formats.items[i], &job->formats, error);
    while (options->power_of_two && (largest & (largest - 1)) != 0)
        largest &= largest - 1;

    job->options = (SheetOptions){
        .rules = {largest,
                  options->padding >= 0 ? options->padding
                  : grid                ? 0
                                        : PACKED_PADDING,
                  options->power_of_two, options->columns},
        .grid = grid,
        .trim = !grid && !options->no_trim && !sheet_formats_need_whole_frames(job->formats),
        .bleed = !options->no_bleed,
        .extrude = options->extrude,
        .alpha = options->alpha,
        .motion_vectors = options->motion_vectors,
        .flip_green = options->flip_green,
    };
    return ok && (!options->preview || sheet_formats_parse("preview", &job->formats, error));
}

static void group_takes(Job *job)
{
    Batch *batch = &job->batch;

    FOR_EACH (Take, take, &batch->takes) {
        char *path = arena_adopt(&batch->arena, template_expand(batch->options->output, take->values));
        size_t index = job->groups.count;

        while (index > 0 && !string_equal(job->groups.items[index - 1].path, path))
            index--;
        if (index == 0)
            ARRAY_PUSH(&job->groups, (Group){.path = path});
        ARRAY_PUSH(&job->groups.items[(index > 0 ? index : job->groups.count) - 1].takes, take);
    }
}

/* With the value and the seed, where those differ within the sheet. */
static char *animation_name(const Batch *batch, const Group *group, const Take *take)
{
    bool by_value = false;
    bool by_seed = false;

    for (size_t i = 0; i < group->takes.count; i++) {
        const TemplateValues *other = &group->takes.items[i]->values;

        by_value = by_value || (other->value != NULL && !string_equal(other->value, take->values.value));
        by_seed = by_seed || (batch->options->seeds.given && other->seed != take->values.seed);
    }
    return template_expand(by_value  ? (by_seed ? "{scene}_{value}_{seed}" : "{scene}_{value}")
                           : by_seed ? "{scene}_{seed}"
                                     : "{scene}",
                           take->values);
}

/* Lists the group's files and animations in `names`, and leaves it frames only if this run is to write it. */
static bool plan_group(Job *job, size_t index, StringList *names, Error *error)
{
    const Batch *batch = &job->batch;
    const Group *group = &job->groups.items[index];
    size_t first = names->count;
    bool done = batch->options->skip_existing;
    bool ok = sheet_check_path(group->path, job->formats, error);

    sheet_list_files(group->path, job->formats, names);
    for (size_t i = first; i < names->count; i++)
        done = done && file_exists(names->items[i]);

    for (size_t i = 0; ok && i < group->takes.count; i++) {
        Take *take = group->takes.items[i];
        char *name = animation_name(batch, group, take);

        ok = job->options.trim || sheet_check_fit(&job->options, take->size, take->path, error);
        ARRAY_PUSH(names, string_printf("%s, animation '%s'", group->path, name));
        if (done || !batch_owns(batch, index))
            take->frames.count = 0;
        free(name);
    }
    return ok;
}

static bool plan_sheets(Job *job)
{
    StringList names = {0};
    Error error;
    bool ok = true;

    group_takes(job);
    for (size_t i = 0; ok && i < job->groups.count; i++)
        ok = plan_group(job, i, &names, &error) || batch_fail(&job->batch, &error);
    ok = ok && batch_check_names(&job->batch, &names);
    string_list_free(&names);
    return ok;
}

static void warn_of_framing(Batch *batch, const Sheet *sheet, const Take *take)
{
    const char *name = sheet->animations.items[sheet->animations.count - 1].name;
    StringList warnings = {0};

    if (!sheet->shows_effect)
        string_list_warn(&warnings, (Place){.file = take->path},
                         "every frame of '%s' is blank; check the births and the camera", name);
    if (sheet->cut_frame >= 0)
        string_list_warn(&warnings, (Place){.file = take->path},
                         "the frame's edge cuts the effect '%s', first in frame %d; %s", name, sheet->cut_frame,
                         batch->options->fit
                             ? "--fit frames the particles only, so give any drawn collider `draw: holdout`"
                             : "use --fit, or widen the camera");
    batch_warn(batch, &warnings);
}

static bool add_animation(Batch *batch, Sheet *sheet, const Group *group, const Take *take)
{
    const Scene *scene = batch_open(batch, take);
    Error error;

    if (scene == NULL)
        return false;

    Sink *sink = sheet_begin_animation(sheet, arena_adopt(&batch->arena, animation_name(batch, group, take)), scene);
    if (!batch_render(batch, take, sheet->options.alpha, sink, &sheet->backdrop))
        return false;
    warn_of_framing(batch, sheet, take);
    return !sheet->options.motion_vectors ||
           sheet_add_motion(sheet, scene, take->frames, options_threads(batch->options),
                            progress_warm_up_listener(&batch->progress), &error) ||
           batch_fail(batch, &error);
}

static void write_sheet(Job *job, const Group *group)
{
    Batch *batch = &job->batch;
    Sheet sheet = {.options = job->options};
    Error error;
    size_t frames = 0;
    bool ok = true;

    for (size_t i = 0; ok && i < group->takes.count; i++) {
        ok = add_animation(batch, &sheet, group, group->takes.items[i]);
        frames += group->takes.items[i]->frames.count;
    }
    if (ok) {
        sheet_lay_out(&sheet);
        if (sheet_write_files(&sheet, group->path, job->formats, &error) || batch_fail(batch, &error))
            batch_say(batch, "%s: %zu frames on %zu page%s of %d x %d\n", group->path, frames, sheet.pages.count,
                      sheet.pages.count == 1 ? "" : "s, the first", sheet.pages.items[0].width,
                      sheet.pages.items[0].height);
    }
    sheet_free(&sheet);
}

static int run(const Options *options)
{
    Job job = {0};
    Error error;

    if (!read_options(&job, options, &error))
        return console_fail(&error);

    if (batch_begin(&job.batch, options) && batch_check_pattern(&job.batch, options->output, false) &&
        plan_sheets(&job)) {
        /* Variants that a game picks between must be to one scale. */
        job.batch.seeds_share_fit = options->seeds.given && strstr(options->output, "{seed}") == NULL;
        batch_start_progress(&job.batch);
        for (size_t i = 0; i < job.groups.count; i++)
            if (job.groups.items[i].takes.items[0]->frames.count > 0)
                write_sheet(&job, &job.groups.items[i]);
    }
    for (size_t i = 0; i < job.groups.count; i++)
        free(job.groups.items[i].takes.items);
    free(job.groups.items);
    return batch_end(&job.batch);
}

const Command SHEET_COMMAND = {
    .name = "sheet",
    .operands = "SCENE... -o OUT.png",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .needs_output = true,
    .summary = "write a sprite sheet and its metadata",
    .details = "Frames are trimmed and packed, and described in OUT.json, unless told otherwise. OUT may hold {scene}, "
               "{seed} and {value}; "
               "runs whose names come out the same share one sheet, each as an animation.",
    .example = "emberbake sheet fire.yaml -o fire.png --size 128x128 --fit --set loop=true --format json,godot",
    .run = run,
};
