/* A sheet for a web page: CSS animations, and the page that plays the sheet. */
#include "base/base64.h"
#include "base/embedded.h"
#include "base/hash.h"
#include "base/hash_map.h"
#include "base/path.h"
#include "export/sheet/metadata.h"
#include "image/png.h"

#include <ctype.h>

/* Relative, and with nothing that CSS or JSON would have to quote. */
static void write_page_url(Text *text, SheetView view, int page)
{
    char *name = sheet_file_name(view, page, NULL);

    for (const unsigned char *at = (const unsigned char *)name; *at != '\0'; at++)
        text_printf(text, isalnum(*at) || *at == '.' || *at == '-' || *at == '_' ? "%c" : "%%%02X", *at);
    free(name);
}

/* CSS */

static void write_escaped_name(Text *text, const char *name)
{
    for (const char *at = name; *at != '\0'; at++) {
        unsigned char byte = (unsigned char)*at;
        bool plain = isalpha(byte) || byte == '_' || byte >= 0x80 || (at > name && (isdigit(byte) || byte == '-'));

        text_printf(text, plain ? "%c" : "\\%06x", byte);
    }
}

/* With an underscore for whatever a selector would have to escape. */
static void write_plain_name(Text *text, const char *name)
{
    if (isdigit((unsigned char)*name) || *name == '-')
        text_append(text, "_");
    while (*name != '\0') {
        size_t length = string_character_length(name);

        if (length > 1 || isalnum((unsigned char)*name) || *name == '-')
            text_append_bytes(text, name, length);
        else
            text_append(text, "_");
        name += length > 0 ? length : 1;
    }
}

/* SHEET--ANIMATION for each animation; with one hyphen it could well be another sheet's animation. A number follows
 * where that is taken, if only by an animation's own name, which is a class too. */
static StringList name_classes(SheetView view)
{
    char *stem = path_stem(view.path);
    StringList classes = {0};
    HashMap taken = {0};

    FOR_EACH (const Animation, animation, &view.sheet->animations)
        hash_map_add(&taken, hash_string(0, animation->name), animation);
    FOR_EACH (const Animation, animation, &view.sheet->animations) {
        char *joined = string_printf("%s--%s", stem, animation->name);
        Text name = {0};
        int number = 0;

        do {
            text_clear(&name);
            write_plain_name(&name, joined);
            if (++number > 1)
                text_printf(&name, "-%d", number);
        } while (hash_map_add(&taken, hash_string(0, name.data), animation) != NULL);
        ARRAY_PUSH(&classes, text_release(&name));
        free(joined);
    }
    hash_map_free(&taken);
    free(stem);
    return classes;
}

/* Tells apart sheets whose files have the same name. It goes by what they show, so a sheet's folder does not matter. */
static unsigned fingerprint_of(const Sheet *sheet, const Slots *slots)
{
    uint64_t hash = 0;

    FOR_EACH (const Slot, slot, slots) {
        const Animation *animation = slot->animation;
        const double playing[] = {animation_fps(animation), animation->loop, animation->pivot[0], animation->pivot[1]};
        const int place[] = {slot->index, slot->page, slot->x, slot->y};

        hash = hash_bytes(hash_bytes(hash, playing, sizeof playing), place, sizeof place);
        hash = hash_number(hash_string(hash, animation->name), sheet->cells.items[slot->frame->cell].hash);
    }
    return (uint32_t)hash;
}

/* A browser fetches an image only once a style uses it, which is too late for a frame. So each frame also has the other
 * pages, as layers of no size. */
static void write_css_frame(Text *text, SheetView view, const Slot *slot)
{
    int pages = (int)view.sheet->pages.count;

    text_append(text, "background-image: ");
    for (int page = 0; page < pages; page++) {
        if (page != slot->page) {
            text_append(text, "url(");
            write_page_url(text, view, page);
            text_append(text, "), ");
        }
    }
    text_append(text, "url(\"");
    write_page_url(text, view, slot->page);
    text_printf(text, "\"); background-position: %dpx %dpx;", -slot->x, -slot->y);
    for (int layer = 0; pages > 1 && layer < pages; layer++)
        text_printf(text, "%s%s", layer == 0 ? " background-size: " : "", layer < pages - 1 ? "0, " : "auto;");
}

