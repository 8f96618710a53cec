/* Which takes go on which sheet, and the checks that come before any is drawn. */
#pragma once

#include "cli/batch.h"
#include "export/sheet_files.h"

/* The takes whose names come out the same share one sheet. */
typedef struct {
    SheetFiles files;
    ARRAY(Take) takes;
    StringList animations; /* the name of each take's */
    size_t frames;
    Extent largest_frame;
    int planned_pages; /* those that it is certain to have */
    bool is_pending;   /* this run is to write it */
} SheetGroup;

typedef ARRAY(SheetGroup *) SheetGroups;

/* Groups the batch's takes, and adds their files to its plan. Free the groups even if this fails. */
bool sheet_groups_plan(SheetGroups *groups, Batch *batch, const SheetOptions *options, unsigned formats, Error *error);
void sheet_groups_free(SheetGroups *groups);

static inline const char *sheet_group_origin(const SheetGroup *group)
{
    return group->takes.items[0].scene->path;
}
