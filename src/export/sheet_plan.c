#include "export/sheet_plan.h"

#include "base/file.h"
#include "base/path.h"
#include "export/image_files.h"

#define METADATA_OPENINGS "{\"frames\":|{\"textures\":|<?xml version=\"1.0\" encoding=\"UTF-8\"?><TextureAtlas"

/* Version 1.0.0 marked all pages alike. But only a first page has the list of animations, or the files that a sheet has
 * just one of. */
static bool has_files_of_a_first_page(const char *path)
{
    bool found = false;

    for (size_t i = 0; !found && i < SHEET_FORMAT_COUNT; i++) {
        const SheetFormat *format = &SHEET_FORMATS[i];
        char *beside = sheet_file_path(path, 0, format->ending);

        found = ownership_file_matches(beside, format->file_for_each_page ? "{*\"animations\":" : format->signature);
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

static bool plan_page(OutputPlan *plan, const SheetFiles *files, const char *origin, int page, PageUse use,
                      Error *error)
{
    Arena arena = {0};
    SheetFileList list = sheet_list_page(files, page, &arena);
    bool has_our_page = use != PAGES_OF_ANOTHER_RUN && image_file_inspect(list.items[0].path).role != IMAGE_PLAIN;
    bool ok = true;

    for (const SheetFile *file = list.items; ok && file < list.items + list.count; file++) {
        const Output output = {file->path, origin, file->format != NULL ? OUTPUT_TEXT : OUTPUT_IMAGE,
                               file->format != NULL ? file->format->signature : NULL,
                               has_our_page ? METADATA_OPENINGS : NULL};

        ok = use == PAGES_TO_WRITE         ? output_plan_add(plan, &output, error)
             : use == PAGES_PERHAPS_NEEDED ? output_plan_try(plan, &output, error)
                                           : output_plan_reserve(plan, file->path, origin, error);
    }
    ok = ok &&
         (use == PAGES_OF_ANOTHER_RUN || plan->overwrite || check_kind_of_page(files, page, list.items[0].path, error));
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
    return file->format != NULL ? ownership_file_matches(file->path, file->format->signature)
                                : image_file_inspect(file->path).is_ours;
}

void sheet_warn_of_leftovers(OutputPlan *plan, const Sheet *sheet, const SheetFiles *files, StringList *warnings)
{
    const SheetFiles every_kind = {files->path, ~0U, ~0U, 0};
    Arena arena = {0};
    Text names = {0};

    for (SheetView view = {sheet, files->path, 0};; view.page++) {
        SheetFileList list = sheet_list_page(&every_kind, view.page, &arena);

        if (view.page >= (int)sheet->pages.count && !is_later_page(list.items[0].path))
            break;
        FOR_EACH (const SheetFile, file, &list)
            if (!output_plan_has(plan, file->path) && is_ours(file) && !describes_sheet(view, file))
                text_printf(&names, "%s%s", names.length > 0 ? ", " : "", path_name(file->path));
    }
    if (names.length > 0)
        string_list_warn(warnings, (Place){.file = files->path},
                         "an earlier run left files that no longer go with this sheet; remove them: %s", names.data);
    text_free(&names);
    arena_free(&arena);
}
