/* The files that tell an engine what is where on a sheet. To add one: a writer, and its row in sheet_files.c. */
#pragma once

#include "export/sheet.h"

/* A sheet that is laid out, and where it goes. */
typedef struct {
    const Sheet *sheet;
    const char *path; /* of the first page */
    int page;         /* for the formats that have a file for each */
} SheetView;

/* "fx/fire.png" gives "fx/fire.json" for page 0 and "fx/fire-1.json" for page 1. A NULL ending keeps the path's own. */
char *sheet_file_path(const char *path, int page, const char *ending);

typedef void SheetWriter(SheetView view, Text *text);

SheetWriter sheet_write_json, sheet_write_phaser, sheet_write_preview;
SheetWriter sheet_write_godot, sheet_write_atlas, sheet_write_starling, sheet_write_css;

#define MOTION_ENDING ".motion.png"

/* A frame with all that the writers need to know of it. */
typedef struct {
    const Animation *animation;
    const SheetFrame *frame;
    int index; /* in its animation */
    int page, x, y, width, height;
} Slot;

typedef ARRAY(Slot) Slots;

/* Those on one page, or with -1 all, in order. Free the items. */
Slots sheet_slots(const Sheet *sheet, int page);

/* The name, without its folder, of a page's file. */
char *sheet_file_name(SheetView view, int page, const char *ending);

static inline double animation_fps(const Animation *animation)
{
    return (double)animation->fps.numerator / animation->fps.denominator;
}
