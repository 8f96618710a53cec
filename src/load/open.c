#include "load/open.h"

#include "base/encoding.h"
#include "base/file.h"
#include "import/containers/container.h"
#include "import/find.h"
#include "load/cost.h"
#include "load/framing.h"
#include "load/loop_join.h"

enum {
    LARGEST_IMPORT_SIDE = 2048,
    WIDEST_IMPORT_UNITS = 4096,
    ENLARGED_IMPORT_SIDE = 256,
    IMPORT_MARGIN = 2,
    IMPORT_FPS = 30
};

/* A scene's text, to be parsed more than once. */
typedef struct {
    const char *path;
    Text text;
    Import import;
    bool is_imported;
} Document;

static const Scene *parse(const Document *document, SceneOptions options, Error *error)
{
    const Import *import = &document->import;

    options.generated = document->is_imported;
    options.images = &import->images;
    options.inputs = &import->files;
    return scene_parse(document->is_imported ? import->yaml.data : text_string(&document->text), document->path,
                       &options, error);
}

/* A few particles that run away would shrink the rest to nothing, so the view keeps to the emitter's surroundings. */
static void limit_bounds(Import *import, const char *path, Bounds *bounds)
{
    double *ends[2][2] = {{&bounds->low.x, &bounds->high.x}, {&bounds->low.y, &bounds->high.y}};
    double side = maths_max(bounds->high.x - bounds->low.x, bounds->high.y - bounds->low.y);
    const double kept = LARGEST_IMPORT_SIDE - 2 * IMPORT_MARGIN - 2;

    if (side <= WIDEST_IMPORT_UNITS)
        return;
    ARRAY_PUSH(&import->warnings, string_printf("%s: warning: the effect is %.0f units across, and only the %.0f round "
                                                "its emitter are shown; --fit shows all",
                                                path, side, kept));
    for (int axis = 0; axis < 2; axis++) {
        *ends[axis][0] = maths_max(maths_min(-kept / 2, *ends[axis][1] - kept), *ends[axis][0]);
        *ends[axis][1] = maths_min(*ends[axis][0] + kept, *ends[axis][1]);
    }
}

/* One unit to a pixel, unless that is absurd. The canvas is at least as high as wide, since a camera fixes the height:
 * a square --size then cuts nothing off. */
static void write_canvas(Import *import, const char *path, Bounds bounds)
{
    limit_bounds(import, path, &bounds);

    Vec3 low = {floor(bounds.low.x), floor(bounds.low.y), 0};
    Vec3 size = {2 * ceil((bounds.high.x - low.x) / 2), 2 * ceil((bounds.high.y - low.y) / 2), 0};
    Vec3 center = vec3_along(low, size, 0.5);
    double side = maths_max(size.x, size.y);
    double scale = maths_min((LARGEST_IMPORT_SIDE - 2 * IMPORT_MARGIN) / side, 1);

    if (maths_max(bounds.high.x - bounds.low.x, bounds.high.y - bounds.low.y) < 1) { /* made for a world in metres */
        size = vec3_subtract(bounds.high, bounds.low);
        center = vec3_mix(bounds.low, bounds.high, 0.5);
        side = maths_max(maths_max(size.x, size.y), 1e-3);
        scale = ENLARGED_IMPORT_SIDE / side;
    }
    if (scale != 1)
        ARRAY_PUSH(&import->warnings, string_printf("%s: warning: the effect is %.4g units across, so it is drawn at "
                                                    "%.3g pixels to a unit; choose with --size",
                                                    path, side, scale));

    double height = 2 * (ceil(side * scale / 2 - 1e-6) + IMPORT_MARGIN);
    text_printf(&import->yaml, "size: [%.0f, %.0f]\ncamera: {center: [%.7g, %.7g], height: %.7g}\n",
                2 * (ceil(size.x * scale / 2 - 1e-6) + IMPORT_MARGIN), height, center.x, center.y, height / scale);
}

/* These files hold no camera and no length, so a run finds them. It takes no notice of the user's other options:
 * they must change the original just as they change what `import` writes. */
static bool frame_import(Document *document, const OpenOptions *options, Error *error)
{
    Import *import = &document->import;
    int frames = (int)ceil(import->seconds * IMPORT_FPS) + !import->endless;
    const Override length = {arena_adopt(&import->arena, string_printf("frames=%d", frames)), "its length"};
    const Scene *scene = parse(document, (SceneOptions){.overrides = &length, .override_count = 1}, error);
    Bounds bounds;
    bool ok = scene != NULL &&
              framing_bounds(scene, (SimulationOptions){options->threads, .monitor = options->monitor}, &bounds, error);

    scene_destroy(scene);
    if (!ok)
        return false;

    if (bounds.last_frame < 0)
        ARRAY_PUSH(
            &import->warnings,
            string_printf("%s: warning: no particle ever shows; check its sizes, colours and lives", document->path));
    else
        write_canvas(import, document->path, bounds);
    if (!import->endless && bounds.last_frame >= 0)
        frames = bounds.last_frame + 2;
    text_printf(&import->yaml, "duration: %g\n", floor(1000.0 * frames / IMPORT_FPS) / 1000);
    return true;
}

static bool read_document(Document *document, const OpenOptions *options, Error *error)
{
    ImportOptions importing = options->import;

    if (!file_read(document->path, (size_t)LIMIT_DOCUMENT_MEGABYTES * MEGABYTE, &document->text, error))
        return false;

    document->is_imported = import_recognizes(document->path, &document->text);
    if (!document->is_imported && options->for_shaders.write != NULL && file_is_shader(document->path)) {
        document->is_imported = true;
        return options->for_shaders.write(options->for_shaders.context, document->path, &document->import.yaml, error);
    }
    if (!document->is_imported) {
        encoding_warn_of_guess(&document->text, document->path, &document->import.warnings);
        return encoding_normalize(&document->text, document->path, error) &&
               text_check_merged(document->text.data, document->path, error);
    }
    importing.looping = importing.looping || overrides_set_loop(&options->scene);
    return import_effect(&document->import, document->path, &document->text, &importing, error) &&
           (options->skips_framing || frame_import(document, options, error));
}

static const Scene *open_container(const char *path, const OpenOptions *options, Error *error)
{
    Container container;
    const Scene *scene = container_read(&container, (ContainerOptions){path, path, options->import.texture}, error)
                             ? container_load(&container, STAGING_SHOWN, options->scene, error)
                             : NULL;

    container_free(&container);
    return scene;
}

const Scene *scene_open(const char *path, const OpenOptions *options, StringList *warnings, Error *error)
{
    Document document = {.path = path};
    const Scene *scene = file_is_shader(path) && container_format_of(path) != NULL
                             ? open_container(path, options, error)
                         : read_document(&document, options, error) ? parse(&document, options->scene, error)
                                                                    : NULL;

    if (scene != NULL && warnings != NULL) {
        for (size_t i = 0; i < document.import.warnings.count; i++)
            ARRAY_PUSH(warnings, string_copy(document.import.warnings.items[i]));
        for (size_t i = 0; i < scene->warnings.count; i++)
            ARRAY_PUSH(warnings, string_copy(scene->warnings.items[i]));
        cost_warn(scene, warnings);
        loop_warn_of_particles(scene, options->monitor, warnings);
    }
    import_free(&document.import);
    text_free(&document.text);
    return scene;
}
