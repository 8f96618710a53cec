#include "harness/golden.h"

#include "bake/map_warnings.h"
#include "base/file_write.h"
#include "base/path.h"
#include "export/files/output_plan.h"
#include "harness/causes.h"
#include "harness/golden_folder.h"
#include "image/png.h"

#include <inttypes.h>

enum { LIT_PIXELS_PER_ALLOWED = 1000 };

/* A change to a shader tends to fail most of its probes. Only so many get a line of their own, and pictures. */
enum { MOST_PROBES_SHOWN = 4 };

/* The test of one scene or shader. */
typedef struct {
    const GoldenOptions *options;
    Verdict *verdict;
    Drawing *drawing;
    const Drawing *expected; /* that stands in for the goldens; or NULL */
    const char *folder;      /* its own */
    const char *manifest_path;
    ManifestState recorded_state;
    const Manifest *recorded;
    Manifest *current;
    StringList identical;    /* the goldens that are the very same as today's pictures of their names */
    StringList other_probes; /* that failed, past those that are shown */
    size_t failures;
    bool scene_is_gone;      /* the file that the recorded manifest names */
    const char *other_scene; /* that file, if it is there and is not this scene; otherwise NULL */
    unsigned causes;         /* of the changes since the recorded manifest */
    StringList changes;      /* a line for each */
    bool goldens_edited;     /* some file is not the one that the manifest records */
    bool goldens_stripped;   /* some file has lost its coverage */
} Trial;

static void check_golden(Trial *trial, const Picture *picture, const char *name, const Image *golden)
{
    const Image *actual = &picture->image;
    const char *recorded = manifest_find(trial->recorded, SECTION_IMAGES, name);
    char *hash = string_printf("%016" PRIx64, image_hash(golden));
    bool stripped = actual->coverage != NULL && golden->coverage == NULL;

    trial->goldens_edited |= recorded == NULL || !string_equal(hash, recorded);
    trial->goldens_stripped |= stripped;
    if (!stripped && string_equal(name, picture->file) && image_hash(golden) == image_hash(actual) &&
        image_compare(golden, actual, (CompareRule){0}).differing == 0)
        ARRAY_PUSH(&trial->identical, string_copy(name));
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
    bool is_known = trial->recorded_state == MANIFEST_READ && trial->recorded->has_tolerance;

    return is_known ? trial->current->tolerance - trial->recorded->tolerance : 0;
}

/* The name of the golden that was approved for it, or NULL if it is of a probe that has none. */
static const char *golden_of(const Trial *trial, const Picture *picture)
{
    if (picture->probe == NULL)
        return picture->file;

    const Fact probe = {picture->probe, .value = manifest_find(trial->current, SECTION_PROBES, picture->probe)};
    char *key = picture_probe_key(picture);
    const char *name = !trial->options->update || manifest_holds(trial->recorded, SECTION_PROBES, &probe)
                           ? manifest_find(trial->recorded, SECTION_PROBE_IMAGES, key)
                           : NULL;

    free(key);
    return name;
}

/* Goldens may be from before a shader had the output, or before outputs were compared. They still pass. */
static bool is_of_new_output(const Trial *trial, const Picture *picture)
{
    return picture->output != NULL && !trial->options->update &&
           manifest_find(trial->recorded, SECTION_OUTPUTS, picture->output) == NULL;
}

static void compare_outputs(Trial *trial)
{
    Verdict *verdict = trial->verdict;

    FOR_EACH (const Fact, output, &trial->recorded->sections[SECTION_OUTPUTS]) {
        if (manifest_find(trial->current, SECTION_OUTPUTS, output->key) == NULL) {
            verdict_worsen(verdict, STATUS_FAIL);
            ARRAY_PUSH(&verdict->details,
                       string_printf("the colour output %s is gone, or has another location", output->value));
        }
    }
    FOR_EACH (const Fact, output, &trial->current->sections[SECTION_OUTPUTS]) {
        if (manifest_find(trial->recorded, SECTION_OUTPUTS, output->key) != NULL || trial->options->update ||
            verdict->outcome.status == STATUS_MISSING)
            continue;
        if (trial->expected != NULL)
            ARRAY_PUSH(&trial->drawing->notes, string_printf("the colour output %s is new", output->value));
        else
            string_list_warn(&verdict->warnings, (Place){.file = verdict->path},
                             "the colour output %s has no golden, so it is not tested; run --update", output->value);
    }
}

