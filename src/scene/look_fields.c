/* The keys that say how particles are drawn. */
#include "scene/assets.h"
#include "scene/tables.h"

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
                  BETWEEN(0, 10000), .flags = FIELD_KEPT),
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

    if (GIVEN(sprite, "shape"))
        return FAIL_AT(reader->error, path->place, "a sprite has a 'texture' or a 'shape', not both; remove one");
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

static bool sprite_finish(const FieldReader *reader, void *record)
{
    Sprite *sprite = record;
    Flipbook *flipbook = &sprite->flipbook;
    bool built_in = sprite->texture.path == NULL;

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
            FIELD(Sprite, shape, TYPE_CHOICE, "A built-in picture.", .initial = "soft",
                  CHOICES("soft", "square", "disc", "ring", "star", "spark", "puff", "snowflake", "flame", "testcard")),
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
            {0},
        },
};

static bool blend_finish(const FieldReader *reader, void *record)
{
    static const BlendFactor modes[][2] = {
        [BLEND_ALPHA] = {FACTOR_ONE, FACTOR_ONE_MINUS_SRC_ALPHA},
        [BLEND_ADDITIVE] = {FACTOR_ONE, FACTOR_ONE},
        [BLEND_MULTIPLY] = {FACTOR_DST_COLOR, FACTOR_ONE_MINUS_SRC_ALPHA},
        [BLEND_SCREEN] = {FACTOR_ONE, FACTOR_ONE_MINUS_SRC_COLOR},
    };
    Blend *blend = record;
    bool by_factors = GIVEN(blend, "source");

    if (by_factors != GIVEN(blend, "destination") || (by_factors && GIVEN(blend, "mode")))
        return FAIL_AT(reader->error, blend->source->place,
                       "a blend is a mode, or both 'source' and 'destination'; give one or the other");
    if (blend->destination_color == FACTOR_SRC_ALPHA_SATURATE || blend->destination_alpha == FACTOR_SRC_ALPHA_SATURATE)
        return FAIL_AT(reader->error, blend->source->place,
                       "src_alpha_saturate is a source factor only; choose another destination");

    if (!by_factors) {
        blend->source_color = modes[blend->mode][0];
        blend->destination_color = modes[blend->mode][1];
    }
    bool adds_light = blend->destination_color == FACTOR_ONE || blend->destination_color == FACTOR_ONE_MINUS_SRC_COLOR;
    if (!GIVEN(blend, "source_alpha"))
        blend->source_alpha = adds_light ? FACTOR_ZERO : FACTOR_ONE;
    if (!GIVEN(blend, "destination_alpha"))
        blend->destination_alpha = adds_light ? FACTOR_ONE : FACTOR_ONE_MINUS_SRC_ALPHA;
    return true;
}

static const char *const FACTORS[] = {"zero",
                                      "one",
                                      "src_color",
                                      "one_minus_src_color",
                                      "src_alpha",
                                      "one_minus_src_alpha",
                                      "dst_alpha",
                                      "one_minus_dst_alpha",
                                      "dst_color",
                                      "one_minus_dst_color",
                                      "src_alpha_saturate",
                                      NULL};

const Table BLEND_TABLE = {
    .name = "blend",
    .help = "How a particle's premultiplied colour combines with what is behind it. `blend: additive` is short for "
            "`blend: {mode: additive}`.",
    .size = sizeof(Blend),
    .shorthand = "mode",
    .finish = blend_finish,
    .fields =
        (const Field[]){
            FIELD(Blend, mode, TYPE_CHOICE, "`additive` and `screen` add light and no alpha.", .initial = "alpha",
                  CHOICES("alpha", "additive", "multiply", "screen")),
            FIELD_NAMED("source", Blend, source_color, TYPE_CHOICE, "GL's source factor, in place of a mode.",
                        .choices = FACTORS),
            FIELD_NAMED("destination", Blend, destination_color, TYPE_CHOICE, "GL's destination factor.",
                        .choices = FACTORS),
            FIELD(Blend, source_alpha, TYPE_CHOICE,
                  "The source factor for alpha. Default: `zero` if `destination` is `one` or `one_minus_src_color`, "
                  "else `one`.",
                  .choices = FACTORS),
            FIELD(Blend, destination_alpha, TYPE_CHOICE,
                  "The destination factor for alpha. Default: `one` in those two cases, else `one_minus_src_alpha`.",
                  .choices = FACTORS),
            FIELD(Blend, premultiply_color, TYPE_BOOLEAN,
                  "Multiplies the particle's colour by its opacity. `false` leaves that to a `src_alpha` factor, as "
                  "many engines do.",
                  .initial = "true"),
            {0},
        },
};

