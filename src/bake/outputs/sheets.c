#include "bake/sheet_groups.h"
#include "export/sheet/sheet_files.h"

enum { PACKED_PADDING = 2 };

typedef struct {
    Batch batch;
    SheetOptions options;
    unsigned formats;
    TakeGroups takes;
    SheetGroups groups;
} Job;

static bool read_options(Job *job, const Options *options, Error *error)
{
    bool grid = options->grid || options->columns > 0 || options->motion_vectors;
    int largest = options->max_size;
    ImageOptions images;
    bool ok = image_options_read(options, &images, error) &&
              (options->formats.count > 0 || sheet_formats_parse("json", &job->formats, error));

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
        .alpha = images.pixels == PIXELS_HALF_FLOAT ? ALPHA_PREMULTIPLIED : options->alpha,
        .pixels = images.pixels,
        .listed_maps = images.maps,
        .motion_vectors = options->motion_vectors,
        .flip_green = options->flip_green,
    };
    return ok && (!options->preview || sheet_formats_parse("preview", &job->formats, error));
}

/* A scene whose file gives it a sky, as rain or a landscape does, is a whole picture that is meant to reach its edges.
 * Black is no sky, since additive blending hides it; nor is a colour that the command line puts behind a sprite. */
static bool is_whole_picture(const Scene *scene, const Options *options)
{
    const double *channels = scene->background.channels;

    FOR_EACH (const Override, override, &options->overrides)
        if (string_starts_with(override->assignment, "background="))
            return false;
    return scene_is_opaque(scene) && channels[0] + channels[1] + channels[2] > 0;
}

static void warn_of_framing(Batch *batch, const Sheet *sheet, Take take, const Scene *scene)
{
    const char *name = sheet->animations.items[sheet->animations.count - 1].name;
    StringList warnings = {0};

    if (!sheet->shows_effect && take.scene->clip != CLIP_OUTRO)
        string_list_warn(&warnings, (Place){.file = take.scene->path},
                         "every frame of '%s' is blank; check the births and the camera", name);
    if (sheet->cut_frame >= 0 && scene->emitters.count > 0 && !scene->paints_backdrop &&
        (batch->options->fit || !is_whole_picture(scene, batch->options)))
        string_list_warn(&warnings, (Place){.file = take.scene->path},
                         "the frame's edge cuts the effect '%s', first in frame %d; %s", name, sheet->cut_frame,
                         batch->options->fit ? "--fit cannot frame what fills any view, such as a pass over the whole "
                                               "picture; a floor may be `draw: holdout`"
                                             : "use --fit, or widen the camera");
    batch_warn(batch, &warnings);
}

static bool add_animation(Batch *batch, Sheet *sheet, const char *name, Take take)
{
    const Scene *scene = batch_open(batch, take);
    if (scene == NULL)
        return false;

    FrameList frames = take_frames(take);
    MotionField *motion =
        map_set_has(sheet_maps(&sheet->options), MAP_MOTION) ? memory_allocate(frames.count, sizeof *motion) : NULL;
    bool ok = batch_render(batch, take, frames, sheet->options.alpha,
                           sheet_begin_animation(sheet, name, scene, take.scene->frames), &sheet->backdrop, motion);

    if (ok)
        warn_of_framing(batch, sheet, take, scene);
    if (ok && motion != NULL)
        sheet_add_motion(sheet, motion);
    for (size_t i = 0; !ok && motion != NULL && i < frames.count; i++)
        motion_field_free(&motion[i]);
    free(motion);
    free(frames.items);
    return ok;
}

/* The files in the way are looked at under the lock, so the warnings hold even if another command is at work. */
static bool save_sheet(Batch *batch, const SheetGroup *group, const Sheet *sheet)
{
    StagedFiles staged = {0};
    StringList warnings = {0};
    Error error;
    bool ok = sheet_plan_pages(&batch->plan, &group->files, take_group_origin(group->members), group->planned_pages,
                               (int)sheet->pages.count, PAGES_TO_WRITE, &error) &&
              sheet_stage_files(sheet, &group->files, &staged, &error) && staged_lock(&staged, &error);

    if (ok)
        sheet_warn_of_neighbours(&batch->plan, sheet, &group->files, &warnings);
    ok = ok && staged_commit(&staged, &error);
    staged_free(&staged);
    batch_warn(batch, &batch->plan.warnings);
    if (ok)
        batch_warn(batch, &warnings);
    string_list_free(&warnings);
    return ok || batch_fail(batch, &error);
}

static void write_sheet(Job *job, const SheetGroup *group)
{
    Batch *batch = &job->batch;
    Sheet sheet = {.options = job->options};
    bool ok = true;

    for (size_t i = 0; ok && i < group->members->takes.count; i++)
        ok = add_animation(batch, &sheet, group->members->names.items[i], group->members->takes.items[i]);
    if (ok)
        sheet_lay_out(&sheet);
    if (ok && save_sheet(batch, group, &sheet))
        batch_say(batch, "%s: %zu frames on %zu page%s of %d x %d\n", group->files.path, group->members->frames,
                  sheet.pages.count, sheet.pages.count == 1 ? "" : "s, the first", sheet.pages.items[0].width,
                  sheet.pages.items[0].height);
    sheet_free(&sheet);
}

static void write_sheets(Job *job)
{
    size_t frames = 0;

    for (size_t i = 0; i < job->groups.count; i++)
        frames += job->groups.items[i].is_pending ? job->groups.items[i].members->frames : 0;
    batch_start_work(&job->batch, frames);
    for (size_t i = 0; i < job->groups.count; i++)
        if (job->groups.items[i].is_pending)
            write_sheet(job, &job->groups.items[i]);
}

static int run(const Options *options)
{
    Job job = {0};
    Error error;

    if (!read_options(&job, options, &error))
        return console_fail(&error);

    if (batch_begin(&job.batch, options) && batch_check_pattern(&job.batch, options->output, false)) {
        job.takes = take_groups_find(&job.batch);
        if (sheet_groups_plan(&job.groups, &job.batch, &job.takes, &job.options, job.formats, &error))
            write_sheets(&job);
        else
            batch_fail(&job.batch, &error);
    }
    free(job.groups.items);
    take_groups_free(&job.takes);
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
               "{variant}, {value}, {view} and {seed}; "
               "runs whose names come out the same share one sheet, each as an animation.",
    .example = "emberbake sheet fire.yaml -o fire.png --size 128x128 --fit --set loop=true --format json,godot",
    .run = run,
};
