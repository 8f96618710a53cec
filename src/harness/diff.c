#include "harness/diff.h"

#include "base/clock.h"
#include "base/file.h"
#include "base/interrupt.h"
#include "base/path.h"
#include "base/workers.h"
#include "image/png.h"

#include <math.h>

typedef struct {
    const char *path; /* NULL if this side has no such file */
    Image image;
    Error error;
} Side;

static void read_side(void *context, size_t index)
{
    Side *side = (Side *)context + index;

    if (side->path != NULL)
        image_read_png(side->path, &side->image, &side->error);
}

static bool is_clear(const Image *image, size_t pixel)
{
    return image_value(image, pixel, 3) == 0;
}

/* Whether something shows, and all that is clear around it is plain black or plain white, as editors leave it. */
static bool has_matte(const Image *image)
{
    size_t count = image_pixel_count(image);
    size_t clear = 0;
    double sum = 0;

    for (size_t pixel = 0; pixel < count; pixel++) {
        clear += is_clear(image, pixel);
        for (int channel = 0; channel < 3 && is_clear(image, pixel); channel++)
            sum += image_value(image, pixel, channel);
    }
    return clear < count && (sum == 0 || sum == 3 * (double)clear);
}

/* Straight alpha gives such colour no weight. But nothing in a file says that its alpha is straight, and in a
 * premultiplied one that colour is light. */
static size_t count_hidden(const Side sides[2], double tolerance)
{
    const double rounding = 1e-10;
    const Image *a = &sides[0].image;
    const Image *b = &sides[1].image;
    size_t count = 0;

    for (size_t pixel = 0; !(a->opaque || b->opaque) && pixel < image_pixel_count(a); pixel++) {
        bool differs = false;

        for (int channel = 0; channel < 3 && is_clear(a, pixel) && is_clear(b, pixel); channel++)
            differs |=
                255 * fabs(image_value(a, pixel, channel) - image_value(b, pixel, channel)) > tolerance + rounding;
        count += differs;
    }

    bool are_mattes = count > 0 && has_matte(a) && has_matte(b) &&
                      !(png_inspect_file(sides[0].path).is_ours && png_inspect_file(sides[1].path).is_ours);
    return are_mattes ? 0 : count;
}

typedef struct {
    const DiffOptions *options;
    Workers *workers;
    Verdicts *verdicts;
} Differ;

static void diff_pair(const Differ *differ, const FilePair *files, bool map_even_if_equal)
{
    Side sides[2] = {{.path = files->paths[0]}, {.path = files->paths[1]}};
    const DiffOptions *options = differ->options;
    Verdict verdict = {
        .name = string_copy(files->name), .path = string_copy(sides[sides[1].path != NULL].path), .is_decided = true};
    bool has_heat_map = false;
    double start = clock_seconds();
    Error error;

    workers_for_each(differ->workers, 2, read_side, sides);
    for (int i = 0; i < 2; i++)
        if (sides[i].error.kind != ERROR_NONE)
            verdict_set_error(&verdict, &sides[i].error);

    if (verdict.outcome.status != STATUS_ERROR) {
        Pair pair = {-1,
                     sides[0].path != NULL ? &sides[0].image : NULL,
                     sides[1].path != NULL ? &sides[1].image : NULL,
                     options->rule,
                     0,
                     .keep_images = options->keep_images};
        Comparison *comparison = verdict_compare(&verdict, pair);
        bool differs = comparison->status != STATUS_PASS;

        if (!differs && options->counts_hidden)
            comparison->hidden = count_hidden(sides, options->rule.tolerance);
        if (comparison->hidden > 0)
            ARRAY_PUSH(&verdict.details, string_printf("left out: %zu pixel%s whose colour differs under an alpha of 0",
                                                       comparison->hidden, comparison->hidden == 1 ? "" : "s"));

        has_heat_map = files->heat_map != NULL && (differs || map_even_if_equal) &&
                       image_same_size(&sides[0].image, &sides[1].image);
        if (has_heat_map) {
            Image map = image_heat_map(&sides[0].image, &sides[1].image, options->rule);

            if (!image_write_png(files->heat_map, &map, &error))
                verdict_set_error(&verdict, &error);
            image_free(&map);
        }
    }
    if (!has_heat_map && files->heat_map != NULL && file_exists(files->heat_map))
        string_list_warn(&verdict.warnings, (Place){.file = files->heat_map},
                         "left from an earlier comparison; remove it");
    verdict.outcome.seconds = clock_seconds() - start;
    ARRAY_PUSH(differ->verdicts, verdict);
    image_free(&sides[0].image);
    image_free(&sides[1].image);
}

