#include "preview/worker.h"

#include "bake/fit.h"
#include "bake/map_warnings.h"
#include "base/clock.h"
#include "base/file.h"
#include "base/interrupt.h"
#include "export/files/frame_files.h"
#include "load/cost.h"
#include "preview/description.h"
#include "preview/file_marks.h"
#include "preview/messages.h"
#include "scene/model/view.h"
#include "suite/lone.h"

#include <pthread.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

#define SECONDS_BETWEEN_REPORTS 0.1

/* A scene that is ready to draw. Zero may be freed. */
typedef struct {
    bool is_ready;
    Job job; /* that it was opened for */
    Selection selection;
    SelectedScene selected;
    Scene shown; /* the selected scene in its shot */
    ShaderSet shaders;
    FileMarks files; /* those that the server has been told of */
} OpenScene;

typedef struct {
    Sink sink;
    const PreviewSettings *settings;
    Device *device;
    SimulationCache *cache; /* it outlasts each save, so a new look for a gas needs no simulation */
    uint64_t simulation;    /* the key of the one that it holds */
    OpenScene opened;
    Channel channel;

    pthread_mutex_t lock; /* for sending, and for the members below: the simulation reports from its own thread */
    Stage stage;
    double reported; /* when anything was last sent */
} WorkerProcess;

static void send_message(WorkerProcess *worker, Message message)
{
    pthread_mutex_lock(&worker->lock);
    channel_send(&worker->channel, message); /* a failure shows when the next message is awaited */
    worker->reported = clock_seconds();
    pthread_mutex_unlock(&worker->lock);
}

static void send_warnings(WorkerProcess *worker, StringList *warnings)
{
    for (size_t i = 0; i < warnings->count; i++)
        send_message(worker,
                     (Message){MESSAGE_WARNING, .text = warnings->items[i], .text_length = strlen(warnings->items[i])});
    string_list_free(warnings);
}

static void set_stage(WorkerProcess *worker, Stage stage)
{
    pthread_mutex_lock(&worker->lock);
    worker->stage = stage;
    pthread_mutex_unlock(&worker->lock);
}

/* Every step and every pass comes by here, so a report also tells the server that the job is not stuck. */
static bool should_stop(void *context)
{
    WorkerProcess *worker = context;

    pthread_mutex_lock(&worker->lock);
    Stage stage = worker->stage;
    bool is_due = clock_seconds() - worker->reported >= SECONDS_BETWEEN_REPORTS;
    pthread_mutex_unlock(&worker->lock);

    if (is_due)
        send_message(worker, (Message){MESSAGE_PROGRESS, .value = &stage, .value_size = sizeof stage});
    return channel_has_more(&worker->channel);
}

static void hear_of_warm_up(void *context, double share)
{
    set_stage(context, share < 1 ? (Stage){ACTIVITY_SIMULATING, (int)(100 * share)} : (Stage){ACTIVITY_DRAWING, 0});
}

static void hear_of_file(void *context, const char *path, bool is_listed)
{
    WorkerProcess *worker = context;

    if (file_marks_have(&worker->opened.files, path, is_listed))
        return;

    FileMark mark = file_mark_take(path, is_listed);
    file_marks_add(&worker->opened.files, path, mark);
    send_message(worker, (Message){MESSAGE_FILE, &mark, sizeof mark, path, strlen(path)});
}

static void open_scene_free(OpenScene *opened)
{
    selected_scene_free(&opened->selected);
    selection_free(&opened->selection);
    shader_set_free(&opened->shaders);
    file_marks_free(&opened->files);
    *opened = (OpenScene){0};
}

static SceneFacts facts_of(const Scene *scene)
{
    const Timeline timeline = timeline_of(scene);

    return (SceneFacts){.frames = scene->frames,
                        .has_gas = scene->gas.enabled,
                        .replays = scene->gas.enabled || scene->feedback != FEEDBACK_NONE,
                        .gas_warm_up = scene->gas.enabled ? timeline.first_frame / timeline.frame : 0};
}

static void describe_scene(WorkerProcess *worker)
{
    SelectedScene *selected = &worker->opened.selected;
    const Scene *scene = &worker->opened.shown;
    const SceneFacts facts = facts_of(scene);
    Text json = {0};

    description_write(&json, selected, selection_map(&worker->opened.selection));
    send_message(worker, (Message){MESSAGE_SCENE, &facts, sizeof facts, json.data, json.length});
    text_free(&json);
    maps_warn(scene, selected->request.maps, &selected->warnings);
    send_warnings(worker, &selected->warnings);
}

static Monitor monitor_of(WorkerProcess *worker)
{
    return (Monitor){hear_of_warm_up, should_stop, worker};
}

static FrameJob frame_job(const WorkerProcess *worker, Monitor monitor)
{
    const OpenScene *opened = &worker->opened;
    FrameJob job =
        request_frame_job(&opened->selected.request, &opened->shown, worker->device, &opened->shaders, monitor);

    job.cache = opened->shown.gas.enabled && cost_of_caching(&opened->shown) > 0 ? worker->cache : NULL;
    return job;
}

