#include "render/fast/outline.h"

/* The sides of an outline face in evenly spaced directions, the first along +x. */
typedef struct {
    float x[OUTLINE_CORNERS], y[OUTLINE_CORNERS];
} Directions;

/* How far a cell reaches in each direction. */
typedef float Reach[OUTLINE_CORNERS];

static float largest_channel(const Texel texel)
{
    return float_max(float_max(texel[0], texel[1]), float_max(texel[2], texel[3]));
}

/* A texel shows as far as the middles of its neighbours. Returns that, on one side, from -0.5 to 0.5. */
static float end_of_texel(int texel, int side, int count)
{
    return float_clamp(((float)(texel + side) + 0.5F) / (float)count, 0, 1) - 0.5F;
}

static void trace_row(Texel *row, int y, Extent cell, const Directions *directions, Reach reach, Outline *outline)
{
    int first = 0;
    int last = cell.width - 1;

    while (first <= last && largest_channel(row[first]) == 0)
        first++;
    if (first > last)
        return;
    while (largest_channel(row[last]) == 0)
        last--;

    float left = end_of_texel(first, -1, cell.width);
    float right = end_of_texel(last, 1, cell.width);
    float top = -end_of_texel(y, -1, cell.height);
    float bottom = -end_of_texel(y, 1, cell.height);
    for (int i = 0; i < OUTLINE_CORNERS; i++) {
        float farthest = float_max(left * directions->x[i], right * directions->x[i]) +
                         float_max(top * directions->y[i], bottom * directions->y[i]);

        reach[i] = outline->is_empty ? farthest : float_max(reach[i], farthest);
    }
    outline->is_empty = false;

    outline->rim = float_max(outline->rim, float_max(largest_channel(row[0]), largest_channel(row[cell.width - 1])));
    for (int x = first; (y == 0 || y == cell.height - 1) && x <= last; x++)
        outline->rim = float_max(outline->rim, largest_channel(row[x]));
}

/* Each corner is where two neighbouring sides meet. */
static void set_corners(Outline *outline, const Directions *directions, const Reach reach)
{
    enum { RIGHT = 0, UP = OUTLINE_CORNERS / 4, LEFT = 2 * UP, DOWN = 3 * UP };

    for (int i = 0; i < OUTLINE_CORNERS; i++) {
        int next = (i + 1) % OUTLINE_CORNERS;
        float sine = directions->x[i] * directions->y[next] - directions->y[i] * directions->x[next];

        outline->x[i] = (reach[i] * directions->y[next] - reach[next] * directions->y[i]) / sine;
        outline->y[i] = (reach[next] * directions->x[i] - reach[i] * directions->x[next]) / sine;
    }
    outline->box = (SpritePart){{-reach[LEFT], -reach[DOWN]}, {reach[RIGHT], reach[UP]}};
}

void outlines_trace(const FloatImage *sheet, Extent grid, Outline *outlines)
{
    Extent cell = {sheet->size.width / grid.width, sheet->size.height / grid.height};
    size_t count = (size_t)grid.width * (size_t)grid.height;
    Reach *reaches = memory_allocate(count, sizeof *reaches);
    Directions directions;

    for (int i = 0; i < OUTLINE_CORNERS; i++) {
        Angle angle = maths_angle((double)i / OUTLINE_CORNERS);

        directions.x[i] = (float)angle.cosine;
        directions.y[i] = (float)angle.sine;
    }
    for (size_t i = 0; i < count; i++)
        outlines[i] = (Outline){.is_empty = true};
    for (int y = 0; y < sheet->size.height; y++) {
        Texel *row = float_image_row(sheet, y);

        for (int column = 0; column < grid.width; column++) {
            int index = y / cell.height * grid.width + column;

            trace_row(row + (ptrdiff_t)column * cell.width, y % cell.height, cell, &directions, reaches[index],
                      &outlines[index]);
        }
    }
    for (size_t i = 0; i < count; i++)
        set_corners(&outlines[i], &directions, reaches[i]);
    free(reaches);
}
