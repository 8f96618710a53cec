#include "export/sheet_files.h"

#include "base/file.h"
#include "base/file_write.h"
#include "base/interrupt.h"
#include "base/path.h"
#include "export/sheet_formats.h"
#include "image/png.h"

#include <string.h>

static const struct {
    const char *name, *ending;
    SheetWriter *write;
    bool file_for_each_page, whole_frames;
    const char *forbidden; /* in a page's file name */
} FORMATS[] = {
    {"json", ".json", sheet_write_json, true, false, ""},
    {"phaser", ".phaser.json", sheet_write_phaser, false, false, ""},
    {"godot", ".tres", sheet_write_godot, false, false, ":"},
    {"atlas", ".atlas", sheet_write_atlas, false, false, ":\r\n"},
    {"starling", ".xml", sheet_write_starling, true, false, ""},
    {"css", ".css", sheet_write_css, false, true, ""},
    {"preview", ".html", sheet_write_preview, false, false, ""},
};

bool sheet_formats_parse(const char *names, unsigned *formats, Error *error)
{
    for (size_t length = 0; *names != '\0'; names += length + (names[length] == ',')) {
        size_t i = 0;

        length = strcspn(names, ",");
        while (i < COUNT_OF(FORMATS) &&
               (strlen(FORMATS[i].name) != length || strncmp(FORMATS[i].name, names, length) != 0))
            i++;
        if (i == COUNT_OF(FORMATS)) {
            Text known = {0};

            for (i = 0; i < COUNT_OF(FORMATS); i++)
                text_printf(&known, "%s%s", i > 0 ? ", " : "", FORMATS[i].name);
            error_set(error, ERROR_INPUT, "--format cannot be '%.*s'; write one or more of: %s", (int)length, names,
                      known.data);
            text_free(&known);
            return false;
        }
        *formats |= 1U << i;
    }
    return true;
}

static bool has_format(unsigned formats, size_t index)
{
    return (formats & 1U << index) != 0;
}

bool sheet_formats_need_whole_frames(unsigned formats)
{
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++)
        if (has_format(formats, i) && FORMATS[i].whole_frames)
            return true;
    return false;
}

bool sheet_check_path(const char *path, unsigned formats, Error *error)
{
    if (!path_has_extension(path, ".png"))
        return FAIL_INPUT(error, "%s: a sheet is a PNG file; end -o with .png", path);
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++)
        if (has_format(formats, i) && strpbrk(path_name(path), FORMATS[i].forbidden) != NULL)
            return FAIL_INPUT(error,
                              "%s: the %s format cannot name a file with a colon or a line break; choose another -o",
                              path, FORMATS[i].name);
    return true;
}

char *sheet_file_path(const char *path, int page, const char *ending)
{
    const char *extension = path_extension(path);
    Text text = {0};

    text_append_bytes(&text, path, (size_t)(extension - path));
    if (page > 0)
        text_printf(&text, "-%d", page);
    text_append(&text, ending != NULL ? ending : extension);
    return text_release(&text);
}

char *sheet_file_name(SheetView view, int page, const char *ending)
{
    return sheet_file_path(path_name(view.path), page, ending);
}

void sheet_list_files(const char *path, unsigned formats, StringList *paths)
{
    ARRAY_PUSH(paths, string_copy(path));
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++)
        if (has_format(formats, i))
            ARRAY_PUSH(paths, sheet_file_path(path, 0, FORMATS[i].ending));
}

Slots sheet_slots(const Sheet *sheet, int page)
{
    Slots slots = {0};

    FOR_EACH (const Animation, animation, &sheet->animations) {
        for (size_t i = 0; i < animation->frames.count; i++) {
            const SheetFrame *frame = &animation->frames.items[i];
            const Cell *cell = &sheet->cells.items[frame->cell];

            if (page < 0 || cell->page == page)
                ARRAY_PUSH(&slots, (Slot){animation, frame, (int)i, cell->page, cell->x, cell->y, cell->image.width,
                                          cell->image.height});
        }
    }
    return slots;
}

/* Frees the bytes. */
static bool stage_bytes(StagedFiles *staged, SheetView view, const char *ending, Text *bytes, Error *error)
{
    char *path = sheet_file_path(view.path, view.page, ending);
    bool ok = interrupt_check(error) && staged_add(staged, path, bytes->data, bytes->length, error);

    free(path);
    text_free(bytes);
    return ok;
}

/* Frees the image. */
static bool stage_image(StagedFiles *staged, SheetView view, const char *ending, Image image, Error *error)
{
    Text bytes = {0};
    bool ok = image_encode_png(&image, &bytes, error) && stage_bytes(staged, view, ending, &bytes, error);

    image_free(&image);
    text_free(&bytes);
    return ok;
}

bool sheet_write_files(const Sheet *sheet, const char *path, unsigned formats, Error *error)
{
    StagedFiles staged = {0};
    bool ok = true;

    for (SheetView view = {sheet, path, (int)sheet->pages.count - 1}; ok && view.page >= 0; view.page--) {
        ok = stage_image(&staged, view, NULL, sheet_draw_page(sheet, view.page), error) &&
             (!sheet->options.motion_vectors ||
              stage_image(&staged, view, MOTION_ENDING, sheet_draw_motion_page(sheet, view.page), error));

        for (size_t i = 0; ok && i < COUNT_OF(FORMATS); i++) {
            Text text = {0};

            if (has_format(formats, i) && (view.page == 0 || FORMATS[i].file_for_each_page)) {
                FORMATS[i].write(view, &text);
                ok = stage_bytes(&staged, view, FORMATS[i].ending, &text, error);
            }
        }
    }
    ok = ok && staged_commit(&staged, error);
    staged_free(&staged);
    return ok;
}
