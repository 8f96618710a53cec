#include "harness/drawing.h"

#include "base/path.h"
#include "base/printable.h"
#include "glsl/portable.h"
#include "harness/facts.h"
#include "harness/golden_folder.h"
#include "image/edit.h"
#include "suite/probe_choice.h"

#include <ctype.h>
#include <string.h>

enum { DEFAULT_GOLDENS = 4 };

#define BORROWED_KEY "borrowed" /* among the guesses */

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

double drawing_tolerance(const Drawing *drawing)
{
    const GoldenOptions *options = drawing->options;

    return options->exact ? 0 : options->tolerance >= 0 ? options->tolerance : drawing->scene->test.tolerance;
}

/* Opening a shader. */

static void list_section(const Manifest *manifest, Section section, Entries *entries)
{
    for (size_t i = 0; manifest != NULL && i < manifest->sections[section].count; i++)
        ARRAY_PUSH(entries, (Entry){manifest->sections[section].items[i].key,
                                    .value = manifest->sections[section].items[i].value});
}

/* A stage that was borrowed is kept when it no longer fits, so that the test shows the break. */
static bool read_shader(Drawing *drawing, Error *error)
{
    const SuiteShader *shader = drawing->verdict->shader;
    SubjectOptions subject = suite_shader_subject(shader, drawing->files);
    const Entry *borrowed = entries_find(&drawing->earlier_guesses, BORROWED_KEY);
    Arena *arena = &drawing->manifest.arena;
    const char *folder = arena_adopt(arena, path_folder(subject.scene_path));

    subject.texture = drawing->options->open.import.texture;
    drawing->borrowed = shader->borrowed != NULL ? arena_adopt(arena, file_path_from(folder, shader->borrowed)) : NULL;
    if (borrowed != NULL && subject.files.count == 1 && !drawing->options->update &&
        file_exists(drawing->files[1] = arena_adopt(arena, path_join(folder, borrowed->value)))) {
        drawing->borrowed = borrowed->value;
        subject.files.count++;
    }
    starter_free(&drawing->starter);
    return starter_read(&drawing->starter, subject, STAGING_PROBED, error);
}

/* Only a lone shader gets a search for its common file. In a suite, that could hide a missing #include. */
static bool guess_afresh(Drawing *drawing, Error *error)
{
    const SuiteShader *shader = drawing->verdict->shader;
    const Draft *draft = &drawing->starter.draft;
    const Place place = {.file = shader->path};
    StringList neighbours = {0};

    if (shader->suite->path == NULL)
        starter_list_neighbours(shader->path, &neighbours);

    bool ok = starter_guess(&drawing->starter, drawing->device,
                            (Repairs){WORDS_OF(&neighbours), .tries_options = shader->suite->path == NULL}, error);
    string_list_free(&neighbours);
    FOR_EACH (const Entry, macro, &draft->defines)
        if (ok)
            string_list_warn(
                &drawing->verdict->warnings, place,
                "nothing defines %s, so it is taken to be %s; if your host does, add it to a suite's 'defines'",
                macro->name, macro->value);
    FOR_EACH (const Entry, setting, &draft->settings)
        if (ok && strstr(setting->name, "_prelude") != NULL && strchr(setting->value, '.') != NULL)
            string_list_warn(
                &drawing->verdict->warnings, place,
                "it does not compile alone, so its '%s' is taken to be %s; if that is right, say so in a suite",
                setting->name, setting->value);
    return ok;
}

static bool open_shader(Drawing *drawing, const Manifest *earlier, Error *error)
{
    Starter *starter = &drawing->starter;
    Error again;

    list_section(earlier, SECTION_GUESSES, &drawing->earlier_guesses);
    list_section(earlier, SECTION_PROBES, &drawing->earlier_probes);
    if (!read_shader(drawing, error))
        return false;
    if (!starter_can_recall(starter, &drawing->earlier_guesses))
        return guess_afresh(drawing, error);
    if (starter_recall(starter, drawing->device, &drawing->earlier_guesses, error))
        return true;
    if (drawing->options->auditing || !read_shader(drawing, &again))
        return false;
    if (!drawing->options->update) {
        if (starter_guess(starter, drawing->device, (Repairs){0}, &again))
            error_append(error,
                         MESSAGE_LINE_BREAK "it compiled before, and would again with another version, dialect or "
                                            "macro. If your host has changed, say so in the suite's 'shader'%s",
                         drawing->options->revision == NULL ? ", or run --update" : "");
        return false;
    }
    if (!guess_afresh(drawing, &again))
        return false;
    string_list_warn(&drawing->verdict->warnings, (Place){.file = drawing->verdict->path},
                     "it no longer compiles as it was approved, so all was guessed afresh; check that your host takes "
                     "it. The error was: %.*s",
                     message_first_line(error->message), error->message);
    return true;
}

