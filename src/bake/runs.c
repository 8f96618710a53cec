#include "bake/runs.h"

#include "bake/map_warnings.h"
#include "bake/views.h"
#include "base/hash.h"
#include "export/video/video_sink.h"
#include "load/cost.h"
#include "scene/rules/rules.h"

TemplateValues run_values(Run run)
{
    const RunSummary *summary = run.summary;

    return (TemplateValues){summary->choice.name, run.seed, summary->choice.value, -1, summary->variant, summary->view};
}

uint64_t run_simulation(Run run)
{
    return run.summary->cached_bytes > 0 ? hash_number(run.summary->simulation, (uint64_t)run.seed) : 0;
}

static double run_pixels(const BakeRequest *request, Run run)
{
    int frames = run.summary->frame_count;

    return maths_min(frames, request->kind == BAKE_STRIPS ? request->strip.count : frames) * run.summary->size.width *
           run.summary->size.height;
}

/* Each worker starts the driver and compiles its own programs, which small runs of one scene do not repay. Large runs
 * keep the driver's own threads busy, and would take long to send. Runs that share a simulation stay with one worker,
 * unless it is in the cache that all of them start with. */
bool runs_plan_tasks(const BakeRequest *request, const Runs *runs, bool sends_frames, Tasks *tasks)
{
    const double fewest_pixels = 5e6;
    const double longest_tape = maths_min(70e6, cost_cache_bound() / 4);
    double pixel_bytes =
        (bake_request_pixels(request) == PIXELS_8BIT ? 4 : 8) * (1 + __builtin_popcount(request->maps));
    TaskNeeds *needs = memory_allocate(runs->count, sizeof *needs);
    double pixels = 0;
    bool is_one_scene = true;
    bool is_too_large = false;

    for (size_t i = 0; i < runs->count; i++) {
        const Run run = runs->items[i];
        double tape = run_pixels(request, run) * pixel_bytes;
        bool shares = i > 0 && run_simulation(run) != 0 && run_simulation(run) == run_simulation(runs->items[i - 1]);

        needs[i].bytes = run.summary->drawing_bytes + run.summary->cached_bytes + 2 * tape;
        needs[i].follows = shares && !request->fit && !run.summary->is_simulated;
        pixels += run_pixels(request, run);
        is_too_large = is_too_large || (sends_frames && tape > longest_tape);
        is_one_scene = is_one_scene && run.summary->choice.path == runs->items[0].summary->choice.path;
    }
    *tasks = (Tasks){.count = runs->count,
                     .needs = needs,
                     .jobs = bake_request_threads(request),
                     .time_limit = HUGE_VAL,
                     .device = request->device};
    if (supervisor_count_workers(tasks) > 1 && !is_too_large && (pixels >= fewest_pixels || !is_one_scene))
        return true;
    free(needs);
    *tasks = (Tasks){0};
    return false;
}

FrameList run_frames(Run run)
{
    FrameList frames = {0};

    for (int i = 0; i < run.summary->frame_count; i++)
        ARRAY_PUSH(&frames, run.summary->first_frame + i);
    return frames;
}

OpenOptions request_opening(const BakeRequest *request)
{
    return (OpenOptions){.scene = {.overrides = request->overrides.items, .override_count = request->overrides.count},
                         .import = request->import,
                         .for_shaders = request->for_shaders,
                         .threads = bake_request_threads(request)};
}

bool request_list_variants(const BakeRequest *request, const char *path, StringList *names, Error *error)
{
    const StringList *chosen = &request->variants.names;
    const Scene *scene = NULL;

    if (request->variants.all) {
        OpenOptions opening = request_opening(request);

        opening.skips_framing = true;
        scene = scene_open(path, &opening, NULL, error);
        if (scene == NULL)
            return false;
        chosen = &scene->variant_names;
    }
    for (size_t i = 0; i < chosen->count; i++)
        ARRAY_PUSH(names, string_copy(chosen->items[i]));
    scene_destroy(scene);
    return true;
}

