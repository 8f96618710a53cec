/* Boxes round the particles give a first framing. Then the runs are drawn, and the framing closes in on their pixels.
 * That takes a few rounds, since what is measured in pixels, such as a glow, shrinks in the world as the view does. The
 * first rounds are drafts at half the size. The last is at full size, and its frames can serve as the runs' own. */
#include "bake/fit.h"

#include "bake/tape.h"
#include "export/visible.h"
#include "load/framing.h"

#include <string.h>

enum { MOST_ROUNDS = 12, MOST_WIDENINGS = 4, SMALLEST_DRAFTED = 96 /* pixels */ };

#define SOME_ROOM 1.2    /* by which a view is widened when it should be nearly right */
#define WELL_FILLED 0.88 /* of the image. A round takes long with gas, so then this is close enough */

typedef struct {
    const FitJob *job;
    Fit fit;       /* the one on trial */
    Framing drawn; /* that its tapes have */
    Survey boxes;
    double widest; /* the greatest half height of the scenes' own cameras, in the survey's terms */
    bool has_pixel_sizes, has_vertex_shaders, has_emitters, has_gas;
    char *path; /* of the first run, for messages */
} Search;

static bool draws(const FitJob *job)
{
    return job->drawing.device != NULL || job->workers.count > 0;
}

static Surveyed subject_of(const Fit *fit, const Scene *scene, int frames)
{
    double unit = fit->by_pixel ? scene->size.height : 1;

    return (Surveyed){scene, frames, {unit * scene->size.width / scene->size.height, unit}};
}

Framing fit_framing(const Fit *fit, const Scene *scene)
{
    Surveyed subject = subject_of(fit, scene, 0);
    const Framing *shared = &fit->framing;
    Framing framing = framing_of_camera(scene);

    if (shared->enabled) {
        framing.center[0] = shared->center[0] * subject.unit[0];
        framing.center[1] = shared->center[1] * subject.unit[1];
        framing.half_height = shared->half_height * subject.unit[1];
    }
    return framing;
}

static void note_scene(Search *search, const Scene *scene)
{
    search->path = search->path != NULL ? search->path : string_copy(scene->path);
    search->has_emitters |= scene->emitters.count > 0;
    search->has_gas |= scene->gas.enabled;
    search->has_vertex_shaders |= search->job->drawing.options.shaders != NULL;
    FOR_EACH (const Emitter, emitter, &scene->emitters) {
        search->has_pixel_sizes |= emitter->size_unit == SIZE_PIXELS;
        search->has_vertex_shaders |= emitter->shader.vertex.text != NULL;
    }
}

/* In pixels. It is wider if only boxes are framed. */
static double margin_of(Extent size, bool is_drawn)
{
    return (is_drawn ? 1.5 : 2) + 0.01 * size.height;
}

static Survey empty_survey(const Search *search)
{
    const FitJob *job = search->job;

    return survey_make(job->smallest, margin_of(job->smallest, draws(job)));
}

static bool survey_boxes(Search *search, Error *error)
{
    const FitJob *job = search->job;

    search->boxes = empty_survey(search);
    for (size_t run = 0; run < job->runs; run++) {
        int frames = 0;
        int last_frame = 0;
        const Scene *scene = job->open(job->context, run, &frames, error);
        if (scene == NULL)
            return false;

        Scene framed = *scene;
        Surveyed subject = subject_of(&search->fit, &framed, frames);
        note_scene(search, scene);
        search->widest = maths_max(search->widest, fabs(framing_of_camera(scene).half_height) / subject.unit[1]);
        framed.shot.framing = fit_framing(&search->fit, scene);
        if (!survey_add_particles(&search->boxes, &subject, frame_job_simulation(&job->drawing), &last_frame, error))
            return false;
    }
    return true;
}