bool drawing_open(Drawing *drawing, Device *device, const GoldenOptions *options, Verdict *verdict,
                  const Manifest *earlier, Error *error)
{
    OpenOptions opening = options->open;

    *drawing = (Drawing){options, verdict, .device = device};
    if (verdict->shader == NULL) {
        opening.scene.variant = golden_folder_variant_of(verdict->name, verdict->path);
        drawing->scene = scene_open(verdict->path, &opening, &verdict->warnings, error);
    } else if (open_shader(drawing, earlier, error)) {
        drawing->scene = draft_load(&drawing->starter.draft, NULL, opening.scene, error);
        for (size_t i = 0; drawing->scene != NULL && i < drawing->scene->warnings.count; i++)
            ARRAY_PUSH(&verdict->warnings, string_copy(drawing->scene->warnings.items[i]));
    }
    return drawing->scene != NULL;
}

/* Drawing one scene. */

typedef struct {
    Sink sink;
    Drawing *drawing;
    const Probe *probe; /* or NULL */
    ShaderUsage *usage;
    const char *output; /* as a Picture has it */
    Text *states;       /* for facts_observe; NULL if they are not wanted */
} Collector;

static bool keep_map(Sink *sink, int frame, MapKind map, Image image, Error *error)
{
    const Collector *collector = (Collector *)sink;

    (void)error;
    ARRAY_PUSH(&collector->drawing->pictures,
               (Picture){frame, map, collector->probe != NULL ? collector->probe->name : NULL, .image = image,
                         .output = collector->output});
    return true;
}

/* The colour arrives after the frame's maps, and is moved in front of them. */
static bool keep_color(Sink *sink, int frame, Image image, Error *error)
{
    const Drawing *drawing = ((Collector *)sink)->drawing;

    keep_map(sink, frame, MAP_NONE, image, error);
    for (Picture *picture = &drawing->pictures.items[drawing->pictures.count - 1];
         picture > drawing->pictures.items && picture[-1].frame == frame && picture[-1].probe == picture->probe &&
         picture[-1].output == picture->output;
         picture--) {
        Picture map = picture[-1];

        picture[-1] = *picture;
        *picture = map;
    }
    return true;
}

static void observe(void *context, int frame, const Snapshot *snapshot)
{
    (void)frame;
    facts_observe(context, snapshot);
}

/* With a `backdrop`, only the pixels that differ from it count. */
static bool is_flat(const Image *image, const Image *backdrop)
{
    const uint8_t *first = NULL;

    for (size_t i = 0; i < IMAGE_CHANNELS * image_pixel_count(image); i += IMAGE_CHANNELS) {
        const uint8_t *pixel = &image->pixels[i];

        if (backdrop != NULL && memcmp(pixel, &backdrop->pixels[i], IMAGE_CHANNELS) == 0)
            continue;
        first = first != NULL ? first : pixel;
        for (int channel = 0; channel < IMAGE_CHANNELS; channel++)
            if (abs(pixel[channel] - first[channel]) > DEFAULT_TOLERANCE)
                return false;
    }
    return true;
}

static void survey_picture(const Drawing *drawing, Picture *picture, const Image *backdrop)
{
    const CompareRule faint = {.tolerance = maths_min(drawing_tolerance(drawing), DEFAULT_TOLERANCE)};
    bool is_shape = picture->probe != NULL && drawing->starter.subject.use != USE_PASS &&
                    drawing->starter.subject.use != USE_POINTS;
    Image neutral = {0};

    if (picture->map != MAP_NONE) {
        neutral = image_make(picture->image.width, picture->image.height);
        image_fill(&neutral, MAPS[picture->map].neutral.channels);
        backdrop = &neutral;
    }

    Difference difference = image_compare(backdrop, &picture->image, (CompareRule){0});
    picture->lit = difference.differing;
    picture->is_blank = difference.largest <= faint.tolerance;
    picture->is_flat =
        is_flat(&picture->image, is_shape && 4 * picture->lit > image_pixel_count(backdrop) ? backdrop : NULL);
    image_free(&neutral);
}

