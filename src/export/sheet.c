#include "export/sheet.h"

#include "base/hash.h"
#include "export/visible.h"
#include "image/compare.h"
#include "image/edit.h"
#include "scene/timeline.h"
#include "scene/view.h"

#include <string.h>

enum { BLEED_PIXELS = 16 };

uint64_t sheet_options_hash(const SheetOptions *options)
{
    const PackRules *rules = &options->rules;
    const int numbers[] = {rules->largest,      rules->padding,          rules->power_of_two, rules->columns,
                           options->grid,       options->trim,           options->bleed,      options->extrude,
                           (int)options->alpha, options->motion_vectors, options->flip_green};

    return hash_bytes(0, numbers, sizeof numbers);
}

/* With a clear pixel all round, so that filtering fades the edge as in the whole frame. An empty frame keeps one
 * pixel: to Godot a region of no size means the whole page. */
static Rectangle trimmed_area(const Image *image)
{
    Rectangle area = image_bounds(image);
    if (area.width == 0)
        return (Rectangle){0, 0, 1, 1};

    int left = area.x - (area.x > 0);
    int top = area.y - (area.y > 0);
    int right = area.x + area.width;
    int bottom = area.y + area.height;
    return (Rectangle){left, top, right + (right < image->width) - left, bottom + (bottom < image->height) - top};
}

/* Takes over the image. */
static size_t add_cell(Sheet *sheet, Image image)
{
    uint64_t hash = image_hash(&image);

    for (size_t i = 0; !sheet->options.grid && i < sheet->cells.count; i++) {
        const Cell *cell = &sheet->cells.items[i];

        if (cell->hash == hash && image_same_size(&cell->image, &image) &&
            memcmp(cell->image.pixels, image.pixels, image_pixel_count(&image) * IMAGE_CHANNELS) == 0) {
            image_free(&image);
            return i;
        }
    }
    ARRAY_PUSH(&sheet->cells, (Cell){.image = image, .hash = hash});
    return sheet->cells.count - 1;
}

static bool add_frame(Sink *sink, int frame, Image image, Error *error)
{
    Sheet *sheet = (Sheet *)sink;
    Animation *animation = &sheet->animations.items[sheet->animations.count - 1];
    Rectangle area = sheet->options.trim ? trimmed_area(&image) : (Rectangle){0, 0, image.width, image.height};
    const char *name = arena_adopt(&sheet->arena, string_printf("%s_%0*d", animation->name, sheet->digits, frame));
    bool ok = sheet_check_fit(&sheet->options, (Extent){area.width, area.height}, name, error);

    sheet->shows_effect = sheet->shows_effect || image_hash(&image) != image_hash(&sheet->backdrop);
    if (sheet->cut_frame < 0 && area_touches_edge(visible_area(&image, &sheet->backdrop), image.width, image.height))
        sheet->cut_frame = frame;
    if (ok)
        ARRAY_PUSH(&animation->frames, (SheetFrame){name, add_cell(sheet, image_crop(&image, area)), area.x, area.y});
    image_free(&image);
    return ok;
}

Sink *sheet_begin_animation(Sheet *sheet, const char *name, const Scene *scene, int frames)
{
    Timeline timeline = timeline_of(scene);
    View view = view_at(scene, timeline_clock(&timeline, timeline_frame_time(&timeline, 0)));
    Vec3 origin = view_local(&view, (Vec3){0, 0, 0});
    Animation animation = {arena_string(&sheet->arena, name),        scene->size, scene->fps,
                           scene->loop && clip_repeats(scene->clip), {0.5, 0.5},  {0}};

    if (origin.z > view.near) {
        animation.pivot[0] += origin.x / (2 * view.half_width * view_spread(&view, origin.z));
        animation.pivot[1] -= origin.y / (2 * view.half_height * view_spread(&view, origin.z));
    }
    ARRAY_PUSH(&sheet->animations, animation);

    FOR_EACH (const Pass, pass, &scene->pipeline.passes)
        sheet->has_palette = sheet->has_palette || pass->type == PASS_TYPE_PALETTE;

    image_free(&sheet->backdrop);
    sheet->digits = sheet_frame_digits(frames);
    sheet->cut_frame = -1;
    sheet->shows_effect = false;
    sheet->sink = (Sink){.write = add_frame};
    return &sheet->sink;
}