static void compare_picture(Trial *trial, const Picture *picture, const Image *expected)
{
    const GoldenOptions *options = trial->options;
    Verdict *verdict = trial->verdict;
    bool is_shown = picture->probe == NULL || trial->failures < MOST_PROBES_SHOWN;
    Pair pair = {picture->frame,
                 expected,
                 &picture->image,
                 {.tolerance = drawing_tolerance(trial->drawing)},
                 .keep_images = options->keep_images && is_shown,
                 .map = picture->map,
                 .probe = picture->probe,
                 .output =
                     picture->output != NULL ? manifest_find(trial->current, SECTION_OUTPUTS, picture->output) : NULL};

    /* Drivers cover edges differently, so on another driver a few pixels may differ. But not if the user has changed
     * anything, since the allowance could hide that. An audit keeps it, or those pixels would catch every mutant. */
    if (!options->exact && verdict->outcome.driver_differs && (!users_files_changed(trial) || options->auditing))
        pair.allowed = picture->lit / LIT_PIXELS_PER_ALLOWED;
    if (verdict_compare(verdict, pair)->status == STATUS_PASS)
        return;
    trial->failures++;
    if (!is_shown) {
        free(verdict->details.items[--verdict->details.count]);
        ARRAY_PUSH(&trial->other_probes, pair.output != NULL
                                             ? string_printf("%s, output %s", picture->probe, pair.output)
                                             : string_copy(picture->probe));
    }
}

static bool compare_with_golden(Trial *trial, const Picture *picture, Error *error)
{
    const char *name = golden_of(trial, picture);
    char *path = name != NULL ? path_join(trial->folder, name) : NULL;
    Image expected = {0};
    bool ok = path == NULL || !file_exists(path) || image_read_png(path, &expected, error) || trial->options->update;

    if (ok)
        compare_picture(trial, picture, expected.pixels != NULL ? &expected : NULL);
    if (ok && expected.pixels != NULL)
        check_golden(trial, picture, name, &expected);
    image_free(&expected);
    free(path);
    return ok;
}

static void list_other_probes(Trial *trial)
{
    enum { MOST_NAMES = 12 };
    const StringList *others = &trial->other_probes;
    Text line = {0};

    if (trial->verdict->shader != NULL && trial->recorded_state == MANIFEST_ABSENT) {
        string_list_free(&trial->verdict->details);
        ARRAY_PUSH(&trial->verdict->details, string_copy("it has no goldens yet"));
    } else if (others->count > 0) {
        text_printf(&line, "and %zu more of its %zu probes: ", others->count, trial->drawing->pictures.count);
        for (size_t i = 0; i < others->count && i < MOST_NAMES; i++)
            text_printf(&line, "%s%s", i > 0 ? "; " : "", others->items[i]);
        text_append(&line, others->count > MOST_NAMES ? "; ..." : "");
        ARRAY_PUSH(&trial->verdict->details, text_release(&line));
    }
}

