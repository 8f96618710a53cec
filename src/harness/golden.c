#include "harness/golden.h"

#include "bake/frame_loop.h"
#include "bake/map_warnings.h"
#include "base/file.h"
#include "base/file_write.h"
#include "base/path.h"
#include "export/sink.h"
#include "glsl/portable.h"
#include "harness/causes.h"
#include "harness/facts.h"
#include "harness/golden_folder.h"
#include "image/edit.h"
#include "image/png.h"

#include <inttypes.h>

enum { DEFAULT_GOLDENS = 4, LIT_PIXELS_PER_ALLOWED = 1000 };

/* An image that was just drawn, to be compared with its golden. */
typedef struct {
    int frame;
    MapKind map;
    Image image;
    bool is_identical; /* its golden is the very same image; the comparison sets this */
} Rendered;

/* Keeps each test frame's colour, and then its maps. */
typedef struct {
    Sink sink;
    ARRAY(Rendered) list;
} RenderedSink;

static bool keep_map(Sink *sink, int frame, MapKind map, Image image, Error *error)
{
    (void)error;
    ARRAY_PUSH(&((RenderedSink *)sink)->list, (Rendered){.frame = frame, .map = map, .image = image});
    return true;
}

/* The colour arrives after the frame's maps, and is moved in front of them. */
static bool keep_color(Sink *sink, int frame, Image image, Error *error)
{
    RenderedSink *kept = (RenderedSink *)sink;

    keep_map(sink, frame, MAP_NONE, image, error);
    for (Rendered *rendered = &kept->list.items[kept->list.count - 1];
         rendered > kept->list.items && rendered[-1].frame == frame; rendered--) {
        Rendered map = rendered[-1];

        rendered[-1] = *rendered;
        *rendered = map;
    }
    return true;
}

/* The test of one scene. */
typedef struct {
    const GoldenOptions *options;
    Verdict *verdict;
    const Scene *scene;
    const char *folder; /* the scene's own */
    const char *manifest_path;
    FrameList frames;
    RenderedSink rendered;
    Image backdrop;
    ShaderUsage usage; /* unless the options have their own */
    Text *states;
    bool *drawn; /* for each emitter */
    ManifestState recorded_state;
    Manifest recorded, current;
    bool scene_is_gone;      /* the file that the recorded manifest names */
    const char *other_scene; /* that file, if it is there and is not this scene; otherwise NULL */
    unsigned causes;         /* of the changes since the recorded manifest */
    StringList changes;      /* a line for each */
    bool goldens_edited;     /* some file is not the one that the manifest records */
    bool goldens_stripped;   /* some file has lost its coverage */
} Trial;

bool golden_wants_frame(const Scene *scene, int frame)
{
    for (size_t i = 0; i < scene->test.frames.count; i++)
        if (scene->test.frames.items[i] == frame)
            return true;
    for (int i = 1; scene->test.frames.count == 0 && i <= DEFAULT_GOLDENS; i++)
        if ((scene->frames * i + DEFAULT_GOLDENS - 1) / DEFAULT_GOLDENS - 1 == frame)
            return true;
    return false;
}

static void observe(void *context, int frame, const Snapshot *snapshot)
{
    (void)frame;
    facts_observe(((Trial *)context)->states, snapshot);
}

static bool render(Trial *trial, Device *device, Error *error)
{
    const GoldenOptions *options = trial->options;
    const Scene *scene = trial->scene;

    for (int frame = options->first_frame; frame <= options->last_frame && frame < scene->frames; frame++)
        if (golden_wants_frame(scene, frame))
            ARRAY_PUSH(&trial->frames, frame);
    if (trial->frames.count == 0)
        return FAIL_INPUT(error, "%s: none of its golden frames is among those asked for; widen --range or --frames",
                          scene->path);

    ShaderUsage *usage = options->usage != NULL ? options->usage : &trial->usage;
    const FrameJob job = {
        .scene = scene,
        .device = device,
        .options = {.alpha = ALPHA_STRAIGHT, .with_coverage = true, .shaders = options->shaders, .usage = usage},
        .frames = trial->frames,
        .threads = options->threads,
        .cache = options->cache,
        .warnings = &trial->verdict->warnings,
        .backdrop = &trial->backdrop,
        .drawn = trial->drawn,
        .observe = options->auditing ? NULL : observe,
        .context = trial,
        .monitor = options->monitor,
        .maps = {scene->test.maps, .without_emission = true}};
    if (!frame_loop_run(&job, &trial->rendered.sink, error) || (options->portable && !portable_check(scene, error)) ||
        ((options->update || options->portable) && !watch_shaders(&job, error)))
        return false;

    facts_gather(&trial->current, scene, device_info(device), usage);
    facts_add_states(&trial->current, scene, trial->states);
    return true;
}