/* A size in pixels covers more of the world as the view widens, so the two are settled by turns. */
static bool frame_boxes(Search *search, Error *error)
{
    for (int round = 0; round < (draws(search->job) ? 2 : MOST_ROUNDS); round++) {
        double before = search->fit.framing.half_height;

        if (!survey_boxes(search, error))
            return false;
        if (survey_is_empty(&search->boxes))
            break;
        search->fit.framing = survey_framing(&search->boxes);
        if (!search->has_pixel_sizes || fabs(search->fit.framing.half_height - before) < 0.002 * fabs(before))
            break;
    }
    return true;
}

/* Finds the area that a run shows anything in. It stops the run at the first frame that is cut. */
typedef struct {
    Sink sink;
    Text *tape; /* gets the frames, unless it is NULL */
    bool is_draft;
    Image backdrop;
    Rectangle area;
    bool is_cut;
} AreaSink;

/* A speck is a quarter as bright in a draft, so there even the faintest pixel must come within the margin. */
static Rectangle area_of_draft(const Image *image, const Image *backdrop)
{
    Rectangle faint = visible_area(image, backdrop, 1);
    int margin = (int)(margin_of((Extent){2 * image->width, 2 * image->height}, true) / 2);
    int across = faint.width > 2 * margin ? margin : 0;
    int down = faint.height > 2 * margin ? margin : 0;

    return area_union(visible_area(image, backdrop, FAINTEST_SEEN),
                      (Rectangle){faint.x + across, faint.y + down, faint.width - 2 * across, faint.height - 2 * down});
}

static bool measure_frame(Sink *base, int frame, Image image, Error *error)
{
    AreaSink *sink = (AreaSink *)base;
    const Image *backdrop = &sink->backdrop;

    sink->area = area_union(sink->area, sink->is_draft ? area_of_draft(&image, backdrop)
                                                       : visible_area(&image, backdrop, FAINTEST_SEEN));
    sink->is_cut = area_touches_edge(sink->area, image.width, image.height);
    if (sink->tape != NULL)
        tape_add_image(sink->tape, frame, MAP_NONE, &image);
    image_free(&image);
    return !sink->is_cut || FAIL_INPUT(error, "the frame is cut");
}

void fit_free_tapes(Fit *fit)
{
    FOR_EACH (Text, tape, &fit->tapes)
        text_free(tape);
    free(fit->tapes.items);
    *fit = (Fit){fit->framing, fit->by_pixel, .is_boundless = fit->is_boundless};
}

Emitter *scene_copy_emitters(Scene *copy, Arena *arena)
{
    Emitter *emitters = arena_allocate(arena, copy->emitters.count, sizeof *emitters);

    for (size_t i = 0; i < copy->emitters.count; i++)
        emitters[i] = copy->emitters.items[i];
    copy->emitters.items = emitters;
    return emitters;
}

/* A floor is scenery, and would fill any view. It still hides what is under it. False if there is none. */
static bool hide_floors(Scene *copy, Arena *arena)
{
    Emitter *emitters = scene_copy_emitters(copy, arena);
    bool has_floor = false;

    for (Emitter *emitter = emitters; emitter < emitters + copy->emitters.count; emitter++) {
        Collider *colliders = arena_allocate(arena, emitter->colliders.count, sizeof *colliders);

        for (size_t i = 0; i < emitter->colliders.count; i++) {
            colliders[i] = emitter->colliders.items[i];
            if (colliders[i].draw == DRAW_SOLID &&
                (colliders[i].type == COLLIDER_PLANE || colliders[i].type == COLLIDER_HEIGHT_FIELD)) {
                colliders[i].draw = DRAW_HOLDOUT;
                has_floor = true;
            }
        }
        emitter->colliders.items = colliders;
    }
    return has_floor;
}

