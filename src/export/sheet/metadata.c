#include "export/sheet/metadata.h"

#include "base/hash.h"
#include "base/hash_map.h"
#include "base/path.h"

#include <string.h>

/* The last alternative matches the file after a tool has sorted its keys. */
#define JSON_MARK "*\"meta\": {\"app\": \"emberbake\""
#define JSON_SIGNATURE "{\"frames\":" JSON_MARK "|{\"textures\":" JSON_MARK "|{\"animations\":" JSON_MARK

/* Up to version 1.1.0, the title was the page's only mark. */
#define PAGE_START "<!DOCTYPE html><html lang=\"en\"><head><meta charset=\"utf-8\">"
#define PAGE_TITLE "<title>emberbake sheet</title>"
#define PAGE_SIGNATURE                                                                                                 \
    "<!DOCTYPE html>*<meta name=\"generator\" content=\"emberbake\">*" PAGE_TITLE "|" PAGE_START                       \
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">" PAGE_TITLE                              \
    "<link rel=\"icon\" href=\"data:,\">"

const SheetFormat SHEET_FORMATS[] = {
    {"json", ".json", sheet_write_json, text_append_quoted, JSON_SIGNATURE, "", .file_for_each_page = true},
    {"phaser", ".phaser.json", sheet_write_phaser, text_append_quoted, JSON_SIGNATURE, .forbidden = ""},
    {"godot", ".tres", sheet_write_godot, text_append_quoted, "[gd_resource*]; " SHEET_MARK, .forbidden = ":"},
    {"atlas", ".atlas", sheet_write_atlas, sheet_write_atlas_name, "*pma: true" ATLAS_MARK "|*pma: false" ATLAS_MARK,
     .forbidden = ":\r\n"},
    {"starling", ".xml", sheet_write_starling, text_append_xml, "<?xml*?><!-- " SHEET_MARK " --><TextureAtlas", "",
     .file_for_each_page = true, .finds_by_prefix = true},
    {"css", ".css", sheet_write_css, text_append_quoted, "/\\* " SHEET_MARK " \\*/", "", .whole_frames = true,
     .is_for_browsers = true, .needs_straight_alpha = true},
    {"preview", ".html", sheet_write_preview, text_append_quoted, PAGE_SIGNATURE, .forbidden = "",
     .is_for_browsers = true},
};

const size_t SHEET_FORMAT_COUNT = COUNT_OF(SHEET_FORMATS);

unsigned sheet_format_named(const char *name)
{
    for (size_t i = 0; i < SHEET_FORMAT_COUNT; i++)
        if (string_equal(SHEET_FORMATS[i].name, name))
            return 1U << i;
    return 0;
}

static bool fail_format(const char *name, Error *error)
{
    Text known = {0};

    for (size_t i = 0; i < SHEET_FORMAT_COUNT; i++)
        text_printf(&known, "%s%s", i > 0 ? ", " : "", SHEET_FORMATS[i].name);
    error_set(error, ERROR_INPUT, "--format cannot be '%s'; write one or more of: %s", name, known.data);
    text_free(&known);
    return false;
}

bool sheet_formats_parse(const char *names, unsigned *formats, Error *error)
{
    bool ok = true;

    for (size_t length = 0; ok && *names != '\0'; names += length + (names[length] == ',')) {
        length = strcspn(names, ",");
        char *name = string_printf("%.*s", (int)length, names);

        *formats |= sheet_format_named(name);
        ok = sheet_format_named(name) != 0 || fail_format(name, error);
        free(name);
    }
    return ok;
}

bool sheet_formats_need_whole_frames(unsigned formats)
{
    for (size_t i = 0; i < SHEET_FORMAT_COUNT; i++)
        if (sheet_has_format(formats, i) && SHEET_FORMATS[i].whole_frames)
            return true;
    return false;
}

bool sheet_check_path(const char *path, unsigned formats, Error *error)
{
    bool is_exr = path_has_extension(path, ".exr");

    if (!is_exr && !path_has_extension(path, ".png"))
        return FAIL_INPUT(error, "%s: a sheet is a PNG file, or OpenEXR; end -o with .png or .exr", path);
    for (size_t i = 0; is_exr && i < SHEET_FORMAT_COUNT; i++)
        if (sheet_has_format(formats, i) && SHEET_FORMATS[i].is_for_browsers)
            return FAIL_INPUT(error, "%s: the %s format is for browsers, which cannot show OpenEXR; end -o with .png",
                              path, SHEET_FORMATS[i].name);
    for (size_t i = 0; i < SHEET_FORMAT_COUNT; i++)
        if (sheet_has_format(formats, i) && strpbrk(path_name(path), SHEET_FORMATS[i].forbidden) != NULL)
            return FAIL_INPUT(error,
                              "%s: the %s format cannot name a file with a colon or a line break; choose another -o",
                              path, SHEET_FORMATS[i].name);
    return true;
}

void sheet_warn_of_alpha(const char *path, unsigned formats, AlphaMode alpha, StringList *warnings)
{
    for (size_t i = 0; alpha == ALPHA_PREMULTIPLIED && i < SHEET_FORMAT_COUNT; i++)
        if (sheet_has_format(formats, i) && SHEET_FORMATS[i].needs_straight_alpha)
            string_list_warn(warnings, (Place){.file = path},
                             "the %s format cannot blend premultiplied alpha, so a browser shows soft edges too dark "
                             "and additive light not at all; leave out --alpha premultiplied",
                             SHEET_FORMATS[i].name);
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

static bool check_names_differ(const SheetFormat *format, const char *path, const StringList *names, Error *error)
{
    HashMap written = {0};
    Text text = {0};
    bool ok = true;

    for (size_t i = 0; ok && i < names->count; i++) {
        text_clear(&text);
        format->write_name(&text, names->items[i]);

        const char *other = hash_map_add(&written, hash_string(0, text.data), names->items[i]);
        ok = other == NULL || FAIL_INPUT(error,
                                         "%s: the animations '%s' and '%s' would have one name in the %s format; "
                                         "rename one, or give each a sheet of its own",
                                         path, other, names->items[i], format->name);
    }
    text_free(&text);
    hash_map_free(&written);
    return ok;
}

/* Frames are named NAME_0000 and on. */
static void warn_of_prefixes(const SheetFormat *format, const char *path, const StringList *names, StringList *warnings)
{
    HashMap known = {0};

    for (size_t i = 0; i < names->count; i++)
        hash_map_add(&known, hash_string(0, names->items[i]), names->items[i]);
    for (size_t i = 0; i < names->count; i++) {
        const char *name = names->items[i];

        for (const char *at = strchr(name, '_'); at != NULL; at = strchr(at + 1, '_')) {
            const char *shorter = hash_map_get(&known, hash_bytes(0, name, (size_t)(at - name)));

            if (shorter != NULL)
                string_list_warn(warnings, (Place){.file = path},
                                 "%s finds an animation by the start of its frames' names, so '%s_' also finds those "
                                 "of '%s'; rename one",
                                 format->name, shorter, name);
        }
    }
    hash_map_free(&known);
}

bool sheet_check_names(const char *path, unsigned formats, const StringList *names, StringList *warnings, Error *error)
{
    for (size_t i = 0; i < SHEET_FORMAT_COUNT; i++) {
        if (!sheet_has_format(formats, i))
            continue;
        if (!check_names_differ(&SHEET_FORMATS[i], path, names, error))
            return false;
        if (SHEET_FORMATS[i].finds_by_prefix)
            warn_of_prefixes(&SHEET_FORMATS[i], path, names, warnings);
    }
    return true;
}