/* What the manifest says of a result that the changes alone do not explain, or NULL. */
static const char *remark_on(const Trial *trial)
{
    Status status = trial->verdict->outcome.status;

    if (trial->expected != NULL)
        return NULL;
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
        string_list_warn(&verdict->warnings, (Place){.file = trial->drawing->scene->path},
                         "it was compared with the goldens of %s, which has the same name", trial->other_scene);
    else if (verdict->outcome.of_other_scene)
        ARRAY_PUSH(
            &lines,
            string_printf(
                "these are the goldens of %s, which has the same name; rename one, or give each its own --golden",
                trial->other_scene));

    for (size_t i = 0; i < trial->changes.count && (!passed || users_files_changed(trial)); i++)
        ARRAY_PUSH(&lines, string_copy(trial->changes.items[i]));

    for (size_t i = 0; i < trial->drawing->notes.count; i++)
        ARRAY_PUSH(&lines, string_copy(trial->drawing->notes.items[i]));

    /* A higher tolerance can hide a fault, so it is said even of a pass. A lower one can explain a failure. */
    verdict->outcome.tolerance_raised = tolerance_rise(trial) > 0;
    if (verdict->outcome.tolerance_raised || (tolerance_rise(trial) < 0 && !passed))
        ARRAY_PUSH(&lines, string_printf("tolerance: test.tolerance was %s from %g to %g since %s",
                                         verdict->outcome.tolerance_raised ? "raised" : "lowered",
                                         trial->recorded->tolerance, trial->current->tolerance,
                                         trial->expected != NULL ? revision_name(trial->options->revision)
                                                                 : "the goldens were approved"));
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
    const Scene *scene = trial->drawing->scene;
    StringList *warnings = &trial->verdict->warnings;

    for (size_t i = 0; trial->verdict->shader == NULL && i < scene->emitters.count; i++)
        if (scene->emitters.items[i].visible && !trial->drawing->drawn[i])
            string_list_warn(warnings, scene->emitters.items[i].source->place,
                             "the emitter '%s' is in no golden frame, so its look is not tested; add a frame that "
                             "shows it to 'test.frames'",
                             scene->emitters.items[i].name);
}

static void warn_of_8_bit_blending(Trial *trial)
{
    const Scene *scene = trial->drawing->scene;

    if (scene->precision == PRECISION_8BIT && scene->emitters.count > 0 &&
        maths_max(scene->test.tolerance, drawing_tolerance(trial->drawing)) <= DEFAULT_TOLERANCE)
        string_list_warn(&trial->verdict->warnings, node_get(scene->source, "precision")->place,
                         "drivers round 8-bit blends differently, so these goldens may fail on another driver; approve "
                         "them on the one that CI uses, or raise 'test.tolerance' to about 8");
}

static bool record(Trial *trial, Error *error)
{
    trial->current->scene =
        arena_adopt(&trial->current->arena, golden_folder_path_to_scene(trial->folder, trial->drawing->scene->path));
    if (!manifest_write(trial->current, trial->manifest_path, error))
        return false;
    ARRAY_PUSH(&trial->verdict->written, string_copy(trial->manifest_path));
    trial->verdict->outcome = (Outcome){.updated = true, .tolerance = trial->verdict->outcome.tolerance};
    return true;
}

/* The files of a shader's probes, and of further outputs, are known only now, so they were in no plan of outputs. */
static bool check_probe_files(const Trial *trial, Error *error)
{
    OutputPlan plan = {.overwrite = trial->options->overwrite, .advice = ""};
    bool ok = true;

    FOR_EACH (const Fact, image, &trial->current->sections[SECTION_IMAGES]) {
        char *path = path_join(trial->folder, image->key);

        ok = ok && (manifest_find(trial->recorded, SECTION_IMAGES, image->key) != NULL ||
                    output_plan_try(&plan, &(Output){path, trial->verdict->path, .kind = OUTPUT_GOLDEN}, error));
        free(path);
    }
    output_plan_free(&plan);
    return ok;
}

/* The images first and the manifest last, each in one step. After a kill between them the manifest does not match the
 * images, and the next update finishes the job. */
