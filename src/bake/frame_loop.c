#include "bake/frame_loop.h"

#include "base/workers.h"
#include "export/motion_tracker.h"
#include "load/loop_join.h"

/* A moment to draw. */
typedef struct {
    int frame; /* -1 once there are no more */
    int moment;
    size_t wanted; /* the index in the job's list of this frame, or of the next that is in it */
} Cursor;

/* The simulating half of the loop, which runs a moment ahead. Only the task in hand touches it. */
typedef struct {
    const FrameJob *job;
    Simulation *simulation;
    Timeline timeline;
    Cursor cursor;
    int observed; /* how many of the scene's frames */
    MotionTracker motion;
    Snapshot snapshot;
    bool ok;
    Error error;
} Prefetch;

static bool sample(Prefetch *next, Ticks time)
{
    return motion_tracker_catch_up(&next->motion, next->simulation, time, &next->error) &&
           simulation_sample(next->simulation, time, &next->snapshot, &next->error);
}

/* Shows the observer the frames up to `time`, and says whether the snapshot is left at that very time. */
static bool observe_until(Prefetch *next, Ticks time)
{
    const FrameJob *job = next->job;
    Ticks reached = -1;

    while (next->ok && job->observe != NULL && next->observed < job->scene->frames &&
           timeline_frame_time(&next->timeline, next->observed) <= time) {
        reached = timeline_frame_time(&next->timeline, next->observed);
        next->ok = sample(next, reached);
        if (next->ok)
            job->observe(job->context, next->observed++, &next->snapshot);
    }
    return reached == time;
}

static void simulate_moment(void *context)
{
    Prefetch *next = context;

    if (next->cursor.frame < 0) {
        observe_until(next, HUGE_VAL);
        next->ok = next->ok && motion_tracker_catch_up(&next->motion, next->simulation, HUGE_VAL, &next->error);
        return;
    }

    Ticks time = timeline_moment_time(&next->timeline, next->job->scene, next->cursor.frame, next->cursor.moment);
    if (!observe_until(next, time) && next->ok)
        next->ok = sample(next, time);
}

/* Where kept buffers depend on the particles, no frame is left out. */
static Cursor start_of_frame(const FrameJob *job, size_t wanted, int following_frame)
{
    if (wanted == job->frames.count)
        return (Cursor){.frame = -1};
    return (Cursor){job->scene->feedback == FEEDBACK_WHOLE_FRAME ? following_frame : job->frames.items[wanted], 0,
                    wanted};
}

static bool is_wanted(const FrameJob *job, Cursor cursor)
{
    return job->frames.items[cursor.wanted] == cursor.frame;
}

static Cursor advance(const FrameJob *job, Cursor cursor)
{
    if (cursor.moment + 1 < scene_moments(job->scene))
        return (Cursor){cursor.frame, cursor.moment + 1, cursor.wanted};
    return start_of_frame(job, cursor.wanted + is_wanted(job, cursor), cursor.frame + 1);
}

static Image blank_frame(const FrameJob *job)
{
    Extent size = job->scene->size;

    return job->options.with_coverage && !scene_is_opaque(job->scene)
               ? image_make_with_coverage(size.width, size.height)
               : image_make_as(size.width, size.height, job->options.pixels);
}

static bool create_maps(const FrameJob *job, Renderer *color, MapRenderers *maps, Error *error)
{
    RenderOptions options = job->options;

    options.color = color;
    return map_renderers_create(maps, job->device, job->scene, options, job->maps, error);
}

/* Maps keep nothing from frame to frame, so they skip a frame that is only replayed. */
static bool draw_moment(const FrameJob *job, Renderer *renderer, MapRenderers *maps, Cursor cursor,
                        const Snapshot *snapshot, Sink *sink, Error *error)
{
    /* A clip may last several periods, and shaders must count the frames of each alike. */
    int number = job->scene->loop ? cursor.frame % job->scene->frames : cursor.frame;

    if ((cursor.moment == 0 && !renderer_begin_frame(renderer, number, error)) ||
        !renderer_draw_moment(renderer, snapshot, error))
        return false;
    if (is_wanted(job, cursor) && ((cursor.moment == 0 && !map_renderers_begin_frame(maps, number, error)) ||
                                   !map_renderers_draw_moment(maps, snapshot, error)))
        return false;
    if (cursor.moment + 1 < scene_moments(job->scene))
        return true;
    if (!is_wanted(job, cursor))
        return renderer_end_frame(renderer, NULL, error);

    Image image = blank_frame(job);
    if (!renderer_end_frame(renderer, &image, error) || !map_renderers_end_frame(maps, cursor.frame, sink, error)) {
        image_free(&image);
        return false;
    }
    if (!sink->write(sink, cursor.frame, image, error))
        return false;
    if (job->frame_done != NULL)
        job->frame_done(job->context);
    return true;
}

static bool draw_backdrop(const FrameJob *job, Renderer *renderer, Error *error)
{
    *job->backdrop = blank_frame(job);
    return renderer_draw_backdrop(renderer, job->backdrop, error);
}

/* A run that draws the last frame of a loop looks at its join. */
static bool checks_loop(const FrameJob *job)
{
    return job->warnings != NULL && !job->options.watches && job->scene->loop && clip_repeats(job->scene->clip) &&
           job->frames.count > 0 && job->frames.items[job->frames.count - 1] == job->scene->frames - 1;
}

bool export_frames(const FrameJob *job, Sink *sink, Error *error)
{
    Prefetch next = {
        .job = job,
        .simulation = simulation_create(job->scene, job->threads),
        .timeline = timeline_of(job->scene),
        .cursor = start_of_frame(job, 0, 0),
        .motion = {.scene = job->scene, .frames = job->frames.items, .count = job->frames.count, .fields = job->motion},
        .ok = true};
    Workers *simulator = workers_create(job->threads > 1);
    Snapshot in_hand = {0};
    MapRenderers maps = {0};

    if (renderer_needs_launches(job->options.shaders))
        simulation_keep_launches(next.simulation);
    simulation_report_warm_up(next.simulation, job->warm_up);
    workers_submit(simulator, simulate_moment, &next);
    Renderer *renderer = renderer_create(job->device, job->scene, job->options, error);
    bool ok = renderer != NULL && create_maps(job, renderer, &maps, error) &&
              (job->backdrop == NULL || draw_backdrop(job, renderer, error));

    for (workers_wait(simulator); ok && next.ok && next.cursor.frame >= 0; workers_wait(simulator)) {
        Cursor cursor = next.cursor;
        Snapshot spent = in_hand;

        in_hand = next.snapshot;
        next.snapshot = spent;
        next.cursor = advance(job, cursor);
        workers_submit(simulator, simulate_moment, &next);
        ok = draw_moment(job, renderer, &maps, cursor, &in_hand, sink, error);
    }

    if (ok && !next.ok)
        *error = next.error;
    if (renderer != NULL && job->warnings != NULL)
        renderer_warnings(renderer, job->warnings);
    if (ok && next.ok && checks_loop(job))
        ok = loop_warn_of_shaders(job->device, job->scene, job->options.shaders, &in_hand, job->warnings, error);
    for (size_t i = 0; renderer != NULL && job->drawn != NULL && i < job->scene->emitters.count; i++)
        job->drawn[i] = renderer_has_drawn(renderer, i);
    map_renderers_free(&maps);
    renderer_destroy(renderer);
    workers_destroy(simulator);
    simulation_destroy(next.simulation);
    motion_tracker_free(&next.motion);
    snapshot_free(&next.snapshot);
    snapshot_free(&in_hand);
    return ok && next.ok;
}
