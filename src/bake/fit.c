/* Boxes round the particles give a first framing. Then the runs are drawn, and the framing closes in on their pixels.
 * That takes a few rounds, since what is measured in pixels, such as a glow, shrinks in the world as the view does.
 * A round ends at the first frame that is cut, and the last round's frames can serve as the runs' own.
 *
 * Every round is at full size. In a smaller picture a speck with hard edges can vanish, and the view would then close
 * in past it. */
#include "bake/fit.h"

#include "bake/tape.h"
#include "export/visible.h"
#include "load/framing.h"

#include <string.h>

enum { MOST_ROUNDS = 12, MOST_WIDENINGS = 4 };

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

static Survey empty_survey(const Search *search)
{
    const FitJob *job = search->job;

    return survey_make(job->smallest, (draws(job) ? 1.5 : 2) + 0.01 * job->smallest.height);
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
    Image backdrop;
    Rectangle area;
    bool is_cut;
} AreaSink;

/* A sink can stop a run only by failing, so draw_run overlooks that failure. */
static bool measure_frame(Sink *base, int frame, Image image, Error *error)
{
    AreaSink *sink = (AreaSink *)base;

    sink->area = area_union(sink->area, visible_area(&image, &sink->backdrop));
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
    fit->tapes = (Tapes){0};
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

static bool draw_run(const FitJob *job, Device *device, const Surveyed *subject, AreaSink *sink, Error *error)
{
    bool is_worker = job->drawing.device == NULL;
    Scene scene = *subject->scene;
    StringList warnings = {0};
    Arena arena = {0};
    FrameJob drawing = {.scene = &scene,
                        .device = device,
                        .options = {.alpha = ALPHA_STRAIGHT, .shaders = job->drawing.options.shaders},
                        .threads = is_worker ? supervisor_count_threads(&job->workers) : job->drawing.threads,
                        .cache = job->drawing.cache,
                        .backdrop = &sink->backdrop,
                        .monitor = is_worker ? worker_monitor(NULL) : job->drawing.monitor};

    if (hide_floors(&scene, &arena))
        sink->tape = NULL;
    if (sink->tape != NULL)
        drawing.warnings = &warnings;
    for (int frame = 0; frame < subject->frames; frame++)
        ARRAY_PUSH(&drawing.frames, frame);

    bool ok = frame_loop_run(&drawing, &sink->sink, error) || sink->is_cut;
    if (sink->tape != NULL)
        tape_add_results(sink->tape, &drawing);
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
    Coverage *coverage; /* of the runs so far */
    bool is_over;       /* one was cut, or has failed */
} Round;

static void measure_run(void *context, Device *device, size_t run, Text *bytes)
{
    const Round *round = context;
    const Search *search = round->search;
    const FitJob *job = search->job;
    Coverage coverage = {.pixels = empty_survey(search)};
    int frames = 0;
    const Scene *scene = job->open(job->context, run, &frames, &coverage.error);

    coverage.has_failed = scene == NULL;
    if (scene != NULL) {
        Scene framed = *scene;
        Surveyed subject = subject_of(&search->fit, &framed, frames);
        double run_bytes = (frames + 1.0) * scene->size.width * scene->size.height * IMAGE_CHANNELS;
        bool is_kept = run_bytes * (double)(run + 1) <= job->bytes_to_keep;
        AreaSink sink = {.sink = {.write = measure_frame}, .tape = is_kept ? bytes : NULL};

        framed.shot.framing = fit_framing(&search->fit, scene);
        coverage.has_failed = !draw_run(job, device, &subject, &sink, &coverage.error);
        coverage.is_cut = sink.is_cut;
        coverage.fill =
            maths_max((double)sink.area.width / scene->size.width, (double)sink.area.height / scene->size.height);
        survey_add_pixels(&coverage.pixels, &subject, sink.area, &search->boxes);
    }
    text_append_bytes(bytes, &coverage, sizeof coverage);
}

static void add_run(void *context, size_t run, TaskResult result)
{
    Round *round = context;
    Coverage *all = round->coverage;
    Coverage added = {.has_failed = true};

    (void)run;
    if (result.end == TASK_DONE) {
        result.bytes->length -= sizeof added;
        memcpy(&added, result.bytes->data + result.bytes->length, sizeof added);
        ARRAY_PUSH(&round->search->fit.tapes, *result.bytes);
        *result.bytes = (Text){0};
    } else {
        task_describe_crash(result, round->search->path, &added.error);
    }
    added.fill = maths_max(added.fill, all->fill);
    for (int axis = 0; axis < 2; axis++)
        for (int side = 0; side < 2; side++)
            added.pixels.reach[axis][side] = maths_max(added.pixels.reach[axis][side], all->pixels.reach[axis][side]);
    *all = added;
    round->is_over = added.is_cut || added.has_failed;
}

/* It leaves its tapes in the fit. */
static bool measure_coverage(Search *search, Coverage *coverage, Error *error)
{
    const FitJob *job = search->job;
    Round round = {.search = search, .coverage = coverage};
    Tasks tasks = job->workers;

    *coverage = (Coverage){.pixels = empty_survey(search)};
    fit_free_tapes(&search->fit);
    search->drawn = search->fit.framing;
    tasks.run = measure_run;
    tasks.collect = add_run;
    tasks.context = &round;
    tasks.is_over = &round.is_over;
    tasks.monitor = job->drawing.monitor;
    if (job->drawing.device == NULL && !supervisor_run(&tasks, error))
        return false;

    for (size_t run = 0; job->drawing.device != NULL && run < job->runs && !round.is_over; run++) {
        Text bytes = {0};

        measure_run(&round, job->drawing.device, run, &bytes);
        add_run(&round, run, (TaskResult){TASK_DONE, .bytes = &bytes});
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

/* Leaves in `best` the tightest framing that was seen to cut nothing, if there is one. */
static bool close_in(Search *search, Framing *best, Error *error)
{
    Framing *trial = &search->fit.framing;
    double best_fill = 0;

    for (int round = 0; round < MOST_ROUNDS; round++) {
        Coverage coverage;

        if (!measure_coverage(search, &coverage, error))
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
        } else if (round < MOST_WIDENINGS) {
            /* What does not show at all was moved away by a shader, or else is too small to see. */
            widen(search, coverage.is_cut ? 2 : search->has_vertex_shaders ? 4 : 0.25);
        } else {
            break;
        }
    }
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

    bool ok = close_in(search, &best, error);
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
    fit_free_tapes(&fit);
    fit_warn(&fit, drawing.scene->path, warnings);
    *framing = fit_framing(&fit, drawing.scene);
    return true;
}
