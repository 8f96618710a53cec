/* The keys that say how particles look: sprites, blends, dissolves, meshes and beams. */
#include "base/encoding.h"
#include "base/file.h"
#include "base/path.h"
#include "scene/fields/assets.h"
#include "scene/fields/tables.h"
#include "scene/model/obj.h"
#include "scene/rules/rules.h"

/* The keys of a sprite. */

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

/* The keys that say how particles are blended and laid out. */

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
                  "texture, a spike or a picture that scrolls or tiles, else `capped`.",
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

/* The keys of a dissolve. */

static const Table EDGE_TABLE = {
    .name = "edge",
    .help = "A band of colour on what is about to go. `edge: 0.1` is short for `edge: {width: 0.1}`.",
    .size = sizeof(BurningEdge),
    .shorthand = "width",
    .is_switch = true,
    .fields =
        (const Field[]){
            FIELD(BurningEdge, width, TYPE_NUMBER, "The share of the sprite that burns at one time.", .initial = "0.1",
                  BETWEEN(0, 1)),
            FIELD(BurningEdge, color, TYPE_COLOR, "Takes the place of the sprite's colour, as far as its alpha says.",
                  .initial = "orange"),
            FIELD(BurningEdge, intensity, TYPE_NUMBER, "Multiplies its light, and may pass 1.", .initial = "1",
                  BETWEEN(0, 10000)),
            {0},
        },
};

static bool dissolve_finish(const FieldReader *reader, void *record)
{
    Dissolve *dissolve = record;
    const Node *map = dissolve->source;
    const Image *image = dissolve->texture.image;
    bool has_pattern =
        image != NULL || GIVEN(dissolve, "noise") || GIVEN(dissolve, "pattern") || GIVEN(dissolve, "octaves");

    if (image != NULL &&
        (!rules_refuse_keys(map, KEYS("noise", "pattern", "octaves"),
                            "describes the built-in noise, which 'texture' replaces; remove one", reader->error) ||
         !assets_check_texture(reader, image, node_place_of(map, "texture"))))
        return false;
    if (dissolve->noise.x < 1 || dissolve->noise.y < 1)
        return FAIL_AT(reader->error, node_place_of(map, "noise"),
                       "'noise' counts blotches across the sprite, so it must be at least 1; raise it");
    if (!GIVEN(dissolve, "octaves"))
        dissolve->octaves = dissolve->pattern == PATTERN_CLOUDS ? 2 : 1;
    if (!GIVEN(dissolve, "sweep")) {
        dissolve->roughness = 1;
        return rules_refuse_keys(map, KEYS("roughness"), "roughens a 'sweep'; add one, or remove it", reader->error);
    }
    if (dissolve->sweep.z != 0)
        return FAIL_AT(reader->error, node_place_of(map, "sweep"),
                       "'sweep' runs across the sprite; give it two numbers, such as [1, 0]");
    if (!GIVEN(dissolve, "roughness"))
        dissolve->roughness = has_pattern ? 0.3 : 0;
    return true;
}

const Table DISSOLVE_TABLE = {
    .name = "dissolve",
    .help = "Eats the sprite away, by noise, by a texture, or in one direction. See [Looks](looks.md#dissolve).",
    .size = sizeof(Dissolve),
    .is_switch = true,
    .finish = dissolve_finish,
    .fields =
        (const Field[]){
            FIELD(Dissolve, amount, TYPE_CURVE, "How much is gone. At 1 nothing is left.", .initial = "[0, 1]",
                  BETWEEN(0, 1)),
            FIELD(Dissolve, noise, TYPE_VECTOR,
                  "How many blotches there are across and up, rounded; one number for both. Each particle has them in "
                  "other places.",
                  .initial = "4", BETWEEN(0, 64), .flags = FIELD_CUBE),
            FIELD(Dissolve, pattern, TYPE_CHOICE,
                  "`clouds` tears the sprite; `bubbles` opens round holes in it; `cracks` breaks it into shards, which "
                  "shrink.",
                  .initial = "clouds", CHOICES("clouds", "bubbles", "cracks")),
            FIELD(Dissolve, octaves, TYPE_INTEGER,
                  "Layers of noise, each twice as fine as the last. Default: 2 for clouds, else 1.", BETWEEN(1, 4)),
            FIELD(Dissolve, texture, TYPE_IMAGE,
                  "In place of the noise: its darkest parts go first. Brightness is the mean of red, green and blue, "
                  "times alpha."),
            FIELD(Dissolve, sweep, TYPE_VECTOR,
                  "The way that the edge travels over the sprite: `[1, 0]` is from left to right, or from a trail's "
                  "far end to its head.",
                  .flags = FIELD_NONZERO),
            FIELD(Dissolve, roughness, TYPE_NUMBER,
                  "The share of noise or texture in a sweep. Default: 0.3 if there is a key for either, else 0.",
                  BETWEEN(0, 1)),
            FIELD(Dissolve, scroll, TYPE_VECTOR, "How fast the noise or the texture moves over the sprite.",
                  .initial = "[0, 0]", .unit = "widths and heights/s", BETWEEN(-1000, 1000)),
            FIELD(Dissolve, softness, TYPE_NUMBER,
                  "The share of the sprite that is fading at one time. A `ramp` colours that fade.", .initial = "0",
                  BETWEEN(0, 1)),
            FIELD(Dissolve, edge, TYPE_RECORD, "Makes the edge burn.", .table = &EDGE_TABLE),
            {0},
        },
};