/* Takes over the assignment. */
static Override override_by(Arena *arena, const char *option, char *assignment)
{
    return (Override){arena_adopt(arena, assignment), arena_adopt(arena, string_printf("%s %s", option, assignment))};
}

const Scene *request_load(const BakeRequest *request, OpenOptions opening, SceneChoice choice, int seed,
                          StringList *warnings, Error *error)
{
    Overrides overrides = {0};
    Arena arena = {0};

    for (size_t i = 0; i < opening.scene.override_count; i++)
        ARRAY_PUSH(&overrides, opening.scene.overrides[i]);
    if (choice.value != NULL)
        ARRAY_PUSH(&overrides,
                   override_by(&arena, "--sweep", string_printf("%s=%s", request->sweep.key, choice.value)));
    if (request->seeds.given)
        ARRAY_PUSH(&overrides, override_by(&arena, "--seeds", string_printf("seed=%d", seed)));
    if (request->clips) {
        ARRAY_PUSH(&overrides, (Override){"loop=true", "--clips"});
        ARRAY_PUSH(&overrides, (Override){"warmup=0", "--clips"}); /* the intro is the warm-up */
    }
    opening.scene.overrides = overrides.items;
    opening.scene.override_count = overrides.count;
    opening.scene.variant = choice.variant;

    const Scene *scene =
        monitor_check(opening.monitor, error) ? scene_open(choice.path, &opening, warnings, error) : NULL;
    free(overrides.items);
    arena_free(&arena);
    return scene;
}

Shot request_shot(const BakeRequest *request)
{
    return isnan(request->pitch) ? (Shot){0}
                                 : (Shot){.orbit = {.enabled = true, .has_pitch = true, .pitch = request->pitch}};
}

FrameJob request_frame_job(const BakeRequest *request, const Scene *scene, Device *device, const ShaderSet *shaders,
                           Monitor monitor)
{
    return (FrameJob){.scene = scene,
                      .device = device,
                      .options = {.alpha = request->alpha,
                                  .shaders = request->shaders != NULL ? shaders : NULL,
                                  .pixels = bake_request_pixels(request),
                                  .flip_green = request->flip_green},
                      .threads = bake_request_threads(request),
                      .monitor = monitor,
                      .maps = {.maps = request->maps}};
}

/* Summing up a loaded scene. */

static bool check_range(Span range, const Scene *scene, Error *error)
{
    return !range.given || range.last < scene->frames ||
           FAIL_INPUT(error, "%s: --range %d..%d goes past its last frame, %d; narrow it or raise --frames",
                      scene->path, range.first, range.last, scene->frames - 1);
}

/* An outro's length depends on the seed, and all the seeds get the longest. */
static bool count_clip(const SummaryJob *job, const Scene *loaded, Clip clip, int *frames, Error *error)
{
    Span seeds = job->request->seeds.given ? job->request->seeds : (Span){true, loaded->seed, loaded->seed};
    Scene scene = scene_in_shot(loaded, (Shot){.clip = clip});
    bool ok = true;

    for (long seed = seeds.first; ok && seed <= seeds.last; seed++) {
        int count = 0;

        scene.seed = (int)seed;
        ok = clips_count_frames(
            &scene, (SimulationOptions){bake_request_threads(job->request), .monitor = job->monitor}, &count, error);
        *frames = count > *frames ? count : *frames;
    }
    return ok;
}

/* Leaves 0 for each clip that is not wanted. */
static bool count_frames(const SummaryJob *job, const Scene *scene, int frames[CLIP_COUNT], Error *error)
{
    if (!job->request->clips) {
        frames[CLIP_NONE] = scene->frames;
        return true;
    }

    bool ok = scene_check_clips(scene, error);
    for (Clip clip = CLIP_INTRO; ok && clip < CLIP_COUNT; clip++)
        ok = count_clip(job, scene, clip, &frames[clip], error);
    return ok;
}

/* Whether checking the views should leave all of a gas in the cache, as every frame is about to be drawn. It is only
 * for the first scene, since each other would push that out. */
