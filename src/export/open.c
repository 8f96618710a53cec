#include "export/open.h"

#include "base/encoding.h"
#include "base/file.h"
#include "base/path.h"
#include "export/framing.h"

#include <string.h>

enum {
    LARGEST_IMPORT_SIDE = 2048,
    WIDEST_IMPORT_UNITS = 4096,
    ENLARGED_IMPORT_SIDE = 256,
    IMPORT_MARGIN = 2,
    IMPORT_FPS = 30
};

static bool is_yaml(const char *path)
{
    return path_has_extension(path, ".yaml") || path_has_extension(path, ".yml");
}

static bool may_be_scene(const char *name)
{
    static const char *const extensions[] = {".json", ".plist", ".pex", ".p"};

    for (size_t i = 0; i < COUNT_OF(extensions); i++)
        if (path_has_extension(name, extensions[i]))
            return !string_equal(name, "manifest.json");
    return is_yaml(name);
}

static bool read_bytes(const char *path, Text *bytes, Error *error)
{
    return file_read(path, (size_t)LIMIT_DOCUMENT_MEGABYTES * MEGABYTE, bytes, error);
}

/* Projects are full of other JSON and plists: packages, sheets, reports. */
static bool is_scene(const char *path)
{
    Text text = {0};
    Error unreadable;
    bool found = is_yaml(path) || path_has_extension(path, ".pex") ||
                 (read_bytes(path, &text, &unreadable) &&
                  (import_is_effect(&text) ||
                   (path_has_extension(path, ".json") && encoding_normalize(&text, path, &unreadable) &&
                    strstr(text.data, "\"emitters\"") != NULL && strstr(text.data, "\"$defs\"") == NULL)));

    text_free(&text);
    return found;
}

bool scenes_find(const char *path, StringList *found, Error *error)
{
    if (!file_is_folder(path)) {
        ARRAY_PUSH(found, string_copy(path));
        return true;
    }

    StringList names = {0};
    size_t before = found->count;
    bool ok = folder_walk(path, may_be_scene, &names, error);

    for (size_t i = 0; ok && i < names.count; i++) {
        char *file = path_join(path, names.items[i]);

        if (is_scene(file))
            ARRAY_PUSH(found, file);
        else
            free(file);
    }
    string_list_free(&names);
    return ok &&
           (found->count > before ||
            FAIL_INPUT(error, "%s: no scene in this folder; `emberbake new fountain` prints one to start from", path));
}

/* A scene's text, to be parsed more than once. */
typedef struct {
    const char *path;
    Text text;
    Import import;
    bool is_imported;
} Document;

static Scene *parse(const Document *document, SceneOptions options, Error *error)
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
static bool frame_import(Document *document, int threads, Error *error)
{
    Import *import = &document->import;
    int frames = (int)ceil(import->seconds * IMPORT_FPS) + !import->endless;
    const Override length = {arena_adopt(&import->arena, string_printf("frames=%d", frames)), "its length"};
    Scene *scene = parse(document, (SceneOptions){.overrides = &length, .override_count = 1}, error);
    Bounds bounds;
    bool ok = scene != NULL && framing_bounds(scene, threads, &bounds, error);

    scene_destroy(scene);
    if (!ok)
        return false;

    if (bounds.last_frame < 0)
        ARRAY_PUSH(
            &import->warnings,
            string_printf("%s: warning: no particle ever shows; check its sizes, colours and lives", document->path));
    else
        write_canvas(import, document->path, bounds);
    text_printf(&import->yaml, "frames: %d\n",
                import->endless || bounds.last_frame < 0 ? frames : bounds.last_frame + 2);
    return true;
}

static bool read_document(Document *document, const OpenOptions *options, Error *error)
{
    ImportOptions importing = options->import;

    if (!read_bytes(document->path, &document->text, error))
        return false;

    document->is_imported = import_recognizes(document->path, &document->text);
    for (size_t i = 0; i < options->scene.override_count; i++)
        importing.looping = importing.looping || string_equal(options->scene.overrides[i].assignment, "loop=true");
    if (!document->is_imported) {
        encoding_warn_of_guess(&document->text, document->path, &document->import.warnings);
        return encoding_normalize(&document->text, document->path, error);
    }
    return import_effect(&document->import, document->path, &document->text, &importing, error) &&
           frame_import(document, options->threads, error);
}

/* Parses the scene again, with the camera that frames it. */
static Scene *parse_fitted(const Document *document, const Scene *scene, const OpenOptions *options, Error *error)
{
    SceneOptions fitted = options->scene;
    Arena arena = {0};
    View view;

    if (!framing_fit(scene, options->threads, &view, error))
        return NULL;

    Override *overrides = arena_allocate(&arena, fitted.override_count + 1, sizeof *overrides);
    const char *camera = arena_adopt(&arena, framing_camera_yaml(scene, &view));
    for (size_t i = 0; i < fitted.override_count; i++)
        overrides[i] = fitted.overrides[i];
    overrides[fitted.override_count++] = (Override){arena_adopt(&arena, string_printf("camera=%s", camera)), "--fit"};
    fitted.overrides = overrides;

    Scene *result = parse(document, fitted, error);
    arena_free(&arena);
    return result;
}

Scene *scene_open(const char *path, const OpenOptions *options, StringList *warnings, Error *error)
{
    Document document = {.path = path};
    Scene *scene = read_document(&document, options, error) ? parse(&document, options->scene, error) : NULL;

    if (scene != NULL && options->fit) {
        Scene *fitted = parse_fitted(&document, scene, options, error);

        scene_destroy(scene);
        scene = fitted;
    }
    for (size_t i = 0; scene != NULL && i < document.import.warnings.count; i++)
        ARRAY_PUSH(warnings, string_copy(document.import.warnings.items[i]));
    import_free(&document.import);
    text_free(&document.text);
    return scene;
}
