#include "bake/frame_loop.h"

#include "base/workers.h"

#include <string.h>

/* The renderers of a run's maps, which draw the same moments as that of its colour. */

/* Zero draws nothing. */
typedef struct {
    Renderer *of[MAP_COUNT]; /* NULL where a map is not drawn */
    MapSet wanted;           /* six-b's emission needs the emissive map, which may not be */
    bool adds_emission;
    Extent size;
    PixelFormat pixels;
} MapRenderers;

MapSet maps_drawn_for(MapRequest request)
{
    bool adds_emission = map_set_has(request.maps, MAP_SIX_B) && !request.without_emission;

    return (request.maps | (adds_emission ? 1U << MAP_EMISSIVE : 0)) & ~(1U << MAP_MOTION);
}

/* The files of version 1.0.0 have no such slot, and would draw colours into every map. */
static bool check_shaders(const ShaderSet *shaders, Error *error)
{
    static const char *const stages[] = {"particle.vert", "particle.frag"};

    for (size_t i = 0; i < COUNT_OF(stages); i++) {
        ShaderText stage = shader_set_built_in(shaders, stages[i]);

        if (strstr(stage.text, "<materials>") == NULL)
            return FAIL_AT(error, (Place){.file = stage.name},
                           "it cannot draw maps, as it has no `#include <materials>`; carry your edits over to the "
                           "files that `emberbake manual shaders -o DIR` writes");
    }
    return true;
}

/* `options` are those of the colour's renderer, with that as their `color`. Free them even on failure, and before it.
 */
static bool map_renderers_create(MapRenderers *maps, Device *device, const Scene *scene, RenderOptions options,
                                 MapRequest request, Error *error)
{
    MapSet drawn = maps_drawn_for(request);
    bool ok = drawn == 0 || check_shaders(options.shaders, error);

    *maps = (MapRenderers){.wanted = request.maps,
                           .adds_emission = map_set_has(drawn, MAP_SIX_B) && !request.without_emission,
                           .size = scene->size,
                           .pixels = options.pixels};
    options.with_coverage = options.watches = false;
    for (options.map = 0; ok && options.map < MAP_COUNT; options.map++) {
        if (map_set_has(drawn, options.map)) {
            maps->of[options.map] = renderer_create(device, scene, options, error);
            ok = maps->of[options.map] != NULL;
        }
    }
    return ok;
}

static void map_renderers_free(MapRenderers *maps)
{
    for (MapKind map = 0; map < MAP_COUNT; map++)
        renderer_destroy(maps->of[map]);
    *maps = (MapRenderers){0};
}

/* These three are as for one renderer, and each comes after the colour's. The last hands the maps to the sink. */
static bool map_renderers_begin_frame(MapRenderers *maps, int frame, Error *error)
{
    for (MapKind map = 0; map < MAP_COUNT; map++)
        if (maps->of[map] != NULL && !renderer_begin_frame(maps->of[map], frame, error))
            return false;
    return true;
}

static bool map_renderers_draw_moment(MapRenderers *maps, const Snapshot *snapshot, Error *error)
{
    for (MapKind map = 0; map < MAP_COUNT; map++)
        if (maps->of[map] != NULL && !renderer_draw_moment(maps->of[map], snapshot, error))
            return false;
    return true;
}

static void add_emission(Image *six_b, const Image *emissive)
{
    for (size_t i = 0; i < image_pixel_count(six_b); i++)
        image_set_value(six_b, i, 3,
                        0.2126 * image_value(emissive, i, 0) + 0.7152 * image_value(emissive, i, 1) +
                            0.0722 * image_value(emissive, i, 2));
}

static bool map_renderers_end_frame(MapRenderers *maps, int frame, Sink *sink, Error *error)
{
    Image images[MAP_COUNT] = {0};
    bool ok = true;

    for (MapKind map = 0; ok && map < MAP_COUNT; map++) {
        if (maps->of[map] != NULL) {
            images[map] = image_make_as(maps->size.width, maps->size.height, maps->pixels);
            ok = renderer_end_frame(maps->of[map], &images[map], error);
        }
    }
    if (ok && maps->adds_emission)
        add_emission(&images[MAP_SIX_B], &images[MAP_EMISSIVE]);
    for (MapKind map = 0; map < MAP_COUNT; map++) {
        if (ok && maps->of[map] != NULL && map_set_has(maps->wanted, map))
            ok = sink->write_map(sink, frame, map, images[map], error);
        else
            image_free(&images[map]);
    }
    return ok;
}

/* The loop. */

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
    options.monitor = job->monitor;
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

/* The sum over the channels of the differences that are more than rounding. */
static double difference(const Image *first, const Image *second)
{
    double sum = 0;

    for (size_t i = 0; i < image_pixel_count(first) * IMAGE_CHANNELS; i++)
        sum += maths_max(abs(first->pixels[i] - second->pixels[i]) - 1, 0);
    return sum;
}

