/* The keys of a beam. */
#include "scene/fields/tables.h"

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
