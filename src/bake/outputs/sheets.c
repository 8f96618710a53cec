/* BAKE_SHEETS: a sprite sheet for each group of runs, with each run as an animation. */
#include "bake/run_groups.h"
#include "bake/schedule.h"
#include "base/hash.h"
#include "base/machine.h"
#include "base/path.h"
#include "export/sheet/sheet_files.h"

#include <limits.h>

enum { PACKED_PADDING = 2 };

/* One sheet, before it is drawn. */
typedef struct {
    const RunGroup *members; /* its animations */
    SheetFiles files;
    int planned_pages; /* those that it is certain to have */
    bool is_pending;   /* it is to be written now */
} SheetPlan;

static unsigned formats_of(const BakeRequest *request)
{
    return (request->sheet.formats >= 0 ? (unsigned)request->sheet.formats : sheet_format_named("json")) |
           (request->sheet.preview ? sheet_format_named("preview") : 0);
}

static SheetOptions options_of(const BakeRequest *request)
{
    bool grid = request->sheet.grid || request->sheet.columns > 0 || request->sheet.motion_vectors;
    int usual_padding = grid ? 0 : PACKED_PADDING;
    int largest = request->sheet.max_size;
    PixelFormat pixels = bake_request_pixels(request);

    while (request->sheet.power_of_two && (largest & (largest - 1)) != 0)
        largest &= largest - 1;
    return (SheetOptions){
        .rules = {largest, request->sheet.padding >= 0 ? request->sheet.padding : usual_padding,
                  request->sheet.power_of_two, request->sheet.columns},
        .grid = grid,
        .trim = !grid && !request->sheet.no_trim && !sheet_formats_need_whole_frames(formats_of(request)),
        .bleed = !request->sheet.no_bleed,
        .extrude = request->sheet.extrude,
        .alpha = pixels == PIXELS_HALF_FLOAT ? ALPHA_PREMULTIPLIED : request->alpha,
        .pixels = pixels,
        .listed_maps = request->maps,
        .motion_vectors = request->sheet.motion_vectors,
        .flip_green = request->flip_green,
    };
}

/* The checks that come before any sheet is drawn. */

static bool check_names(Batch *batch, const SheetPlan *plan, Error *error)
{
    HashMap origins = {0};
    bool ok = true;

    for (size_t i = 0; ok && i < plan->members->runs.count; i++) {
        const char *origin = plan->members->runs.items[i].summary->choice.path;
        const char *name = plan->members->names.items[i];
        const char *other = hash_map_add(&origins, hash_string(0, name), origin);

        if (other != NULL)
            ok = output_plan_fail_named_twice(
                &batch->plan, arena_adopt(&batch->arena, string_printf("%s, animation '%s'", plan->files.path, name)),
                other, origin, error);
    }
    hash_map_free(&origins);
    return ok && sheet_check_names(plan->files.path, plan->files.formats, &plan->members->names, &batch->plan.warnings,
                                   error);
}

/* The metadata names the pages and the frames, so their names count too. */
static uint64_t hash_inputs(const Batch *batch, const RunGroup *members)
{
    uint64_t hash = hash_string(0, path_name(members->path));

    for (size_t i = 0; i < members->runs.count; i++) {
        Run run = members->runs.items[i];

        hash = hash_string(hash_number(hash, batch_run_inputs(batch, run)), members->names.items[i]);
        hash = hash_number(hash, (uint64_t)sheet_frame_digits(run.summary->frames));
    }
    return hash;
}

/* Every frame is held until the sheet is laid out. Trimming and merging save an unknown share of that. */
static double frame_bytes(const SheetPlan *plan, const SheetOptions *options)
{
    double pixel_bytes = options->pixels == PIXELS_8BIT ? IMAGE_CHANNELS : 2 * IMAGE_CHANNELS;
    int images = 1;
    double bytes = 0;

    for (MapKind map = 0; map < MAP_COUNT; map++)
        images += map_set_has(sheet_maps(options), map);
    FOR_EACH (const Run, run, &plan->members->runs)
        bytes += (double)run->summary->frame_count * run->summary->size.width * run->summary->size.height *
                 pixel_bytes * images;
    return bytes;
}

