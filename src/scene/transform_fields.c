/* The keys of an emitter's transform. */
#include "scene/tables.h"

const Table TRANSFORM_TABLE = {
    .name = "transform",
    .help = "Turns and scales the emitter about its position.",
    .size = sizeof(Transform),
    .fields =
        (const Field[]){
            FIELD(Transform, rotation, TYPE_NUMBER_TRACK, "Counter-clockwise round z.", .initial = "0",
                  .unit = "degrees"),
            FIELD(Transform, scale, TYPE_NUMBER_TRACK, "Multiplies lengths.", .initial = "1", AT_LEAST(0)),
            {0},
        },
};