static bool is_drawn_next(const SummaryJob *job, const Scene *scene, const RunSummaries *earlier)
{
    const BakeRequest *request = job->request;

    return request_turns_camera(request) && job->cache != NULL && scene->gas.enabled && cost_of_caching(scene) > 0 &&
           earlier->count == 0 && request->kind != BAKE_STRIPS && !request->range.given && request->shard.last == 1 &&
           !request->skip_existing;
}

static bool check_views(const SummaryJob *job, const Scene *scene, bool is_kept_whole, Error *error)
{
    const BakeRequest *request = job->request;
    if (!request_turns_camera(request))
        return true;

    const ViewsCheck check = {
        .pitched = request_shot(request).orbit,
        .count = (int)maths_max(request->views, 1),
        .is_fitted = request->fit,
        .simulation = {.threads = bake_request_threads(request),
                       .monitor = job->monitor,
                       .cache = scene->gas.enabled && cost_of_caching(scene) > 0 ? job->cache : NULL},
        .is_drawn_next = is_kept_whole};

    return views_warn(scene, &check, job->warnings, error);
}

static void warn_of_maps(const BakeRequest *request, const Scene *scene, StringList *warnings)
{
    if (request->sheet.motion_vectors || map_set_has(request->maps, MAP_MOTION))
        motion_warn(scene, warnings);
    if (map_set_has(request->maps, MAP_SIX_A) && bake_request_pixels(request) != PIXELS_HALF_FLOAT)
        six_way_warn_of_clipping(scene, warnings);
}

static void add_clips(const Scene *scene, Span range, RunSummary whole, const int frames[CLIP_COUNT],
                      RunSummaries *summaries)
{
    for (Clip clip = CLIP_NONE; clip < CLIP_COUNT; clip++) {
        RunSummary summary = whole;

        summary.shot.clip = clip;
        summary.frames = frames[clip];
        summary.first_frame = range.first;
        summary.frame_count = range.given ? range.last - range.first + 1 : summary.frames;
        summary.loops = whole.loops && clip_repeats(clip);
        summary.hash = shot_hash(whole.hash, summary.shot);
        if (summary.frames == 0)
            continue;

        const Scene shown = scene_in_shot(scene, summary.shot);
        summary.simulation = simulation_key(&shown);
        ARRAY_PUSH(summaries, summary);
    }
}

bool run_summaries_add(const SummaryJob *job, SceneChoice choice, const Scene *scene, RunSummaries *summaries,
                       Error *error)
{
    const BakeRequest *request = job->request;
    bool is_simulated = is_drawn_next(job, scene, summaries);
    int frames[CLIP_COUNT] = {0};

    if (!check_range(request->range, scene, error) || !count_frames(job, scene, frames, error) ||
        !check_views(job, scene, is_simulated, error))
        return false;
    warn_of_maps(request, scene, job->warnings);

    RunSummary whole = {.choice = choice,
                        .variant = choice_variant_name(request, choice),
                        .shot = request_shot(request),
                        .family = summaries->count,
                        .seed = scene->seed,
                        .size = scene->size,
                        .loops = scene->loop,
                        .is_imported = scene->is_generated,
                        .is_opaque = scene_is_opaque(scene),
                        .asks_for_transparency = scene_asks_for_transparency(scene),
                        .is_pixel_art = scene_is_pixel_art(scene),
                        .hash = scene_hash(scene),
                        .drawing_bytes = cost_of(scene).bytes,
                        .cached_bytes = cost_of_caching(scene),
                        .is_simulated = is_simulated};
    if (request->views == 0)
        add_clips(scene, request->range, whole, frames, summaries);
    for (int view = 0; view < request->views; view++) {
        whole.view = arena_adopt(job->arena, string_printf("%d", view));
        whole.shot.orbit = views_orbit(whole.shot.orbit, view, request->views);
        add_clips(scene, request->range, whole, frames, summaries);
    }
    return true;
}
