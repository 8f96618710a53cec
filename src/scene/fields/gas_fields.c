/* The keys of the gas, and of what an emitter feeds it. */
#include "scene/fields/tables.h"

/* With no keys, an emitter feeds a fire. */
static bool feeds_finish(const FieldReader *reader, void *record)
{
    Feeds *feeds = record;

    (void)reader;
    if (!GIVEN(feeds, "fuel") && !GIVEN(feeds, "heat") && !GIVEN(feeds, "smoke"))
        feeds->fuel = feeds->heat = 1;
    return true;
}

const Table FEEDS_TABLE = {
    .name = "feeds",
    .help = "Each particle is a ball of source for the gas, as wide as its `size`. Within it the gas is topped up to "
            "these amounts, times the particle's opacity. With none of the first three, `fuel` and `heat` are 1.",
    .size = sizeof(Feeds),
    .is_switch = true,
    .finish = feeds_finish,
    .fields =
        (const Field[]){
            FIELD(Feeds, fuel, TYPE_NUMBER, "Burns into heat, soot and expansion.", .initial = "0", BETWEEN(0, 100)),
            FIELD(Feeds, heat, TYPE_NUMBER, "Lifts the gas. It glows from about 0.2, and 1 is a bright flame.",
                  .initial = "0", BETWEEN(0, 100)),
            FIELD(Feeds, smoke, TYPE_NUMBER, "Blocks and scatters light.", .initial = "0", BETWEEN(0, 100)),
            FIELD(Feeds, velocity, TYPE_NUMBER,
                  "The gas is pushed the way that the particle moves, up to this share of its speed.", .initial = "0.6",
                  BETWEEN(0, 100)),
            FIELD(Feeds, noise, TYPE_NUMBER, "Breaks the ball into changing patches.", .initial = "0.6", BETWEEN(0, 1)),
            {0},
        },
};

static const Table SMOKE_TABLE = {
    .name = "smoke",
    .help = "How the gas's smoke looks. It is lit by the scene's `light`.",
    .size = sizeof(GasSmoke),
    .fields =
        (const Field[]){
            FIELD(GasSmoke, color, TYPE_COLOR, "Its colour in white light.", .initial = "\"#77726e\""),
            FIELD(GasSmoke, density, TYPE_NUMBER,
                  "A length L of smoke lets exp(-`density` × amount × L) of the light through.", .initial = "10",
                  .unit = "1/unit", BETWEEN(0, 1e6)),
            FIELD(GasSmoke, shadow, TYPE_NUMBER, "Multiplies the density for the light that reaches the smoke.",
                  .initial = "1", BETWEEN(0, 100)),
            {0},
        },
};

static const Table FIRE_TABLE = {
    .name = "fire",
    .help = "How the gas's heat looks.",
    .size = sizeof(GasFire),
    .fields =
        (const Field[]){
            FIELD(GasFire, temperature, TYPE_NUMBER,
                  "At a heat of 1 the gas has the colour of a black body this hot. Cooler gas is redder and dimmer.",
                  .initial = "1900", .unit = "K", BETWEEN(1000, 20000)),
            FIELD(GasFire, ramp, TYPE_COLOR_CURVE,
                  "Colours by heat, from 0 to 1, in place of a black body's. Alpha multiplies the flame's `density`."),
            FIELD(GasFire, intensity, TYPE_NUMBER, "Multiplies the light. At 0 heat does not show.", .initial = "1",
                  BETWEEN(0, 1000)),
            FIELD(GasFire, density, TYPE_NUMBER,
                  "How solid a flame is where there is no smoke. A thinner one is also dimmer.", .initial = "3",
                  .unit = "1/unit", BETWEEN(0, 1e6)),
            FIELD(GasFire, glow, TYPE_NUMBER, "How strongly the fire lights its smoke, solids and `lit` emitters.",
                  .initial = "1", BETWEEN(0, 100)),
            {0},
        },
};

static bool gas_finish(const FieldReader *reader, void *record)
{
    const Gas *gas = record;

    if (gas->size.x < 1e-3 || gas->size.y < 1e-3)
        return FAIL_AT(reader->error, node_place_of(gas->source, "size"),
                       "this gas has no room; write its 'size' as [width, height, depth], or [width, height] for a "
                       "flat one");
    return true;
}