/* Leaves the sink's area in pixels of the subject's own size. `way` is as the fit's job gives it. */
static bool draw_run(const FrameJob *way, const Surveyed *subject, AreaSink *sink, Error *error)
{
    Scene scene = *subject->scene;
    const Extent size = scene.size;
    StringList warnings = {0};
    Arena arena = {0};
    FrameJob drawing = {.scene = &scene,
                        .device = way->device,
                        .options = {.alpha = ALPHA_STRAIGHT, .shaders = way->options.shaders},
                        .threads = way->threads,
                        .cache = way->cache,
                        .backdrop = &sink->backdrop,
                        .monitor = way->monitor};

    if (hide_floors(&scene, &arena))
        sink->tape = NULL;
    if (sink->tape != NULL)
        drawing.warnings = &warnings;
    if (sink->is_draft) {
        scene.reference_height = scene.reference_height > 0 ? scene.reference_height : size.height;
        scene.size = (Extent){(size.width + 1) / 2, (size.height + 1) / 2};
    }
    for (int frame = 0; frame < subject->frames; frame++)
        ARRAY_PUSH(&drawing.frames, frame);

    bool ok = frame_loop_run(&drawing, &sink->sink, error) || sink->is_cut;
    if (sink->tape != NULL)
        tape_add_results(sink->tape, &drawing);
    if (sink->is_draft && sink->area.width > 0) /* on average, half of each outer pixel is empty */
        sink->area =
            (Rectangle){2 * sink->area.x + 1, 2 * sink->area.y + 1, (int)maths_max(2 * sink->area.width - 2, 1),
                        (int)maths_max(2 * sink->area.height - 2, 1)};
    image_free(&sink->backdrop);
    string_list_free(&warnings);
    free(drawing.frames.items);
    arena_free(&arena);
    return ok;
}

/* What some runs show under the framing on trial. */
typedef struct {
    Survey pixels;
    bool is_cut; /* then the survey is not complete */
    double fill; /* the greatest share of an image's side that the effect spans */
    bool has_failed;
    Error error;
} Coverage;

/* One drawing of all the runs. Each is a task, whose bytes are its tape and then its Coverage. */
typedef struct {
    Search *search;
    bool is_draft;
    Coverage *coverage; /* of the runs so far */
} Round;

static void measure_run(void *context, Device *device, size_t run, Text *bytes)
{
    const Round *round = context;
    const Search *search = round->search;
    const FitJob *job = search->job;
    Coverage coverage = {.pixels = empty_survey(search)};
    FrameJob way = job->drawing;
    int frames = 0;
    const Scene *scene = job->open(job->context, run, &frames, &coverage.error);

    if (way.device == NULL) /* this is a worker, whose progress nobody can hear of */
        way = (FrameJob){.device = device, way.options, .threads = supervisor_count_threads(&job->workers), way.cache};
    coverage.has_failed = scene == NULL;
    if (scene != NULL) {
        Scene framed = *scene;
        Surveyed subject = subject_of(&search->fit, &framed, frames);
        double run_bytes = (frames + 1.0) * scene->size.width * scene->size.height * IMAGE_CHANNELS;
        bool is_kept = !round->is_draft && run_bytes * (double)(run + 1) <= job->bytes_to_keep;
        AreaSink sink = {{.write = measure_frame}, is_kept ? bytes : NULL, .is_draft = round->is_draft};

        framed.shot.framing = fit_framing(&search->fit, scene);
        coverage.has_failed = !draw_run(&way, &subject, &sink, &coverage.error);
        coverage.is_cut = sink.is_cut;
        coverage.fill =
            maths_max((double)sink.area.width / scene->size.width, (double)sink.area.height / scene->size.height);
        survey_add_pixels(&coverage.pixels, &subject, sink.area, &search->boxes);
    }
    text_append_bytes(bytes, &coverage, sizeof coverage);
}

static bool has_ended(const Round *round)
{
    return round->coverage->is_cut || round->coverage->has_failed;
}

