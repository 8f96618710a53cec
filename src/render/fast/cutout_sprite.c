#include "render/fast/cutout_sprite.h"

enum { MOST_OUTLINES = 1 << 16, MOST_WHITE_TEXELS = 1 << 20 };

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

/* The first level with at most `side` texels, or -1 if that has three: their means are not those of four. */
static int tiny_level(const Levels *levels, int side)
{
    for (int level = 0; levels->cells == 1 && level < levels->count; level++)
        if (levels->texels[level] <= side)
            return levels->texels[level] == 3 ? -1 : level;
    return -1;
}

/* A smaller level's texels are repeated to fill 4 x 4. Before the first row or column there is nothing. */
static double tiny_texel(const FloatImage *level, int x, int y, int channel)
{
    if (x < 0 || y < 0)
        return 0;
    return float_image_row(level, y * level->size.height / TINY_SIDE)[x * level->size.width / TINY_SIDE][channel];
}

/* A step that is only rounding is written as 0, so that the driver leaves it out. */
static char *tiny_row(const FloatImage *level, int y)
{
    const double rounding = 1e-6;
    Text text = {0};

    for (int i = 0; i < 4 * TINY_SIDE; i++) {
        int x = i / 4;
        double step = tiny_texel(level, x, y, i % 4) - tiny_texel(level, x - 1, y, i % 4) -
                      tiny_texel(level, x, y - 1, i % 4) + tiny_texel(level, x - 1, y - 1, i % 4);

        text_append(&text, i == 0 ? "mat4(" : ", ");
        text_append_number(&text, fabs(step) > rounding ? step : 0);
    }
    text_append(&text, ")");
    return text_release(&text);
}

void tiny_sprite_define(const TinySprite *tiny, const char *prefix, Text *defines)
{
    for (int y = 0; y < TINY_SIDE; y++)
        text_printf(defines, "#define %sROW_%d %s\n", prefix, y, tiny->rows[y]);
}

static void copy_alphas(FloatImage *patches, const FloatImage *level, int left, int top)
{
    for (int y = 0; y < level->size.height; y++) {
        Texel *row = float_image_row(level, y);
        Texel *patch = float_image_row(patches, top + y) + left;

        for (int x = 0; x < level->size.width; x++)
            patch[x][0] = row[x][3];
    }
}

/* After its alpha each texel gets the steps to the right and down, and the twist between them. They run on from one
 * level into the next, since rounding may put a level's first texel at the far end of the patch before it. */
static void add_steps(FloatImage *patches)
{
    Extent size = patches->size;

    for (int y = size.height - 1; y >= 0; y--) {
        Texel *patch = float_image_row(patches, y);
        Texel *below = y + 1 < size.height ? patch + size.width : patch;

        for (int x = 0; x < size.width; x++) {
            patch[x][1] = patch[x + 1 < size.width ? x + 1 : x][0] - patch[x][0];
            patch[x][2] = below[x][0] - patch[x][0];
            patch[x][3] = below[x][1] - patch[x][1];
        }
    }
}

static void take_level(void *context, const FloatImage *level, int across, int down)
{
    CutoutSprite *sprite = context;
    const Atlas *atlas = sprite->atlas;

    if (sprite->outlines != NULL)
        outlines_trace(level, (Extent){atlas->across.cells, atlas->down.cells},
                       cutout_sprite_outline(sprite, (AtlasCell){0, across, down}));
    if (sprite->patches.texels != NULL)
        copy_alphas(&sprite->patches, level, atlas->across.first_texel[across], atlas->down.first_texel[down]);
    for (TinySprite *tiny = sprite->tiny; tiny < sprite->tiny + TINY_SIZE_COUNT; tiny++)
        if (!atlas->is_compact && tiny->levels[0] == across && tiny->levels[1] == down)
            for (int y = 0; y < TINY_SIDE; y++)
                tiny->rows[y] = tiny_row(level, y);
}

static bool is_white(const FloatImage *sheet)
{
    for (int y = 0; y < sheet->size.height; y++) {
        Texel *row = float_image_row(sheet, y);

        for (int x = 0; x < sheet->size.width; x++)
            if (row[x][0] != row[x][3] || row[x][1] != row[x][3] || row[x][2] != row[x][3])
                return false;
    }
    return true;
}

LevelWriter cutout_sprite_begin(CutoutSprite *sprite, const Atlas *atlas, const FloatImage *sheet)
{
    const Levels *across = &atlas->across;
    const Levels *down = &atlas->down;
    double outlines = (double)across->count * down->count * across->cells * down->cells;
    bool cells_are_whole = sheet->size.width % across->cells == 0 && sheet->size.height % down->cells == 0;

    *sprite = (CutoutSprite){.atlas = atlas};
    for (int i = 0; i < TINY_SIZE_COUNT; i++)
        sprite->tiny[i] = (TinySprite){.levels = {tiny_level(across, 2 << i), tiny_level(down, 2 << i)}};
    if (cells_are_whole && !atlas->is_compact && outlines <= MOST_OUTLINES)
        sprite->outlines = memory_allocate((size_t)outlines, sizeof *sprite->outlines);
    if ((double)atlas->size.width * atlas->size.height <= MOST_WHITE_TEXELS && is_white(sheet))
        sprite->patches = float_image_make(atlas->size);
    return (LevelWriter){take_level, sprite};
}

void cutout_sprite_finish(CutoutSprite *sprite)
{
    if (sprite->patches.texels != NULL) {
        add_steps(&sprite->patches);
        sprite->white_texture = texture_from_image(&sprite->patches, TEXTURE_2D, false, STORAGE_FLOAT);
    }
    float_image_free(&sprite->patches);
}

void cutout_sprite_free(CutoutSprite *sprite)
{
    glDeleteTextures(1, &sprite->white_texture);
    for (int i = 0; i < TINY_SIZE_COUNT; i++)
        for (int y = 0; y < TINY_SIDE; y++)
            free(sprite->tiny[i].rows[y]);
    free(sprite->outlines);
}
