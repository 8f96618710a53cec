#include "bake/schedule.h"

#include "bake/tape.h"
#include "base/file_write.h"

#include <string.h>

/* A schedule at work. */
typedef struct {
    const OutputSchedule *schedule;
    Batch *batch;
    TaskNeeds *needs; /* for each output */
    bool *reuses;     /* for each: some simulation of it is needed more than once */
    Text *messages;   /* in a worker: those of the output in hand */
} Work;

/* What the outputs share. */

/* Either may be NULL. */
static const OutputRuns *later_of(const OutputRuns *a, const OutputRuns *b)
{
    return a == NULL || (b != NULL && b > a) ? b : a;
}

/* An output follows the one before it if any output up to that one shares something with any from this one on. */
static void find_sharing(Work *work)
{
    const BakeRequest *request = work->batch->request;
    const OutputRuns *outputs = work->schedule->outputs.items;
    size_t count = work->schedule->outputs.count;
    const OutputRuns **last_sharer = memory_allocate(count, sizeof *last_sharer);
    HashMap users = {0}; /* the last output with each key */

    for (size_t i = count; i-- > 0;) {
        for (const Run *run = outputs[i].runs; run < outputs[i].runs + outputs[i].run_count; run++) {
            bool is_costly = run_simulation(*run) != 0;
            const OutputRuns *simulated = is_costly ? hash_map_add(&users, run_simulation(*run), &outputs[i]) : NULL;
            const OutputRuns *fitted =
                request->fit ? hash_map_add(&users, fit_groups_key(&work->batch->fit_groups, *run), &outputs[i]) : NULL;

            work->reuses[i] |= is_costly && (request->fit || run->summary->is_simulated);
            if (simulated != NULL)
                work->reuses[i] = work->reuses[simulated - outputs] = true;
            last_sharer[i] = later_of(last_sharer[i], later_of(simulated, fitted));
        }
    }
    for (size_t i = 1; i < count; i++) {
        work->needs[i].follows = last_sharer[i - 1] != NULL && last_sharer[i - 1] >= &outputs[i];
        last_sharer[i] = later_of(last_sharer[i], last_sharer[i - 1]);
    }
    hash_map_free(&users);
    free(last_sharer);
}

static void estimate_memory(Work *work)
{
    double bound = cost_cache_bound();
    double fitted = batch_fit_bytes(work->batch);
    double cached = 0;

    for (size_t i = 0; i < work->schedule->outputs.count; i++) {
        const OutputRuns *output = &work->schedule->outputs.items[i];
        double drawing = 0;

        cached = work->needs[i].follows ? cached : 0;
        for (const Run *run = output->runs; run < output->runs + output->run_count; run++) {
            drawing = maths_max(drawing, run->summary->drawing_bytes);
            cached += work->reuses[i] ? run->summary->cached_bytes : 0;
        }
        work->needs[i].bytes = output->bytes + drawing + maths_min(cached, bound) + fitted;
    }
}

static void make_output(const Work *work, size_t index)
{
    const OutputSchedule *schedule = work->schedule;

    work->batch->reuses_simulations = work->reuses[index];
    schedule->make(schedule->context, index);
    if (index + 1 == schedule->outputs.count || !work->needs[index + 1].follows)
        simulation_cache_clear(work->batch->cache);
}

/* In a worker, the batch's listener packs each message: a letter for its kind, and then a string or an Error. */

enum { MADE = 'm', WARNED = 'w', FAILED = 'f' };

static void pack_made(void *context, const char *summary)
{
    text_printf(((Work *)context)->messages, "%c%s%c", MADE, summary, '\0');
}

static void pack_warning(void *context, const char *warning)
{
    text_printf(((Work *)context)->messages, "%c%s%c", WARNED, warning, '\0');
}

static void pack_failure(void *context, const Error *error)
{
    text_printf(((Work *)context)->messages, "%c", FAILED);
    text_append_bytes(((Work *)context)->messages, error, sizeof *error);
}

static void run_in_worker(void *context, Device *device, size_t index, Text *bytes)
{
    Work *work = context;
    Batch *batch = work->batch;
    const BakeListener *callers = batch->listener;
    const BakeListener packer = {.monitor = worker_monitor(work),
                                 .made = pack_made,
                                 .warned = pack_warning,
                                 .failed = pack_failure,
                                 .drew_frame = worker_frame_done};

    work->messages = bytes;
    batch->device = device;
    batch->listener = &packer;
    make_output(work, index);
    batch->listener = callers;
}

/* In the caller's process. */

static void tell_of_opening(const Work *work, size_t index)
{
    const BakeListener *listener = work->batch->listener;

    if (listener->opened != NULL && index < work->schedule->outputs.count)
        listener->opened(listener->monitor.context, work->schedule->outputs.items[index].runs->summary->choice.name);
}