static double tolerance_of(const Trial *trial)
{
    const GoldenOptions *options = trial->options;

    return options->exact ? 0 : options->tolerance >= 0 ? options->tolerance : trial->scene->test.tolerance;
}

/* The pixels that differ from what they would be with no effect. */
static size_t count_lit(const Trial *trial, const Rendered *rendered, double tolerance)
{
    const CompareRule rule = {.tolerance = tolerance};

    if (rendered->map == MAP_NONE)
        return image_compare(&trial->backdrop, &rendered->image, rule).differing;

    Image neutral = image_make(rendered->image.width, rendered->image.height);
    image_fill(&neutral, MAPS[rendered->map].neutral.channels);
    size_t count = image_compare(&neutral, &rendered->image, rule).differing;
    image_free(&neutral);
    return count;
}

/* Whether drawing nothing at all would pass for these frames, at the default tolerance or a tighter one. */
static bool is_blank(const Trial *trial)
{
    FOR_EACH (const Rendered, rendered, &trial->rendered.list)
        if (count_lit(trial, rendered, maths_min(tolerance_of(trial), DEFAULT_TOLERANCE)) > 0)
            return false;
    return true;
}

static void check_golden(Trial *trial, Rendered *rendered, const char *name, const Image *golden)
{
    const Image *actual = &rendered->image;
    const char *recorded = manifest_find(&trial->recorded, SECTION_IMAGES, name);
    char *hash = string_printf("%016" PRIx64, image_hash(golden));
    bool stripped = actual->coverage != NULL && golden->coverage == NULL;

    trial->goldens_edited |= recorded == NULL || !string_equal(hash, recorded);
    trial->goldens_stripped |= stripped;
    rendered->is_identical = !stripped && image_hash(golden) == image_hash(actual) &&
                             image_compare(golden, actual, (CompareRule){0}).differing == 0;
    free(hash);
}

/* Whether the scene or any of its files has changed, and not just what draws them. */
static bool users_files_changed(const Trial *trial)
{
    return (trial->causes & ~(1U << CAUSE_DRIVER | 1U << CAUSE_EMBERBAKE)) != 0;
}

/* How far the scene's tolerance is above the one that was recorded; 0 if none was. */
static double tolerance_rise(const Trial *trial)
{
    bool is_known = trial->recorded_state == MANIFEST_READ && trial->recorded.has_tolerance;

    return is_known ? trial->current.tolerance - trial->recorded.tolerance : 0;
}

static bool compare_with_golden(Trial *trial, Rendered *rendered, Error *error)
{
    const GoldenOptions *options = trial->options;
    const Image *actual = &rendered->image;
    char *path = golden_folder_image_path(trial->folder, rendered->frame, rendered->map);
    Image expected = {0};
    bool ok = !file_exists(path) || image_read_png(path, &expected, error) || options->update;
    Pair pair = {rendered->frame,
                 expected.pixels != NULL ? &expected : NULL,
                 actual,
                 {.tolerance = tolerance_of(trial)},
                 .keep_images = options->keep_images,
                 .map = rendered->map};

    /* Drivers cover edges differently, so on another driver a few pixels may differ. But not if the user has changed
     * anything, since the allowance could hide that. An audit keeps it, or those pixels would catch every mutant. */
    if (!options->exact && trial->verdict->outcome.driver_differs && (!users_files_changed(trial) || options->auditing))
        pair.allowed = count_lit(trial, rendered, 0) / LIT_PIXELS_PER_ALLOWED;
    if (ok && verdict_compare(trial->verdict, pair)->status != STATUS_MISSING)
        check_golden(trial, rendered, path_name(path), &expected);
    manifest_add_hash(&trial->current, SECTION_IMAGES, path_name(path), image_hash(actual), NULL);
    image_free(&expected);
    free(path);
    return ok;
}

