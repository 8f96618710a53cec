#include "export/sheet/sheet_files.h"

#include "base/file.h"
#include "base/hash.h"
#include "base/interrupt.h"
#include "base/path.h"
#include "export/files/frame_files.h"
#include "export/files/ownership.h"
#include "export/files/stamp.h"

#include <string.h>

typedef struct {
    char *path;
    const SheetFormat *format; /* NULL for an image */
    MapKind map;
} SheetFile;

typedef ARRAY(SheetFile) SheetFileList;

/* The files that come with one page, the page itself first. The list and its paths live in the arena. */
static SheetFileList sheet_list_page(const SheetFiles *files, int page, Arena *arena)
{
    SheetFileList list = {0};
    char *color = sheet_file_path(files->path, page, NULL);

    ARRAY_PUSH(&list, (SheetFile){.path = color});
    for (MapKind map = MAP_NONE + 1; map < MAP_COUNT; map++)
        if (map_set_has(files->maps, map))
            ARRAY_PUSH(&list, (SheetFile){image_file_of_map(color, map), .map = map});
    for (size_t i = 0; i < SHEET_FORMAT_COUNT; i++)
        if (sheet_has_format(files->formats, i) && (page == 0 || SHEET_FORMATS[i].file_for_each_page))
            ARRAY_PUSH(&list, (SheetFile){sheet_file_path(files->path, page, SHEET_FORMATS[i].ending),
                                          .format = &SHEET_FORMATS[i]});

    FOR_EACH (const SheetFile, file, &list)
        arena_adopt(arena, file->path);
    arena_adopt(arena, list.items);
    return list;
}

/* The first page's stamp is the hash of the sheet's inputs, plus this hash of each other file. A sum does not depend on
 * the files' order. */
static uint64_t hash_companion(const char *path, const void *bytes, size_t length)
{
    return hash_bytes(hash_string(0, path_name(path)), bytes, length);
}

static bool make_bytes(SheetView view, const SheetFile *file, Text *bytes, Error *error)
{
    if (file->format != NULL) {
        file->format->write(view, bytes);
        return true;
    }

    Image image = sheet_draw_page(view.sheet, view.page, file->map);
    bool ok = image_file_encode(&image, false, bytes, error);
    image_free(&image);
    return ok;
}

/* Backwards, so that the first page comes last, when its stamp is known. */
bool sheet_stage_files(const Sheet *sheet, const SheetFiles *files, StagedFiles *staged, Error *error)
{
    Arena arena = {0};
    uint64_t stamp = files->inputs;
    bool ok = true;

    for (SheetView view = {sheet, files->path, (int)sheet->pages.count - 1}; ok && view.page >= 0; view.page--) {
        SheetFileList list = sheet_list_page(files, view.page, &arena);

        for (size_t i = list.count; ok && i-- > 0;) {
            Text bytes = {0};

            ok = interrupt_check(error) && make_bytes(view, &list.items[i], &bytes, error);
            if (ok && view.page == 0 && i == 0)
                stamp_bytes(&bytes, stamp);
            else
                stamp += hash_companion(list.items[i].path, bytes.data, bytes.length);
            ok = ok && staged_add(staged, list.items[i].path, bytes.data, bytes.length, error);
            text_free(&bytes);
        }
    }
    arena_free(&arena);
    return ok;
}

/* The number of pages is not stored: they are added one by one, until the sum is the stamp or a file is missing. */
bool sheet_files_are_current(const SheetFiles *files)
{
    Arena arena = {0};
    uint64_t stamp = 0;
    uint64_t sum = files->inputs;
    bool whole = stamp_read(files->path, &stamp);

    for (int page = 0; whole && (page == 0 || sum != stamp); page++) {
        SheetFileList list = sheet_list_page(files, page, &arena);

        for (size_t i = page == 0; whole && i < list.count; i++) {
            MappedFile file = file_map(list.items[i].path);

            whole = file.bytes != NULL;
            sum += hash_companion(list.items[i].path, file.bytes, file.length);
            file_unmap(&file);
        }
    }
    arena_free(&arena);
    return whole;
}