/* A keyframe for each frame, held by step-end, works for any layout. The frames must not be trimmed. */
static void write_css_animation(Text *text, SheetView view, const Animation *animation, const Slot *slots,
                                const char *class_name, unsigned fingerprint)
{
    size_t count = animation->frames.count;
    char *unique_name = string_printf("%s-%08x", class_name, fingerprint);

    text_printf(text, "\n.%s,\n.%s,\n.", class_name, unique_name);
    write_escaped_name(text, animation->name);
    text_printf(text, " {\n  width: %dpx;\n  height: %dpx;\n  transform-origin: %.3f%% %.3f%%;\n",
                animation->size.width, animation->size.height, 100 * animation->pivot[0], 100 * animation->pivot[1]);
    text_printf(text, "  animation: sheet-%s %.6fs step-end %s;\n}\n\n", unique_name,
                (double)count / animation_fps(animation), animation->loop ? "infinite" : "forwards");

    text_printf(text, "@keyframes sheet-%s {\n", unique_name);
    for (size_t i = 0; i < count; i++) {
        text_printf(text, "  %.5f%%%s { ", 100 * (double)i / (double)count, i + 1 == count ? ", 100%" : "");
        write_css_frame(text, view, &slots[i]);
        text_append(text, " }\n");
    }
    text_append(text, "}\n");
    free(unique_name);
}

void sheet_write_css(SheetView view, Text *text)
{
    Slots slots = sheet_slots(view.sheet, -1);
    StringList classes = name_classes(view);
    unsigned fingerprint = fingerprint_of(view.sheet, &slots);

    text_append(text, "/* Written by emberbake. */\n");
    for (size_t i = 0, first = 0; i < classes.count; i++) {
        const Animation *animation = &view.sheet->animations.items[i];

        write_css_animation(text, view, animation, &slots.items[first], classes.items[i], fingerprint);
        first += animation->frames.count;
    }
    string_list_free(&classes);
    free(slots.items);
}

/* The player. pages/preview.html says what its data means. */

static void write_player_frame(Text *json, const Slot *slot)
{
    text_append(json, "\n  {\"name\": ");
    text_append_quoted(json, slot->frame->name);
    text_printf(json, ", \"page\": %d, \"x\": %d, \"y\": %d, \"width\": %d, \"height\": %d, \"left\": %d, \"top\": %d}",
                slot->page, slot->x, slot->y, slot->width, slot->height, slot->frame->left, slot->frame->top);
}

/* Leaves its list of frames open. */
static void start_player_animation(Text *json, const Animation *animation)
{
    text_append(json, "\n{\"name\": ");
    text_append_quoted(json, animation->name);
    text_printf(json, ", \"clip\": \"%s\", \"width\": %d, \"height\": %d, \"fps\": %.10g, \"pivot\": [%.6g, %.6g]",
                animation->clip != CLIP_NONE ? clip_name(animation->clip) : "", animation->size.width,
                animation->size.height, animation_fps(animation), animation->pivot[0], animation->pivot[1]);
    text_printf(json, ", \"loop\": %s, \"frames\": [", animation->loop ? "true" : "false");
}

/* A browser multiplies an image by its alpha, which puts out additive light, and it keeps the pixels of a local file
 * from scripts. So the player carries a premultiplied page's colour with it, as an opaque image. */
static void write_page_light(Text *json, const Sheet *sheet, int page)
{
    Image image = sheet_draw_page(sheet, page, MAP_NONE);
    Text png = {0};
    Error error;

    image.opaque = true;
    text_append(json, ", \"light\": \"data:image/png;base64,");
    if (image_encode_png(&image, &png, &error)) /* it fails only for want of memory, and the player then says so */
        base64_encode(png.data, png.length, json);
    text_append(json, "\"");
    text_free(&png);
    image_free(&image);
}

static void write_player_page(Text *json, SheetView view, int page)
{
    char *name = sheet_file_name(view, page, NULL);

    text_append(json, "\n{\"name\": ");
    text_append_quoted(json, name);
    text_append(json, ", \"url\": \"");
    write_page_url(json, view, page);
    text_printf(json, "\", \"width\": %d, \"height\": %d", view.sheet->pages.items[page].width,
                view.sheet->pages.items[page].height);
    if (view.sheet->options.alpha == ALPHA_PREMULTIPLIED)
        write_page_light(json, view.sheet, page);
    text_append(json, "}");
    free(name);
}

void sheet_write_preview(SheetView view, Text *text)
{
    Slots slots = sheet_slots(view.sheet, -1);
    Text json = {0};

    text_append(&json, "{\"animations\": [");
    FOR_EACH (const Slot, slot, &slots) {
        text_append(&json, slot > slots.items ? "," : "");
        if (slot->index == 0)
            start_player_animation(&json, slot->animation);
        write_player_frame(&json, slot);
        text_append(&json, (size_t)slot->index + 1 == slot->animation->frames.count ? "]}" : "");
    }
    text_append(&json, "],\n\"pages\": [");
    for (int page = 0; page < (int)view.sheet->pages.count; page++) {
        text_append(&json, page > 0 ? "," : "");
        write_player_page(&json, view, page);
    }
    text_append(&json, "]}");
    embedded_fill_page("preview.html", json.data, text);
    text_free(&json);
    free(slots.items);
}