/* What the manifest says of a result that the changes alone do not explain, or NULL. */
static const char *remark_on(const Trial *trial)
{
    Status status = trial->verdict->outcome.status;

    if (trial->verdict->outcome.blank) /* its advice would be --update, which refuses this scene */
        return NULL;
    if (trial->recorded_state != MANIFEST_READ)
        return status != STATUS_MISSING ? "no manifest, so no cause can be named; --update writes one" : NULL;
    if (status == STATUS_FAIL && trial->goldens_edited)
        return "a golden is not the image that the manifest records: it was edited or replaced";
    if (status == STATUS_FAIL && trial->changes.count == 0 && trial->other_scene == NULL && tolerance_rise(trial) == 0)
        return "nothing that the manifest records has changed; emberbake itself may have, or an --update kept these "
               "goldens after a change too small to fail";
    if (trial->goldens_stripped)
        return "a golden was saved again without its coverage, so a changed blend may go unseen; --update restores it";
    return NULL;
}

/* Causes go before the pixel counts. A pass keeps them as notes. */
static void explain(Trial *trial)
{
    Verdict *verdict = trial->verdict;
    bool passed = verdict->outcome.status == STATUS_PASS;
    StringList lines = {0};

    /* A copy of a scene may be tested against the original's goldens, but the result always says so. */
    verdict->outcome.of_other_scene = trial->other_scene != NULL && !verdict->outcome.updated;
    if (verdict->outcome.of_other_scene && passed)
        string_list_warn(&verdict->warnings, (Place){.file = trial->scene->path},
                         "it was compared with the goldens of %s, which has the same name", trial->other_scene);
    else if (verdict->outcome.of_other_scene)
        ARRAY_PUSH(
            &lines,
            string_printf(
                "these are the goldens of %s, which has the same name; rename one, or give each its own --golden",
                trial->other_scene));

    for (size_t i = 0; i < trial->changes.count && (!passed || users_files_changed(trial)); i++)
        ARRAY_PUSH(&lines, string_copy(trial->changes.items[i]));

    /* A higher tolerance can hide a fault, so it is said even of a pass. A lower one can explain a failure. */
    verdict->outcome.tolerance_raised = tolerance_rise(trial) > 0;
    if (verdict->outcome.tolerance_raised || (tolerance_rise(trial) < 0 && !passed))
        ARRAY_PUSH(&lines,
                   string_printf("tolerance: test.tolerance was %s from %g to %g since the goldens were approved",
                                 verdict->outcome.tolerance_raised ? "raised" : "lowered", trial->recorded.tolerance,
                                 trial->current.tolerance));
    if (!verdict->outcome.updated) {
        if (remark_on(trial) != NULL)
            ARRAY_PUSH(&lines, string_copy(remark_on(trial)));
        for (size_t i = 0; i < verdict->details.count; i++)
            ARRAY_PUSH(&lines, string_copy(verdict->details.items[i]));
    }
    verdict->outcome.causes = passed ? 0 : trial->causes;
    string_list_free(&verdict->details);
    verdict->details = lines;
}

static void warn_of_unseen_emitters(Trial *trial)
{
    const Scene *scene = trial->scene;
    StringList *warnings = &trial->verdict->warnings;

    for (size_t i = 0; i < scene->emitters.count; i++)
        if (scene->emitters.items[i].visible && !trial->drawn[i])
            string_list_warn(warnings, scene->emitters.items[i].source->place,
                             "the emitter '%s' is in no golden frame, so its look is not tested; add a frame that "
                             "shows it to 'test.frames'",
                             scene->emitters.items[i].name);
}

static void warn_of_8_bit_blending(Trial *trial)
{
    const Scene *scene = trial->scene;

    if (scene->precision == PRECISION_8BIT &&
        maths_max(scene->test.tolerance, tolerance_of(trial)) <= DEFAULT_TOLERANCE)
        string_list_warn(&trial->verdict->warnings, node_get(scene->source, "precision")->place,
                         "drivers round 8-bit blends differently, so these goldens may fail on another driver; approve "
                         "them on the one that CI uses, or raise 'test.tolerance' to about 8");
}

static bool record(Trial *trial, Error *error)
{
    trial->current.scene =
        arena_adopt(&trial->current.arena, golden_folder_path_to_scene(trial->folder, trial->scene->path));
    if (!manifest_write(&trial->current, trial->manifest_path, error))
        return false;
    ARRAY_PUSH(&trial->verdict->written, string_copy(trial->manifest_path));
    trial->verdict->outcome = (Outcome){.updated = true, .tolerance = trial->verdict->outcome.tolerance};
    return true;
}

