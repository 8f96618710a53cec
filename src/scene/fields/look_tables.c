/* The keys of a sprite. */
#include "scene/fields/assets.h"
#include "scene/fields/tables.h"
#include "scene/rules/rules.h"

enum { MOST_CELLS_A_SIDE = 256 };

static const Table FLIPBOOK_TABLE = {
    .name = "flipbook",
    .help = "A sprite of several cells, read in rows from the top left. The built-in `flame` has 8 x 8, played over "
            "the life, and `puff` has 2 x 2, picked at random.",
    .size = sizeof(Flipbook),
    .fields =
        (const Field[]){
            FIELD(Flipbook, grid, TYPE_EXTENT, "The texture's columns and rows.", BETWEEN(1, MOST_CELLS_A_SIDE)),
            FIELD(Flipbook, count, TYPE_INTEGER, "How many cells are used. Default: all.",
                  BETWEEN(1, MOST_CELLS_A_SIDE *MOST_CELLS_A_SIDE)),
            FIELD(Flipbook, by, TYPE_CHOICE,
                  "The cells play over the `life` (the default), loop at a `rate`, or each particle keeps a `random` "
                  "one.",
                  CHOICES("life", "rate", "random")),
            FIELD(Flipbook, cycles, TYPE_NUMBER, "By life: how many times they play.", .initial = "1",
                  BETWEEN(0, 10000), .flags = FIELD_ABOVE),
            FIELD(Flipbook, rate, TYPE_NUMBER, "By rate: cells a second.", .initial = "30", .unit = "1/s",
                  BETWEEN(0, 10000)),
            FIELD(Flipbook, random_start, TYPE_BOOLEAN, "Each particle starts at a cell of its own, and wraps round.",
                  .initial = "false"),
            FIELD(Flipbook, blend, TYPE_BOOLEAN, "Fades each cell into the next.", .initial = "false"),
            {0},
        },
};

static bool read_texture(const FieldReader *reader, Sprite *sprite)
{
    const Node *path = node_get(sprite->source, "texture");
    Extent grid = sprite->flipbook.grid;

    if (GIVEN(sprite, "shape") && !sprite->is_figure)
        return FAIL_AT(reader->error, path->place,
                       "a sprite has a 'texture' or a 'shape', not both, unless the shape is a disc, ring, polygon or "
                       "spike; remove one");
    if (GIVEN(sprite, "flipbook") && grid.width == 0)
        return FAIL_AT(reader->error, node_place_of(sprite->source, "flipbook"),
                       "this flipbook needs 'grid'; add its [columns, rows]");

    const Image *image = sprite->texture.image = assets_read_image(reader, path, sprite->raw_size);
    if (image == NULL || !assets_check_texture(reader, image, path->place))
        return false;
    if (grid.width > 0 && (image->width < grid.width || image->height < grid.height))
        return FAIL_AT(reader->error, node_place_of(sprite->flipbook.source, "grid"),
                       "the texture is only %d x %d pixels; use a smaller 'grid'", image->width, image->height);
    return true;
}

#define FIGURE_KEYS "thickness", "arc", "arc_start", "taper", "falloff", "mapping"

/* `disc` and `ring` are pictures, until a key asks more of them. */
static bool is_figure(const Sprite *sprite)
{
    bool is_round = sprite->shape == SPRITE_DISC || sprite->shape == SPRITE_RING;

    for (const char *const *key = KEYS(FIGURE_KEYS, "texture"); is_round && *key != NULL; key++)
        if (GIVEN(sprite, *key))
            return true;
    return sprite->shape == SPRITE_POLYGON || sprite->shape == SPRITE_SPIKE;
}

static bool default_curve(const FieldReader *reader, Curve *curve, const char *yaml)
{
    return curve->count > 0 || field_read_initial(reader, &(Field){.type = &TYPE_CURVE, .initial = yaml}, curve);
}

