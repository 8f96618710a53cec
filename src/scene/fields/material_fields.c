/* The keys of a dissolve. */
#include "scene/fields/assets.h"
#include "scene/fields/tables.h"
#include "scene/rules/rules.h"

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
