/* The work that makes no files: finding quickly the refusals that only a run would meet, and simulating alone. */
#include "bake/batch.h"
#include "glsl/assemble.h"
#include "glsl/portable.h"
#include "scene/model/workload.h"
#include "scene/rules/rules.h"

/* Work is counted in steps of one particle. */
enum { QUICK_WORK = 2000000, WORK_OF_AN_EMITTER = 20, WORK_OF_A_BIRTH = 10 };

/* Runs the simulation from its start, for as many steps as are quick, to see whether it blows up or passes a limit.
 * `runs` is the number of such trials that are to share that time. */
static bool trial_simulate(const Batch *batch, const Scene *scene, double runs, Error *error)
{
    const Timeline timeline = timeline_of(scene);
    const Workload workload = scene_workload(scene, ESTIMATE_LIKELY);
    double work_of_a_step = workload.particles.amount + WORK_OF_AN_EMITTER * (double)(scene->emitters.count + 1) +
                            WORK_OF_A_BIRTH * workload.births.amount / maths_max(workload.steps, 1) +
                            (scene->gas.enabled ? gas_cell_count(&scene->gas) : 0);
    double steps = floor(QUICK_WORK / runs / work_of_a_step);

    if (steps < WORK_OF_A_BIRTH) /* its first births alone would take too long */
        return true;

    Ticks end = timeline_moment_time(&timeline, scene, scene->frames - 1, scene_moments(scene) - 1);
    Simulation *simulation =
        simulation_create(scene, (SimulationOptions){bake_request_threads(batch->request),
                                                     .monitor = monitor_for_cancelling(batch->listener->monitor)});
    bool ok = simulation_advance(simulation, maths_min(timeline_step_time(&timeline, (int64_t)steps), end), error);

    simulation_destroy(simulation);
    return ok;
}

static bool join_shader(const Shader *shader, Error *error)
{
    bool ok = true;

    for (ShaderStage stage = 0; ok && stage < STAGE_COUNT; stage++) {
        GlslSource source;

        ok = glsl_assemble(&source, &(StageRecipe){.stage = stage, .shader = shader}, error);
        glsl_source_free(&source);
    }
    return ok;
}

static bool join_passes(const Pipeline *pipeline, Error *error)
{
    FOR_EACH (const Pass, pass, &pipeline->passes)
        if (!join_shader(&pass->shader, error))
            return false;
    return true;
}

/* This needs no driver. */
static bool trial_join_shaders(const Scene *scene, Error *error)
{
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (!join_shader(&emitter->shader, error) || !join_passes(&emitter->pipeline, error))
            return false;
    return join_passes(&scene->pipeline, error);
}

/* A renderer builds every program of the scene's own as it is made. A small canvas saves the memory of its buffers. */
static bool trial_compile_shaders(const Scene *scene, Device *device, Error *error)
{
    enum { SIDE = 64 };
    Scene small = *scene;

    small.size = (Extent){SIDE, SIDE};

    Renderer *renderer = renderer_create(device, &small, (RenderOptions){0}, error);
    bool ok = renderer != NULL;

    renderer_destroy(renderer);
    return ok;
}

typedef struct {
    Batch batch;
    CheckOptions options;
    Error no_driver;      /* why it could not be started; zero until that has happened */
    const char *unjudged; /* the last scene that was warned of for want of a driver */
} Check;

/* What the driver lacks is no fault of the scene's, so it gets only a warning. */
static bool check_shaders(Check *check, const char *path, const Scene *scene, Error *error)
{
    Batch *batch = &check->batch;

    if (!trial_join_shaders(scene, error) || (check->options.portable && !portable_check(scene, error)))
        return false;
    if (batch->device == NULL && check->no_driver.kind == ERROR_NONE)
        batch->device = device_create(batch->request->device, &check->no_driver);
    if (batch->device == NULL)
        *error = check->no_driver;
    else if (trial_compile_shaders(scene, batch->device, error))
        return true;
    if (error->kind != ERROR_ENVIRONMENT)
        return false;

    StringList warnings = {0};
    if (check->unjudged == NULL || !string_equal(check->unjudged, path))
        string_list_warn(&warnings, (Place){.file = path},
                         "its shaders were not compiled, so their code and bindings are unchecked: %s", error->message);
    check->unjudged = path;
    batch_warn(batch, &warnings);
    return true;
}

