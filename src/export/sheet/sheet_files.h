/* A sheet's files in a plan of outputs. Page 2 of fire.png is fire-1.png, which could also be a sheet of its own, so
 * the two kinds of page never replace one another. */
#pragma once

#include "export/files/output_plan.h"
#include "export/sheet/sheet_files_part.h"

typedef enum {
    PAGES_TO_WRITE,
    PAGES_PERHAPS_NEEDED, /* checked, but not added */
    PAGES_OF_ANOTHER_RUN, /* only their names are taken */
} PageUse;

/* For the pages from `first` up to `end`. `origin` is as in an Output. */
bool sheet_plan_pages(OutputPlan *plan, const SheetFiles *files, const char *origin, int first, int end, PageUse use,
                      Error *error);

/* For a sheet whose files are about to take their names. Names those that an earlier run left and that will no longer
 * go with it, and those that it will take from another sheet. */
void sheet_warn_of_neighbours(OutputPlan *plan, const Sheet *sheet, const SheetFiles *files, StringList *warnings);