/* A warning is given once, for the first probe that earns it. */
static void pass_on_warnings(const Collector *collector, StringList *found)
{
    StringList *warnings = &collector->drawing->verdict->warnings;
    bool names_probe = collector->probe != NULL && collector->probe != collector->drawing->probes.items;

    for (size_t i = 0; i < found->count; i++) {
        size_t known = 0;

        while (known < warnings->count && !string_starts_with(warnings->items[known], found->items[i]))
            known++;
        if (known == warnings->count)
            ARRAY_PUSH(warnings,
                       names_probe ? string_printf("%s (under the probe '%s')", found->items[i], collector->probe->name)
                                   : string_copy(found->items[i]));
    }
    string_list_free(found);
}

/* Draws the job again for each further output. Its key goes by its location, and by how many shaders before its own
 * have such outputs, so that no renaming changes it. */
static bool draw_outputs(Collector *collector, const FrameJob *job, const FurtherOutputs *outputs, Error *error)
{
    Manifest *manifest = &collector->drawing->manifest;
    int shader = 0;
    bool ok = true;

    for (size_t i = 0; ok && i < outputs->count; i++) {
        const FurtherOutput *output = &outputs->items[i];
        const FrameJob again = {
            job->scene,
            job->device,
            {.alpha = job->options.alpha, .with_coverage = true, .shaders = job->options.shaders, .shown = output},
            job->frames,
            job->threads,
            job->cache,
            .monitor = monitor_for_cancelling(job->monitor)};

        shader += i == 0 || output[-1].shader != output->shader;
        collector->output =
            arena_adopt(&manifest->arena, shader > 1 ? string_printf("output%d-%d", output->location, shader)
                                                     : string_printf("output%d", output->location));
        if (manifest_find(manifest, SECTION_OUTPUTS, collector->output) == NULL)
            manifest_add(manifest, SECTION_OUTPUTS, collector->output, output->name, NULL);
        ok = frame_loop_run(&again, &collector->sink, error);
    }
    collector->output = NULL;
    return ok;
}

static bool draw_frames(Collector *collector, const Scene *scene, FrameList frames, Error *error)
{
    Drawing *drawing = collector->drawing;
    const GoldenOptions *options = drawing->options;
    const Probe *probe = collector->probe;
    size_t first = drawing->pictures.count;
    StringList warnings = {0};
    Image backdrop = {0};
    FurtherOutputs outputs = {0};
    const FrameJob job = {.scene = scene,
                          .device = drawing->device,
                          .options = {.alpha = ALPHA_STRAIGHT,
                                      .with_coverage = true,
                                      .shaders = options->shaders,
                                      .usage = collector->usage,
                                      .outputs = &outputs,
                                      .may_draw_nothing = probe != NULL},
                          .frames = frames,
                          .threads = probe != NULL ? 1 : options->threads,
                          .cache = probe != NULL ? NULL : options->cache,
                          .warnings = &warnings,
                          .backdrop = &backdrop,
                          .drawn = probe != NULL ? NULL : drawing->drawn,
                          .observe = collector->states != NULL ? observe : NULL,
                          .context = collector->states,
                          .monitor = probe != NULL ? monitor_for_cancelling(options->monitor) : options->monitor,
                          .maps = {scene->test.maps, .without_emission = true}};
    bool ok = frame_loop_run(&job, &collector->sink, error) && draw_outputs(collector, &job, &outputs, error) &&
              (!options->portable || first > 0 || portable_check(scene, error)) &&
              (!options->watches || (probe != NULL && !probe_is_watched(probe)) || watch_shaders(&job, error));

    for (size_t i = first; ok && i < drawing->pictures.count; i++)
        survey_picture(drawing, &drawing->pictures.items[i], &backdrop);
    pass_on_warnings(collector, &warnings);
    image_free(&backdrop);
    free(outputs.items);
    return ok;
}

static bool draw_scene(Collector *collector, Error *error)
{
    Drawing *drawing = collector->drawing;
    const Scene *scene = drawing->scene;
    bool are_listed = drawing->frames.count > 0;

    for (int frame = drawing->options->first_frame;
         !are_listed && frame <= drawing->options->last_frame && frame < scene->frames; frame++)
        if (golden_wants_frame(scene, frame))
            ARRAY_PUSH(&drawing->frames, frame);
    return drawing->frames.count == 0 || draw_frames(collector, scene, drawing->frames, error);
}

/* Drawing a shader. */