const Table GAS_TABLE = {
    .name = "gas",
    .help = "A box of air in which fuel burns and smoke billows. See [Fire and smoke](gas.md).",
    .size = sizeof(Gas),
    .is_switch = true,
    .finish = gas_finish,
    .fields =
        (const Field[]){
            FIELD(Gas, center, TYPE_VECTOR,
                  "The middle of the box. Default: above the first emitter that `feeds`, which is then a fifth of the "
                  "way up.",
                  .unit = "units"),
            FIELD(Gas, size, TYPE_VECTOR, "The box's lengths; one number for all. `[x, y]` is a flat, fast gas.",
                  .initial = "4", .unit = "units", BETWEEN(0, 1e6), .flags = FIELD_CUBE),
            FIELD(Gas, cells, TYPE_INTEGER, "Cells along the longest side. Fewer give a faster draft.", .initial = "80",
                  BETWEEN(GAS_BLOCK, LIMIT_GAS_SIDE)),
            FIELD(Gas, burning, TYPE_NUMBER, "How fast fuel burns. Each unit of it gives a heat of 1.", .initial = "5",
                  .unit = "1/s", BETWEEN(0, 1000)),
            FIELD(Gas, expansion, TYPE_NUMBER,
                  "Burning a unit of fuel multiplies the gas's volume by exp(`expansion`). A blast needs 2 or more.",
                  .initial = "0.3", BETWEEN(0, 100)),
            FIELD(Gas, soot, TYPE_NUMBER, "The smoke that a unit of fuel leaves.", .initial = "0.1", BETWEEN(0, 100)),
            FIELD(Gas, cooling, TYPE_NUMBER, "How fast a heat of 1 is lost. Hotter gas cools faster.", .initial = "3",
                  .unit = "1/s", BETWEEN(0, 1000)),
            FIELD(Gas, dissipation, TYPE_NUMBER, "How fast smoke thins away.", .initial = "0.7", .unit = "1/s",
                  BETWEEN(0, 1000)),
            FIELD(Gas, erosion, TYPE_NUMBER,
                  "The amount of smoke that is also lost each second. Thin smoke goes first, so edges stay crisp.",
                  .initial = "0", .unit = "1/s", BETWEEN(0, 1000)),
            FIELD(Gas, buoyancy, TYPE_NUMBER, "The upward acceleration at a heat of 1. A negative one sinks.",
                  .initial = "7", .unit = "units/s²"),
            FIELD(Gas, wind, TYPE_VECTOR, "The velocity of the air round the gas.", .initial = "[0, 0, 0]",
                  .unit = "units/s"),
            FIELD(Gas, turbulence, TYPE_NUMBER, "A changing noise that stirs the gas where it is hot or smoky.",
                  .initial = "7", .unit = "units/s²", AT_LEAST(0)),
            FIELD(Gas, eddy_size, TYPE_NUMBER, "The width of that noise's largest eddies.", .initial = "0.5",
                  .unit = "units", AT_LEAST(1e-3)),
            FIELD(Gas, swirl, TYPE_NUMBER, "Keeps the smallest eddies turning (vorticity confinement).", .initial = "1",
                  BETWEEN(0, 100)),
            FIELD(Gas, drag, TYPE_NUMBER, "How fast the gas slows to the wind's speed.", .initial = "0.2",
                  .unit = "1/s", BETWEEN(0, 1000)),
            FIELD(Gas, smoke, TYPE_RECORD, "The look of the smoke.", .table = &SMOKE_TABLE, .flags = FIELD_LOOK),
            FIELD(Gas, fire, TYPE_RECORD, "The look of the heat.", .table = &FIRE_TABLE, .flags = FIELD_LOOK),
            FIELD(Gas, detail, TYPE_NUMBER,
                  "How far the picture is ruffled by a noise that is finer than the grid, and moves with the gas.",
                  .initial = "0.7", .unit = "cells", BETWEEN(0, 2), .flags = FIELD_LOOK),
            FIELD(Gas, fade, TYPE_NUMBER,
                  "The gas fades out towards each open side of the box, unevenly, over about this share of the longest "
                  "side.",
                  .initial = "0.12", BETWEEN(0, 0.5), .flags = FIELD_LOOK),
            FIELD(Gas, distort, TYPE_NUMBER, "The most that heat pushes what is behind it, in the distortion map.",
                  .initial = "0.2", .unit = "units", AT_LEAST(0), .flags = FIELD_LOOK),
            {0},
        },
};
