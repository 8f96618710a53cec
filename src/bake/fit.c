/* Boxes round the particles give a first framing. Then the runs are drawn, and the framing closes in on their pixels.
 * That takes a few rounds, since what is measured in pixels, such as a glow, shrinks in the world as the view does. */
#include "bake/fit.h"

#include "export/visible.h"
#include "load/framing.h"

enum { MOST_ROUNDS = 12, MOST_WIDENINGS = 4 };

#define WELL_FILLED 0.88 /* of the image. Each round simulates again, so with gas this is close enough */

typedef struct {
    const FitJob *job;
    Fit fit; /* the one on trial */
    Survey boxes;
    double widest; /* the greatest half height of the scenes' own cameras, in the survey's terms */
    bool has_pixel_sizes, has_vertex_shaders, has_emitters, has_gas;
    char *path; /* of the first run, for messages */
} Search;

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

    return survey_make(job->smallest, (job->drawing.device != NULL ? 1.5 : 2) + 0.01 * job->smallest.height);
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
    for (int round = 0; round < (search->job->drawing.device != NULL ? 2 : MOST_ROUNDS); round++) {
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

/* Keeps no frames: only the area that they show anything in. */
typedef struct {
    Sink sink;
    Image backdrop;
    Rectangle area;
} AreaSink;

static bool measure_frame(Sink *base, int frame, Image image, Error *error)
{
    AreaSink *sink = (AreaSink *)base;

    (void)frame;
    (void)error;
    sink->area = area_union(sink->area, visible_area(&image, &sink->backdrop));
    image_free(&image);
    return true;
}

Emitter *scene_copy_emitters(Scene *copy, Arena *arena)
{
    Emitter *emitters = arena_allocate(arena, copy->emitters.count, sizeof *emitters);

    for (size_t i = 0; i < copy->emitters.count; i++)
        emitters[i] = copy->emitters.items[i];
    copy->emitters.items = emitters;
    return emitters;
}

/* A floor is scenery, and would fill any view. It still hides what is under it. */
static void hide_floors(Scene *copy, Arena *arena)
{
    Emitter *emitters = scene_copy_emitters(copy, arena);

    for (Emitter *emitter = emitters; emitter < emitters + copy->emitters.count; emitter++) {
        Collider *colliders = arena_allocate(arena, emitter->colliders.count, sizeof *colliders);

        for (size_t i = 0; i < emitter->colliders.count; i++) {
            colliders[i] = emitter->colliders.items[i];
            if (colliders[i].draw == DRAW_SOLID &&
                (colliders[i].type == COLLIDER_PLANE || colliders[i].type == COLLIDER_HEIGHT_FIELD))
                colliders[i].draw = DRAW_HOLDOUT;
        }
        emitter->colliders.items = colliders;
    }
}

static bool draw_run(const FitJob *job, const Surveyed *subject, Rectangle *area, Error *error)
{
    AreaSink sink = {.sink = {.write = measure_frame}};
    Scene scene = *subject->scene;
    Arena arena = {0};
    FrameJob drawing = {.scene = &scene,
                        .device = job->drawing.device,
                        .options = {.alpha = ALPHA_STRAIGHT, .shaders = job->drawing.options.shaders},
                        .threads = job->drawing.threads,
                        .cache = job->drawing.cache,
                        .backdrop = &sink.backdrop,
                        .monitor = job->drawing.monitor};

    hide_floors(&scene, &arena);
    for (int frame = 0; frame < subject->frames; frame++)
        ARRAY_PUSH(&drawing.frames, frame);
    bool ok = frame_loop_run(&drawing, &sink.sink, error);

    *area = sink.area;
    free(drawing.frames.items);
    image_free(&sink.backdrop);
    arena_free(&arena);
    return ok;
}

/* What the runs show under the framing on trial. */
typedef struct {
    Survey pixels;
    bool is_cut; /* then the survey is not complete */
    double fill; /* the greatest share of an image's side that the effect spans */
} Coverage;

static bool measure_coverage(const Search *search, Coverage *coverage, Error *error)
{
    const FitJob *job = search->job;

    *coverage = (Coverage){.pixels = empty_survey(search)};
    for (size_t run = 0; run < job->runs && !coverage->is_cut; run++) {
        int frames = 0;
        Rectangle area;
        const Scene *scene = job->open(job->context, run, &frames, error);
        if (scene == NULL)
            return false;

        Scene framed = *scene;
        Surveyed subject = subject_of(&search->fit, &framed, frames);
        framed.shot.framing = fit_framing(&search->fit, scene);
        if (!draw_run(job, &subject, &area, error))
            return false;
        survey_add_pixels(&coverage->pixels, &subject, area, &search->boxes);
        coverage->is_cut = area_touches_edge(area, scene->size.width, scene->size.height);
        coverage->fill = maths_max(coverage->fill, maths_max((double)area.width / scene->size.width,
                                                             (double)area.height / scene->size.height));
    }
    return true;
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
    return ok;
}

bool fit_find(const FitJob *job, Fit *fit, Error *error)
{
    Search search = {.job = job, .fit.by_pixel = job->by_pixel};
    bool ok = frame_boxes(&search, error) &&
              (job->drawing.device == NULL || !search.has_emitters || frame_pixels(&search, error));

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
    const FitJob job = {open_lone_run, &drawing, 1, drawing.scene->size, true, drawing};
    Fit fit;

    if (!fit_find(&job, &fit, error))
        return false;
    fit_warn(&fit, drawing.scene->path, warnings);
    *framing = fit_framing(&fit, drawing.scene);
    return true;
}
