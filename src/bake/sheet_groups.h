/* The files of each sheet, and the checks that come before any is drawn. */
#pragma once

#include "bake/run_groups.h"
#include "export/sheet/sheet_files.h"

typedef struct {
    const TakeGroup *members; /* its animations */
    SheetFiles files;
    int planned_pages; /* those that it is certain to have */
    bool is_pending;   /* this run is to write it */
} SheetGroup;

typedef ARRAY(SheetGroup) SheetGroups;

/* Makes a sheet of each group of takes, and adds its files to the batch's plan. Free the items even if this fails. */
bool sheet_groups_plan(SheetGroups *groups, Batch *batch, const TakeGroups *takes, const SheetOptions *options,
                       unsigned formats, Error *error);
