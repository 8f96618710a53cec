#include "bake/summaries.h"

#include "bake/image_options.h"
#include "bake/map_warnings.h"
#include "bake/views.h"
#include "base/hash.h"
#include "export/video/video_sink.h"
#include "scene/rules/rules.h"

static bool check_range(const Options *options, const Scene *scene, Error *error)
{
    Span range = options->range;

    return !range.given || range.last < scene->frames ||
           FAIL_INPUT(error, "%s: --range %d..%d goes past its last frame, %d; narrow it or raise --frames",
                      scene->path, range.first, range.last, scene->frames - 1);
}

static bool check_views(const SummaryJob *job, const Scene *scene, Error *error)
{
    const Options *options = job->options;
    const ViewsCheck check = {options_pitch(options), (int)maths_max(options->views, 1), options->fit,
                              options_threads(options), job->monitor};

    return (options->views == 0 && !check.pitched.enabled) || views_warn(scene, &check, job->warnings, error);
}

static bool check_maps(const SummaryJob *job, const Scene *scene, Error *error)
{
    ImageOptions images;

    if (!image_options_read(job->options, &images, error))
        return false;
    if (job->options->motion_vectors || map_set_has(images.maps, MAP_MOTION))
        motion_warn(scene, job->warnings);
    if (map_set_has(images.maps, MAP_SIX_A) && images.pixels != PIXELS_HALF_FLOAT)
        six_way_warn_of_clipping(scene, job->warnings);
    return true;
}

/* An outro's length depends on the seed, and all the seeds get the longest. */
static bool count_clip(const SummaryJob *job, const Scene *loaded, Clip clip, int *frames, Error *error)
{
    Span seeds = job->options->seeds.given ? job->options->seeds : (Span){true, loaded->seed, loaded->seed};
    Scene scene = *loaded;
    bool ok = true;

    scene.shot.clip = clip;
    *frames = 0;
    for (long seed = seeds.first; ok && seed <= seeds.last; seed++) {
        int count = 0;

        scene.seed = (int)seed;
        ok = clips_count_frames(&scene, options_threads(job->options), job->monitor, &count, error);
        *frames = count > *frames ? count : *frames;
    }
    return ok;
}

/* Leaves 0 for each clip that is not wanted. */
static bool count_frames(const SummaryJob *job, const Scene *scene, int frames[CLIP_COUNT], Error *error)
{
    if (!job->options->clips) {
        frames[CLIP_NONE] = scene->frames;
        return true;
    }

    bool ok = scene_check_clips(scene, error);
    for (Clip clip = CLIP_INTRO; ok && clip < CLIP_COUNT; clip++)
        ok = count_clip(job, scene, clip, &frames[clip], error);
    return ok;
}

/* A scene's own hash knows only its keys. */
static uint64_t hash_view_and_clip(const SceneSummary *summary)
{
    const CameraOrbit *orbit = &summary->orbit;
    const double numbers[] = {orbit->enabled, orbit->has_pitch, orbit->heading, orbit->pitch, summary->clip};

    return orbit->enabled || summary->clip != CLIP_NONE ? hash_bytes(summary->hash, numbers, sizeof numbers)
                                                        : summary->hash;
}

static void add_clips(const Options *options, SceneSummary whole, const int frames[CLIP_COUNT],
                      SceneSummaries *summaries)
{
    for (Clip clip = CLIP_NONE; clip < CLIP_COUNT; clip++) {
        SceneSummary summary = whole;

        summary.clip = clip;
        summary.frames = frames[clip];
        summary.first_frame = options->range.first;
        summary.frame_count = options->range.given ? options->range.last - options->range.first + 1 : summary.frames;
        summary.loops = whole.loops && clip_repeats(clip);
        summary.hash = hash_view_and_clip(&summary);
        if (summary.frames > 0)
            ARRAY_PUSH(summaries, summary);
    }
}

bool summaries_add(const SummaryJob *job, SceneSummary start, const Scene *scene, SceneSummaries *summaries,
                   Error *error)
{
    const Options *options = job->options;
    int frames[CLIP_COUNT] = {0};

    if (!check_range(options, scene, error) || !count_frames(job, scene, frames, error) ||
        !check_views(job, scene, error) || !check_maps(job, scene, error))
        return false;

    start.orbit = options_pitch(options);
    start.family = summaries->count;
    start.seed = scene->seed;
    start.size = scene->size;
    start.loops = scene->loop;
    start.is_imported = scene->is_generated;
    start.is_opaque = scene_is_opaque(scene);
    start.asks_for_transparency = scene_asks_for_transparency(scene);
    start.is_pixel_art = scene_is_pixel_art(scene);
    start.hash = scene_hash(scene);

    if (options->views == 0)
        add_clips(options, start, frames, summaries);
    for (int view = 0; view < options->views; view++) {
        start.view = arena_adopt(job->arena, string_printf("%d", view));
        start.orbit = views_orbit(start.orbit, view, options->views);
        add_clips(options, start, frames, summaries);
    }
    return true;
}