/* A seed changes the simulation, and no shader. */
static bool check_seeds(Check *check, SceneChoice choice, const Scene *first, Error *error)
{
    enum { MOST_SEEDS = 100 };
    const Batch *batch = &check->batch;
    Span span = batch->request->seeds;
    int seeds = (int)maths_min((double)span.last - span.first + 1, MOST_SEEDS);
    double runs = seeds * (1 + (double)first->variant_names.count);
    bool ok = (!scene_has_own_shaders(first) || check_shaders(check, choice.path, first, error)) &&
              trial_simulate(batch, first, runs, error);

    for (int i = 1; ok && i < seeds; i++) {
        const Scene *scene = batch_load_apart(batch, choice, span.first + i, error);

        ok = scene != NULL && trial_simulate(batch, scene, runs, error);
        if (!ok)
            error_append(error, " (with the seed %d)", span.first + i);
        scene_destroy(scene);
    }
    return ok;
}

/* If the request chooses no variant, the scene as it is written and then each of its variants. */
static bool check_scene(Check *check, const RunSummary *summary)
{
    Batch *batch = &check->batch;
    const Scene *scene = batch_open(batch, (Run){summary, summary->seed});
    if (scene == NULL)
        return false;

    SceneChoice choice = summary->choice;
    Error error;
    bool ok = check_seeds(check, choice, scene, &error);

    for (size_t i = 0; ok && batch->checks_variants && i < scene->variant_names.count; i++) {
        choice.variant = scene->variant_names.items[i];

        const Scene *varied = batch_load_apart(batch, choice, summary->seed, &error);
        ok = varied != NULL && check_seeds(check, choice, varied, &error);
        scene_destroy(varied);
    }
    if (!ok && choice.variant != NULL)
        error_append(&error, " (in the variant '%s')", choice.variant);
    return ok || batch_fail(batch, &error);
}

static bool is_broken(const Batch *batch, const char *path)
{
    FOR_EACH (const SceneChoice, choice, &batch->broken)
        if (string_equal(choice->path, path))
            return true;
    return false;
}

static void estimate(Check *check, const RunSummary *summary)
{
    const Scene *scene = batch_open(&check->batch, (Run){summary, summary->seed});

    if (scene != NULL)
        check->options.estimated(check->batch.listener->monitor.context, summary->choice.path, summary->variant,
                                 summary->choice.value, cost_of(scene));
}

/* A file is ok if it is so in every variant and with every swept value. */
bool bake_check(const BakeRequest *request, CheckOptions options, const BakeListener *listener)
{
    Check check = {.batch = {request, listener, .checks_variants = !variants_are_chosen(&request->variants)},
                   .options = options};
    Batch *batch = &check.batch;

    batch_begin(batch);
    for (size_t first = 0, end = 0; first < batch->summaries.count; first = end) {
        const RunSummary *summaries = batch->summaries.items;
        const char *path = summaries[first].choice.path;
        bool ok = !is_broken(batch, path);

        for (; end < batch->summaries.count && string_equal(summaries[end].choice.path, path); end++)
            ok = check_scene(&check, &summaries[end]) && ok;
        if (ok)
            batch_made(batch, "%s: ok", path);
        for (size_t i = first; options.estimated != NULL && i < end; i++)
            estimate(&check, &summaries[i]);
    }
    return batch_end(batch);
}

static void simulate_run(Batch *batch, Run run, SnapshotVisitor visitor)
{
    const Scene *scene = batch_open(batch, run);
    if (scene == NULL)
        return;

    Monitor monitor = batch->listener->monitor;
    Simulation *simulation =
        simulation_create(scene, (SimulationOptions){bake_request_threads(batch->request), .monitor = monitor});
    Timeline timeline = timeline_of(scene);
    Snapshot snapshot = {0};
    StringList warnings = {0};
    Error error;
    bool goes_on = true;

    visitor.start(monitor.context);
    for (int i = 0; goes_on && i < run.summary->frame_count; i++) {
        int frame = run.summary->first_frame + i;

        goes_on = (simulation_sample(simulation, timeline_frame_time(&timeline, frame), &snapshot, &error) ||
                   batch_fail(batch, &error)) &&
                  visitor.visit(monitor.context, scene, frame, &snapshot);
    }
    gas_warn_of_misses(scene, snapshot.gas.missed_share, snapshot.time, &warnings);
    batch_warn(batch, &warnings);
    snapshot_free(&snapshot);
    simulation_destroy(simulation);
}

bool bake_simulate(const BakeRequest *request, SnapshotVisitor visitor, const BakeListener *listener)
{
    Batch batch = {.request = request, .listener = listener};
    Error error;

    if (!batch_begin(&batch))
        return batch_end(&batch);
    if (batch.run_count == 1) {
        batch_start_work(&batch, 0);
        simulate_run(&batch, batch_run(&batch, 0), visitor);
    } else {
        error_set(&error, ERROR_INPUT, "%s: holds %zu %s; dump takes one", request->inputs.items[0], batch.run_count,
                  variants_are_chosen(&request->variants) ? "variants" : "scenes");
        batch_fail(&batch, &error);
    }
    return batch_end(&batch);
}
