/* The keys of an emitter's cycle. */
#include "scene/fields/tables.h"

static const Table CYCLE_VALUE_TABLE = {
    .name = "cycle_value",
    .help = "value = `from` + (`to` - `from`) × `curve`, by how far the cycle has got at the birth. `width: 2` is "
            "short for `width: {to: 2}`.",
    .size = sizeof(CycleValue),
    .shorthand = "to",
    .fields =
        (const Field[]){
            FIELD(CycleValue, from, TYPE_VARIED, "The value where the curve is 0.", .initial = "0"),
            FIELD(CycleValue, to, TYPE_VARIED,
                  "The value where the curve is 1. Default: the emitter's own `rate` or `life`; 0 for `head_start`; 1 "
                  "for `width` and `height`."),
            FIELD(CycleValue, relative, TYPE_BOOLEAN, "`to` is the change, not the value.", .initial = "false"),
            FIELD(CycleValue, curve, TYPE_CURVE, "How far along it is, over the cycle's `duration`.", .initial = "1"),
            FIELD(CycleValue, shared, TYPE_BOOLEAN,
                  "The ends are drawn once for each cycle, not for each particle. A rate's always are.",
                  .initial = "false"),
            {0},
        },
};

const Table CYCLE_TABLE = {
    .name = "cycle",
    .help = "Emission in rounds: a wait, and then a spell of births. Each round draws its own times and rate.",
    .size = sizeof(Cycle),
    .fields =
        (const Field[]){
            FIELD(Cycle, delay, TYPE_VARIED, "The wait before each spell.", .initial = "0", .unit = "s",
                  BETWEEN(0, LIMIT_SECONDS)),
            FIELD(Cycle, duration, TYPE_VARIED, "How long each spell lasts.", .unit = "s", BETWEEN(0, LIMIT_SECONDS),
                  .flags = FIELD_REQUIRED),
            FIELD(Cycle, repeat, TYPE_BOOLEAN, "`false` stops after one round.", .initial = "true"),
            FIELD(Cycle, rate, TYPE_RECORD, "Births a second.", .table = &CYCLE_VALUE_TABLE),
            FIELD(Cycle, life, TYPE_RECORD, "The life, in seconds.", .table = &CYCLE_VALUE_TABLE),
            FIELD(Cycle, head_start, TYPE_RECORD,
                  "A particle is born this many seconds old. It gets there in one stride, by gravity and by the "
                  "velocity and winds that it has at that age.",
                  .table = &CYCLE_VALUE_TABLE),
            FIELD(Cycle, width, TYPE_RECORD, "Stretches the emitter's `shape` along x.", .table = &CYCLE_VALUE_TABLE),
            FIELD(Cycle, height, TYPE_RECORD, "Stretches it along y.", .table = &CYCLE_VALUE_TABLE),
            {0},
        },
};
