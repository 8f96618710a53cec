#include "export/sheet/packer.h"

#include <string.h>

static int larger(int a, int b)
{
    return a > b ? a : b;
}

static int round_side(int side, PackRules rules)
{
    int power = 1;

    while (power < side)
        power *= 2;
    return rules.power_of_two ? power : side;
}

static void extend_page(Extent *page, const Tile *tile, PackRules rules)
{
    page->width = larger(page->width, round_side(tile->x + tile->size.width, rules));
    page->height = larger(page->height, round_side(tile->y + tile->size.height, rules));
}

/* A stretch of the skyline: from x to the next one's, everything above y is taken. */
typedef struct {
    int x, y;
} Segment;

typedef ARRAY(Segment) Skyline; /* ends with one at the page's right edge */

/* Finds the highest place for a width. Returns the index of the segment where it starts, or -1. */
static long find_place(const Skyline *skyline, int width, int *top)
{
    const Segment *segments = skyline->items;
    long best = -1;

    for (size_t first = 0; segments[first].x + width <= segments[skyline->count - 1].x; first++) {
        int y = 0;

        for (size_t i = first; segments[i].x < segments[first].x + width; i++)
            y = larger(y, segments[i].y);
        if (best < 0 || y < *top) {
            best = (long)first;
            *top = y;
        }
    }
    return best;
}

static void raise_skyline(Skyline *skyline, size_t first, int width, int y)
{
    int end = skyline->items[first].x + width;
    size_t last = first; /* the segment that goes on past `end` */

    while (last + 1 < skyline->count && skyline->items[last + 1].x <= end)
        last++;
    ARRAY_RESERVE(skyline, skyline->count + 1);
    memmove(&skyline->items[first + 1], &skyline->items[last], (skyline->count - last) * sizeof(Segment));
    skyline->count = first + 1 + skyline->count - last;
    skyline->items[first].y = y;
    skyline->items[first + 1].x = end;
}

/* Puts on one page of this width all that fit of the tiles that are on none yet. Returns how many are left. */
static size_t fill_page(Tile **tiles, size_t count, int page, int width, PackRules rules, Extent *size)
{
    Skyline skyline = {0};
    size_t left = 0;

    *size = (Extent){0};
    ARRAY_PUSH(&skyline, (Segment){0, 0});
    ARRAY_PUSH(&skyline, (Segment){width + rules.padding, 0});
    for (size_t i = 0; i < count; i++) {
        Tile *tile = tiles[i];
        if (tile->page < page)
            continue;

        long segment = find_place(&skyline, tile->size.width + rules.padding, &tile->y);
        bool fits = segment >= 0 && tile->y + tile->size.height <= rules.largest;
        tile->page = page + !fits;
        left += !fits;
        if (fits) {
            tile->x = skyline.items[segment].x;
            raise_skyline(&skyline, (size_t)segment, tile->size.width + rules.padding,
                          tile->y + tile->size.height + rules.padding);
            extend_page(size, tile, rules);
        }
    }
    free(skyline.items);
    return left;
}

static int compare_tiles(const void *a, const void *b)
{
    const Tile *first = *(Tile *const *)a;
    const Tile *second = *(Tile *const *)b;

    if (first->size.height != second->size.height)
        return second->size.height - first->size.height;
    return first->size.width != second->size.width ? second->size.width - first->size.width
                                                   : (first > second) - (first < second);
}

/* The cost of a page: its area, with a small penalty for being long and thin. */
static double page_cost(Extent size)
{
    double side = larger(size.width, size.height);

    return (double)size.width * size.height + 0.1 * side * side;
}

/* For the last page: the width at which the rest all fit at the least cost. */
static int best_width(Tile **tiles, size_t count, int page, PackRules rules)
{
    int best = rules.largest;
    double least = HUGE_VAL;
    Extent size;

    for (int width = rules.largest; width > 0 && fill_page(tiles, count, page, width, rules, &size) == 0;
         width = rules.power_of_two ? width / 2 : (size.width < width ? size.width : width) * 15 / 16) {
        if (page_cost(size) < least) {
            least = page_cost(size);
            best = width;
        }
    }
    return best;
}

PageSizes pack_tiles(Tile *tiles, size_t count, PackRules rules)
{
    Tile **tallest_first = memory_allocate(count, sizeof(Tile *));
    PageSizes pages = {0};

    for (size_t i = 0; i < count; i++) {
        tallest_first[i] = &tiles[i];
        tiles[i].page = 0;
    }
    qsort(tallest_first, count, sizeof(Tile *), compare_tiles);

    for (size_t left = count; left > 0;) {
        int page = (int)pages.count;
        Extent size;

        left = fill_page(tallest_first, count, page, best_width(tallest_first, count, page, rules), rules, &size);
        ARRAY_PUSH(&pages, size);
    }
    free(tallest_first);
    return pages;
}

PageSizes pack_grid(Tile *tiles, size_t count, PackRules rules)
{
    Extent cell = {1, 1};
    PageSizes pages = {0};

    for (size_t i = 0; i < count; i++)
        cell = (Extent){larger(cell.width, tiles[i].size.width + rules.padding),
                        larger(cell.height, tiles[i].size.height + rules.padding)};

    int most_rows = (rules.largest + rules.padding) / cell.height;
    double square = maths_max(ceil(sqrt((double)count * cell.height / cell.width)), ceil((double)count / most_rows));
    int most_columns = (rules.largest + rules.padding) / cell.width;
    int columns = rules.columns > 0 ? rules.columns : (int)maths_min(square, most_columns);

    for (size_t i = 0; i < count; i++) {
        int row = (int)i / columns;

        tiles[i] = (Tile){tiles[i].size, row / most_rows, (int)i % columns * cell.width, row % most_rows * cell.height};
        if (i == 0 || tiles[i].page != tiles[i - 1].page)
            ARRAY_PUSH(&pages, (Extent){0});
        extend_page(&pages.items[pages.count - 1],
                    &(Tile){{cell.width - rules.padding, cell.height - rules.padding}, 0, tiles[i].x, tiles[i].y},
                    rules);
    }
    return pages;
}

size_t pack_count_grid_pages(Extent cell, size_t count, PackRules rules)
{
    int rows = (rules.largest + rules.padding) / (cell.height + rules.padding);
    int columns = rules.columns > 0 ? rules.columns : (rules.largest + rules.padding) / (cell.width + rules.padding);
    size_t on_a_page = (size_t)larger(rows, 1) * (size_t)larger(columns, 1);

    return (count + on_a_page - 1) / on_a_page;
}