/* The keys of a mesh. */

static const char *const SHAPES[] = {"sphere", "cube", "cylinder", "cone", "plane", "rock", "shard", "coin", NULL};

static const ModelFile *read_model_file(const FieldReader *reader, const Node *node)
{
    for (const ModelFile *known = reader->assets->last_model; known != NULL; known = known->earlier)
        if (string_equal(known->path, node->text))
            return known;

    const char *path = assets_find_file(reader, node);
    if (path == NULL)
        return NULL;

    ModelFile *file = arena_allocate(reader->arena, 1, sizeof *file);
    Text text = {0};
    bool is_read = text_file_read(path, LIMIT_OBJ_MEGABYTES * (size_t)MEGABYTE, &text, reader->error);
    bool ok = is_read && obj_read_model(text_string(&text), path, &file->model, &file->extent, reader->error);

    text_free(&text);
    arena_adopt(reader->arena, file->model.vertices.items);
    arena_adopt(reader->arena, file->model.indices.items);
    if (!is_read)
        error_locate(reader->error, node->place);
    if (!ok)
        return NULL;

    file->path = node->text;
    file->hash = model_hash(&file->model);
    file->is_closed = model_is_closed(&file->model);
    file->earlier = reader->assets->last_model;
    reader->assets->last_model = file;
    return file;
}

static bool read_shape(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    MeshShape *shape = value;
    int kind = 0;

    if (node->kind == NODE_SCALAR && path_has_extension(node->text, ".obj")) {
        *shape = (MeshShape){MESH_FILE, read_model_file(reader, node)};
        return shape->file != NULL;
    }
    if (node->kind == NODE_SCALAR && path_extension(node->text)[0] != '\0')
        return FAIL_AT(reader->error, node->place, "a mesh can be read only from an .obj file; export '%s' as one",
                       node->text);
    if (!field_read_word(reader, field, node, SHAPES, &kind)) {
        error_append(reader->error, "; or give the path of an .obj file");
        return false;
    }
    shape->kind = (MeshKind)kind;
    return true;
}

static void write_shape(const FieldWriter *writer, const Field *field, const void *value)
{
    const MeshShape *shape = value;

    (void)field;
    if (shape->file != NULL)
        field_write_file(writer, shape->file->path, shape->file->hash);
    else
        text_append(writer->text, SHAPES[shape->kind]);
}

static const FieldType TYPE_MODEL = {
    "model",
    "`sphere`, `cube`, `cylinder`, `cone`, `plane`, `rock`, `shard`, `coin`, or the path of an .obj file from the "
    "scene file's folder",
    "{\"anyOf\": [{\"enum\": [\"sphere\", \"cube\", \"cylinder\", \"cone\", \"plane\", \"rock\", \"shard\", "
    "\"coin\"]}, "
    "{\"type\": \"string\", \"pattern\": \"[.][oO][bB][jJ]$\"}]}",
    sizeof(MeshShape),
    read_shape,
    write_shape};

static bool mesh_finish(const FieldReader *reader, void *record)
{
    MeshLook *mesh = record;

    (void)reader;
    if (!GIVEN(mesh, "back_faces"))
        mesh->back_faces = mesh->shape.file != NULL ? !mesh->shape.file->is_closed : mesh->shape.kind == MESH_PLANE;
    return true;
}

const Table MESH_TABLE = {
    .name = "mesh",
    .help = "A solid shape, as wide and deep as the particle's `size` and as high as its `height`, with the sprite "
            "wrapped round it. Unless its blend adds or multiplies, it hides the particles behind it that are drawn "
            "later, and is `lit` by default. Only `supersample` smooths its edges. See [Meshes and "
            "beams](meshes-and-beams.md).",
    .size = sizeof(MeshLook),
    .shorthand = "shape",
    .finish = mesh_finish,
    .fields =
        (const Field[]){
            FIELD(MeshLook, shape, TYPE_MODEL,
                  "A cylinder and a cone stand along y, and a plane faces z. Each particle has a `rock` or a `shard` "
                  "of its own. A file's model is centred, and keeps its proportions.",
                  .initial = "sphere"),
            FIELD(MeshLook, segments, TYPE_INTEGER, "How many pieces go round it, or across a plane.", .initial = "32",
                  BETWEEN(3, 80)),
            FIELD(MeshLook, depth, TYPE_NUMBER, "Multiplies its size along its own z.", .initial = "1", AT_LEAST(0),
                  .flags = FIELD_ABOVE),
            FIELD(MeshLook, back_faces, TYPE_BOOLEAN,
                  "Draws the faces that are turned from the camera too. Default: only for a plane, or a file's model "
                  "that is not closed."),
            FIELD(MeshLook, shine, TYPE_NUMBER, "How brightly the scene's `light` glints on it, as on ice or metal.",
                  .initial = "0", BETWEEN(0, 100)),
            FIELD(MeshLook, rim, TYPE_NUMBER,
                  "How much opacity it loses where it faces the camera, as a bubble does. It then hides nothing.",
                  .initial = "0", BETWEEN(0, 1)),
            {0},
        },
};