/* The images first and the manifest last, each in one step. After a kill between them the manifest does not match the
 * images, and the next update finishes the job. */
static bool approve(Trial *trial, Error *error)
{
    StringList dropped = {0};
    bool ok = folder_create(trial->folder, error);

    warn_of_unseen_emitters(trial);
    warn_of_8_bit_blending(trial);
    maps_warn(trial->scene, trial->scene->test.maps, &trial->verdict->warnings);
    for (size_t i = 0; ok && i < trial->rendered.list.count; i++) {
        const Rendered *rendered = &trial->rendered.list.items[i];
        char *path = golden_folder_image_path(trial->folder, rendered->frame, rendered->map);

        ok = rendered->is_identical || image_write_png(path, &rendered->image, error);
        if (ok && !rendered->is_identical)
            ARRAY_PUSH(&trial->verdict->written, string_copy(path));
        free(path);
    }
    golden_folder_list_images(trial->folder, &trial->recorded, &trial->current, &dropped);
    ok = ok && record(trial, error) && golden_folder_remove(trial->folder, &dropped, &trial->verdict->removed, error);
    string_list_free(&dropped);
    return ok;
}

/* Goldens that still pass are kept, so that small changes cannot add up unseen. But the manifest records the
 * changes, or it would blame them for the next failure. */
static bool update(Trial *trial, Error *error)
{
    bool needs_images = trial->verdict->outcome.status != STATUS_PASS || trial->recorded_state != MANIFEST_READ ||
                        trial->goldens_edited || trial->goldens_stripped ||
                        trial->recorded.sections[SECTION_IMAGES].count > trial->rendered.list.count;
    bool takes_over = trial->other_scene != NULL && trial->options->overwrite;

    if (!needs_images && !users_files_changed(trial) && tolerance_rise(trial) == 0 && !trial->scene_is_gone &&
        !takes_over)
        return true;
    if (trial->other_scene != NULL && !takes_over)
        return FAIL_INPUT(error,
                          "%s: %s holds the goldens of %s, which has the same name; rename one, give each its own "
                          "--golden, or add --overwrite to replace them",
                          trial->scene->path, trial->folder, trial->other_scene);
    if (needs_images)
        return approve(trial, error);

    trial->current.emberbake = trial->recorded.emberbake;
    manifest_copy_section(&trial->current, &trial->recorded, SECTION_DRIVER);
    manifest_copy_section(&trial->current, &trial->recorded, SECTION_IMAGES);
    return record(trial, error);
}

static void find_recorded_scene(Trial *trial)
{
    char *recorded = golden_folder_recorded_scene(trial->folder, &trial->recorded, trial->scene->path);
    char *here = file_resolve(".");

    trial->scene_is_gone = recorded == NULL;
    if (recorded != NULL && !file_is_same(recorded, trial->scene->path))
        trial->other_scene = arena_adopt(&trial->recorded.arena, path_between(here, recorded));
    free(here);
    free(recorded);
}

static void find_changes(Trial *trial)
{
    Verdict *verdict = trial->verdict;

    if (trial->recorded_state == MANIFEST_READ) {
        find_recorded_scene(trial);
        trial->causes = causes_find(&trial->recorded, &trial->current, &trial->changes);
        verdict->outcome.driver_differs = !causes_same_driver(&trial->recorded, &trial->current);
    }
    if (trial->options->exact && trial->recorded_state != MANIFEST_READ)
        verdict_worsen(verdict, STATUS_MISSING);
    if (trial->options->exact && (trial->causes & 1U << CAUSE_SIMULATION) != 0)
        verdict_worsen(verdict, STATUS_FAIL);
}