static bool finish_figure(const FieldReader *reader, Sprite *sprite)
{
    const Node *map = sprite->source;
    bool is_spike = sprite->shape == SPRITE_SPIKE;

    if (sprite->shape != SPRITE_POLYGON &&
        !rules_refuse_keys(map, KEYS("sides", "inset", "rotation"),
                           "is a key of `shape: polygon`; set that or remove it", reader->error))
        return false;
    if (!sprite->is_figure)
        return rules_refuse_keys(map, KEYS(FIGURE_KEYS),
                                 "needs the `shape` disc, ring, polygon or spike; set one or remove it", reader->error);
    if (is_spike &&
        !rules_refuse_keys(map, KEYS("arc", "arc_start", "mapping"),
                           "is for a shape that goes round, and a spike is straight; remove it", reader->error))
        return false;
    if (!GIVEN(sprite, "mapping") && sprite->shape == SPRITE_RING)
        sprite->mapping = MAPPING_ROUND;
    return default_curve(reader, &sprite->thickness, sprite->shape == SPRITE_RING ? "0.25" : "1") &&
           default_curve(reader, &sprite->taper, is_spike ? "[[0, 0], [0.2, 1], [1, 0]]" : "1");
}

static bool sprite_finish(const FieldReader *reader, void *record)
{
    Sprite *sprite = record;
    Flipbook *flipbook = &sprite->flipbook;
    bool built_in = sprite->texture.path == NULL;

    sprite->is_figure = is_figure(sprite);
    if (!finish_figure(reader, sprite))
        return false;
    if (built_in && (GIVEN(sprite, "raw_size") || GIVEN(flipbook, "grid")))
        return FAIL_AT(reader->error, sprite->source->place, "'%s' describes a 'texture'; add one",
                       GIVEN(flipbook, "grid") ? "grid" : "raw_size");
    if (!built_in && !read_texture(reader, sprite))
        return false;

    int side = sprite->shape == SPRITE_FLAME ? 8 : sprite->shape == SPRITE_PUFF ? 2 : 1;
    if (!GIVEN(flipbook, "grid"))
        flipbook->grid = (Extent){side, side};
    if (!GIVEN(flipbook, "by"))
        flipbook->by = GIVEN(flipbook, "rate")        ? FLIP_BY_RATE
                       : sprite->shape == SPRITE_PUFF ? FLIP_BY_RANDOM
                                                      : FLIP_BY_LIFE;

    int cells = flipbook->grid.width * flipbook->grid.height;
    if (flipbook->count > cells)
        return FAIL_AT(reader->error, node_place_of(flipbook->source, "count"),
                       "the sprite has only %d cells; lower 'count'", cells);
    if (flipbook->count == 0)
        flipbook->count = cells;
    return true;
}