static bool draw_probe(Collector *collector, Error *error)
{
    const Drawing *drawing = collector->drawing;
    const GoldenOptions *options = drawing->options;
    const Scene *scene = probe_load(collector->probe, &drawing->starter.draft, options->open.scene, error);
    int frame = scene != NULL ? probe_frame(collector->probe, scene) : 0;
    bool ok = scene != NULL && (frame < options->first_frame || frame > options->last_frame ||
                                draw_frames(collector, scene, (FrameList){.items = &frame, .count = 1}, error));

    if (!ok && collector->probe != drawing->probes.items)
        error_append(error, MESSAGE_LINE_BREAK "that is under the probe '%s'", collector->probe->name);
    scene_destroy(scene);
    return ok;
}

static void note_new_names(Drawing *drawing, const Entries *entries)
{
    FOR_EACH (const Entry, entry, entries) {
        bool is_guess = !string_equal(entry->value, AS_IT_IS);

        if (entry->old_name != NULL)
            ARRAY_PUSH(&drawing->notes,
                       string_printf("'%s' is taken to be '%s', renamed", entry->name, entry->old_name));
        else if (entry->is_new)
            ARRAY_PUSH(&drawing->notes,
                       string_printf("'%s' is new%s%s, and has no probe yet", entry->name,
                                     is_guess ? ", is guessed to be " : "", is_guess ? entry->value : ""));
    }
}

/* A branch may be for another host, so it earns a warning only the first time that it is seen. */
static void note_broken_options(Drawing *drawing)
{
    FOR_EACH (const Entry, option, &drawing->probes.broken) {
        const char *key = arena_adopt(&drawing->manifest.arena, string_printf("broken.%s", option->name));

        manifest_add(&drawing->manifest, SECTION_GUESSES, key, "not probed", NULL);
        if (entries_find(&drawing->earlier_guesses, key) == NULL && !drawing->is_known)
            string_list_warn(&drawing->verdict->warnings, (Place){.file = drawing->verdict->path},
                             "it is not tested with %s, as it then fails: %.*s", option->name,
                             message_first_line(option->value), option->value);
    }
}

static void record_shader(Drawing *drawing)
{
    Manifest *manifest = &drawing->manifest;
    Entries guesses = {0};

    starter_list_guesses(&drawing->starter, &guesses, &manifest->arena);
    FOR_EACH (const Entry, guess, &guesses)
        manifest_add(manifest, SECTION_GUESSES, guess->name, guess->value, NULL);
    if (drawing->borrowed != NULL)
        manifest_add(manifest, SECTION_GUESSES, BORROWED_KEY, drawing->borrowed, NULL);
    FOR_EACH (const Probe, probe, &drawing->probes)
        manifest_add(manifest, SECTION_PROBES, probe->name, arena_adopt(&manifest->arena, probe_write(probe)), NULL);
    free(guesses.items);
}

static bool draw_shader(Collector *collector, Error *error)
{
    Drawing *drawing = collector->drawing;
    const GoldenOptions *options = drawing->options;
    Starter *starter = &drawing->starter;
    bool keeps_probes = drawing->earlier_probes.count > 0 && !options->update;

    if (starter->earlier == NULL)
        starter_tune(starter, STAGING_TUNED);
    if (keeps_probes ? !probes_recall(&drawing->probes, starter, &drawing->earlier_probes, error)
                     : !probes_choose(&drawing->probes, starter, options->open.scene,
                                      monitor_for_cancelling(options->monitor), &drawing->verdict->warnings, error))
        return false;
    if (keeps_probes && !options->auditing) {
        probes_find_broken(&drawing->probes, starter, options->open.scene);
        note_new_names(drawing, &starter->draft.uniforms);
    }
    record_shader(drawing);
    note_broken_options(drawing);

    /* The facts are those of the scene with its final guesses. */
    scene_destroy(drawing->scene);
    drawing->scene = draft_load(&starter->draft, NULL, options->open.scene, error);

    bool ok = drawing->scene != NULL;
    for (size_t i = 0; ok && i < drawing->probes.count; i++) {
        collector->probe = &drawing->probes.items[i];
        ok = draw_probe(collector, error);
        collector->states = NULL;
    }
    return ok;
}

/* Naming the pictures. */

static bool is_file_taken(const Drawing *drawing, const char *name)
{
    FOR_EACH (const Picture, picture, &drawing->pictures)
        if (picture->file != NULL && string_equal_in_any_case(picture->file, name))
            return true;
    return false;
}

