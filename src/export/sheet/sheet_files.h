/* A sheet's pages and metadata on the disk, and in a plan of outputs. The first page's stamp covers all the other
 * files, so a set that was left half replaced is never taken for a whole one. Page 2 of fire.png is fire-1.png, which
 * could also be a sheet of its own, so the two kinds of page never replace one another. */
#pragma once

#include "base/file_write.h"
#include "export/files/output_plan.h"
#include "export/sheet/metadata.h"

/* Which files a sheet is to have. */
typedef struct {
    const char *path; /* of the first page */
    unsigned formats;
    MapSet maps;
    uint64_t inputs; /* a hash of all that they are made from */
} SheetFiles;

/* Writes every file in full, for the caller to commit. */
bool sheet_stage_files(const Sheet *sheet, const SheetFiles *files, StagedFiles *staged, Error *error);

/* Whether all of the files are there, just as one run with these inputs wrote them. */
bool sheet_files_are_current(const SheetFiles *files);

typedef enum {
    PAGES_TO_WRITE,
    PAGES_PERHAPS_NEEDED, /* checked, but not added */
    PAGES_LEFT_ALONE,     /* only their names are taken */
} PageUse;

/* For the pages from `first` up to `end`. `origin` is as in an Output. */
bool sheet_plan_pages(OutputPlan *plan, const SheetFiles *files, const char *origin, int first, int end, PageUse use,
                      Error *error);

/* For a sheet whose files are about to take their names. Names those that an earlier run left and that will no longer
 * go with it, and those that it will take from another sheet. */
void sheet_warn_of_neighbours(OutputPlan *plan, const Sheet *sheet, const SheetFiles *files, StringList *warnings);