static bool check_memory(const SheetPlan *plan, const SheetOptions *options, double available, StringList *warnings,
                         Error *error)
{
    double bytes = frame_bytes(plan, options);
    if (bytes < available / 2)
        return true;

    char *needed = cost_describe_bytes(bytes);
    char *limit = cost_describe_bytes(available);
    char *message = string_printf("%zu frames of %d x %d take %s%s of memory, and there is %s here; lower 'frames' or "
                                  "'size', or bake it in parts with --range",
                                  plan->members->frames, plan->members->largest_frame.width,
                                  plan->members->largest_frame.height, options->grid ? "" : "up to ", needed, limit);
    bool ok = !options->grid || bytes < available || FAIL_INPUT(error, "%s: %s", plan->files.path, message);

    if (ok)
        string_list_warn(warnings, (Place){.file = plan->files.path}, "%s", message);
    free(message);
    free(limit);
    free(needed);
    return ok;
}

static int count_grid_pages(const SheetPlan *plan, const SheetOptions *options)
{
    Extent cell = {plan->members->largest_frame.width + 2 * options->extrude,
                   plan->members->largest_frame.height + 2 * options->extrude};

    return (int)maths_min((double)pack_count_grid_pages(cell, plan->members->frames, options->rules), INT_MAX);
}

static bool plan_sheet(Batch *batch, SheetPlan *plan, size_t index, const SheetOptions *options, double memory,
                       Error *error)
{
    if (!sheet_check_path(plan->files.path, plan->files.formats, error) || !check_names(batch, plan, error))
        return false;
    FOR_EACH (const Run, run, &plan->members->runs)
        if (!options->trim && !sheet_check_fit(options, run->summary->size, run->summary->choice.path, error))
            return false;

    sheet_warn_of_alpha(plan->files.path, plan->files.formats, options->alpha, &batch->plan.warnings);
    plan->is_pending = batch_owns(batch, index) && !run_group_lacks_a_scene(batch, plan->members) &&
                       !(batch->request->skip_existing && sheet_files_are_current(&plan->files));
    plan->planned_pages = options->grid ? count_grid_pages(plan, options) : 1;
    return (!plan->is_pending || check_memory(plan, options, memory, &batch->plan.warnings, error)) &&
           sheet_plan_pages(&batch->plan, &plan->files, run_group_origin(plan->members), 0, plan->planned_pages,
                            plan->is_pending ? PAGES_TO_WRITE : PAGES_LEFT_ALONE, error);
}

/* How many pages packed frames need shows only once they are drawn, and most sheets need one. So an obstacle to a later
 * page gets a warning now, and stops the sheet only if that page is needed. */
static void warn_of_later_pages(Batch *batch, const SheetPlan *plan, const SheetOptions *options)
{
    Error obstacle;

    if (!sheet_plan_pages(&batch->plan, &plan->files, run_group_origin(plan->members), plan->planned_pages,
                          count_grid_pages(plan, options), PAGES_PERHAPS_NEEDED, &obstacle))
        string_list_warn(&batch->plan.warnings, (Place){.file = plan->files.path},
                         "it may need more than one page, and would then be refused: %s", obstacle.message);
}

/* Drawing and saving a sheet. */

/* A scene whose file gives it a sky, as rain or a landscape does, is a whole picture that is meant to reach its edges.
 * Black is no sky, since additive blending hides it; nor is a colour that the request puts behind a sprite. */
static bool is_whole_picture(const Scene *scene, const BakeRequest *request)
{
    const double *channels = scene->background.channels;

    FOR_EACH (const Override, override, &request->overrides)
        if (override_sets(override, "background"))
            return false;
    return scene_is_opaque(scene) && channels[0] + channels[1] + channels[2] > 0;
}

static void warn_of_framing(Batch *batch, const Sheet *sheet, Run run, const Scene *scene)
{
    const char *name = sheet->animations.items[sheet->animations.count - 1].name;
    StringList warnings = {0};

    if (!sheet->shows_effect && run.summary->shot.clip != CLIP_OUTRO)
        string_list_warn(&warnings, (Place){.file = run.summary->choice.path},
                         "every frame of '%s' is blank; check the births and the camera", name);
    if (sheet->cut_frame >= 0 && scene->emitters.count > 0 && !scene->paints_backdrop &&
        (batch->request->fit || !is_whole_picture(scene, batch->request)))
        string_list_warn(&warnings, (Place){.file = run.summary->choice.path},
                         "the frame's edge cuts the effect '%s', first in frame %d; %s", name, sheet->cut_frame,
                         batch->request->fit ? "--fit cannot frame what fills any view, such as a pass over the whole "
                                               "picture; a floor may be `draw: holdout`"
                                             : "use --fit, or widen the camera");
    batch_warn(batch, &warnings);
}

typedef struct {
    Batch *batch;
    const RunGroup *members;
    Sheet sheet;
} Filling;

