#include "harness/golden.h"

#include "base/file.h"
#include "base/path.h"
#include "export/sink_memory.h"
#include "harness/facts.h"
#include "harness/shelf.h"
#include "image/png.h"

#include <inttypes.h>

enum { DEFAULT_GOLDENS = 4, LIT_PIXELS_PER_STRAY = 1000 };

typedef struct {
    const GoldenOptions *options;
    Verdict *verdict;
    const Scene *scene;
    const char *folder; /* the scene's own */
    FrameList frames;
    MemorySink rendered;
    Image backdrop;
    Text *states;
    bool *identical; /* for each frame: its golden has the very same pixels */
    ManifestState recorded_state;
    Manifest recorded, current;
    bool goldens_edited; /* some file is not the one that the manifest records */
} Trial;

static bool wants_frame(const Scene *scene, int frame)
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
        if (wants_frame(scene, frame))
            ARRAY_PUSH(&trial->frames, frame);
    if (trial->frames.count == 0)
        return FAIL_INPUT(error, "%s: none of its golden frames is among those asked for; widen --range or --frames",
                          scene->path);

    const FrameJob job = {.scene = scene,
                          .device = device,
                          .options = {.alpha = ALPHA_STRAIGHT, .shaders = options->shaders},
                          .frames = trial->frames,
                          .threads = options->threads,
                          .warnings = &trial->verdict->warnings,
                          .backdrop = &trial->backdrop,
                          .observe = options->pixels_only ? NULL : observe,
                          .context = trial};
    if (!export_frames(&job, &trial->rendered.sink, error))
        return false;

    facts_gather(&trial->current, scene, device_info(device), options->shaders);
    facts_add_states(&trial->current, scene, trial->states);
    return true;
}

static size_t count_lit(const Trial *trial, const Image *image)
{
    return image_compare(&trial->backdrop, image, (CompareRule){0}).differing;
}

static bool compare_frame(Trial *trial, size_t index, Error *error)
{
    const GoldenOptions *options = trial->options;
    const Image *actual = &trial->rendered.images.items[index];
    char *path = shelf_image_path(trial->folder, trial->frames.items[index]);
    Image expected = {0};
    bool ok = !file_exists(path) || image_read_png(path, &expected, error) || options->update;
    Pair pair = {trial->frames.items[index], expected.pixels != NULL ? &expected : NULL, actual,
                 .keep_images = options->keep_images};

    if (!options->exact) {
        pair.rule.tolerance = options->tolerance >= 0 ? options->tolerance : trial->scene->test.tolerance;
        pair.allowed = trial->verdict->outcome.driver_differs ? count_lit(trial, actual) / LIT_PIXELS_PER_STRAY : 0;
    }
    if (ok && verdict_compare(trial->verdict, pair)->status != STATUS_MISSING) {
        char *hash = string_printf("%016" PRIx64, image_hash(&expected));
        const char *recorded = manifest_find(&trial->recorded, SECTION_IMAGES, path_name(path));

        trial->goldens_edited |= recorded == NULL || !string_equal(hash, recorded);
        trial->identical[index] = image_hash(&expected) == image_hash(actual);
        free(hash);
    }
    manifest_add_hash(&trial->current, SECTION_IMAGES, path_name(path), image_hash(actual), NULL);
    image_free(&expected);
    free(path);
    return ok;
}

/* Causes go before the pixel counts. A pass keeps them as notes, unless `exact` makes a changed simulation fail. */
static void explain(Trial *trial)
{
    Verdict *verdict = trial->verdict;
    StringList lines = {0};
    unsigned causes = 0;

    if (trial->recorded_state == MANIFEST_READ)
        causes = facts_explain(&trial->recorded, &trial->current, &lines);
    else if (trial->options->exact)
        verdict_worsen(verdict, STATUS_MISSING);
    if (trial->options->exact && (causes & 1U << CAUSE_SIMULATION) != 0)
        verdict_worsen(verdict, STATUS_FAIL);

    if (trial->recorded_state != MANIFEST_READ && verdict->outcome.status != STATUS_MISSING)
        ARRAY_PUSH(&lines, string_copy("no manifest, so no cause can be named; --update writes one"));
    else if (verdict->outcome.status == STATUS_FAIL && trial->goldens_edited)
        ARRAY_PUSH(&lines,
                   string_copy("a golden is not the image that the manifest records: it was edited or replaced"));
    else if (verdict->outcome.status == STATUS_FAIL && causes == 0)
        ARRAY_PUSH(&lines, string_copy("nothing that the manifest records has changed; emberbake itself may have"));

    if (verdict->outcome.status == STATUS_PASS && causes == 1U << CAUSE_DRIVER)
        string_list_free(&lines);
    if (verdict->outcome.status != STATUS_PASS)
        verdict->outcome.causes = causes;
    for (size_t i = 0; i < verdict->details.count; i++)
        ARRAY_PUSH(&lines, verdict->details.items[i]);
    free(verdict->details.items);
    verdict->details = lines;
}

