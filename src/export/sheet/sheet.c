#include "export/sheet/sheet.h"

#include "base/hash.h"
#include "export/visible.h"
#include "image/compare.h"
#include "scene/model/timeline.h"
#include "scene/model/view.h"

#include <string.h>

/* The rectangle round the pixels at which any map is not neutral. It has no size if there are none. */
static Rectangle maps_bounds(const Image maps[MAP_COUNT])
{
    Rectangle area = {0};

    for (MapKind map = 0; map < MAP_COUNT; map++)
        if (maps[map].pixels != NULL)
            area = area_union(area, image_bounds_against(&maps[map], MAPS[map].neutral.channels));
    return area;
}

/* Copies the area of a whole frame. */
static Cell cell_cut(const Image *image, const Image maps[MAP_COUNT], Rectangle area)
{
    Cell cell = {.image = image_crop(image, area)};

    cell.hash = image_hash(&cell.image);
    for (MapKind map = 0; map < MAP_COUNT; map++)
        if (maps[map].pixels != NULL)
            cell.maps[map] = image_crop(&maps[map], area);
    return cell;
}

static bool same_pixels(const Image *a, const Image *b)
{
    return image_same_size(a, b) &&
           (a->pixels == NULL || memcmp(a->pixels, b->pixels, image_pixel_count(a) * image_pixel_bytes(a)) == 0);
}

/* Whether the colour and every map are the same. */
static bool cells_match(const Cell *a, const Cell *b)
{
    bool same = a->hash == b->hash && same_pixels(&a->image, &b->image);

    for (MapKind map = 0; same && map < MAP_COUNT; map++)
        same = same_pixels(&a->maps[map], &b->maps[map]);
    return same;
}

static void cell_free(Cell *cell)
{
    image_free(&cell->image);
    for (MapKind map = 0; map < MAP_COUNT; map++)
        image_free(&cell->maps[map]);
    motion_field_free(&cell->motion);
}

enum { BLEED_PIXELS = 16 };

/* With a clear pixel all round, so that filtering fades the edge as in the whole frame. An empty frame keeps one
 * pixel: to Godot a region of no size means the whole page. */
static Rectangle trimmed_area(const Image *image, Rectangle of_maps)
{
    Rectangle area = area_union(image_bounds(image), of_maps);
    if (area.width == 0)
        return (Rectangle){0, 0, 1, 1};

    int left = area.x - (area.x > 0);
    int top = area.y - (area.y > 0);
    int right = area.x + area.width;
    int bottom = area.y + area.height;
    return (Rectangle){left, top, right + (right < image->width) - left, bottom + (bottom < image->height) - top};
}

static bool has_motion(const Sheet *sheet)
{
    return map_set_has(sheet_maps(&sheet->options), MAP_MOTION);
}

/* Takes over the cell. Returns its index, or with `merges` that of an equal one. */
static size_t add_cell(Sheet *sheet, Cell cell, bool merges)
{
    for (size_t i = 0; merges && i < sheet->cells.count; i++) {
        if (cells_match(&sheet->cells.items[i], &cell)) {
            cell_free(&cell);
            return i;
        }
    }
    ARRAY_PUSH(&sheet->cells, cell);
    return sheet->cells.count - 1;
}

static bool keep_map(Sink *sink, int frame, MapKind map, Image image, Error *error)
{
    (void)frame;
    (void)error;
    ((Sheet *)sink)->maps[map] = image;
    return true;
}

static void drop_maps(Sheet *sheet)
{
    for (MapKind map = 0; map < MAP_COUNT; map++)
        image_free(&sheet->maps[map]);
}

static bool add_frame(Sink *sink, int frame, Image image, Error *error)
{
    Sheet *sheet = (Sheet *)sink;
    Animation *animation = &sheet->animations.items[sheet->animations.count - 1];
    Rectangle of_maps = maps_bounds(sheet->maps);
    Rectangle area = sheet->options.trim ? trimmed_area(&image, of_maps) : (Rectangle){0, 0, image.width, image.height};
    const char *name = arena_adopt(&sheet->arena, string_printf("%s_%0*d", animation->name, sheet->digits, frame));
    bool merges = !sheet->options.grid && !has_motion(sheet);
    bool ok = sheet_check_fit(&sheet->options, (Extent){area.width, area.height}, name, error);

    sheet->shows_effect =
        sheet->shows_effect || of_maps.width > 0 || image_hash(&image) != image_hash(&sheet->backdrop);
    if (sheet->cut_frame < 0 && area_touches_edge(visible_area(&image, &sheet->backdrop), image.width, image.height))
        sheet->cut_frame = frame;
    if (ok)
        ARRAY_PUSH(&animation->frames,
                   (SheetFrame){name, add_cell(sheet, cell_cut(&image, sheet->maps, area), merges), area.x, area.y});
    drop_maps(sheet);
    image_free(&image);
    return ok;
}

