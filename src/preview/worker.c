#include "preview/worker.h"

#include "bake/fit.h"
#include "bake/map_warnings.h"
#include "base/clock.h"
#include "base/file.h"
#include "base/interrupt.h"
#include "export/files/frame_files.h"
#include "preview/description.h"
#include "preview/file_marks.h"
#include "preview/messages.h"
#include "scene/model/view.h"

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
    Recipe recipe;
    Scene shown; /* the recipe's scene in its shot */
    ShaderSet shaders;
    FileMarks files; /* those that the server has been told of */
} Subject;

typedef struct {
    Sink sink;
    const PreviewSettings *settings;
    Device *device;
    Subject subject;
    Channel channel;

    pthread_mutex_t lock; /* for sending, and for the members below: the simulation reports from its own thread */
    Stage stage;
    double reported; /* when anything was last sent */
} Painter;

static void send_message(Painter *painter, Message message)
{
    pthread_mutex_lock(&painter->lock);
    channel_send(&painter->channel, message); /* a failure shows when the next message is awaited */
    painter->reported = clock_seconds();
    pthread_mutex_unlock(&painter->lock);
}

static void send_warnings(Painter *painter, StringList *warnings)
{
    for (size_t i = 0; i < warnings->count; i++)
        send_message(painter,
                     (Message){MESSAGE_WARNING, .text = warnings->items[i], .text_length = strlen(warnings->items[i])});
    string_list_free(warnings);
}

static void set_stage(Painter *painter, Stage stage)
{
    pthread_mutex_lock(&painter->lock);
    painter->stage = stage;
    pthread_mutex_unlock(&painter->lock);
}

/* Every step and every pass comes by here, so a report also tells the server that the job is not stuck. */
static bool should_stop(void *context)
{
    Painter *painter = context;

    pthread_mutex_lock(&painter->lock);
    Stage stage = painter->stage;
    bool is_due = clock_seconds() - painter->reported >= SECONDS_BETWEEN_REPORTS;
    pthread_mutex_unlock(&painter->lock);

    if (is_due)
        send_message(painter, (Message){MESSAGE_PROGRESS, .value = &stage, .value_size = sizeof stage});
    return channel_has_more(&painter->channel);
}

static void hear_of_warm_up(void *context, double share)
{
    set_stage(context, share < 1 ? (Stage){ACTIVITY_SIMULATING, (int)(100 * share)} : (Stage){ACTIVITY_DRAWING, 0});
}

static void hear_of_file(void *context, const char *path, bool is_listed)
{
    Painter *painter = context;

    if (file_marks_have(&painter->subject.files, path, is_listed))
        return;

    FileMark mark = file_mark_take(path, is_listed);
    file_marks_add(&painter->subject.files, path, mark);
    send_message(painter, (Message){MESSAGE_FILE, &mark, sizeof mark, path, strlen(path)});
}

static void subject_free(Subject *subject)
{
    recipe_free(&subject->recipe);
    selection_free(&subject->selection);
    shader_set_free(&subject->shaders);
    file_marks_free(&subject->files);
    *subject = (Subject){0};
}

static SceneFacts facts_of(const Scene *scene)
{
    const Timeline timeline = timeline_of(scene);

    return (SceneFacts){.frames = scene->frames,
                        .has_gas = scene->gas.enabled,
                        .replays = scene->gas.enabled || scene->feedback != FEEDBACK_NONE,
                        .gas_warm_up = scene->gas.enabled ? timeline.first_frame / timeline.frame : 0};
}

static void describe_subject(Painter *painter)
{
    Recipe *recipe = &painter->subject.recipe;
    const Scene *scene = &painter->subject.shown;
    const SceneFacts facts = facts_of(scene);
    Text json = {0};

    description_write(&json, recipe, selection_map(&painter->subject.selection));
    send_message(painter, (Message){MESSAGE_SCENE, &facts, sizeof facts, json.data, json.length});
    text_free(&json);
    maps_warn(scene, recipe->request.maps, &recipe->warnings);
    send_warnings(painter, &recipe->warnings);
}

static Monitor monitor_of(Painter *painter)
{
    return (Monitor){hear_of_warm_up, should_stop, painter};
}

static FrameJob frame_job(const Painter *painter, Monitor monitor)
{
    const Subject *subject = &painter->subject;

    return request_frame_job(&subject->recipe.request, &subject->shown, painter->device, &subject->shaders, monitor);
}