const Table FLICKER_TABLE = {
    .name = "flicker",
    .help = "A sine wave on the opacity, with a phase for each particle. `flicker: 0.5` is short for `flicker: "
            "{amount: 0.5}`.",
    .size = sizeof(Flicker),
    .shorthand = "amount",
    .fields =
        (const Field[]){
            FIELD(Flicker, amount, TYPE_NUMBER, "The share of the opacity lost at the darkest.", .initial = "0",
                  BETWEEN(0, 1)),
            FIELD(Flicker, frequency, TYPE_VARIED, "Blinks a second.", .initial = "{min: 4, max: 8}", .unit = "1/s",
                  BETWEEN(0, 1000)),
            {0},
        },
};

const Table TRAIL_TABLE = {
    .name = "trail",
    .help = "A ribbon as wide as the particle's `size`, along where it has been. Its curves run from the particle (0) "
            "to the far end (1).",
    .size = sizeof(Trail),
    .fields =
        (const Field[]){
            FIELD(Trail, duration, TYPE_NUMBER, "How far back it reaches. Default: to the particle's birth.",
                  .unit = "s", BETWEEN(0.001, LIMIT_SECONDS)),
            FIELD(Trail, points, TYPE_INTEGER, "How many positions are remembered over that time.", .initial = "16",
                  BETWEEN(1, 1024)),
            FIELD(Trail, width, TYPE_CURVE, "Multiplies the width.", .initial = "[1, 0]", AT_LEAST(0)),
            FIELD(Trail, opacity, TYPE_CURVE, "Multiplies the opacity.", .initial = "1", BETWEEN(0, 1)),
            FIELD(Trail, color, TYPE_COLOR_CURVE, "Multiplies the colour.", .initial = "white"),
            FIELD(Trail, mapping, TYPE_CHOICE,
                  "`capped`: the sprite's right half leads and its middle column runs along the ribbon. `stretched`: "
                  "the whole sprite spans the ribbon, its right edge at the particle. Default: `stretched` for a "
                  "texture, else `capped`.",
                  CHOICES("capped", "stretched")),
            {0},
        },
};

const Table FACING_TABLE = {
    .name = "facing",
    .help = "Which way a quad faces. Its `rotation` then turns it within its own plane. A mesh keeps the world's axes, "
            "or with `plane` has its z along the normal.",
    .size = sizeof(Facing),
    .shorthand = "type",
    .fields =
        (const Field[]){
            FIELD(Facing, type, TYPE_CHOICE,
                  "With `axis` it stays upright along the axis and turns round it to the camera. With `plane` it lies "
                  "flat.",
                  .initial = "camera", CHOICES("camera", "axis", "plane")),
            FIELD(Facing, axis, TYPE_VECTOR, "The sprite's up.", .initial = "[0, 1, 0]", .kinds = KIND(FACING_AXIS),
                  .flags = FIELD_NONZERO),
            FIELD_NAMED("normal", Facing, axis, TYPE_VECTOR, "What the plane faces.", .initial = "[0, 1, 0]",
                        .kinds = KIND(FACING_PLANE), .flags = FIELD_NONZERO),
            {0},
        },
};
