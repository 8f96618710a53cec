/* Sheet metadata in the formats of Godot 4, libGDX and Spine, and Starling. */
#include "export/sheet/metadata.h"

#include <ctype.h>

/* Godot's strings take JSON's escapes. */
void sheet_write_godot(SheetView view, Text *text)
{
    const Sheet *sheet = view.sheet;
    Slots slots = sheet_slots(sheet, -1);

    text_printf(text, "[gd_resource type=\"SpriteFrames\" load_steps=%zu format=3]\n; " SHEET_MARK "\n\n",
                sheet->pages.count + slots.count + 1);
    for (int page = 0; page < (int)sheet->pages.count; page++) {
        char *name = sheet_file_name(view, page, NULL);

        text_append(text, "[ext_resource type=\"Texture2D\" path=");
        text_append_quoted(text, name);
        text_printf(text, " id=\"%d\"]\n", page + 1);
        free(name);
    }
    for (size_t i = 0; i < slots.count; i++) {
        const Slot *slot = &slots.items[i];

        text_printf(text,
                    "\n[sub_resource type=\"AtlasTexture\" id=\"frame_%zu\"]\natlas = ExtResource(\"%d\")\nregion = "
                    "Rect2(%d, %d, %d, %d)\n"
                    "margin = Rect2(%d, %d, %d, %d)\nfilter_clip = true\n",
                    i, slot->page + 1, slot->x, slot->y, slot->width, slot->height, slot->frame->left, slot->frame->top,
                    slot->animation->size.width - slot->width, slot->animation->size.height - slot->height);
    }

    text_append(text, "\n[resource]\nanimations = [");
    for (size_t i = 0; i < slots.count; i++) {
        const Animation *animation = slots.items[i].animation;

        text_printf(text, "%s%s{\"duration\": 1.0, \"texture\": SubResource(\"frame_%zu\")}", i > 0 ? ", " : "",
                    slots.items[i].index == 0 ? "{\n\"frames\": [\n" : "\n", i);
        if ((size_t)slots.items[i].index + 1 == animation->frames.count) {
            text_printf(text, "],\n\"loop\": %s,\n\"name\": &", animation->loop ? "true" : "false");
            text_append_quoted(text, animation->name);
            text_printf(text, ",\n\"speed\": %.6f\n}", animation_fps(animation));
        }
    }

    text_append(text, "]\nmetadata/pivots = {");
    for (size_t i = 0; i < sheet->animations.count; i++) {
        const Animation *animation = &sheet->animations.items[i];

        text_append(text, i > 0 ? ",\n" : "\n");
        text_append_quoted(text, animation->name);
        text_printf(text, ": Vector2(%.3f, %.3f)", animation->pivot[0] * animation->size.width,
                    animation->pivot[1] * animation->size.height);
    }
    text_append(text, "\n}\n");
    free(slots.items);
}

/* The format has no escapes. A colon would make the line a field, and its readers trim white space and
 * expect UTF-8. */
void sheet_write_atlas_name(Text *text, const char *name)
{
    for (const char *at = name; *at != '\0';) {
        size_t length = string_character_length(at);
        bool at_end = at == name || at[1] == '\0';

        if (length == 0 || *at == ':' || iscntrl((unsigned char)*at) || (*at == ' ' && at_end))
            text_append(text, "_");
        else
            text_append_bytes(text, at, length);
        at += length > 0 ? length : 1;
    }
}

void sheet_write_atlas(SheetView view, Text *text)
{
    const Sheet *sheet = view.sheet;

    for (int page = 0; page < (int)sheet->pages.count; page++) {
        Slots slots = sheet_slots(sheet, page);
        char *name = sheet_file_name(view, page, NULL);

        text_printf(text,
                    "%s%s\nsize: %d, %d\nformat: RGBA8888\nfilter: Linear, Linear\nrepeat: none\npma: %s\n" ATLAS_MARK
                    "\n",
                    page > 0 ? "\n" : "", name, sheet->pages.items[page].width, sheet->pages.items[page].height,
                    sheet->options.alpha == ALPHA_PREMULTIPLIED ? "true" : "false");
        FOR_EACH (const Slot, slot, &slots) {
            const Animation *animation = slot->animation;
            Extent whole = animation->size;

            sheet_write_atlas_name(text, animation->name); /* offsets and origins count from the bottom */
            text_printf(
                text, "\n  index: %d\n  bounds: %d, %d, %d, %d\n  offsets: %d, %d, %d, %d\n  origin: %.0f, %.0f\n",
                slot->index, slot->x, slot->y, slot->width, slot->height, slot->frame->left,
                whole.height - slot->height - slot->frame->top, whole.width, whole.height,
                maths_round(animation->pivot[0] * whole.width), maths_round((1 - animation->pivot[1]) * whole.height));
        }
        free(name);
        free(slots.items);
    }
}

void sheet_write_starling(SheetView view, Text *text)
{
    Slots slots = sheet_slots(view.sheet, view.page);
    char *name = sheet_file_name(view, view.page, NULL);

    text_append(text,
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- " SHEET_MARK " -->\n<TextureAtlas imagePath=\"");
    text_append_xml(text, name);
    text_append(text, "\">\n");
    FOR_EACH (const Slot, slot, &slots) {
        const Animation *animation = slot->animation;

        text_append(text, "  <SubTexture name=\"");
        text_append_xml(text, slot->frame->name);
        text_printf(text,
                    "\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" frameX=\"%d\" frameY=\"%d\" frameWidth=\"%d\" "
                    "frameHeight=\"%d\" pivotX=\"%.3f\" pivotY=\"%.3f\"/>\n",
                    slot->x, slot->y, slot->width, slot->height, -slot->frame->left, -slot->frame->top,
                    animation->size.width, animation->size.height, animation->pivot[0] * animation->size.width,
                    animation->pivot[1] * animation->size.height);
    }
    text_append(text, "</TextureAtlas>\n");
    free(name);
    free(slots.items);
}