static char *name_file_of_probe(const Drawing *drawing, const char *probe)
{
    Text stem = {0};

    for (const char *letter = probe; *letter != '\0'; letter++)
        if (isalnum((unsigned char)*letter) || strchr("_=.-", *letter) != NULL)
            text_append_bytes(&stem, letter, 1);
        else if (*letter == ' ')
            text_append(&stem, "_");

    char *name = string_printf("%s.png", text_string(&stem));
    for (int number = 2; is_file_taken(drawing, name); number++) {
        free(name);
        name = string_printf("%s_%d.png", text_string(&stem), number);
    }
    text_free(&stem);
    return name;
}

char *picture_probe_key(const Picture *picture)
{
    return picture->output != NULL ? string_printf("%s.%s", picture->probe, picture->output)
                                   : string_copy(picture->probe);
}

static void name_pictures(Drawing *drawing)
{
    Manifest *manifest = &drawing->manifest;
    uint64_t *hashes = memory_allocate(drawing->pictures.count, sizeof *hashes);

    for (size_t i = 0; i < drawing->pictures.count; i++) {
        Picture *picture = &drawing->pictures.items[i];
        const char *probe = picture->probe != NULL ? arena_adopt(&manifest->arena, picture_probe_key(picture)) : NULL;
        size_t same = 0;

        hashes[i] = image_hash(&picture->image);
        while (same < i && (picture->probe == NULL || hashes[same] != hashes[i]))
            same++;
        picture->file =
            same < i ? drawing->pictures.items[same].file
                     : arena_adopt(&manifest->arena, probe != NULL ? name_file_of_probe(drawing, probe)
                                                     : picture->output != NULL
                                                         ? string_printf("%04d.%s.png", picture->frame, picture->output)
                                                         : golden_folder_image_path("", picture->frame, picture->map));
        if (same == i)
            manifest_add_hash(manifest, SECTION_IMAGES, picture->file, hashes[i], NULL);
        if (picture->probe != NULL)
            manifest_add(manifest, SECTION_PROBE_IMAGES, probe, picture->file, NULL);
    }
    free(hashes);
}

bool drawing_draw(Drawing *drawing, Error *error)
{
    const GoldenOptions *options = drawing->options;
    size_t emitters = drawing->scene->emitters.count;
    Text *states = memory_allocate(emitters + 1, sizeof *states);
    ShaderUsage own = {0};
    Collector collector = {{.write = keep_color, .write_map = keep_map},
                           drawing,
                           .usage = options->usage != NULL ? options->usage : &own,
                           .states = options->auditing ? NULL : states};

    drawing->drawn = arena_allocate(&drawing->manifest.arena, emitters, sizeof(bool));

    bool ok = (drawing->verdict->shader != NULL ? draw_shader : draw_scene)(&collector, error) &&
              (drawing->pictures.count > 0 ||
               FAIL_INPUT(error, "%s: none of its golden frames is among those asked for; widen --range or --frames",
                          drawing->verdict->path));
    if (ok) {
        facts_gather(&drawing->manifest, drawing->scene, device_info(drawing->device), collector.usage);
        facts_add_states(&drawing->manifest, drawing->scene, states);
        name_pictures(drawing);
    }
    for (size_t i = 0; i <= emitters; i++)
        text_free(&states[i]);
    free(states);
    usage_free(&own);
    return ok;
}

bool drawing_is_blank(const Drawing *drawing)
{
    FOR_EACH (const Picture, picture, &drawing->pictures)
        if (!picture->is_blank)
            return false;
    return true;
}

void drawing_warn_if_flat(const Drawing *drawing)
{
    FOR_EACH (const Picture, picture, &drawing->pictures)
        if (!picture->is_flat && !picture->is_blank)
            return;
    string_list_warn(&drawing->verdict->warnings, (Place){.file = drawing->verdict->path},
                     "each of its pictures is one flat colour%s, so they test little; %s",
                     drawing_is_blank(drawing) ? " or blank" : "",
                     drawing->verdict->shader != NULL
                         ? "if it should draw more, give it your game's values under a suite's 'each'"
                     : scene_has_own_shaders(drawing->scene) ? "check the shaders' attributes and uniforms"
                                                             : "check the camera and the sizes");
}

void drawing_free(Drawing *drawing)
{
    FOR_EACH (Picture, picture, &drawing->pictures)
        image_free(&picture->image);
    free(drawing->pictures.items);
    free(drawing->frames.items);
    scene_destroy(drawing->scene);
    probes_free(&drawing->probes);
    starter_free(&drawing->starter);
    free(drawing->earlier_guesses.items);
    free(drawing->earlier_probes.items);
    string_list_free(&drawing->notes);
    manifest_free(&drawing->manifest);
    *drawing = (Drawing){0};
}