static bool open_subject(Painter *painter, Job job, const char *selection, Error *error)
{
    const Monitor monitor = monitor_for_cancelling(monitor_of(painter));
    Subject *subject = &painter->subject;
    Recipe *recipe = &subject->recipe;
    BakeRequest *request = &recipe->request;

    if (subject->is_ready && subject->job.run == job.run && subject->job.quality == job.quality)
        return true;
    subject_free(subject);
    subject->job = job;
    subject->selection = selection_from_text(selection);

    set_stage(painter, (Stage){ACTIVITY_LOADING, 0});
    if (!recipe_open(recipe, painter->settings, &subject->selection, job.quality == QUALITY_DRAFT, monitor, error) ||
        (request->shaders != NULL && !shader_set_load(&subject->shaders, request->shaders, error)))
        return false;

    MapKind map = selection_map(&subject->selection);
    request->maps = map != MAP_NONE ? 1U << map : 0;
    subject->shown = scene_in_shot(recipe->scene, request_shot(request));
    describe_subject(painter);

    set_stage(painter, (Stage){ACTIVITY_FITTING, 0});
    subject->is_ready =
        !request->fit || fit_scene(frame_job(painter, monitor), &subject->shown.shot.framing, &recipe->warnings, error);
    return subject->is_ready;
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
    Painter *painter = (Painter *)sink;
    const Selection *selection = &painter->subject.selection;
    Text png = {0};
    bool ok = true;

    if (map == selection_map(selection)) {
        if (selection_get(selection, "channels") != NULL)
            keep_channels(&image, selection_get(selection, "channels"));
        ok = image_file_encode(&image, true, &png, error);
        if (ok)
            send_message(painter, (Message){MESSAGE_FRAME, &frame, sizeof frame, png.data, png.length});
    }
    text_free(&png);
    image_free(&image);
    return ok;
}

static bool write_frame(Sink *sink, int frame, Image image, Error *error)
{
    return write_map(sink, frame, MAP_NONE, image, error);
}

static bool draw_frames(Painter *painter, Job job, Error *error)
{
    Recipe *recipe = &painter->subject.recipe;
    const SceneFacts facts = facts_of(recipe->scene);
    FrameJob frames = frame_job(painter, monitor_of(painter));

    frames.warnings = &recipe->warnings;
    job = job_for_scene(job, &facts);
    for (int frame = job.first; frame < job.end; frame++)
        ARRAY_PUSH(&frames.frames, frame);
    set_stage(painter, (Stage){ACTIVITY_DRAWING, 0});

    bool ok = export_frames(&frames, &painter->sink, error);
    send_warnings(painter, &recipe->warnings);
    free(frames.frames.items);
    return ok;
}

static void do_job(Painter *painter, const Message *message)
{
    Error error = {0};
    Job job;

    message_value(message, &job, sizeof job);
    painter->reported = clock_seconds();
    if (open_subject(painter, job, message->text, &error) && draw_frames(painter, job, &error))
        error = (Error){0};

    const char *culprit = painter->subject.recipe.culprit;
    send_message(painter,
                 (Message){MESSAGE_DONE, &error, sizeof error, culprit, culprit != NULL ? strlen(culprit) : 0});
}

void painter_run(const PreviewSettings *settings)
{
    Painter painter = {.sink = {.write = write_frame, .write_map = write_map},
                       .settings = settings,
                       .channel.socket = STDIN_FILENO,
                       .lock = PTHREAD_MUTEX_INITIALIZER};
    Error error = {0};
    Message message;

    prctl(PR_SET_NAME, "emberbake"); /* it was started as /proc/self/exe */
    painter.device = device_create(settings->request->device, &error);
    if (painter.device != NULL)
        error = (Error){0};
    send_message(&painter, (Message){MESSAGE_READY, .value = &error, .value_size = sizeof error});

    file_set_listener((FileListener){hear_of_file, &painter});
    while (painter.device != NULL && interrupt_signal() == 0 && channel_receive(&painter.channel, true))
        while (channel_next(&painter.channel, &message))
            if (message.kind == MESSAGE_JOB)
                do_job(&painter, &message);

    file_set_listener((FileListener){0});
    subject_free(&painter.subject);
    device_destroy(painter.device);
    channel_close(&painter.channel);
}
