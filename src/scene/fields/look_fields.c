/* The keys that say how particles are blended and laid out. */
#include "scene/fields/tables.h"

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