bool diff_plan(const DiffList *list, OutputPlan *plan, Error *error)
{
    bool ok = true;

    FOR_EACH (const FilePair, pair, &list->pairs)
        for (int side = 0; side < 2; side++)
            if (pair->paths[side] != NULL)
                output_plan_add_input(plan, pair->paths[side]);
    FOR_EACH (const FilePair, pair, &list->pairs)
        ok = ok && (pair->heat_map == NULL ||
                    output_plan_add(plan, &(Output){pair->heat_map, "-o", .kind = OUTPUT_IMAGE}, error));
    return ok;
}

bool diff_run(const DiffList *list, const DiffOptions *options, Verdicts *verdicts, Error *error)
{
    Differ differ = {options, workers_create(options->threads > 1), verdicts};
    bool ok = true;

    for (size_t i = 0; ok && i < list->pairs.count; i++) {
        diff_pair(&differ, &list->pairs.items[i], !list->of_folders);
        ok = interrupt_check(error);
    }
    workers_destroy(differ.workers);
    return ok;
}

static bool is_png_name(const char *name)
{
    return path_has_extension(name, ".png");
}

static void add_pair(DiffList *list, const char *const folders[2], const char *heat_maps, const char *name)
{
    FilePair pair = {.name = arena_string(&list->arena, name)};

    for (int side = 0; side < 2; side++) {
        const char *path = arena_adopt(&list->arena, path_join(folders[side], name));
        pair.paths[side] = file_exists(path) ? path : NULL;
    }
    if (heat_maps != NULL)
        pair.heat_map = arena_adopt(&list->arena, path_join(heat_maps, name));
    if (pair.paths[0] != NULL || pair.paths[1] != NULL)
        ARRAY_PUSH(&list->pairs, pair);
}

static bool list_folders(DiffList *list, const char *const folders[2], const char *heat_maps, Error *error)
{
    StringList names = {0};
    bool ok =
        folder_walk(folders[0], is_png_name, &names, error) && folder_walk(folders[1], is_png_name, &names, error) &&
        (names.count > 0 ||
         FAIL_INPUT(error, "%s: no PNG file here or in %s, so there is nothing to compare", folders[0], folders[1]));

    string_list_sort(&names);
    for (size_t i = 0; ok && i < names.count; i++)
        if (i == 0 || !string_equal(names.items[i], names.items[i - 1]))
            add_pair(list, folders, heat_maps, names.items[i]);
    string_list_free(&names);
    return ok;
}

bool diff_list(DiffList *list, const char *expected, const char *actual, const char *heat_maps, Error *error)
{
    const char *const paths[2] = {expected, actual};

    for (int i = 0; i < 2; i++) {
        if (!file_exists(paths[i]))
            return FAIL_INPUT(error, "%s: no such file or folder; check the path", paths[i]);
        if (heat_maps != NULL && file_is_same(heat_maps, paths[i]))
            return FAIL_INPUT(error, "%s: the heat map would overwrite what is being compared; choose another -o",
                              paths[i]);
    }
    if (file_is_folder(expected) != file_is_folder(actual))
        return FAIL_INPUT(error, "%s: cannot be compared with %s; give two files or two folders", expected, actual);

    list->of_folders = file_is_folder(expected);
    if (list->of_folders)
        return list_folders(list, paths, heat_maps, error);
    ARRAY_PUSH(&list->pairs, (FilePair){path_name(actual), {expected, actual}, heat_maps});
    return true;
}

void diff_list_free(DiffList *list)
{
    free(list->pairs.items);
    arena_free(&list->arena);
    *list = (DiffList){0};
}
