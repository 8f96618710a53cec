#include "export/sheet/sheet_cell.h"

#include "export/visible.h"
#include "image/compare.h"

#include <string.h>

Rectangle maps_bounds(const Image maps[MAP_COUNT])
{
    Rectangle area = {0};

    for (MapKind map = 0; map < MAP_COUNT; map++)
        if (maps[map].pixels != NULL)
            area = area_union(area, image_bounds_against(&maps[map], MAPS[map].neutral.channels));
    return area;
}

Cell cell_cut(const Image *image, const Image maps[MAP_COUNT], Rectangle area)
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

bool cells_match(const Cell *a, const Cell *b)
{
    bool same = a->hash == b->hash && same_pixels(&a->image, &b->image);

    for (MapKind map = 0; same && map < MAP_COUNT; map++)
        same = same_pixels(&a->maps[map], &b->maps[map]);
    return same;
}

void cell_free(Cell *cell)
{
    image_free(&cell->image);
    for (MapKind map = 0; map < MAP_COUNT; map++)
        image_free(&cell->maps[map]);
    motion_field_free(&cell->motion);
}
