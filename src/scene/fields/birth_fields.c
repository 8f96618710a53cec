/* The keys that say when and where particles are born. */
#include "scene/fields/tables.h"

static bool burst_finish(const FieldReader *reader, void *record)
{
    Burst *burst = record;

    if (burst->times > 1 && burst->interval == 0)
        return FAIL_AT(reader->error, node_place_of(burst->source, "times"),
                       "a burst that repeats needs an 'interval'; add one");
    if (burst->interval == 0)
        burst->times = 1;
    return true;
}

const Table BURST_TABLE = {
    .name = "burst",
    .help = "Many births at one moment.",
    .size = sizeof(Burst),
    .finish = burst_finish,
    .fields =
        (const Field[]){
            FIELD(Burst, time, TYPE_NUMBER, "When, after the emitter's `start`.", .initial = "0", .unit = "s",
                  BETWEEN(0, LIMIT_SECONDS)),
            FIELD(Burst, count, TYPE_VARIED, "How many, rounded to a whole number.", BETWEEN(0, LIMIT_PARTICLES),
                  .flags = FIELD_REQUIRED),
            FIELD(Burst, interval, TYPE_NUMBER, "Repeats the burst this often. Default: once only.", .unit = "s",
                  BETWEEN(0.001, LIMIT_SECONDS)),
            FIELD(Burst, times, TYPE_INTEGER, "How many bursts in all. Default: as long as the emitter runs.",
                  AT_LEAST(1)),
            {0},
        },
};

const Table POOL_TABLE = {
    .name = "pool",
    .help = "A fixed set of particles. `pool: 500` is short for `pool: {count: 500}`.",
    .size = sizeof(Pool),
    .shorthand = "count",
    .fields =
        (const Field[]){
            FIELD(Pool, count, TYPE_INTEGER, "How many. Each keeps its id from life to life.",
                  BETWEEN(1, LIMIT_PARTICLES), .flags = FIELD_REQUIRED),
            FIELD(Pool, redraw, TYPE_BOOLEAN, "Draws new values for each life; otherwise every life repeats the first.",
                  .initial = "false"),
            {0},
        },
};

static bool shape_finish(const FieldReader *reader, void *record)
{
    const Shape *shape = record;

    if (shape->inner_radius > shape->radius)
        return FAIL_AT(reader->error, node_place_of(shape->source, "inner_radius"),
                       "'inner_radius' is larger than 'radius'; lower it");
    if (shape->type != SHAPE_MASK)
        return true;

    for (size_t pixel = 0; pixel < image_pixel_count(shape->image.image); pixel++)
        if (image_brightness(shape->image.image, pixel) > 0)
            return true;
    return FAIL_AT(reader->error, node_place_of(shape->source, "image"),
                   "the mask is all black or transparent; paint it white where particles are born");
}

#define LINES (KIND(SHAPE_POLYLINE) | KIND(SHAPE_CURVE))
#define CIRCLES (KIND(SHAPE_RING) | KIND(SHAPE_DISC))
#define BALLS (KIND(SHAPE_SPHERE) | KIND(SHAPE_HEMISPHERE))
#define SHEETS (KIND(SHAPE_RECTANGLE) | KIND(SHAPE_MASK))

