/* The keys for light, and for what happens to the image as a whole. */
#include "scene/fields/tables.h"

const Table LIGHT_TABLE = {
    .name = "light",
    .help = "One light from far away, and the light from all round.",
    .size = sizeof(Light),
    .fields =
        (const Field[]){
            FIELD(Light, direction, TYPE_VECTOR, "The way that the light travels.", .initial = "[1, -2, -1]",
                  .flags = FIELD_NONZERO),
            FIELD(Light, color, TYPE_COLOR, "Its colour.", .initial = "white"),
            FIELD(Light, intensity, TYPE_NUMBER, "Multiplies its colour.", .initial = "0.75", BETWEEN(0, 10000)),
            FIELD(Light, ambient, TYPE_COLOR, "The light in full shadow.", .initial = "[0.25, 0.25, 0.25]"),
            {0},
        },
};

const Table LIT_TABLE = {
    .name = "lit",
    .help = "Multiplies a particle's colour by the light that reaches it. A ribbon is shaded as a thin rod. Without "
            "`hdr`, light does not take a particle past white.",
    .size = sizeof(Lit),
    .is_switch = true,
    .fields =
        (const Field[]){
            FIELD(Lit, shadow, TYPE_NUMBER,
                  "How much light these particles block, for their opacity, from those behind them and from other "
                  "`lit` emitters.",
                  .initial = "1", BETWEEN(0, 1000)),
            FIELD(Lit, relief, TYPE_NUMBER, "How much brighter each sprite is on the side towards the light.",
                  .initial = "0.5", BETWEEN(0, 1)),
            {0},
        },
};

const Table GLOW_TABLE = {
    .name = "glow",
    .help = "Each particle gives the light `strength` × its colour, opacity and intensity / (1 + (distance / "
            "`radius`)²)^1.5. Nothing shadows it.",
    .size = sizeof(Glow),
    .is_switch = true,
    .fields =
        (const Field[]){
            FIELD(Glow, strength, TYPE_NUMBER, "One particle's light, up close.", .initial = "0.1", AT_LEAST(0)),
            FIELD(Glow, radius, TYPE_NUMBER, "How far it reaches.", .initial = "1", .unit = "units", AT_LEAST(1e-6)),
            {0},
        },
};

static const Table BLOOM_TABLE = {
    .name = "bloom",
    .help = "A halo round bright light.",
    .size = sizeof(Bloom),
    .is_switch = true,
    .fields =
        (const Field[]){
            FIELD(Bloom, strength, TYPE_NUMBER, "The halo's light, as a share of the light above the threshold.",
                  .initial = "0.5", BETWEEN(0, 100)),
            FIELD(Bloom, radius, TYPE_NUMBER, "How far it spreads, as a share of the image's height.",
                  .initial = "0.06", BETWEEN(0.001, 1)),
            FIELD(Bloom, threshold, TYPE_NUMBER, "Only light above this blooms.", .initial = "0.5", AT_LEAST(0)),
            {0},
        },
};

const Table HDR_TABLE = {
    .name = "hdr",
    .help = "Colours and textures are decoded from sRGB, blended as light, tone mapped, laid over the background and "
            "encoded again. The background keeps its colour, unless a `multiply` blend tints it.",
    .size = sizeof(Hdr),
    .is_switch = true,
    .fields =
        (const Field[]){
            FIELD(Hdr, exposure, TYPE_NUMBER, "Multiplies the light before tone mapping.", .initial = "1",
                  BETWEEN(0, 10000)),
            FIELD(Hdr, tone_map, TYPE_CHOICE,
                  "How light x fits under white, channel by channel: clipped; x / (1 + x); 1 - exp(-x); or K. "
                  "Narkowicz's fit of the ACES film curve.",
                  .initial = "exponential", CHOICES("none", "reinhard", "exponential", "aces")),
            FIELD(Hdr, bloom, TYPE_RECORD, "A halo round bright light.", .table = &BLOOM_TABLE),
            {0},
        },
};

const Table MOTION_BLUR_TABLE = {
    .name = "motion_blur",
    .help = "Averages moments spread evenly round each frame's time.",
    .size = sizeof(MotionBlur),
    .is_switch = true,
    .fields =
        (const Field[]){
            FIELD(MotionBlur, shutter, TYPE_NUMBER, "How long the shutter is open; 360 is a whole frame.",
                  .initial = "180", .unit = "degrees", BETWEEN(0, 360)),
            FIELD(MotionBlur, samples, TYPE_INTEGER, "How many moments. Each costs as much as a frame.", .initial = "8",
                  BETWEEN(1, 256)),
            {0},
        },
};
