#include "export/frames.h"

#include "base/interrupt.h"
#include "base/workers.h"

/* A moment to draw. */
typedef struct {
    size_t frame_index; /* in the job's list */
    int moment;
} Stop;

/* The simulating half of the loop. Only the task in hand touches it. */
typedef struct {
    const FrameJob *job;
    Simulation *simulation;
    Timeline timeline;
    Stop stop;
    int observed; /* how many of the scene's frames */
    Snapshot snapshot;
    bool ok;
    Error error;
} Ahead;

/* Shows the observer the frames up to `time`, and says whether the snapshot is left at that very time. */
static bool observe_until(Ahead *ahead, Ticks time)
{
    const FrameJob *job = ahead->job;
    Ticks reached = -1;

    while (ahead->ok && job->observe != NULL && ahead->observed < job->scene->frames &&
           timeline_frame_time(&ahead->timeline, ahead->observed) <= time) {
        reached = timeline_frame_time(&ahead->timeline, ahead->observed);
        ahead->ok = simulation_sample(ahead->simulation, reached, &ahead->snapshot, &ahead->error);
        if (ahead->ok)
            job->observe(job->context, ahead->observed++, &ahead->snapshot);
    }
    return reached == time;
}

static void simulate_stop(void *context)
{
    Ahead *ahead = context;
    const FrameJob *job = ahead->job;

    if (ahead->stop.frame_index == job->frames.count) {
        observe_until(ahead, HUGE_VAL);
        return;
    }

    Ticks time = timeline_moment_time(&ahead->timeline, job->scene, job->frames.items[ahead->stop.frame_index],
                                      ahead->stop.moment);
    if (!observe_until(ahead, time) && ahead->ok)
        ahead->ok = simulation_sample(ahead->simulation, time, &ahead->snapshot, &ahead->error);
}

static Stop next_stop(const Scene *scene, Stop stop)
{
    return stop.moment + 1 < scene_moments(scene) ? (Stop){stop.frame_index, stop.moment + 1}
                                                  : (Stop){stop.frame_index + 1, 0};
}

static Image blank_frame(const FrameJob *job)
{
    bool has_coverage = job->with_coverage && !scene_is_opaque(job->scene);

    return (has_coverage ? image_make_with_coverage : image_make)(job->scene->size.width, job->scene->size.height);
}

static bool draw_stop(const FrameJob *job, Renderer *renderer, Stop stop, const Snapshot *snapshot, Sink *sink,
                      Error *error)
{
    if (!interrupt_check(error) || !renderer_draw(renderer, snapshot, error))
        return false;
    if (next_stop(job->scene, stop).moment > 0)
        return true;

    Image image = blank_frame(job);
    if (!renderer_read(renderer, &image, error)) {
        image_free(&image);
        return false;
    }
    if (!sink->write(sink, job->frames.items[stop.frame_index], image, error))
        return false;
    if (job->frame_done != NULL)
        job->frame_done(job->context);
    return true;
}

static bool draw_backdrop(const FrameJob *job, Renderer *renderer, Error *error)
{
    bool ok = true;

    *job->backdrop = blank_frame(job);
    for (int moment = 0; ok && moment < scene_moments(job->scene); moment++)
        ok = renderer_draw(renderer, NULL, error);
    return ok && renderer_read(renderer, job->backdrop, error);
}

bool export_frames(const FrameJob *job, Sink *sink, Error *error)
{
    Ahead ahead = {.job = job,
                   .simulation = simulation_create(job->scene, job->threads),
                   .timeline = timeline_of(job->scene),
                   .ok = true};
    Workers *simulator = workers_create(job->threads > 1);
    Snapshot in_hand = {0};

    simulation_report_warm_up(ahead.simulation, job->warm_up);
    workers_submit(simulator, simulate_stop, &ahead);
    Renderer *renderer = renderer_create(job->device, job->scene, job->options, error);
    bool ok = renderer != NULL && (job->backdrop == NULL || draw_backdrop(job, renderer, error));

    for (workers_wait(simulator); ok && ahead.ok && ahead.stop.frame_index < job->frames.count;
         workers_wait(simulator)) {
        Stop stop = ahead.stop;
        Snapshot spent = in_hand;

        in_hand = ahead.snapshot;
        ahead.snapshot = spent;
        ahead.stop = next_stop(job->scene, stop);
        workers_submit(simulator, simulate_stop, &ahead);
        ok = draw_stop(job, renderer, stop, &in_hand, sink, error);
    }

    if (ok && !ahead.ok)
        *error = ahead.error;
    if (renderer != NULL && job->warnings != NULL)
        renderer_warnings(renderer, job->warnings);
    for (size_t i = 0; renderer != NULL && job->drawn != NULL && i < job->scene->emitters.count; i++)
        job->drawn[i] = renderer_has_drawn(renderer, i);
    renderer_destroy(renderer);
    workers_destroy(simulator);
    simulation_destroy(ahead.simulation);
    snapshot_free(&ahead.snapshot);
    snapshot_free(&in_hand);
    return ok && ahead.ok;
}
