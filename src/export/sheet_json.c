/* Sheet metadata as JSON: the hash that PixiJS and Phaser read, Phaser's multi-atlas, and the preview page. */
#include "base/embedded.h"
#include "export/sheet_formats.h"

static void write_file_name(Text *text, SheetView view, int page, const char *ending)
{
    char *name = sheet_file_name(view, page, ending);

    text_append_quoted(text, name);
    free(name);
}

/* PixiJS trims unless `trimmed` is false and Phaser only if it is true, so it is always written. */
static void write_frame(Text *text, const Slot *slot)
{
    const Animation *animation = slot->animation;
    bool trimmed = slot->width != animation->size.width || slot->height != animation->size.height;

    text_printf(text, "\"frame\": {\"x\": %d, \"y\": %d, \"w\": %d, \"h\": %d}, \"rotated\": false, \"trimmed\": %s, ",
                slot->x, slot->y, slot->width, slot->height, trimmed ? "true" : "false");
    text_printf(
        text,
        "\"spriteSourceSize\": {\"x\": %d, \"y\": %d, \"w\": %d, \"h\": %d}, \"sourceSize\": {\"w\": %d, \"h\": %d}, ",
        slot->frame->left, slot->frame->top, slot->width, slot->height, animation->size.width, animation->size.height);
    text_printf(text,
                "\"anchor\": {\"x\": %.6g, \"y\": %.6g}, \"pivot\": {\"x\": %.6g, \"y\": %.6g}, \"duration\": %.6g}",
                animation->pivot[0], animation->pivot[1], animation->pivot[0], animation->pivot[1],
                1000 / animation_fps(animation));
}

static void write_frames(Text *text, const Sheet *sheet, int page, bool as_list)
{
    Slots slots = sheet_slots(sheet, page);

    text_append(text, as_list ? "\"frames\": [" : "\"frames\": {");
    for (size_t i = 0; i < slots.count; i++) {
        text_printf(text, "%s\n    %s", i > 0 ? "," : "", as_list ? "{\"filename\": " : "");
        text_append_quoted(text, slots.items[i].frame->name);
        text_append(text, as_list ? ", " : ": {");
        write_frame(text, &slots.items[i]);
    }
    text_append(text, as_list ? "\n  ]" : "\n  }");
    free(slots.items);
}

static void write_animations(Text *text, const Sheet *sheet)
{
    text_append(text, "  \"animations\": {");
    for (size_t i = 0; i < sheet->animations.count; i++) {
        const Animation *animation = &sheet->animations.items[i];

        text_append(text, i > 0 ? ",\n    " : "\n    ");
        text_append_quoted(text, animation->name);
        for (size_t k = 0; k < animation->frames.count; k++) {
            text_append(text, k > 0 ? ", " : ": [");
            text_append_quoted(text, animation->frames.items[k].name);
        }
        text_append(text, "]");
    }
    text_append(text, "\n  },\n");
}

static void write_page(Text *text, SheetView view, int page)
{
    const Sheet *sheet = view.sheet;

    text_append(text, "\"image\": ");
    write_file_name(text, view, page, NULL);
    text_printf(text, ", \"format\": \"RGBA8888\", \"size\": {\"w\": %d, \"h\": %d}, \"scale\": 1",
                sheet->pages.items[page].width, sheet->pages.items[page].height);
    if (sheet->options.motion_vectors) {
        text_append(text, ",\n    \"motion_vectors\": {\"image\": ");
        write_file_name(text, view, page, MOTION_ENDING);
        text_printf(text, ", \"scale\": %.10g, \"green\": \"%s\"}", sheet->motion_scale,
                    sheet->options.flip_green ? "up" : "down");
    }
}

/* Leaves the object open. */
static void start_meta(Text *text, const Sheet *sheet)
{
    text_printf(text, "  \"meta\": {\n    \"app\": \"emberbake\", \"premultiplied\": %s,\n    \"playback\": {",
                sheet->options.alpha == ALPHA_PREMULTIPLIED ? "true" : "false");
    for (size_t i = 0; i < sheet->animations.count; i++) {
        const Animation *animation = &sheet->animations.items[i];

        text_append(text, i > 0 ? ", " : "");
        text_append_quoted(text, animation->name);
        text_printf(text, ": {\"fps\": %.10g, \"loop\": %s}", animation_fps(animation),
                    animation->loop ? "true" : "false");
    }
    text_append(text, "}");
}

void sheet_write_json(SheetView view, Text *text)
{
    int pages = (int)view.sheet->pages.count;

    text_append(text, "{\n  ");
    write_frames(text, view.sheet, view.page, false);
    text_append(text, ",\n");
    if (view.page == 0)
        write_animations(text, view.sheet);
    start_meta(text, view.sheet);
    text_append(text, ",\n    ");
    write_page(text, view, view.page);
    for (int page = 1; view.page == 0 && page < pages; page++) {
        text_append(text, page == 1 ? ",\n    \"related_multi_packs\": [" : ", ");
        write_file_name(text, view, page, ".json");
        text_append(text, page == pages - 1 ? "]" : "");
    }
    text_append(text, "\n  }\n}\n");
}

void sheet_write_phaser(SheetView view, Text *text)
{
    text_append(text, "{\n  \"textures\": [");
    for (int page = 0; page < (int)view.sheet->pages.count; page++) {
        text_append(text, page > 0 ? ", {" : "{");
        write_page(text, view, page);
        text_append(text, ", ");
        write_frames(text, view.sheet, page, true);
        text_append(text, "}");
    }
    text_append(text, "],\n");
    write_animations(text, view.sheet);
    start_meta(text, view.sheet);
    text_append(text, "\n  }\n}\n");
}

void sheet_write_preview(SheetView view, Text *text)
{
    Text json = {0};

    sheet_write_phaser(view, &json);
    embedded_fill_page("preview.html", json.data, text);
    text_free(&json);
}