/* Only time passes: for the scene, and for the particles that stay and have a shader to read their age. */
static bool draw_held_still(Renderer *renderer, const Scene *scene, Snapshot *snapshot, int frame, Image *image,
                            Error *error)
{
    Timeline timeline = timeline_of(scene);

    snapshot->time = snapshot->clock = ticks_to_seconds(timeline_frame_time(&timeline, frame));
    for (size_t i = 0; i < scene->emitters.count; i++)
        if (scene->emitters.items[i].stays && shader_is_given(&scene->emitters.items[i].shader))
            FOR_EACH (Particle, particle, &snapshot->groups[i].particles)
                particle->age = fminf((float)snapshot->time, nextafterf(particle->life, 0));
    *image = image_make(scene->size.width, scene->size.height);
    return renderer_begin_frame(renderer, frame, error) && renderer_draw_moment(renderer, snapshot, error) &&
           renderer_end_frame(renderer, image, error);
}

/* Warns if what the scene's own shaders draw jumps at the join of a loop. It draws a few frames, with the particles of
 * `snapshot` held still, and changes their ages.
 *
 * The loop is let run on for one frame. It jumps if that is not frame 0, and if the step to frame 0 stands out from
 * those beside it, as it does not for grain that is new in every frame. */
static bool warn_of_jumping_shaders(const FrameJob *job, Snapshot *snapshot, Error *error)
{
    const Scene *scene = job->scene;
    enum { FIRST, SECOND, LAST_BUT_ONE, LAST, BEYOND, COUNT };
    const int frames[COUNT] = {0, 1, scene->frames - 2, scene->frames - 1, scene->frames};
    Image images[COUNT] = {0};
    Scene unrolled = *scene;

    if (scene->frames < 3 || !scene_has_own_shaders(scene))
        return true;
    unrolled.loop = unrolled.gas.enabled = unrolled.motion_blur.enabled = false;
    unrolled.warmup = 0;
    unrolled.shot.clip = CLIP_NONE;
    unrolled.frames++;

    Renderer *renderer = renderer_create(
        job->device, &unrolled,
        (RenderOptions){.alpha = ALPHA_PREMULTIPLIED, .shaders = job->options.shaders, .monitor = job->monitor}, error);
    bool ok = renderer != NULL;
    for (int i = 0; ok && i < COUNT; i++)
        ok = draw_held_still(renderer, &unrolled, snapshot, frames[i], &images[i], error);

    if (ok && difference(&images[BEYOND], &images[FIRST]) > 0 &&
        difference(&images[LAST], &images[FIRST]) > 1.5 * maths_max(difference(&images[FIRST], &images[SECOND]),
                                                                    difference(&images[LAST_BUT_ONE], &images[LAST])))
        string_list_warn(job->warnings, node_place_of(scene->source, "loop"),
                         "what a 'shader' draws does not come round, so the loop jumps at the join; make its tracks, "
                         "and what it does with `time`, `frame`, `progress` or `age`, repeat in %g s",
                         snapshot->time);
    for (int i = 0; i < COUNT; i++)
        image_free(&images[i]);
    renderer_destroy(renderer);
    return ok;
}

/* A run that draws the last frame of a loop looks at its join. */
static bool checks_loop(const FrameJob *job)
{
    return job->warnings != NULL && !job->options.watches && job->scene->loop && clip_repeats(job->scene->shot.clip) &&
           job->frames.count > 0 && job->frames.items[job->frames.count - 1] == job->scene->frames - 1;
}

SimulationOptions frame_job_simulation(const FrameJob *job)
{
    return (SimulationOptions){job->threads, job->monitor, job->cache, renderer_needs_launches(job->options.shaders)};
}

bool frame_loop_run(const FrameJob *job, Sink *sink, Error *error)
{
    Prefetch next = {
        .job = job,
        .simulation = simulation_create(job->scene, frame_job_simulation(job)),
        .timeline = timeline_of(job->scene),
        .cursor = start_of_frame(job, 0, 0),
        .motion = {.scene = job->scene, .frames = job->frames.items, .count = job->frames.count, .fields = job->motion},
        .ok = true};
    Workers *simulator = workers_create(job->threads > 1);
    Snapshot in_hand = {0};
    MapRenderers maps = {0};

    workers_submit(simulator, simulate_moment, &next);
    RenderOptions options = job->options;
    options.monitor = job->monitor;
    options.threads = job->threads;
    Renderer *renderer = renderer_create(job->device, job->scene, options, error);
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
        ok = warn_of_jumping_shaders(job, &in_hand, error);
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

static bool drop_frame(Sink *sink, int frame, Image image, Error *error)
{
    (void)sink, (void)frame, (void)error;
    image_free(&image);
    return true;
}

bool watch_shaders(const FrameJob *job, Error *error)
{
    StringList found = {0};
    const FrameJob again = {.scene = job->scene,
                            .device = job->device,
                            .options = {.shaders = job->options.shaders,
                                        .watches = true,
                                        .may_draw_nothing = job->options.may_draw_nothing},
                            .frames = job->frames,
                            .threads = job->threads,
                            .cache = job->cache,
                            .warnings = &found,
                            .monitor = monitor_for_cancelling(job->monitor)};
    bool ok = !scene_has_own_shaders(job->scene) || frame_loop_run(&again, &(Sink){.write = drop_frame}, error);

    for (size_t i = 0; i < found.count; i++)
        if (!string_list_contains(job->warnings, found.items[i]))
            ARRAY_PUSH(job->warnings, string_copy(found.items[i]));
    string_list_free(&found);
    return ok;
}