static bool approve(Trial *trial, Error *error)
{
    StringList dropped = {0};
    bool ok = ((trial->verdict->shader == NULL && trial->current->sections[SECTION_OUTPUTS].count == 0) ||
               check_probe_files(trial, error)) &&
              folder_create(trial->folder, error);

    warn_of_unseen_emitters(trial);
    warn_of_8_bit_blending(trial);
    drawing_warn_if_flat(trial->drawing);
    maps_warn(trial->drawing->scene, trial->drawing->scene->test.maps, &trial->verdict->warnings);
    FOR_EACH (const Picture, picture, &trial->drawing->pictures) {
        if (!ok || string_list_contains(&trial->identical, picture->file))
            continue;

        char *path = path_join(trial->folder, picture->file);
        ok = image_write_png(path, &picture->image, error);
        if (ok)
            ARRAY_PUSH(&trial->verdict->written, string_copy(path));
        ARRAY_PUSH(&trial->identical, string_copy(picture->file));
        free(path);
    }
    golden_folder_list_images(trial->folder, trial->recorded, trial->current, &dropped);
    ok = ok && record(trial, error) &&
         golden_folder_remove(NULL, trial->folder, &dropped, &trial->verdict->removed, error);
    string_list_free(&dropped);
    return ok;
}

/* Goldens that still pass are kept, so that small changes cannot add up unseen. But the manifest records the
 * changes, or it would blame them for the next failure. */
static bool update(Trial *trial, Error *error)
{
    Section listing = trial->verdict->shader != NULL ? SECTION_PROBE_IMAGES : SECTION_IMAGES;
    bool needs_images = trial->verdict->outcome.status != STATUS_PASS || trial->recorded_state != MANIFEST_READ ||
                        trial->goldens_edited || trial->goldens_stripped ||
                        trial->recorded->sections[listing].count > trial->drawing->pictures.count;
    bool takes_over = trial->other_scene != NULL && trial->options->overwrite;

    if (!needs_images && !users_files_changed(trial) && tolerance_rise(trial) == 0 && !trial->scene_is_gone &&
        !takes_over)
        return true;
    if (trial->other_scene != NULL && !takes_over)
        return FAIL_INPUT(error,
                          "%s: %s holds the goldens of %s, which has the same name; rename one, give each its own "
                          "--golden, or add --overwrite to replace them",
                          trial->drawing->scene->path, trial->folder, trial->other_scene);
    if (needs_images)
        return approve(trial, error);

    trial->current->emberbake = trial->recorded->emberbake;
    manifest_copy_section(trial->current, trial->recorded, SECTION_DRIVER);
    manifest_copy_section(trial->current, trial->recorded, SECTION_IMAGES);
    manifest_copy_section(trial->current, trial->recorded, SECTION_PROBE_IMAGES);
    return record(trial, error);
}

static void find_recorded_scene(Trial *trial)
{
    char *recorded = golden_folder_recorded_scene(trial->folder, trial->recorded, trial->drawing->scene->path);

    trial->scene_is_gone = recorded == NULL;
    if (recorded != NULL && !file_is_same(recorded, trial->drawing->scene->path))
        trial->other_scene = arena_adopt(&trial->current->arena, file_path_from(".", recorded));
    free(recorded);
}

static void find_changes(Trial *trial)
{
    Verdict *verdict = trial->verdict;

    if (trial->recorded_state == MANIFEST_READ) {
        if (trial->expected == NULL)
            find_recorded_scene(trial);
        trial->causes = causes_find(trial->recorded, trial->current, &trial->changes);
        verdict->outcome.driver_differs = !causes_same_driver(trial->recorded, trial->current);
    }
    if (trial->options->exact && trial->recorded_state != MANIFEST_READ)
        verdict_worsen(verdict, STATUS_MISSING);
    if (trial->options->exact && (trial->causes & 1U << CAUSE_SIMULATION) != 0)
        verdict_worsen(verdict, STATUS_FAIL);
}

/* Says why the scene cannot be tested, and names only what it has that could be at fault. */
static char *describe_blank(const Trial *trial)
{
    const Scene *scene = trial->drawing->scene;
    bool has_visible = false;
    bool has_drawn = false;
    Text text = {0};

    if (trial->verdict->shader != NULL)
        return string_printf(
            "it draws nothing under any probe; give it your game's values under a suite's 'each'%s",
            trial->recorded_state == MANIFEST_READ ? ", or delete its goldens to have them guessed afresh" : "");
    for (size_t i = 0; i < scene->emitters.count; i++) {
        has_visible |= scene->emitters.items[i].visible;
        has_drawn |= trial->drawing->drawn[i];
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
        trial->causes = causes_of_failure(trial->recorded, trial->current, &trial->changes);
    }
}