static const Field SHAPE_FIELDS[] = {
    FIELD(Shape, type, TYPE_CHOICE,
          "A `curve` passes smoothly through its points. A `cone` has its tip at the emitter. A `mask` is a rectangle "
          "with births as dense as its image is bright.",
          .initial = "point",
          CHOICES("point", "line", "polyline", "curve", "ring", "disc", "rectangle", "box", "sphere", "hemisphere",
                  "cone", "mask")),
    FIELD(Shape, from, TYPE_VECTOR, "One end.", .initial = "[-0.5, 0]", .unit = "units", .kinds = KIND(SHAPE_LINE)),
    FIELD(Shape, to, TYPE_VECTOR, "The other end.", .initial = "[0.5, 0]", .unit = "units", .kinds = KIND(SHAPE_LINE)),
    FIELD(Shape, points, TYPE_POINTS, "The points. Births are uniform by length.", .unit = "units", .kinds = LINES,
          .flags = FIELD_REQUIRED),
    FIELD(Shape, closed, TYPE_BOOLEAN, "Joins the last point to the first.", .initial = "false", .kinds = LINES),
    FIELD(Shape, radius, TYPE_NUMBER, "The radius; of a cone, at its base.", .initial = "0.5", .unit = "units",
          AT_LEAST(0), .kinds = CIRCLES | BALLS | KIND(SHAPE_CONE)),
    FIELD(Shape, inner_radius, TYPE_NUMBER, "Leaves the middle empty.", .initial = "0", .unit = "units", AT_LEAST(0),
          .kinds = KIND(SHAPE_DISC) | BALLS),
    FIELD(Shape, uniform_by, TYPE_CHOICE, "`area` fills the shape evenly; `radius` crowds its middle.",
          .initial = "area", CHOICES("area", "radius"), .kinds = KIND(SHAPE_DISC) | BALLS),
    FIELD(Shape, arc, TYPE_NUMBER, "How much of the circle is used, counter-clockwise round the axis.",
          .initial = "360", .unit = "degrees", BETWEEN(0, 360), .kinds = CIRCLES),
    FIELD(Shape, arc_start, TYPE_NUMBER, "Where the arc starts, from +x.", .initial = "0", .unit = "degrees",
          .kinds = CIRCLES),
    FIELD(Shape, height, TYPE_NUMBER, "From tip to base.", .initial = "1", .unit = "units", AT_LEAST(0),
          .kinds = KIND(SHAPE_CONE)),
    FIELD(Shape, size, TYPE_VECTOR, "The full lengths of the sides; one number for all.", .initial = "1",
          .unit = "units", AT_LEAST(0), .kinds = SHEETS | KIND(SHAPE_BOX), .flags = FIELD_CUBE),
    FIELD(Shape, image, TYPE_IMAGE, "The mask. Brightness is the mean of red, green and blue, times alpha.",
          .kinds = KIND(SHAPE_MASK), .flags = FIELD_REQUIRED),
    FIELD(Shape, surface, TYPE_BOOLEAN,
          "Births lie on the outline or the outer surface (not a hemisphere's or cone's base).", .initial = "false",
          .kinds = KIND(SHAPE_DISC) | KIND(SHAPE_RECTANGLE) | KIND(SHAPE_BOX) | BALLS | KIND(SHAPE_CONE)),
    FIELD(Shape, axis, TYPE_VECTOR,
          "Which way the shape faces. Default: z for a rectangle, box or mask, and for a planar emitter's flat shapes; "
          "otherwise the emitter's `direction`, or up.",
          .flags = FIELD_NONZERO),
    FIELD(Shape, order, TYPE_CHOICE, "`sequence` goes along or round the shape in birth order.", .initial = "random",
          CHOICES("random", "sequence")),
    FIELD(Shape, steps, TYPE_NUMBER, "Births in one pass of a `sequence`; need not be whole.", .initial = "32",
          AT_LEAST(1)),
    FIELD(Shape, scatter, TYPE_VECTOR,
          "Blurs the shape: the standard deviation of a normal offset on each axis; one number for all.",
          .initial = "0", .unit = "units", AT_LEAST(0), .flags = FIELD_CUBE),
    FIELD(Shape, scale, TYPE_VECTOR_TRACK,
          "Stretches the shape along x, y and z, over time; one number for all. `[x, y]` flattens z.", .initial = "1",
          .flags = FIELD_CUBE),
    {0},
};

const Table SHAPE_TABLE = {
    .name = "shape",
    .help =
        "Where particles are born, round the emitter's position. `shape: disc` is short for `shape: {type: disc}`. In "
        "a planar emitter a solid becomes its outline's shape: a sphere a disc, a box a rectangle, a cone a triangle.",
    .fields = SHAPE_FIELDS,
    .size = sizeof(Shape),
    .shorthand = "type",
    .finish = shape_finish,
};

static const Table INHERIT_TABLE = {
    .name = "inherit",
    .help = "What a sub-emitter's particles take from their parent.",
    .size = sizeof(Inheritance),
    .fields =
        (const Field[]){
            FIELD(Inheritance, position, TYPE_BOOLEAN,
                  "They are born at the parent, offset by their own emitter's position and shape.", .initial = "true"),
            FIELD(Inheritance, velocity, TYPE_NUMBER,
                  "The share of the parent's velocity; at a collision, as it rebounds.", .initial = "0"),
            FIELD(Inheritance, color, TYPE_BOOLEAN,
                  "The parent's colour at that moment, without its opacity, multiplies theirs.", .initial = "false",
                  .flags = FIELD_LOOK),
            {0},
        },
};

static bool sub_emitter_finish(const FieldReader *reader, void *record)
{
    const SubEmitter *sub = record;

    if ((sub->when == WHEN_PATH) == GIVEN(sub, "rate"))
        return true;
    return FAIL_AT(reader->error, node_place_of(sub->source, "rate"),
                   "'rate' and `when: path` go together; give both or neither");
}

const Table SUB_EMITTER_TABLE = {
    .name = "sub_emitter",
    .help = "Births in another emitter, caused by each particle of this one. They may nest, but not in a circle.",
    .size = sizeof(SubEmitter),
    .finish = sub_emitter_finish,
    .fields =
        (const Field[]){
            FIELD(SubEmitter, emitter, TYPE_STRING, "The name of the emitter that gives birth.",
                  .flags = FIELD_REQUIRED),
            FIELD(SubEmitter, when, TYPE_CHOICE,
                  "At the particle's birth, all along its path, at each impact, or at its death from any cause.",
                  CHOICES("birth", "path", "collision", "death"), .flags = FIELD_REQUIRED),
            FIELD(SubEmitter, count, TYPE_VARIED, "Births each time, rounded to a whole number.", .initial = "1",
                  BETWEEN(0, LIMIT_PARTICLES)),
            FIELD(SubEmitter, rate, TYPE_NUMBER, "For `path`: how often, starting at the age 1 / `rate`.",
                  .unit = "1/s", BETWEEN(0.001, 100000)),
            FIELD(SubEmitter, probability, TYPE_NUMBER, "The chance that it happens, each time.", .initial = "1",
                  BETWEEN(0, 1)),
            FIELD(SubEmitter, inherit, TYPE_RECORD, "What the new particles take from their parent.",
                  .table = &INHERIT_TABLE),
            {0},
        },
};