/* The images first and the manifest last, each in one step. After a kill between them the manifest does not match the
 * images, and the next update finishes the job. */
static bool approve(Trial *trial, const char *manifest_path, Error *error)
{
    bool ok = folder_create(trial->folder, error);

    for (size_t i = 0; ok && i < trial->frames.count; i++) {
        char *path = shelf_image_path(trial->folder, trial->frames.items[i]);

        ok = trial->identical[i] || image_write_png(path, &trial->rendered.images.items[i], error);
        free(path);
    }
    trial->current.scene = arena_adopt(&trial->current.arena, shelf_path_to_scene(trial->folder, trial->scene->path));
    ok = ok && manifest_write(&trial->current, manifest_path, error) &&
         shelf_remove_unlisted(trial->folder, &trial->recorded, &trial->current, error);
    if (ok)
        trial->verdict->outcome = (Outcome){.updated = true, .tolerance = trial->verdict->outcome.tolerance};
    return ok;
}

static bool judge(Trial *trial, Device *device, Error *error)
{
    Verdict *verdict = trial->verdict;
    const char *manifest_path = arena_adopt(&trial->current.arena, path_join(trial->folder, MANIFEST_NAME));
    size_t lit = 0;

    trial->recorded_state = manifest_read(&trial->recorded, manifest_path, NULL, error);
    if (trial->recorded_state == MANIFEST_TOO_NEW ||
        (trial->recorded_state == MANIFEST_DAMAGED && !trial->options->update) || !render(trial, device, error))
        return false;

    verdict->outcome.driver_differs =
        trial->recorded_state == MANIFEST_READ && !facts_same_driver(&trial->recorded, &trial->current);
    trial->identical = arena_allocate(&trial->current.arena, trial->frames.count, sizeof(bool));
    for (size_t i = 0; i < trial->frames.count; i++) {
        if (!compare_frame(trial, i, error))
            return false;
        lit += lit == 0 ? count_lit(trial, &trial->rendered.images.items[i]) : 0;
    }
    if (lit == 0)
        verdict_worsen(verdict, STATUS_FAIL);
    if (!trial->options->pixels_only)
        explain(trial);

    if (lit == 0) {
        verdict->outcome.blank = true;
        ARRAY_PUSH(&verdict->details, string_copy("every golden frame is blank, which would prove nothing; check the "
                                                  "camera, the births and 'test.frames'"));
        return true;
    }
    bool stale =
        verdict->outcome.status != STATUS_PASS || trial->goldens_edited || trial->recorded_state != MANIFEST_READ;
    return !trial->options->update || !stale || approve(trial, manifest_path, error);
}

void golden_test(Device *device, const GoldenOptions *options, Verdict *verdict)
{
    Error error = {0};
    Scene *scene = scene_open(verdict->path, &options->open, &verdict->warnings, &error);
    if (scene == NULL) {
        verdict_set_error(verdict, &error);
        return;
    }

    char *folder = path_join(options->folder, verdict->name);
    Trial trial = {.options = options,
                   .verdict = verdict,
                   .scene = scene,
                   .folder = folder,
                   .rendered = memory_sink_make(),
                   .states = memory_allocate(scene->emitters.count, sizeof(Text))};
    if (!judge(&trial, device, &error))
        verdict_set_error(verdict, &error);

    for (size_t i = 0; i < scene->emitters.count; i++)
        text_free(&trial.states[i]);
    free(trial.states);
    manifest_free(&trial.recorded);
    manifest_free(&trial.current);
    image_free(&trial.backdrop);
    sink_destroy(&trial.rendered.sink);
    free(trial.frames.items);
    free(folder);
    scene_destroy(scene);
}