/* Says why the scene cannot be tested, and names only what it has that could be at fault. */
static char *describe_blank(const Trial *trial)
{
    const Scene *scene = trial->scene;
    bool has_visible = false;
    bool has_drawn = false;
    Text text = {0};

    for (size_t i = 0; i < scene->emitters.count; i++) {
        has_visible |= scene->emitters.items[i].visible;
        has_drawn |= trial->drawn[i];
    }

    text_append(&text, scene->background_image.image != NULL
                           ? "every test frame shows only the background image, or too nearly so to tell; "
                           : "every test frame renders blank, or too faint to tell from blank; ");
    if (has_drawn)
        text_append(&text, scene_has_own_shaders(scene) ? "check the particles' size, colour and opacity, the shaders"
                                                        : "check the particles' size, colour and opacity");
    else if (scene->gas.enabled)
        text_append(&text, "check the camera, what feeds the gas");
    else if (has_visible && scene->pipeline.passes.count == 0)
        text_append(&text, "no particle is in view, so check the camera, the births");
    else if (scene->pipeline.passes.count > 0)
        text_append(&text,
                    has_visible
                        ? "the passes change nothing and no particle is in view, so check the passes, the emitters"
                        : "the passes change nothing, so check their settings or shaders");
    else
        text_append(&text, "it has no emitter that is visible, so give it one");
    if (has_drawn && scene_has_passes(scene))
        text_append(&text, ", the passes");
    if (has_visible || scene->gas.enabled || scene->pipeline.passes.count > 0)
        text_append(&text, ", and 'test.frames'");
    return text_release(&text);
}

/* Changes that are most often harmless count only once the pictures differ. */
static void find_causes_of_failure(Trial *trial)
{
    if (trial->verdict->outcome.status == STATUS_FAIL && trial->recorded_state == MANIFEST_READ &&
        !trial->goldens_edited) {
        string_list_free(&trial->changes);
        trial->causes = causes_of_failure(&trial->recorded, &trial->current, &trial->changes);
    }
}

static bool judge(Trial *trial, Device *device, Error *error)
{
    Verdict *verdict = trial->verdict;

    trial->recorded_state = manifest_read(&trial->recorded, trial->manifest_path, NULL, error);
    if (trial->recorded_state == MANIFEST_TOO_NEW ||
        (trial->recorded_state == MANIFEST_DAMAGED && !trial->options->update) || !render(trial, device, error))
        return false;

    find_changes(trial);
    FOR_EACH (Rendered, rendered, &trial->rendered.list)
        if (!compare_with_golden(trial, rendered, error))
            return false;
    find_causes_of_failure(trial);

    verdict->outcome.blank = is_blank(trial);
    if (verdict->outcome.blank) {
        /* How it compares is beside the point, if it was to be approved or has nothing to be compared with. */
        bool is_only_reason = trial->options->update || verdict->outcome.status == STATUS_MISSING;

        if (is_only_reason)
            string_list_free(&verdict->details);
        verdict_worsen(verdict, STATUS_FAIL);
        ARRAY_PUSH(&verdict->details, describe_blank(trial));
        if (is_only_reason)
            return true;
    } else if (trial->options->update && !update(trial, error)) {
        string_list_free(&verdict->details); /* the error is the only reason */
        return false;
    }
    explain(trial);
    return true;
}

void golden_test(Device *device, const GoldenOptions *options, Verdict *verdict)
{
    Error error = {0};
    OpenOptions opening = options->open;

    opening.scene.variant = golden_folder_variant_of(verdict->name, verdict->path);
    const Scene *scene = scene_open(verdict->path, &opening, &verdict->warnings, &error);
    if (scene == NULL) {
        verdict_set_error(verdict, &error);
        return;
    }

    char *folder = path_join(options->folder, verdict->name);
    Trial trial = {.options = options,
                   .verdict = verdict,
                   .scene = scene,
                   .folder = folder,
                   .rendered.sink = {.write = keep_color, .write_map = keep_map},
                   .states = memory_allocate(scene->emitters.count + 1, sizeof(Text))};
    trial.manifest_path = arena_adopt(&trial.current.arena, path_join(folder, MANIFEST_NAME));
    trial.drawn = arena_allocate(&trial.current.arena, scene->emitters.count, sizeof(bool));
    if (!judge(&trial, device, &error))
        verdict_set_error(verdict, &error);

    for (size_t i = 0; i <= scene->emitters.count; i++)
        text_free(&trial.states[i]);
    free(trial.states);
    string_list_free(&trial.changes);
    manifest_free(&trial.recorded);
    manifest_free(&trial.current);
    usage_free(&trial.usage);
    image_free(&trial.backdrop);
    FOR_EACH (Rendered, rendered, &trial.rendered.list)
        image_free(&rendered->image);
    free(trial.rendered.list.items);
    free(trial.frames.items);
    free(folder);
    scene_destroy(scene);
}
