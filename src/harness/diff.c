#include "harness/diff.h"

#include "base/clock.h"
#include "base/file.h"
#include "base/interrupt.h"
#include "base/path.h"
#include "base/workers.h"
#include "image/png.h"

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

typedef struct {
    const DiffOptions *options;
    Workers *workers;
    Verdicts *verdicts;
} Differ;

static void diff_pair(const Differ *differ, const char *name, Side sides[2], const char *heat_map_path,
                      bool map_even_if_equal)
{
    const DiffOptions *options = differ->options;
    Verdict verdict = {.name = string_copy(name), .path = string_copy(sides[sides[1].path != NULL].path)};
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
                     options->keep_images};
        bool differs = verdict_compare(&verdict, pair)->status != STATUS_PASS;

        if (heat_map_path != NULL && (differs || map_even_if_equal) &&
            image_same_size(&sides[0].image, &sides[1].image)) {
            Image map = image_heat_map(&sides[0].image, &sides[1].image, options->rule);

            if (!image_write_png(heat_map_path, &map, &error))
                verdict_set_error(&verdict, &error);
            image_free(&map);
        }
    }
    verdict.outcome.seconds = clock_seconds() - start;
    ARRAY_PUSH(differ->verdicts, verdict);
    image_free(&sides[0].image);
    image_free(&sides[1].image);
}

static bool is_png_name(const char *name)
{
    return path_has_extension(name, ".png");
}

static bool diff_folders(const Differ *differ, const char *const folders[2], Error *error)
{
    StringList names = {0};
    bool ok =
        folder_walk(folders[0], is_png_name, &names, error) && folder_walk(folders[1], is_png_name, &names, error) &&
        (names.count > 0 ||
         FAIL_INPUT(error, "%s: no PNG file here or in %s, so there is nothing to compare", folders[0], folders[1]));

    string_list_sort(&names);
    for (size_t i = 0; ok && i < names.count; i++) {
        if (i > 0 && string_equal(names.items[i], names.items[i - 1]))
            continue;

        Arena arena = {0};
        Side sides[2] = {0};
        const char *maps = differ->options->heat_maps;
        for (int side = 0; side < 2; side++) {
            const char *path = arena_adopt(&arena, path_join(folders[side], names.items[i]));
            sides[side].path = file_exists(path) ? path : NULL;
        }
        if (sides[0].path != NULL || sides[1].path != NULL)
            diff_pair(differ, names.items[i], sides,
                      maps != NULL ? arena_adopt(&arena, path_join(maps, names.items[i])) : NULL, false);
        arena_free(&arena);
        ok = interrupt_check(error);
    }
    string_list_free(&names);
    return ok;
}

bool diff_paths(const char *expected, const char *actual, const DiffOptions *options, Verdicts *verdicts, Error *error)
{
    const char *const paths[2] = {expected, actual};

    for (int i = 0; i < 2; i++) {
        if (!file_exists(paths[i]))
            return FAIL_INPUT(error, "%s: no such file or folder; check the path", paths[i]);
        if (options->heat_maps != NULL && file_is_same(options->heat_maps, paths[i]))
            return FAIL_INPUT(error, "%s: the heat map would overwrite what is being compared; choose another -o",
                              paths[i]);
    }
    if (file_is_folder(expected) != file_is_folder(actual))
        return FAIL_INPUT(error, "%s: cannot be compared with %s; give two files or two folders", expected, actual);

    Differ differ = {options, workers_create(options->threads > 1), verdicts};
    bool ok = true;
    if (file_is_folder(expected))
        ok = diff_folders(&differ, paths, error);
    else
        diff_pair(&differ, path_name(actual), (Side[2]){{.path = expected}, {.path = actual}}, options->heat_maps,
                  true);
    workers_destroy(differ.workers);
    return ok;
}