static bool open_scene(WorkerProcess *worker, Job job, const char *selection, Error *error)
{
    const Monitor monitor = monitor_for_cancelling(monitor_of(worker));
    OpenScene *opened = &worker->opened;
    SelectedScene *selected = &opened->selected;
    BakeRequest *request = &selected->request;

    if (opened->is_ready && opened->job.run == job.run && opened->job.quality == job.quality)
        return true;
    open_scene_free(opened);
    opened->job = job;
    opened->selection = selection_from_text(selection);

    set_stage(worker, (Stage){ACTIVITY_LOADING, 0});

    LoneScenes lone = {.device = worker->device};
    bool ok = selected_scene_open(selected, worker->settings, &opened->selection, job.quality == QUALITY_DRAFT,
                                  lone_scenes_writer(&lone), monitor, error);
    request->for_shaders = (SceneWriter){0};
    lone_scenes_free(&lone);
    if (!ok || (request->shaders != NULL && !shader_set_load(&opened->shaders, request->shaders, error)))
        return false;

    MapKind map = selection_map(&opened->selection);
    request->maps = map != MAP_NONE ? 1U << map : 0;
    opened->shown = scene_in_shot(selected->scene, request_shot(request));

    uint64_t simulation = simulation_key(&opened->shown);
    if (worker->simulation != simulation)
        simulation_cache_clear(worker->cache);
    worker->simulation = simulation;
    describe_scene(worker);

    set_stage(worker, (Stage){ACTIVITY_FITTING, 0});
    opened->is_ready =
        !request->fit || fit_scene(frame_job(worker, monitor), &opened->shown.shot.framing, &selected->warnings, error);
    return opened->is_ready;
}

/* A browser cannot show the colour of a transparent pixel, so the channels are parted here. */
static void keep_channels(Image *image, const char *channels)
{
    bool is_alpha = string_equal(channels, "alpha");

    for (size_t i = 0; i < image_pixel_count(image); i++) {
        uint8_t *pixel = &image->pixels[IMAGE_CHANNELS * i];

        if (is_alpha)
            memset(pixel, pixel[3], 3);
        pixel[3] = UINT8_MAX;
    }
    image->opaque = true;
}

static bool write_map(Sink *sink, int frame, MapKind map, Image image, Error *error)
{
    WorkerProcess *worker = (WorkerProcess *)sink;
    const Selection *selection = &worker->opened.selection;
    Text png = {0};
    bool ok = true;

    if (map == selection_map(selection)) {
        if (selection_get(selection, "channels") != NULL)
            keep_channels(&image, selection_get(selection, "channels"));
        ok = image_file_encode(&image, true, &png, error);
        if (ok)
            send_message(worker, (Message){MESSAGE_FRAME, &frame, sizeof frame, png.data, png.length});
    }
    text_free(&png);
    image_free(&image);
    return ok;
}

static bool write_frame(Sink *sink, int frame, Image image, Error *error)
{
    return write_map(sink, frame, MAP_NONE, image, error);
}

static bool draw_frames(WorkerProcess *worker, Job job, Error *error)
{
    SelectedScene *selected = &worker->opened.selected;
    const SceneFacts facts = facts_of(selected->scene);
    FrameJob frames = frame_job(worker, monitor_of(worker));

    frames.warnings = &selected->warnings;
    job = job_for_scene(job, &facts);
    for (int frame = job.first; frame < job.end; frame++)
        ARRAY_PUSH(&frames.frames, frame);
    set_stage(worker, (Stage){ACTIVITY_DRAWING, 0});

    bool ok = frame_loop_run(&frames, &worker->sink, error);
    send_warnings(worker, &selected->warnings);
    free(frames.frames.items);
    return ok;
}

static void do_job(WorkerProcess *worker, const Message *message)
{
    Error error = {0};
    Job job;

    message_value(message, &job, sizeof job);
    worker->reported = clock_seconds();
    if (open_scene(worker, job, message->text, &error) && draw_frames(worker, job, &error))
        error = (Error){0};

    const char *culprit = worker->opened.selected.culprit;
    send_message(worker, (Message){MESSAGE_DONE, &error, sizeof error, culprit, culprit != NULL ? strlen(culprit) : 0});
}

void worker_run(const PreviewSettings *settings)
{
    WorkerProcess worker = {.sink = {.write = write_frame, .write_map = write_map},
                            .settings = settings,
                            .cache = simulation_cache_create(cost_cache_bound()),
                            .channel.socket = STDIN_FILENO,
                            .lock = PTHREAD_MUTEX_INITIALIZER};
    Error error = {0};
    Message message;

    prctl(PR_SET_NAME, "emberbake"); /* it was started as /proc/self/exe */
    worker.device = device_create(settings->request->device, &error);
    if (worker.device != NULL)
        error = (Error){0};
    send_message(&worker, (Message){MESSAGE_READY, .value = &error, .value_size = sizeof error});

    file_set_listener((FileListener){hear_of_file, &worker});
    while (worker.device != NULL && interrupt_signal() == 0 && channel_receive(&worker.channel, true))
        while (channel_next(&worker.channel, &message))
            if (message.kind == MESSAGE_JOB)
                do_job(&worker, &message);

    file_set_listener((FileListener){0});
    open_scene_free(&worker.opened);
    simulation_cache_destroy(worker.cache);
    device_destroy(worker.device);
    channel_close(&worker.channel);
}
