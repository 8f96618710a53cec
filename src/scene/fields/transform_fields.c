/* The keys of an emitter's transform. */
#include "scene/fields/tables.h"

const Table TRANSFORM_TABLE = {
    .name = "transform",
    .help = "Turns and scales the emitter about its position. In the `world` a particle takes the transform of the "
            "moment of its birth; in `local` space it follows it.",
    .size = sizeof(Transform),
    .fields =
        (const Field[]){
            FIELD(Transform, rotation, TYPE_NUMBER_TRACK,
                  "Turns the shape, the directions and the `path`, counter-clockwise round the axis.", .initial = "0",
                  .unit = "degrees"),
            FIELD(Transform, axis, TYPE_VECTOR, "What it turns round.", .initial = "[0, 0, 1]", .flags = FIELD_NONZERO),
            FIELD(Transform, scale, TYPE_NUMBER_TRACK, "Multiplies the shape, the speeds, the `path` and the sizes.",
                  .initial = "1", AT_LEAST(0)),
            {0},
        },
};
