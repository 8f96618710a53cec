/* Sheet metadata as JSON: the hash that PixiJS and Phaser read, and Phaser's multi-atlas. */
#include "export/files/frame_files.h"
#include "export/sheet/metadata.h"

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

static void write_depth_spans(Text *text, const Sheet *sheet)
{
    FOR_EACH (const Animation, animation, &sheet->animations) {
        text_append(text, animation == sheet->animations.items ? ", \"span\": {" : ", ");
        text_append_quoted(text, animation->name);
        text_printf(text, ": %.10g", animation->depth_span);
    }
    text_append(text, "}");
}

/* Its file, and all that is needed to read its values. */
static void write_map(Text *text, SheetView view, int page, MapKind map)
{
    const Sheet *sheet = view.sheet;
    char *color = sheet_file_name(view, page, NULL);
    char *name = image_file_of_map(color, map);

    text_append(text, "{\"image\": ");
    text_append_quoted(text, name);
    if (map == MAP_MOTION || map == MAP_DISTORTION)
        text_printf(text, ", \"scale\": %.10g", map == MAP_MOTION ? sheet->motion_scale : MAP_DISTORTION_SCALE);
    if (MAPS[map].green != GREEN_NO_WAY)
        text_printf(text, ", \"green\": \"%s\"",
                    (MAPS[map].green == GREEN_UP) != sheet->options.flip_green ? "up" : "down");
    if (map == MAP_DEPTH)
        write_depth_spans(text, sheet);
    text_append(text, "}");
    free(name);
    free(color);
}

static void write_maps(Text *text, SheetView view, int page)
{
    const char *before = ",\n    \"maps\": {";

    for (MapKind map = 0; map < MAP_COUNT; map++) {
        if (map_set_has(view.sheet->options.listed_maps, map)) {
            text_printf(text, "%s\n      \"%s\": ", before, MAPS[map].name);
            write_map(text, view, page, map);
            before = ",";
        }
    }
    text_append(text, "\n    }");
}

static void write_page(Text *text, SheetView view, int page)
{
    static const char *const formats[] = {
        [PIXELS_8BIT] = "RGBA8888", [PIXELS_16BIT] = "RGBA16161616", [PIXELS_HALF_FLOAT] = "RGBA16F"};
    const Sheet *sheet = view.sheet;

    text_append(text, "\"image\": ");
    write_file_name(text, view, page, NULL);
    text_printf(text, ", \"format\": \"%s\", \"size\": {\"w\": %d, \"h\": %d}, \"scale\": 1",
                formats[sheet->options.pixels], sheet->pages.items[page].width, sheet->pages.items[page].height);
    if (sheet->options.motion_vectors) {
        text_append(text, ",\n    \"motion_vectors\": ");
        write_map(text, view, page, MAP_MOTION);
    }
    if (sheet->options.listed_maps != 0)
        write_maps(text, view, page);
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