static void add_run(void *context, size_t run, TaskResult result)
{
    const Round *round = context;
    Coverage *all = round->coverage;
    Coverage added = {.has_failed = true};
    Text tape = {0};

    (void)run;
    if (has_ended(round))
        return;
    if (result.end == TASK_DONE) {
        memcpy(&added, result.bytes->data + result.bytes->length - sizeof added, sizeof added);
        text_append_bytes(&tape, result.bytes->data, result.bytes->length - sizeof added);
    } else {
        task_describe_crash(result, round->search->path, &added.error);
    }
    ARRAY_PUSH(&round->search->fit.tapes, tape);
    added.fill = maths_max(added.fill, all->fill);
    for (int side = 0; side < 4; side++)
        added.pixels.reach[side / 2][side % 2] =
            maths_max(added.pixels.reach[side / 2][side % 2], all->pixels.reach[side / 2][side % 2]);
    *all = added;
}

/* It leaves its tapes in the fit. */
static bool measure_coverage(Search *search, bool is_draft, Coverage *coverage, Error *error)
{
    const FitJob *job = search->job;
    Round round = {search, is_draft, coverage};
    Tasks tasks = job->workers;

    *coverage = (Coverage){.pixels = empty_survey(search)};
    fit_free_tapes(&search->fit);
    search->drawn = search->fit.framing;
    tasks.run = measure_run;
    tasks.collect = add_run;
    tasks.context = &round;
    tasks.monitor = job->drawing.monitor;
    if (job->drawing.device == NULL && !supervisor_run(&tasks, error))
        return false;

    for (size_t run = 0; job->drawing.device != NULL && run < job->runs && !has_ended(&round); run++) {
        Text bytes = {0};

        measure_run(&round, job->drawing.device, run, &bytes);
        add_run(&round, run, (TaskResult){TASK_DONE, .bytes = &bytes});
        text_free(&bytes);
    }
    if (coverage->has_failed)
        *error = coverage->error;
    return !coverage->has_failed;
}

/* Half the height that the framing on trial shows where the effect is. */
static double span_of(const Search *search)
{
    return fabs(search->fit.framing.half_height + search->boxes.beyond);
}

static void widen(Search *search, double factor)
{
    search->fit.framing.half_height += (factor - 1) * span_of(search);
}

static Framing halfway(Framing a, Framing b)
{
    return (Framing){true,
                     {(a.center[0] + b.center[0]) / 2, (a.center[1] + b.center[1]) / 2},
                     (a.half_height + b.half_height) / 2,
                     0};
}

/* To within two pixels, or on a large image a fiftieth of it. */
static bool is_settled(const Search *search, Framing next)
{
    const Framing *now = &search->fit.framing;
    Extent size = search->job->smallest;
    double slack = span_of(search) * maths_max(0.02, 2 / maths_min(size.width, size.height));

    return fabs(next.half_height - now->half_height) <= slack && fabs(next.center[0] - now->center[0]) <= slack &&
           fabs(next.center[1] - now->center[1]) <= slack;
}

/* A gas's boxes are seldom bettered, and a part that a shader puts far off could be lost in a draft. */
static bool gains_by_drafts(const Search *search)
{
    Extent size = search->job->smallest;

    return !search->has_gas && !search->has_vertex_shaders && size.width >= SMALLEST_DRAFTED &&
           size.height >= SMALLEST_DRAFTED;
}

/* Leaves in `best` the tightest framing that was seen to cut nothing, if there is one. */
static bool close_in(Search *search, Framing *best, Error *error)
{
    Framing *trial = &search->fit.framing;
    double best_fill = 0;

    for (int round = 0; round < MOST_ROUNDS; round++) {
        Coverage coverage;

        if (!measure_coverage(search, false, &coverage, error))
            return false;
        search->fit.is_boundless = coverage.is_cut && (round == 0 || search->fit.is_boundless);

        if (!coverage.is_cut && !survey_is_empty(&coverage.pixels)) {
            Framing next = survey_framing(&coverage.pixels);

            if (coverage.fill <= best_fill && trial->half_height < best->half_height && coverage.fill < 0.5)
                break; /* a lone size in pixels, which no zoom enlarges */
            *best = *trial;
            best_fill = coverage.fill;
            if (is_settled(search, next) || (search->has_gas && coverage.fill > WELL_FILLED))
                break;
            *trial = next;
        } else if (best->enabled) {
            if (is_settled(search, *best))
                break;
            *trial = halfway(*trial, *best);
        } else if (round == 0 && coverage.is_cut && gains_by_drafts(search)) {
            widen(search, SOME_ROOM);
        } else if (round < MOST_WIDENINGS + gains_by_drafts(search)) {
            /* What does not show at all was moved away by a shader, or else is too small to see. */
            widen(search, coverage.is_cut ? 2 : search->has_vertex_shaders ? 4 : 0.25);
        } else {
            break;
        }
    }
    return true;
}