Sink *sheet_begin_animation(Sheet *sheet, const char *name, const Scene *scene, int frames)
{
    Timeline timeline = timeline_of(scene);
    View view = view_at(scene, timeline_clock(&timeline, timeline_frame_time(&timeline, 0)));
    Vec3 origin = view_local(&view, (Vec3){0, 0, 0});
    Animation animation = {arena_string(&sheet->arena, name),
                           scene->size,
                           scene->fps,
                           scene->loop && clip_repeats(scene->shot.clip),
                           {0.5, 0.5},
                           {0},
                           map_depth_span(scene),
                           scene->shot.clip};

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
    sheet->sink = (Sink){.write = add_frame, .write_map = keep_map};
    return &sheet->sink;
}

void sheet_add_motion(Sheet *sheet, const MotionField *fields)
{
    const Animation *animation = &sheet->animations.items[sheet->animations.count - 1];

    for (size_t i = 0; i < animation->frames.count; i++) {
        sheet->cells.items[animation->frames.items[i].cell].motion = fields[i];
        sheet->motion_scale =
            maths_max(sheet->motion_scale, ceil(maths_max(motion_field_reach(&fields[i]), 1) * 16) / 16);
    }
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

/* Red and green run from -1 to 1 times the scale. The cell lies at `frame`'s place in the field. */
static Image draw_motion(const Sheet *sheet, const Cell *cell, const SheetFrame *frame)
{
    Image image = image_make_as(cell->image.width, cell->image.height, sheet->options.pixels);
    size_t pixel = 0;

    image_fill(&image, MAPS[MAP_MOTION].neutral.channels);
    for (int y = 0; y < image.height; y++) {
        for (int x = 0; x < image.width; x++, pixel++) {
            Vec3 moved = vec3_scale(motion_field_at(&cell->motion, frame->left + x, frame->top + y),
                                    127.5 / sheet->motion_scale);
            const double levels[] = {128 + moved.x, 128 + (sheet->options.flip_green ? -moved.y : moved.y)};

            for (int axis = 0; axis < 2; axis++)
                image_set_value(&image, pixel, axis, (image.deep ? levels[axis] - 0.5 : floor(levels[axis])) / 255);
        }
    }
    return image;
}

/* Until now each frame has had a cell of its own. */
static void draw_motion_and_merge(Sheet *sheet)
{
    Cell *unmerged = sheet->cells.items;

    sheet->cells = (Cells){0};
    FOR_EACH (Animation, animation, &sheet->animations) {
        FOR_EACH (SheetFrame, frame, &animation->frames) {
            Cell *cell = &unmerged[frame->cell];

            cell->maps[MAP_MOTION] = draw_motion(sheet, cell, frame);
            motion_field_free(&cell->motion);
            frame->cell = add_cell(sheet, *cell, !sheet->options.grid);
        }
    }
    free(unmerged);
}

void sheet_lay_out(Sheet *sheet)
{
    if (has_motion(sheet))
        draw_motion_and_merge(sheet);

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

static Image paste_cells(const Sheet *sheet, int page, MapKind map)
{
    Image image = image_make_as(sheet->pages.items[page].width, sheet->pages.items[page].height, sheet->options.pixels);

    image.opaque = MAPS[map].is_opaque;
    if (image.opaque)
        image_fill(&image, MAPS[map].neutral.channels);
    FOR_EACH (const Cell, cell, &sheet->cells)
        if (cell->page == page)
            image_paste(&image, map == MAP_NONE ? &cell->image : &cell->maps[map], cell->x, cell->y,
                        sheet->options.extrude);
    return image;
}

/* Both six-way maps are straight, whatever the colour is, and six-a has the alpha of the two. */
Image sheet_draw_page(const Sheet *sheet, int page, MapKind map)
{
    Image image = paste_cells(sheet, page, map);
    bool is_straight =
        map == MAP_NONE ? sheet->options.alpha == ALPHA_STRAIGHT && !sheet->has_palette : map_is_six_way(map);

    if (map == MAP_NONE)
        image.role = page == 0 ? IMAGE_SHEET : IMAGE_LATER_PAGE;
    if (sheet->options.bleed && is_straight) {
        Image six_a = map == MAP_SIX_B ? paste_cells(sheet, page, MAP_SIX_A) : (Image){0};

        image_bleed(&image, map == MAP_SIX_B ? &six_a : &image, BLEED_PIXELS);
        image_free(&six_a);
    }
    return image;
}

void sheet_free(Sheet *sheet)
{
    for (size_t i = 0; i < sheet->animations.count; i++)
        free(sheet->animations.items[i].frames.items);
    FOR_EACH (Cell, cell, &sheet->cells)
        cell_free(cell);
    drop_maps(sheet);
    free(sheet->animations.items);
    free(sheet->cells.items);
    free(sheet->pages.items);
    image_free(&sheet->backdrop);
    arena_free(&sheet->arena);
}