#define METADATA_OPENINGS "{\"frames\":|{\"textures\":|<?xml version=\"1.0\" encoding=\"UTF-8\"?><!-- " SHEET_MARK

static bool is_page(const char *path)
{
    return image_file_inspect(path).role != IMAGE_PLAIN;
}

/* The files of a release that left no mark count only if they go with a page of ours, and by their exact layout. */
static bool is_our_metadata(const char *path, const SheetFormat *format, bool has_our_page)
{
    return ownership_file_matches(path, format->signature) || (has_our_page && unmarked_is_metadata(path));
}

static bool mentions(const char *path, const SheetFormat *format, const char *image)
{
    MappedFile file = file_map(path);
    Text name = {0};

    format->write_name(&name, path_name(image));
    bool found =
        file.length > 0 && (memmem(file.bytes, file.length, name.data, name.length) != NULL ||
                            memmem(file.bytes, file.length, path_name(image), strlen(path_name(image))) != NULL);
    text_free(&name);
    file_unmap(&file);
    return found;
}

/* The page of another sheet that the file goes with now, or NULL. fx.json may be for fx.png or for fx.exr; and
 * fx.phaser.json and fx.depth.png may be for fx.png, or be of a sheet named fx.phaser.png or fx.depth.png. */
static const char *find_other_page(const SheetFile *file, const char *own_page, Arena *arena)
{
    static const char *const extensions[] = {".png", ".exr", ".PNG", ".EXR"};
    const char *stem = arena_adopt(arena, sheet_file_path(file->path, 0, ""));
    const char *const stems[] = {stem, arena_adopt(arena, sheet_file_path(stem, 0, ""))};

    for (size_t i = 0; file_exists(file->path) && i < COUNT_OF(stems) * COUNT_OF(extensions); i++) {
        const char *page = arena_adopt(
            arena, string_printf("%s%s", stems[i / COUNT_OF(extensions)], extensions[i % COUNT_OF(extensions)]));
        if (!is_page(page) || file_is_same(page, own_page))
            continue;

        SheetFileList list = sheet_list_page(&(SheetFiles){page, ~0U, ~0U, 0}, 0, arena);
        FOR_EACH (const SheetFile, its, &list)
            if (its != list.items && string_equal(its->path, file->path) &&
                (its->format != NULL ? mentions(its->path, its->format, page) : !is_page(its->path)))
                return page;
    }
    return NULL;
}

/* Version 1.0.0 marked all pages alike. But only a first page has the list of animations, or the files that a sheet has
 * just one of. */
static bool has_files_of_a_first_page(const char *path)
{
    bool found = false;

    for (size_t i = 0; !found && i < SHEET_FORMAT_COUNT; i++) {
        const SheetFormat *format = &SHEET_FORMATS[i];
        char *beside = sheet_file_path(path, 0, format->ending);

        found = format->file_for_each_page ? ownership_file_matches(beside, "{*\"animations\":")
                                           : is_our_metadata(beside, format, true);
        free(beside);
    }
    return found;
}

static bool is_later_page(const char *path)
{
    PngFacts facts = image_file_inspect(path);

    return facts.role == IMAGE_LATER_PAGE ||
           (facts.role == IMAGE_SHEET && !facts.is_stamped && !has_files_of_a_first_page(path));
}

static bool check_kind_of_page(const SheetFiles *files, int page, const char *path, Error *error)
{
    PngFacts facts = image_file_inspect(path);

    if (page == 0 && facts.role == IMAGE_LATER_PAGE)
        return FAIL_INPUT(
            error,
            "%s: the sheet would overwrite a later page of another sheet; choose another name, or add --overwrite",
            path);
    if (page > 0 && (facts.is_stamped || facts.role == IMAGE_SHEET) && !is_later_page(path))
        return FAIL_INPUT(error,
                          "%s: page %d of %s would overwrite an output of its own; choose another name, raise "
                          "--max-size, or add --overwrite",
                          path, page + 1, files->path);
    return true;
}