/* Once the pictures are compared. */
static bool judge(Trial *trial, Error *error)
{
    Verdict *verdict = trial->verdict;

    compare_outputs(trial);
    list_other_probes(trial);
    find_causes_of_failure(trial);

    /* A revision has no approval to refuse, and a blank shader there may be only for want of a better guess. */
    verdict->outcome.blank = drawing_is_blank(trial->drawing) && (trial->expected == NULL || verdict->shader == NULL);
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

static void trial_free(Trial *trial)
{
    string_list_free(&trial->identical);
    string_list_free(&trial->other_probes);
    string_list_free(&trial->changes);
}

static bool is_same_view(const Picture *a, const Picture *b)
{
    return (a->output != NULL && b->output != NULL ? string_equal(a->output, b->output) : a->output == b->output) &&
           (a->probe != NULL ? string_equal(a->probe, b->probe) : a->frame == b->frame && a->map == b->map);
}

void golden_compare_with(Drawing *drawing, const Drawing *expected)
{
    Trial trial = {drawing->options,
                   drawing->verdict,
                   drawing,
                   expected,
                   .recorded_state = MANIFEST_READ,
                   .recorded = &expected->manifest,
                   .current = &drawing->manifest};
    Error only_of_updates;

    find_changes(&trial);
    FOR_EACH (const Picture, picture, &drawing->pictures) {
        const Image *found = NULL;

        FOR_EACH (const Picture, other, &expected->pictures)
            if (is_same_view(picture, other))
                found = &other->image;
        if (!is_of_new_output(&trial, picture))
            compare_picture(&trial, picture, found);
    }
    judge(&trial, &only_of_updates);
    trial_free(&trial);
}

void golden_fail_to_open(Verdict *verdict, const Error *error, bool was_tested_before)
{
    if (verdict->shader != NULL && verdict->shader->role == ROLE_INCLUDED_PROGRAM && !was_tested_before &&
        error->kind == ERROR_INPUT)
        ARRAY_PUSH(&verdict->details,
                   string_copy("it does not compile alone, so it is tested only through the shaders that include it"));
    else
        verdict_set_error(verdict, error);
}

static bool compare_with_goldens(Trial *trial, Error *error)
{
    find_changes(trial);
    FOR_EACH (const Picture, picture, &trial->drawing->pictures)
        if (!is_of_new_output(trial, picture) && !compare_with_golden(trial, picture, error))
            return false;
    return judge(trial, error);
}

void golden_test(Device *device, const GoldenOptions *options, Verdict *verdict)
{
    Manifest recorded = {0};
    Drawing drawing = {0};
    Error damage;
    Error error = {0};
    Trial trial = {options, verdict, &drawing, .recorded = &recorded, .current = &drawing.manifest};

    trial.folder = arena_adopt(&recorded.arena, verdict_golden_folder(verdict, options->folder));
    trial.manifest_path = arena_adopt(&recorded.arena, path_join(trial.folder, MANIFEST_NAME));
    trial.recorded_state = manifest_read(&recorded, trial.manifest_path, NULL, &damage);
    if (!drawing_open(&drawing, device, options, verdict, trial.recorded_state == MANIFEST_READ ? &recorded : NULL,
                      &error))
        golden_fail_to_open(verdict, &error, trial.recorded_state != MANIFEST_ABSENT);
    else if (trial.recorded_state == MANIFEST_TOO_NEW || (trial.recorded_state == MANIFEST_DAMAGED && !options->update))
        verdict_set_error(verdict, &damage);
    else if (!drawing_draw(&drawing, &error) || !compare_with_goldens(&trial, &error))
        verdict_set_error(verdict, &error);
    trial_free(&trial);
    drawing_free(&drawing);
    manifest_free(&recorded);
}
