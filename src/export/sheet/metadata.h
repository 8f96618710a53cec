/* The files that tell an engine what is where on a sheet. To add one: a writer, and its row in metadata.c. */
#pragma once

#include "export/sheet/sheet.h"

/* A sheet that is laid out, and where it goes. */
typedef struct {
    const Sheet *sheet;
    const char *path; /* of the first page */
    int page;         /* for the formats that have a file for each */
} SheetView;

/* "fx/fire.png" gives "fx/fire.json" for page 0 and "fx/fire-1.json" for page 1. A NULL ending keeps the path's own. */
char *sheet_file_path(const char *path, int page, const char *ending);

/* Each file says near its start that it is ours, in a way that its readers pass over: in a comment, or in an atlas,
 * which has none, as a field of the page. */
#define SHEET_MARK "Written by emberbake."
#define ATLAS_MARK "generator: emberbake"

typedef void SheetWriter(SheetView view, Text *text);

SheetWriter sheet_write_json, sheet_write_phaser, sheet_write_preview;
SheetWriter sheet_write_godot, sheet_write_atlas, sheet_write_starling, sheet_write_css;

/* A name as the atlas format can hold it. */
void sheet_write_atlas_name(Text *text, const char *name);

typedef struct {
    const char *name, *ending;
    SheetWriter *write;
    void (*write_name)(Text *text, const char *name); /* two animations that it writes alike would merge */
    const char *signature;                            /* where its mark stands, as for an Output */
    const char *forbidden;                            /* the characters that a page's file name cannot have */
    bool file_for_each_page, whole_frames;
    bool is_for_browsers;      /* which cannot show OpenEXR */
    bool needs_straight_alpha; /* its reader cannot be told to blend premultiplied colour */
    bool finds_by_prefix;      /* it lists no animations: the engine gathers the frames whose names start alike */
} SheetFormat;

extern const SheetFormat SHEET_FORMATS[];
extern const size_t SHEET_FORMAT_COUNT;

/* The bit for a format, or 0 if none has that name. */
unsigned sheet_format_named(const char *name);

/* Reads names such as "json,godot" into a bit for each format. */
bool sheet_formats_parse(const char *names, unsigned *formats, Error *error);

static inline bool sheet_has_format(unsigned formats, size_t index)
{
    return (formats & 1U << index) != 0;
}

bool sheet_formats_need_whole_frames(unsigned formats);

/* Refuses a name for the first page that one of the formats cannot refer to. */
bool sheet_check_path(const char *path, unsigned formats, Error *error);

/* Refuses animations that one of the formats could not tell apart. */
bool sheet_check_names(const char *path, unsigned formats, const StringList *names, StringList *warnings, Error *error);

void sheet_warn_of_alpha(const char *path, unsigned formats, AlphaMode alpha, StringList *warnings);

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