bool sheet_add_motion(Sheet *sheet, const Scene *scene, FrameList frames, int threads, WarmUpListener warm_up,
                      Error *error)
{
    MotionField *fields = memory_allocate(frames.count, sizeof *fields);
    bool ok = motion_fields_create(scene, frames, threads, warm_up, fields, error);

    for (size_t i = 0; i < frames.count; i++) {
        sheet->cells.items[sheet->cells.count - frames.count + i].motion = fields[i];
        sheet->motion_scale =
            maths_max(sheet->motion_scale, ceil(maths_max(motion_field_reach(&fields[i]), 1) * 16) / 16);
    }
    free(fields);
    return ok;
}

bool sheet_check_fit(const SheetOptions *options, Extent size, const char *name, Error *error)
{
    const PackRules *rules = &options->rules;
    long width = size.width + 2 * options->extrude;
    long height = size.height + 2 * options->extrude;
    long row = (width + rules->padding) * rules->columns - rules->padding;

    if (width > rules->largest || height > rules->largest)
        return FAIL_INPUT(
            error, "%s: a frame of %ld x %ld does not fit a page of %d x %d; raise --max-size, or lower --size%s", name,
            width, height, rules->largest, rules->largest, options->extrude > 0 ? " or --extrude" : "");
    if (row > rules->largest)
        return FAIL_INPUT(
            error,
            "%s: %d columns are %ld pixels wide, and a page is %d; raise --max-size, or lower --columns or --size",
            name, rules->columns, row, rules->largest);
    return true;
}

void sheet_lay_out(Sheet *sheet)
{
    int extrude = sheet->options.extrude;
    Cell *cells = sheet->cells.items;
    Tile *tiles = memory_allocate(sheet->cells.count, sizeof *tiles);

    for (size_t i = 0; i < sheet->cells.count; i++)
        tiles[i].size = (Extent){cells[i].image.width + 2 * extrude, cells[i].image.height + 2 * extrude};
    sheet->pages = (sheet->options.grid ? pack_grid : pack_tiles)(tiles, sheet->cells.count, sheet->options.rules);
    for (size_t i = 0; i < sheet->cells.count; i++) {
        cells[i].page = tiles[i].page;
        cells[i].x = tiles[i].x + extrude;
        cells[i].y = tiles[i].y + extrude;
    }
    free(tiles);
}

Image sheet_draw_page(const Sheet *sheet, int page)
{
    Image image = image_make(sheet->pages.items[page].width, sheet->pages.items[page].height);

    image.role = page == 0 ? IMAGE_SHEET : IMAGE_LATER_PAGE;
    FOR_EACH (const Cell, cell, &sheet->cells)
        if (cell->page == page)
            image_paste(&image, &cell->image, cell->x, cell->y, sheet->options.extrude);
    if (sheet->options.bleed && !sheet->has_palette && sheet->options.alpha == ALPHA_STRAIGHT)
        image_bleed(&image, BLEED_PIXELS);
    return image;
}

static void draw_motion(const Sheet *sheet, const MotionField *field, Image *image)
{
    for (int y = 0; y < image->height; y++) {
        for (int x = 0; x < image->width; x++) {
            Vec3 moved =
                field != NULL ? vec3_scale(motion_field_at(field, x, y), 127.5 / sheet->motion_scale) : (Vec3){0};
            uint8_t *pixel = image_row(image, y) + (size_t)x * IMAGE_CHANNELS;

            pixel[0] = (uint8_t)maths_clamp(128 + moved.x, 0, 255);
            pixel[1] = (uint8_t)maths_clamp(128 + (sheet->options.flip_green ? -moved.y : moved.y), 0, 255);
            pixel[3] = 255;
        }
    }
}

Image sheet_draw_motion_page(const Sheet *sheet, int page)
{
    Image image = image_make(sheet->pages.items[page].width, sheet->pages.items[page].height);

    image.opaque = true;
    draw_motion(sheet, NULL, &image);
    FOR_EACH (const Cell, cell, &sheet->cells) {
        if (cell->page == page) {
            Image vectors = image_make(cell->image.width, cell->image.height);

            draw_motion(sheet, &cell->motion, &vectors);
            image_paste(&image, &vectors, cell->x, cell->y, sheet->options.extrude);
            image_free(&vectors);
        }
    }
    return image;
}

void sheet_free(Sheet *sheet)
{
    for (size_t i = 0; i < sheet->animations.count; i++)
        free(sheet->animations.items[i].frames.items);
    for (size_t i = 0; i < sheet->cells.count; i++) {
        image_free(&sheet->cells.items[i].image);
        motion_field_free(&sheet->cells.items[i].motion);
    }
    free(sheet->animations.items);
    free(sheet->cells.items);
    free(sheet->pages.items);
    image_free(&sheet->backdrop);
    arena_free(&sheet->arena);
}