static bool plan_file(OutputPlan *plan, const SheetFile *file, const char *page, const char *origin, PageUse use,
                      Arena *arena, Error *error)
{
    Output output = {file->path, origin, .kind = file->map == MAP_NONE ? OUTPUT_PAGE : OUTPUT_IMAGE};

    if (use == PAGES_LEFT_ALONE)
        return output_plan_reserve(plan, file->path, origin, error);
    if (file->format != NULL) {
        const char *const anything = "*";
        bool has_our_page = is_page(page) || find_other_page(file, page, arena) != NULL;
        bool lost_its_page = !file_exists(page) && mentions(file->path, file->format, page);

        output = (Output){file->path, origin, OUTPUT_TEXT,
                          is_our_metadata(file->path, file->format, has_our_page || lost_its_page) ? anything : NULL,
                          has_our_page ? METADATA_OPENINGS : NULL};
    }
    return (use == PAGES_TO_WRITE ? output_plan_add : output_plan_try)(plan, &output, error);
}

static bool plan_page(OutputPlan *plan, const SheetFiles *files, const char *origin, int page, PageUse use,
                      Error *error)
{
    Arena arena = {0};
    SheetFileList list = sheet_list_page(files, page, &arena);
    bool ok = true;

    FOR_EACH (const SheetFile, file, &list)
        ok = ok && plan_file(plan, file, list.items[0].path, origin, use, &arena, error);
    ok = ok &&
         (use == PAGES_LEFT_ALONE || plan->overwrite || check_kind_of_page(files, page, list.items[0].path, error));
    arena_free(&arena);
    return ok;
}

bool sheet_plan_pages(OutputPlan *plan, const SheetFiles *files, const char *origin, int first, int end, PageUse use,
                      Error *error)
{
    for (int page = first; page < end; page++)
        if (!plan_page(plan, files, origin, page, use, error))
            return false;
    return true;
}

/* Metadata in a format that was not asked for this time may well be right all the same. */
static bool describes_sheet(SheetView view, const SheetFile *file)
{
    if (file->format == NULL || view.page >= (int)view.sheet->pages.count)
        return false;

    Text text = {0};
    file->format->write(view, &text);
    bool same = file_holds(file->path, text.data, text.length);

    text_free(&text);
    return same;
}

static bool is_ours(const SheetFile *file)
{
    return file->format != NULL ? is_our_metadata(file->path, file->format, true)
                                : image_file_inspect(file->path).is_ours;
}

/* A sheet of its own that happens to be named like a map, such as fx.depth.png, does not count as one. */
static bool is_leftover(SheetView view, const SheetFile *file)
{
    return is_ours(file) && !(file->map != MAP_NONE && is_page(file->path)) && !describes_sheet(view, file);
}

void sheet_warn_of_neighbours(OutputPlan *plan, const Sheet *sheet, const SheetFiles *files, StringList *warnings)
{
    const SheetFiles every_kind = {files->path, ~0U, ~0U, 0};
    Arena arena = {0};
    Text leftovers = {0};

    for (SheetView view = {sheet, files->path, 0};; view.page++) {
        SheetFileList list = sheet_list_page(&every_kind, view.page, &arena);
        SheetFileList written = sheet_list_page(files, view.page, &arena);

        if (view.page >= (int)sheet->pages.count && !is_later_page(list.items[0].path))
            break;
        FOR_EACH (const SheetFile, file, &list)
            if (!output_plan_has(plan, file->path) && is_leftover(view, file) &&
                find_other_page(file, list.items[0].path, &arena) == NULL)
                text_printf(&leftovers, "%s%s", leftovers.length > 0 ? ", " : "", path_name(file->path));
        FOR_EACH (const SheetFile, file, &written) {
            const char *other =
                view.page < (int)sheet->pages.count ? find_other_page(file, list.items[0].path, &arena) : NULL;

            if (other != NULL)
                string_list_warn(warnings, (Place){.file = file->path},
                                 "it went with %s, and is now of the sheet %s; to keep both sheets whole, give them "
                                 "names that differ before the first dot, and bake both again",
                                 other, files->path);
        }
    }
    if (leftovers.length > 0)
        string_list_warn(warnings, (Place){.file = files->path},
                         "an earlier run left files that no longer go with this sheet; remove them: %s",
                         leftovers.data);
    text_free(&leftovers);
    arena_free(&arena);
}
