/* A sheet's pages and metadata on the disk. The first page's stamp covers all the other files, so a set that was left
 * half replaced is never taken for a whole one. */
#pragma once

#include "base/file_write.h"
#include "export/sheet/metadata.h"

/* Which files a sheet is to have. */
typedef struct {
    const char *path; /* of the first page */
    unsigned formats;
    MapSet maps;
    uint64_t inputs; /* a hash of all that they are made from */
} SheetFiles;

typedef struct {
    char *path;
    const SheetFormat *format; /* NULL for an image */
    MapKind map;
} SheetFile;

typedef ARRAY(SheetFile) SheetFileList;

/* The files that come with one page, the page itself first. The list and its paths live in the arena. */
SheetFileList sheet_list_page(const SheetFiles *files, int page, Arena *arena);

/* Writes every file in full, for the caller to commit. */
bool sheet_stage_files(const Sheet *sheet, const SheetFiles *files, StagedFiles *staged, Error *error);

/* Whether all of the files are there, just as one run with these inputs wrote them. */
bool sheet_files_are_current(const SheetFiles *files);