static void collect_output(void *context, size_t index, TaskResult result)
{
    Work *work = context;
    Batch *batch = work->batch;
    Error error;

    for (size_t at = 0; at < result.bytes->length;) {
        char kind = result.bytes->data[at++];
        const char *body = result.bytes->data + at;

        at += kind == FAILED ? sizeof error : strlen(body) + 1;
        if (kind == FAILED)
            batch_fail(batch, memcpy(&error, body, sizeof error));
        else if (kind == MADE)
            batch_made(batch, "%s", body);
        else if (batch->listener->warned != NULL)
            batch->listener->warned(batch->listener->monitor.context, body);
    }
    if (result.end != TASK_DONE) {
        task_describe_crash(result, work->schedule->outputs.items[index].runs->summary->choice.path, &error);
        batch_fail(batch, &error);
    }
    tell_of_opening(work, index + 1);
}

/* The supervisor fails only in ways that the rest would meet too. */
static bool supervise(Batch *batch, Tasks *tasks)
{
    Error error;

    tasks->monitor = batch->listener->monitor;
    tasks->frame_done = batch->listener->drew_frame;
    if (supervisor_run(tasks, &error))
        return true;
    batch->halted = true;
    return batch_fail(batch, &error);
}

static void run_side_by_side(Work *work, Tasks *tasks)
{
    Batch *batch = work->batch;
    const BakeRequest *whole = batch->request;
    BakeRequest share = *whole;

    share.jobs = supervisor_count_threads(tasks);
    batch->request = &share;
    tell_of_opening(work, 0);
    supervise(batch, tasks);
    batch->request = whole;
}

void schedule_outputs(OutputSchedule *schedule, size_t frames)
{
    Batch *batch = schedule->batch;
    size_t count = schedule->outputs.count;
    Work work = {.schedule = schedule,
                 .batch = batch,
                 .needs = memory_allocate(count, sizeof(TaskNeeds)),
                 .reuses = memory_allocate(count, sizeof(bool))};
    Tasks tasks = {.count = count,
                   .needs = work.needs,
                   .jobs = bake_request_threads(batch->request),
                   .time_limit = HUGE_VAL,
                   .run = run_in_worker,
                   .collect = collect_output,
                   .context = &work,
                   .device = batch->request->device};
    bool is_stream = bake_request_is_piped(batch->request) || file_is_stream(batch->request->output);

    batch_start_work(batch, frames);
    find_sharing(&work);
    estimate_memory(&work);
    if (supervisor_count_workers(&tasks) > 1 && !is_stream)
        run_side_by_side(&work, &tasks);
    else
        for (size_t i = 0; i < count && !batch->halted; i++)
            make_output(&work, i);

    free(work.reuses);
    free(work.needs);
    free(schedule->outputs.items);
}

/* The runs of one output, side by side. */

typedef struct {
    Batch *batch;
    const Runs *runs;
    bool (*add)(void *context, size_t index);
    void *context;
    BakeRequest share; /* the request, with one worker's share of the threads */
    bool has_failed;
} Gathering;

static void record_failure(void *tape, const Error *error)
{
    tape_add_failure(tape, error);
}

/* Little need be told from here, since the batch's own process goes through the same steps. */
static void record_run(void *context, Device *device, size_t index, Text *bytes)
{
    const BakeListener recorder = {
        .monitor = worker_monitor(bytes), .failed = record_failure, .drew_frame = worker_frame_done};
    const Gathering *gathering = context;
    Batch *batch = gathering->batch;
    const BakeListener *callers = batch->listener;

    batch->request = &gathering->share;
    batch->listener = &recorder;
    batch->device = device;
    batch->blank_tape = bytes;
    gathering->add(gathering->context, index);
    batch->listener = callers;
}

static void play_run(void *context, size_t index, TaskResult result)
{
    Gathering *gathering = context;
    Batch *batch = gathering->batch;
    Error error;

    if (result.end != TASK_DONE)
        task_describe_crash(result, gathering->runs->items[index].summary->choice.path, &error);
    batch->tape = result.bytes;
    gathering->has_failed =
        !(result.end == TASK_DONE ? gathering->add(gathering->context, index) : batch_fail(batch, &error));
    batch->tape = NULL;
}

bool schedule_runs(Batch *batch, const Runs *runs, bool may_go_ahead, bool (*add)(void *context, size_t index),
                   void *context)
{
    Gathering gathering = {batch, runs, add, context, .share = *batch->request};
    Tasks tasks = {0};

    if (batch_open(batch, runs->items[0]) == NULL) /* which fits them all */
        return false;
    if (!may_go_ahead || !batch_plan_workers(batch, runs, true, &tasks)) {
        for (size_t i = 0; !gathering.has_failed && i < runs->count; i++)
            gathering.has_failed = !add(context, i);
        return !gathering.has_failed;
    }

    gathering.share.jobs = supervisor_count_threads(&tasks);
    tasks.run = record_run;
    tasks.collect = play_run;
    tasks.context = &gathering;
    tasks.is_over = &gathering.has_failed;

    bool ok = supervise(batch, &tasks);
    free(tasks.needs);
    return ok && !gathering.has_failed;
}