static bool add_animation(void *context, size_t index)
{
    Filling *filling = context;
    Batch *batch = filling->batch;
    Sheet *sheet = &filling->sheet;
    const char *name = filling->members->names.items[index];
    const Run run = filling->members->runs.items[index];
    const Scene *scene = batch_open(batch, run);
    if (scene == NULL)
        return false;

    FrameList frames = run_frames(run);
    MotionField *motion =
        map_set_has(sheet_maps(&sheet->options), MAP_MOTION) ? memory_allocate(frames.count, sizeof *motion) : NULL;
    FrameJob drawing = batch_frame_job(batch, scene, frames);

    drawing.options.alpha = sheet->options.alpha;
    drawing.backdrop = &sheet->backdrop;
    drawing.motion = motion;

    bool ok = batch_draw(batch, drawing, sheet_begin_animation(sheet, name, scene, run.summary->frames));
    if (ok)
        warn_of_framing(batch, sheet, run, scene);
    if (ok && motion != NULL)
        sheet_add_motion(sheet, motion);
    for (size_t i = 0; !ok && motion != NULL && i < frames.count; i++)
        motion_field_free(&motion[i]);
    free(motion);
    free(frames.items);
    return ok;
}

/* The files in the way are looked at under the lock, so the warnings hold even if another command is at work. */
static bool save_sheet(Batch *batch, const SheetPlan *plan, const Sheet *sheet)
{
    StagedFiles staged = {0};
    StringList warnings = {0};
    Error error;
    bool ok = sheet_plan_pages(&batch->plan, &plan->files, run_group_origin(plan->members), plan->planned_pages,
                               (int)sheet->pages.count, PAGES_TO_WRITE, &error) &&
              sheet_stage_files(sheet, &plan->files, &staged, &error) && staged_lock(&staged, &error);

    if (ok)
        sheet_warn_of_neighbours(&batch->plan, sheet, &plan->files, &warnings);
    ok = ok && staged_commit(&staged, &error);
    staged_free(&staged);
    batch_warn(batch, &batch->plan.warnings);
    if (ok)
        batch_warn(batch, &warnings);
    string_list_free(&warnings);
    return ok || batch_fail(batch, &error);
}

typedef struct {
    Batch *batch;
    SheetOptions options;
    ARRAY(SheetPlan) pending;
} Job;

static void write_sheet(void *context, size_t index)
{
    const Job *job = context;
    Batch *batch = job->batch;
    const SheetPlan *plan = &job->pending.items[index];
    Filling filling = {batch, plan->members, {.options = job->options}};
    Sheet *sheet = &filling.sheet;
    Error too_large;

    /* A frame that may prove too large for a page should be refused as soon as it is drawn. */
    bool all_fit = sheet_check_fit(&job->options, plan->members->largest_frame, plan->files.path, &too_large);
    bool ok = schedule_runs(batch, &plan->members->runs, all_fit, add_animation, &filling);

    if (ok)
        sheet_lay_out(sheet);
    if (ok && save_sheet(batch, plan, sheet))
        batch_made(batch, "%s: %zu frames on %zu page%s of %d x %d", plan->files.path, plan->members->frames,
                   sheet->pages.count, sheet->pages.count == 1 ? "" : "s, the first", sheet->pages.items[0].width,
                   sheet->pages.items[0].height);
    sheet_free(sheet);
}

static void write_sheets(Job *job)
{
    OutputSchedule schedule = {job->batch, write_sheet, .context = job};
    size_t frames = 0;

    FOR_EACH (const SheetPlan, plan, &job->pending) {
        warn_of_later_pages(job->batch, plan, &job->options);
        frames += plan->members->frames;
        ARRAY_PUSH(&schedule.outputs, (OutputRuns){plan->members->runs.items, plan->members->runs.count,
                                                   2 * frame_bytes(plan, &job->options)}); /* with its pages */
    }
    schedule_outputs(&schedule, frames);
}

void bake_sheets(Batch *batch)
{
    if (!batch_check_pattern(batch, batch->request->output, false))
        return;

    Job job = {batch, .options = options_of(batch->request)};
    RunGroups groups = run_groups_find(batch);
    double memory = machine_memory();
    Error error;
    bool ok = true;

    for (size_t i = 0; ok && i < groups.count; i++) {
        SheetPlan plan = {groups.items[i], .files = {groups.items[i]->path, formats_of(batch->request),
                                                     sheet_maps(&job.options), hash_inputs(batch, groups.items[i])}};

        ok = batch_goes_on(batch) &&
             (plan_sheet(batch, &plan, i, &job.options, memory, &error) || batch_fail(batch, &error));
        if (plan.is_pending)
            ARRAY_PUSH(&job.pending, plan);
    }
    if (ok)
        write_sheets(&job);
    free(job.pending.items);
    run_groups_free(&groups);
}