/* The keys of a beam. */

static const Table CORE_TABLE = {
    .name = "core",
    .help = "A narrower copy of a beam, drawn over it. `core: 0.3` is short for `core: {width: 0.3}`.",
    .size = sizeof(BeamCore),
    .shorthand = "width",
    .fields =
        (const Field[]){
            FIELD(BeamCore, width, TYPE_NUMBER, "As a share of the beam's width.", BETWEEN(0, 1),
                  .flags = FIELD_REQUIRED),
            FIELD(BeamCore, color, TYPE_COLOR, "Replaces the beam's colour. Its alpha multiplies the opacity.",
                  .initial = "white"),
            {0},
        },
};

const Table BEAM_TABLE = {
    .name = "beam",
    .help = "A ribbon as wide as the particle's `size`, from the particle to another point. Its `width`, `opacity` and "
            "`color` run from the particle (0) to as far as it has reached (1). See [Meshes and "
            "beams](meshes-and-beams.md).",
    .size = sizeof(Beam),
    .fields =
        (const Field[]){
            FIELD(Beam, to, TYPE_VECTOR_TRACK, "Where it ends, from the emitter and in the emitter's own axes.",
                  .initial = "[1, 0]", .unit = "units"),
            FIELD(Beam, length, TYPE_VARIED,
                  "In place of `to`: it is this long, and points the way that the particle was launched, or with "
                  "`align: velocity` the way that it moves. `rotation` and `spin` turn it round z.",
                  .unit = "units", AT_LEAST(0)),
            FIELD(Beam, scatter, TYPE_NUMBER, "Each particle has an end of its own, within this distance of that one.",
                  .initial = "0", .unit = "units", AT_LEAST(0)),
            FIELD(Beam, reach, TYPE_CURVE, "How much of the way it has struck, over the particle's life.",
                  .initial = "1", BETWEEN(0, 1)),
            FIELD(Beam, jitter, TYPE_NUMBER,
                  "How jagged it is: its middle strays by up to this share of half its length. 0.3 is lightning.",
                  .initial = "0", BETWEEN(0, 2)),
            FIELD(Beam, detail, TYPE_INTEGER, "How often each piece is bent in two: 3 gives a zigzag of 8 pieces.",
                  .initial = "6", BETWEEN(1, LIMIT_BEAM_DETAIL)),
            FIELD(Beam, redraw, TYPE_NUMBER, "New shapes a second. With 0 each particle keeps its first.",
                  .initial = "0", .unit = "1/s", BETWEEN(0, 10000)),
            FIELD(Beam, forks, TYPE_INTEGER, "How many branches leave it.", .initial = "0",
                  BETWEEN(0, LIMIT_BEAM_FORKS)),
            FIELD(Beam, fork_angle, TYPE_VARIED, "Between a fork and the way that the beam goes on.",
                  .initial = "{min: 25, max: 50}", .unit = "degrees", BETWEEN(0, 180)),
            FIELD(Beam, fork_length, TYPE_VARIED, "As a share of what is left of the beam where the fork leaves it.",
                  .initial = "{min: 0.4, max: 0.75}", BETWEEN(0, 1)),
            FIELD(Beam, fork_width, TYPE_NUMBER, "At its root, as a share of the beam's width there.", .initial = "0.6",
                  BETWEEN(0, 1)),
            FIELD(Beam, width, TYPE_CURVE, "Multiplies the width.", .initial = "1", AT_LEAST(0)),
            FIELD(Beam, opacity, TYPE_CURVE, "Multiplies the opacity.", .initial = "1", BETWEEN(0, 1)),
            FIELD(Beam, color, TYPE_COLOR_CURVE, "Multiplies the colour.", .initial = "white"),
            FIELD(Beam, core, TYPE_RECORD, "A bright line along its middle.", .table = &CORE_TABLE),
            FIELD(Beam, mapping, TYPE_CHOICE,
                  "`capped`: the sprite's halves make the two ends, and its middle column runs between them. "
                  "`stretched`: the whole sprite spans the beam, its left edge at the particle. Default: `stretched` "
                  "where a trail's would be, else `capped`.",
                  CHOICES("capped", "stretched")),
            {0},
        },
};
