#include "export/sheet/sheet_files_part.h"

#include "base/file.h"
#include "base/hash.h"
#include "base/interrupt.h"
#include "base/path.h"
#include "export/files/image_files.h"
#include "export/files/stamp.h"

SheetFileList sheet_list_page(const SheetFiles *files, int page, Arena *arena)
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

/* The first page's stamp is the sheet's inputs plus this of each other file. A sum does not depend on the order. */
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