/* Brings the framing on trial close to its end. A view from far off misses thin parts, so a long step stops short. */
static bool close_in_by_drafts(Search *search, Error *error)
{
    const double long_step = 0.75; /* the share of the view that is left after it */
    Framing uncut = search->fit.framing;

    for (int round = 0; round < MOST_WIDENINGS; round++) {
        double span = span_of(search);
        Coverage coverage;

        if (!measure_coverage(search, true, &coverage, error))
            return false;
        if (coverage.is_cut) {
            widen(search, SOME_ROOM);
            continue;
        }
        if (survey_is_empty(&coverage.pixels))
            break;
        uncut = search->fit.framing;
        search->fit.framing = survey_framing(&coverage.pixels);
        if (span_of(search) > long_step * span)
            return true;
        widen(search, SOME_ROOM);
    }
    search->fit.framing = uncut;
    return true;
}

static bool are_equal(Framing a, Framing b)
{
    return a.half_height == b.half_height && a.center[0] == b.center[0] && a.center[1] == b.center[1];
}

static bool frame_pixels(Search *search, Error *error)
{
    const Framing of_boxes = search->fit.framing;
    Framing best = {0};

    if (!of_boxes.enabled)
        search->fit.framing = (Framing){.enabled = true, .half_height = search->widest};
    if (search->has_vertex_shaders) /* they may put a part anywhere, clear of the rest */
        widen(search, 3);

    bool ok = (!gains_by_drafts(search) || close_in_by_drafts(search, error)) && close_in(search, &best, error);
    search->fit.framing = best.enabled ? best : of_boxes;
    if (!ok || !best.enabled || !are_equal(best, search->drawn))
        fit_free_tapes(&search->fit);
    return ok;
}

bool fit_find(const FitJob *job, Fit *fit, Error *error)
{
    Search search = {.job = job, .fit.by_pixel = job->by_pixel};
    bool ok = frame_boxes(&search, error) && (!draws(job) || !search.has_emitters || frame_pixels(&search, error));

    ok = ok && (search.fit.framing.enabled ||
                FAIL_INPUT(error, "%s: no particle ever shows, so there is nothing for --fit to frame; %s", search.path,
                           search.has_gas        ? "check that there are births within the gas's box"
                           : search.has_emitters ? "check the births"
                                                 : "leave it out"));
    *fit = search.fit;
    free(search.path);
    return ok;
}

void fit_warn(const Fit *fit, const char *path, StringList *warnings)
{
    if (fit->is_boundless)
        string_list_warn(warnings, (Place){.file = path},
                         "something is drawn to the edge of any view, such as a pass over the whole picture, so --fit "
                         "goes by the particles' sizes alone");
}

static const Scene *open_lone_run(void *context, size_t run, int *frames, Error *error)
{
    const FrameJob *drawing = context;

    (void)run, (void)error;
    *frames = drawing->scene->frames;
    return drawing->scene;
}

bool fit_scene(FrameJob drawing, Framing *framing, StringList *warnings, Error *error)
{
    const FitJob job = {open_lone_run, &drawing, 1, drawing.scene->size, true, .drawing = drawing};
    Fit fit;

    if (!fit_find(&job, &fit, error))
        return false;
    fit_warn(&fit, drawing.scene->path, warnings);
    *framing = fit_framing(&fit, drawing.scene);
    return true;
}
