/* A sheet for a web page: CSS animations, and the page that plays the sheet. */
#include "base/embedded.h"
#include "export/sheet_formats.h"

#include <ctype.h>

static void write_css_name(Text *text, const char *name)
{
    for (const char *at = name; *at != '\0'; at++) {
        unsigned char byte = (unsigned char)*at;
        bool plain = isalpha(byte) || byte == '_' || byte >= 0x80 || (at > name && (isdigit(byte) || byte == '-'));

        text_printf(text, plain ? "%c" : "\\%06x", byte);
    }
}

static void write_css_frame(Text *text, SheetView view, const Slot *slot)
{
    char *name = sheet_file_name(view, slot->page, NULL);

    text_append(text, "background-image: url(\"");
    for (const unsigned char *at = (const unsigned char *)name; *at != '\0'; at++)
        text_printf(text, isalnum(*at) || *at == '.' || *at == '-' || *at == '_' ? "%c" : "%%%02X", *at);
    text_printf(text, "\"); background-position: %dpx %dpx;", -slot->x, -slot->y);
    free(name);
}

/* A keyframe for each frame, held by step-end, works for any layout. The frames must not be trimmed. */
void sheet_write_css(SheetView view, Text *text)
{
    Slots slots = sheet_slots(view.sheet, -1);

    FOR_EACH (const Slot, slot, &slots) {
        const Animation *animation = slot->animation;
        double count = (double)animation->frames.count;
        bool is_last = slot->index + 1 == count;

        if (slot->index == 0) {
            text_append(text, ".");
            write_css_name(text, animation->name);
            text_printf(
                text, " {\n  width: %dpx;\n  height: %dpx;\n  transform-origin: %.3f%% %.3f%%;\n  animation: sheet-",
                animation->size.width, animation->size.height, 100 * animation->pivot[0], 100 * animation->pivot[1]);
            write_css_name(text, animation->name); /* an escape at a name's end swallows one space */
            text_printf(text, "  %.6fs step-end %s;\n}\n\n@keyframes sheet-", count / animation_fps(animation),
                        animation->loop ? "infinite" : "forwards");
            write_css_name(text, animation->name);
            text_append(text, " {\n");
        }
        text_printf(text, "  %.5f%%%s { ", 100 * slot->index / count, is_last ? ", 100%" : "");
        write_css_frame(text, view, slot);
        text_append(text, is_last ? " }\n}\n\n" : " }\n");
    }
    free(slots.items);
}

void sheet_write_preview(SheetView view, Text *text)
{
    Text json = {0};

    sheet_write_phaser(view, &json);
    embedded_fill_page("preview.html", json.data, text);
    text_free(&json);
}