const Table SPRITE_TABLE = {
    .name = "sprite",
    .help = "The picture on each particle. `sprite: star` is short for `sprite: {shape: star}`.",
    .size = sizeof(Sprite),
    .shorthand = "shape",
    .finish = sprite_finish,
    .fields =
        (const Field[]){
            FIELD(Sprite, shape, TYPE_CHOICE,
                  "A built-in picture. A `polygon`, a `spike`, and a `disc` or a `ring` with any key from `thickness` "
                  "on, are [figures](looks.md#figures): sharp at any size, and filled with the `texture` if there is "
                  "one.",
                  .initial = "soft",
                  CHOICES("soft", "square", "disc", "ring", "star", "spark", "puff", "snowflake", "flame", "testcard",
                          "polygon", "spike")),
            FIELD(Sprite, texture, TYPE_IMAGE,
                  "A picture from a file, with straight alpha. Its top row is the top of an unrotated sprite.",
                  .flags = FIELD_UNREAD),
            FIELD(Sprite, raw_size, TYPE_EXTENT,
                  "Reads `texture` as a raw file of this size: a grey byte and an alpha byte a pixel, top row first.",
                  .unit = "pixels", BETWEEN(1, LIMIT_TEXTURE_SIDE)),
            FIELD(Sprite, filter, TYPE_CHOICE, "`nearest` keeps pixel art sharp: no mipmaps and no smoothed edges.",
                  .initial = "linear", CHOICES("linear", "nearest")),
            FIELD(Sprite, mipmaps, TYPE_BOOLEAN,
                  "Draws small sprites from smaller copies of the picture, so that they do not shimmer.",
                  .initial = "true"),
            FIELD(Sprite, premultiply, TYPE_BOOLEAN,
                  "Multiplies the texture's colour by its alpha before filtering. `false` suits a file that is "
                  "premultiplied already, or a shader or blend that expects straight alpha.",
                  .initial = "true"),
            FIELD(Sprite, flipbook, TYPE_RECORD, "Animates the picture.", .table = &FLIPBOOK_TABLE),
            FIELD(Sprite, monochrome, TYPE_BOOLEAN,
                  "Makes the picture grey, so that `color` can give it any hue: for `flame`, say.", .initial = "false"),
            FIELD(Sprite, pivot, TYPE_VECTOR,
                  "The point that sits at the particle, and that it turns and grows about. `[0, -0.5]` is the middle "
                  "of the bottom edge.",
                  .initial = "[0, 0]", .unit = "widths and heights", BETWEEN(-1000, 1000)),
            FIELD(Sprite, mirror, TYPE_CHOICE,
                  "`x` swaps left and right, and `y` top and bottom. The random ones do so for half of the particles. "
                  "`by_size` does so while a `tween` takes the width or the height below 0.",
                  .initial = "none", CHOICES("none", "x", "y", "both", "random_x", "random_y", "random", "by_size")),
            FIELD(Sprite, tiles, TYPE_VECTOR, "How many times the picture repeats, across and up; one number for both.",
                  .initial = "1", BETWEEN(0, 1000), .flags = FIELD_CUBE),
            FIELD(Sprite, background, TYPE_COLOR,
                  "Shows where the sprite is clear, so that it is printed on a mesh and cuts no holes.",
                  .initial = "transparent"),
            FIELD(Sprite, thickness, TYPE_CURVE,
                  "How far in from its rim the figure reaches, as a share of its radius; a spike's share of the "
                  "height. Default: 0.25 for a ring, else 1.",
                  BETWEEN(0, 1)),
            FIELD(Sprite, arc, TYPE_CURVE, "How much of the way round is drawn.", .initial = "360", .unit = "degrees",
                  BETWEEN(0, 360)),
            FIELD(
                Sprite, arc_start, TYPE_CURVE,
                "Where the arc starts, counter-clockwise from the sprite's right. Default: its middle is at the right.",
                .unit = "degrees"),
            FIELD(Sprite, taper, TYPE_CURVE,
                  "Multiplies the thickness, from the arc's start (0) to its end (1), or along a spike from left to "
                  "right. Default: 1; a spike is pointed at both ends, and widest at 0.2.",
                  BETWEEN(0, 1)),
            FIELD(Sprite, falloff, TYPE_CURVE,
                  "Multiplies the opacity, from the rim (0) to the inner edge or the middle (1).", .initial = "1",
                  BETWEEN(0, 1)),
            FIELD(Sprite, mapping, TYPE_CHOICE,
                  "How a texture or a dissolve lies on the figure: `flat`, or bent `round` it, with its top "
                  "on the rim. Default: `round` for a ring.",
                  CHOICES("flat", "round")),
            FIELD(Sprite, sides, TYPE_INTEGER, "A polygon's corners. One points to the right.", .initial = "6",
                  BETWEEN(3, 256)),
            FIELD(Sprite, rotation, TYPE_NUMBER,
                  "Turns a polygon within the sprite, counter-clockwise: at 90 a corner points up. The emitter's "
                  "`rotation` turns any sprite.",
                  .initial = "0", .unit = "degrees", BETWEEN(-360, 360)),
            FIELD(Sprite, inset, TYPE_NUMBER,
                  "Pulls the middle of each side of a polygon this share of the way to its centre, which makes a star.",
                  .initial = "0", BETWEEN(0, 0.99)),
            {0},
        },
};
