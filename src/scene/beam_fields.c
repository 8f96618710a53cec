/* The keys of a beam. */
#include "scene/tables.h"

const Table BEAM_TABLE = {
    .name = "beam",
    .help = "A ribbon from the particle to another point.",
    .size = sizeof(Beam),
    .fields =
        (const Field[]){
            FIELD(Beam, to, TYPE_VECTOR_TRACK, "Where it ends.", .initial = "[1, 0]", .unit = "units"),
            {0},
        },
};
