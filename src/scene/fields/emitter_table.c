/* The keys of an emitter. */
#include "scene/fields/tables.h"
#include "scene/rules/rules.h"

/* The keys of an emitter's transform. */

static const Table TRANSFORM_TABLE = {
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

/* The keys of an emitter's cycle. */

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

static const Table CYCLE_TABLE = {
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

/* The keys that say when and where particles are born. */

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

static const Table BURST_TABLE = {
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

static const Table POOL_TABLE = {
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

static const Table SHAPE_TABLE = {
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

static const Table SUB_EMITTER_TABLE = {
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

#define MULTIPLIER .initial = "1", AT_LEAST(0)

static const Table OVER_LIFE_TABLE = {
    .name = "over_life",
    .help = "Curves over each particle's life.",
    .size = sizeof(OverLife),
    .fields =
        (const Field[]){
            FIELD(OverLife, size, TYPE_CURVE, "Multiplies the width and the height.", MULTIPLIER, .flags = FIELD_LOOK),
            FIELD(OverLife, width, TYPE_CURVE, "Multiplies the width alone.", MULTIPLIER, .flags = FIELD_LOOK),
            FIELD(OverLife, height, TYPE_CURVE, "Multiplies the height alone.", MULTIPLIER, .flags = FIELD_LOOK),
            FIELD(OverLife, opacity, TYPE_CURVE, "Multiplies the opacity, which stops at 1.", MULTIPLIER,
                  .flags = FIELD_LOOK),
            FIELD(OverLife, color, TYPE_COLOR_CURVE, "Multiplies the colour.", .initial = "white", .flags = FIELD_LOOK),
            FIELD(OverLife, intensity, TYPE_CURVE, "Multiplies the intensity.", MULTIPLIER, .flags = FIELD_LOOK),
            FIELD(OverLife, rotation, TYPE_CURVE, "Adds to the rotation.", .initial = "0", .unit = "degrees",
                  .flags = FIELD_LOOK),
            FIELD(OverLife, speed, TYPE_CURVE, "Multiplies how far the particle's own velocity takes it.",
                  .initial = "1"),
            {0},
        },
};

static const Table TWEEN_TABLE = {
    .name = "tween",
    .help = "value = `from` + (`to` - `from`) × `curve`, with both ends drawn for each particle. `size: 0` is short "
            "for `size: {to: 0}`.",
    .size = sizeof(Tween),
    .shorthand = "to",
    .fields =
        (const Field[]){
            FIELD(Tween, from, TYPE_VARIED,
                  "The value where the curve is 0. Default: the emitter's own; 1 for `speed`, 0 for `turn`."),
            FIELD(Tween, to, TYPE_VARIED, "The value where the curve is 1.", .flags = FIELD_REQUIRED),
            FIELD(Tween, relative, TYPE_BOOLEAN, "`to` is the change, not the value.", .initial = "false"),
            FIELD(Tween, curve, TYPE_CURVE, "How far along it is, over the life.", .initial = "[0, 1]"),
            FIELD(Tween, ease, TYPE_EASING, "Eases the way from one end to the other.", .initial = "linear"),
            {0},
        },
};

static const Table COLOR_TWEEN_TABLE = {
    .name = "color_tween",
    .help = "A straight line from the colour at birth to another at death.",
    .size = sizeof(ColorTween),
    .shorthand = "to",
    .fields =
        (const Field[]){
            FIELD(ColorTween, to, TYPE_COLOR_CHOICE, "The colour at death.", .flags = FIELD_REQUIRED),
            FIELD(ColorTween, clamp_ends, TYPE_BOOLEAN,
                  "Where a variance takes a channel outside 0 to 1, holds each end within that; otherwise only the "
                  "result.",
                  .initial = "true"),
            FIELD(ColorTween, ease, TYPE_EASING, "Eases the way from one end to the other.", .initial = "linear"),
            {0},
        },
};

static const Table TWEENS_TABLE = {
    .name = "tweens",
    .help = "`over_life` scales what was drawn at birth. A tween goes to a value that is drawn apart from it, before "
            "`over_life` applies.",
    .size = sizeof(Tweens),
    .fields =
        (const Field[]){
            FIELD(Tweens, size, TYPE_RECORD,
                  "The width, and the height unless that has a value or a tween of its own. It stops at 0, unless the "
                  "sprite has `mirror: by_size`.",
                  .table = &TWEEN_TABLE, .flags = FIELD_LOOK),
            FIELD(Tweens, height, TYPE_RECORD, "The height.", .table = &TWEEN_TABLE, .flags = FIELD_LOOK),
            FIELD(Tweens, rotation, TYPE_RECORD, "The rotation.", .table = &TWEEN_TABLE, .flags = FIELD_LOOK),
            FIELD(Tweens, opacity, TYPE_RECORD, "The opacity.", .table = &TWEEN_TABLE, .flags = FIELD_LOOK),
            FIELD(Tweens, color, TYPE_RECORD, "The colour.", .table = &COLOR_TWEEN_TABLE, .flags = FIELD_LOOK),
            FIELD(Tweens, speed, TYPE_RECORD, "A multiplier of the particle's own velocity.", .table = &TWEEN_TABLE),
            FIELD(Tweens, turn, TYPE_RECORD, "Degrees by which its own velocity is turned, counter-clockwise round z.",
                  .table = &TWEEN_TABLE),
            {0},
        },
};

static const Field EMITTER_FIELDS[] = {
    FIELD(Emitter, name, TYPE_STRING,
          "Names the emitter in `--set`, `dump` and `sub_emitters`, and keys its random draws. Default: emitter0, "
          "emitter1, ... by its place in the list."),
    FIELD(Emitter, position, TYPE_VECTOR_TRACK, "Where the emitter is.", .initial = "[0, 0, 0]", .unit = "units"),
    FIELD(Emitter, transform, TYPE_RECORD, "Turns and scales the emitter over time.", .table = &TRANSFORM_TABLE),
    FIELD(Emitter, space, TYPE_CHOICE,
          "In the `world`, particles are left where they are born. In `local` space they follow the emitter's "
          "`position` and `transform`.",
          .initial = "world", CHOICES("world", "local")),
    FIELD(Emitter, shape, TYPE_RECORD, "Where round the position particles are born.", .table = &SHAPE_TABLE),
    FIELD(Emitter, offset, TYPE_VARIED_VECTOR, "Added to each place of birth, each axis drawn apart.",
          .initial = "[0, 0, 0]", .unit = "units"),
    FIELD(Emitter, planar, TYPE_BOOLEAN,
          "Keeps births, directions and noise in the xy plane, with directions uniform by angle.", .initial = "false"),

    FIELD(Emitter, rate, TYPE_VARIED, "Births a second: particle k is born at `start` + k / `rate`.", .initial = "0",
          .unit = "1/s", AT_LEAST(0)),
    FIELD(Emitter, rate_interval, TYPE_NUMBER, "How long a varied rate holds before it is drawn again.",
          .initial = "0.1", .unit = "s", BETWEEN(0.001, LIMIT_SECONDS)),
    FIELD(Emitter, rate_over_time, TYPE_NUMBER_TRACK, "Multiplies the rate, by the time since `start`.", MULTIPLIER),
    FIELD(Emitter, rate_over_distance, TYPE_NUMBER, "Further births for each unit that the emitter travels.",
          .initial = "0", .unit = "1/unit", AT_LEAST(0)),
    FIELD(Emitter, bursts, TYPE_LIST, "Many births at one moment.", .table = &BURST_TABLE, .max = 10000),
    FIELD(Emitter, pool, TYPE_RECORD,
          "A fixed set of particles, each born again when its life ends. It replaces `rate` and `bursts`.",
          .table = &POOL_TABLE),
    FIELD(Emitter, start, TYPE_NUMBER, "When emission begins.", .initial = "0", .unit = "s", BETWEEN(0, LIMIT_SECONDS)),
    FIELD(Emitter, duration, TYPE_NUMBER, "How long emission lasts. Default: without end.", .unit = "s",
          BETWEEN(0, LIMIT_SECONDS), .flags = FIELD_ABOVE),
    FIELD(Emitter, clip, TYPE_CHOICE,
          "With `--clips`, its rate and bursts run only once, from the start of the `intro` or of the `outro`: an "
          "ignition, or a last puff. The loop has neither.",
          .initial = "all", CHOICES("all", "intro", "outro")),
    FIELD(Emitter, delay, TYPE_VARIED, "Puts off each particle's birth; in a pool, only its first.", .initial = "0",
          .unit = "s", BETWEEN(0, LIMIT_SECONDS)),
    FIELD(Emitter, max_alive, TYPE_INTEGER, "Births are skipped while this many are alive. Default: no cap.",
          BETWEEN(1, LIMIT_PARTICLES)),
    FIELD(Emitter, min_alive, TYPE_INTEGER,
          "While it emits, each step adds as many as it takes to have this many alive.", .initial = "0",
          BETWEEN(0, LIMIT_PARTICLES)),
    FIELD(Emitter, counting, TYPE_CHOICE,
          "`smooth` gives each birth its own moment. In `steps`, the births that each step owes come together at its "
          "start, as in cocos2d. `milliseconds` is libGDX's way: one birth to begin with, time saved up while the rate "
          "is 0, and fractions dropped. Default: `steps` with `min_alive` or `cycle`, and otherwise `smooth`.",
          CHOICES("smooth", "steps", "milliseconds")),
    FIELD(Emitter, cycle, TYPE_RECORD, "Emits in rounds, with values that change over each.", .table = &CYCLE_TABLE),
    FIELD(Emitter, life, TYPE_LIFE, "A particle is alive while 0 <= age < life.", .initial = "1", .unit = "s",
          BETWEEN(0, 1e6)),
    FIELD(Emitter, life_over_time, TYPE_NUMBER_TRACK, "Multiplies the life, by the time of birth since `start`.",
          MULTIPLIER),

    FIELD(Emitter, direction, TYPE_DIRECTION,
          "Where particles head: along a vector, `outward` from the shape, `around` its axis (counter-clockwise), or "
          "`all` ways.",
          .initial = "[0, 1, 0]", .flags = FIELD_NONZERO),
    FIELD(Emitter, spread, TYPE_NUMBER, "The half-angle of a cone round the direction.", .initial = "0",
          .unit = "degrees", BETWEEN(0, 180)),
    FIELD(Emitter, spread_by, TYPE_CHOICE, "What is uniform in the cone; `angle` crowds its middle.",
          .initial = "solid_angle", CHOICES("solid_angle", "angle")),
    FIELD(Emitter, lean, TYPE_CHOICE,
          "Which way a particle tilts within the cone; `outward` is away from the shape's centre.", .initial = "random",
          CHOICES("random", "outward")),
    FIELD(Emitter, speed, TYPE_VARIED, "The speed at birth, along the direction.", .initial = "0", .unit = "units/s"),
    FIELD(Emitter, velocity, TYPE_VARIED_VECTOR, "Added to the velocity at birth, each axis drawn apart.",
          .initial = "[0, 0, 0]", .unit = "units/s"),
    FIELD(Emitter, inherit_velocity, TYPE_NUMBER, "The share of the emitter's own velocity that particles keep.",
          .initial = "0"),
    FIELD(Emitter, mass, TYPE_VARIED,
          "Divides drag, a flow's `coefficient` and separation. Other forces are accelerations.", .initial = "1",
          AT_LEAST(0), .flags = FIELD_ABOVE),

    FIELD(Emitter, forces, TYPE_LIST, "What acts on the particles.", .table = &FORCE_TABLE, .max = 64),
    FIELD(Emitter, path, TYPE_RECORD, "A set course, added to any other motion.", .table = &PATH_TABLE),
    FIELD(Emitter, colliders, TYPE_LIST, "What the particles hit.", .table = &COLLIDER_TABLE, .max = 256),
    FIELD(Emitter, sub_emitters, TYPE_LIST, "Makes each particle a source for other emitters.",
          .table = &SUB_EMITTER_TABLE, .max = 64),
    FIELD(Emitter, death, TYPE_RECORD, "Ways to die before the end of life.", .table = &DEATH_TABLE),
    FIELD(Emitter, feeds, TYPE_RECORD,
          "Makes the particles sources of the scene's `gas`. Their `size` is then 0.6 by default, and they are not "
          "drawn unless the emitter has `visible`, `sprite`, `color`, `blend`, `primitive` or `shader`.",
          .table = &FEEDS_TABLE),
    FIELD(Emitter, stateless, TYPE_BOOLEAN,
          "The vertex shader computes each position from birth values, gravity and linear drag; nothing is stepped.",
          .initial = "false"),

    FIELD(Emitter, size, TYPE_VARIED, "The sprite's full width.", .initial = "0.1", .unit = "`size_unit`", AT_LEAST(0),
          .flags = FIELD_LOOK),
    FIELD(Emitter, height, TYPE_VARIED, "The sprite's full height. Default: its width.", .unit = "`size_unit`",
          AT_LEAST(0), .flags = FIELD_LOOK),
    FIELD(Emitter, size_unit, TYPE_CHOICE, "Sizes in `pixels` do not shrink with distance.", .initial = "world",
          CHOICES("world", "pixels"), .flags = FIELD_LOOK),
    FIELD(Emitter, rotation, TYPE_VARIED, "The sprite's angle at birth, counter-clockwise.", .initial = "0",
          .unit = "degrees", .flags = FIELD_LOOK),
    FIELD(Emitter, align, TYPE_CHOICE,
          "Adds to the rotation the angle, in the xy plane, of the direction of `launch` (with any `turn` since) or of "
          "the `velocity` now.",
          .initial = "none", CHOICES("none", "launch", "velocity"), .flags = FIELD_LOOK),
    FIELD(Emitter, spin, TYPE_VARIED, "How fast the sprite turns.", .initial = "0", .unit = "degrees/s",
          .flags = FIELD_LOOK),
    FIELD(Emitter, tumble, TYPE_VARIED, "How fast a quad or a mesh turns in three dimensions.", .initial = "0",
          .unit = "degrees/s", .flags = FIELD_LOOK),
    FIELD(Emitter, tumble_axis, TYPE_VECTOR,
          "What it tumbles round, in its own axes: `[0, 1, 0]` spins a coin. Default: each particle has an axis and a "
          "starting angle of its own.",
          .flags = FIELD_LOOK | FIELD_NONZERO),
    FIELD(Emitter, color, TYPE_COLOR_CHOICE, "Tints the sprite. Its alpha multiplies the opacity.", .initial = "white",
          .flags = FIELD_LOOK),
    FIELD(Emitter, opacity, TYPE_VARIED, "0 is unseen, 1 is solid.", .initial = "1", BETWEEN(0, 1),
          .flags = FIELD_LOOK),
    FIELD(Emitter, intensity, TYPE_VARIED, "Multiplies the light that the particle gives, and may pass 1.",
          .initial = "1", BETWEEN(0, 10000), .flags = FIELD_LOOK),
    FIELD(Emitter, flicker, TYPE_RECORD, "Makes each particle blink in its own time.", .table = &FLICKER_TABLE,
          .flags = FIELD_LOOK),
    FIELD(Emitter, over_life, TYPE_RECORD, "How a particle changes as it ages.", .table = &OVER_LIFE_TABLE),

    FIELD(Emitter, tween, TYPE_RECORD, "Values that move, over each life, to a second draw.", .table = &TWEENS_TABLE),

    FIELD(Emitter, visible, TYPE_BOOLEAN, "`false` simulates without drawing, for an emitter that only feeds others.",
          .initial = "true", .flags = FIELD_LOOK),
    FIELD(Emitter, sprite, TYPE_RECORD, "The picture on each particle. A mesh has `square` by default.",
          .table = &SPRITE_TABLE, .initial = "soft", .flags = FIELD_LOOK),
    FIELD(Emitter, dissolve, TYPE_RECORD, "Eats the sprite away over each life.", .table = &DISSOLVE_TABLE,
          .flags = FIELD_LOOK),
    FIELD(Emitter, ramp, TYPE_COLOR_CURVE,
          "Colours the sprite by its brightness, from black or clear (0) to solid white (1). `color`, `intensity` and "
          "light count towards that; `opacity` does not.",
          .flags = FIELD_LOOK),
    FIELD(Emitter, scroll, TYPE_VECTOR, "How fast the sprite's picture moves, to the right and up. It wraps round.",
          .initial = "[0, 0]", .unit = "pictures/s", BETWEEN(-1000, 1000), .flags = FIELD_LOOK),
    FIELD(Emitter, distort, TYPE_CURVE,
          "The particle is not drawn. It pushes what is behind it this far from its middle, where it would be solid.",
          .unit = "`size_unit`", .flags = FIELD_LOOK),
    FIELD(Emitter, blend, TYPE_RECORD, "How a particle combines with what is behind it.", .table = &BLEND_TABLE,
          .initial = "alpha", .flags = FIELD_LOOK),
    FIELD(Emitter, primitive, TYPE_CHOICE,
          "A flat `quad`; a GL `point`; a `streak` along the velocity; a `trail`, a ribbon along the path; a `mesh`; "
          "or a `beam` to another point.",
          .initial = "quad", CHOICES("quad", "point", "streak", "trail", "mesh", "beam"), .flags = FIELD_LOOK),
    FIELD(Emitter, facing, TYPE_RECORD, "Which way a quad or a mesh faces.", .table = &FACING_TABLE,
          .flags = FIELD_LOOK),
    FIELD(Emitter, stretch, TYPE_VARIED,
          "A streak reaches back as far as the particle moves in this time, though never past its birth. The sprite's "
          "right edge leads.",
          .initial = "0.05", .unit = "s", AT_LEAST(0), .flags = FIELD_LOOK),
    FIELD(Emitter, trail, TYPE_RECORD, "The ribbon, for `primitive: trail`.", .table = &TRAIL_TABLE,
          .flags = FIELD_LOOK),
    FIELD(Emitter, mesh, TYPE_RECORD, "The shape, for `primitive: mesh`.", .table = &MESH_TABLE, .flags = FIELD_LOOK),
    FIELD(Emitter, beam, TYPE_RECORD, "The bolt, for `primitive: beam`.", .table = &BEAM_TABLE, .flags = FIELD_LOOK),
    FIELD(Emitter, antialias, TYPE_BOOLEAN,
          "Smooths edges, and keeps the light of particles smaller than a pixel. `false` draws plain GL triangles.",
          .initial = "true", .flags = FIELD_LOOK),
    FIELD(Emitter, soft, TYPE_NUMBER, "Fades a particle out over this depth in front of a solid or a holdout.",
          .initial = "0", .unit = "units", AT_LEAST(0), .flags = FIELD_LOOK),
    FIELD(Emitter, resolution, TYPE_NUMBER,
          "Draws the particles at this share of the picture's width and height, and scales them up. Large soft "
          "sprites look much the same at 0.5, and are drawn sooner.",
          .initial = "1", BETWEEN(0.1, 1), .flags = FIELD_LOOK),
    FIELD(Emitter, lit, TYPE_RECORD, "Colours the particles by the scene's `light` and by emitters that `glow`.",
          .table = &LIT_TABLE, .flags = FIELD_LOOK),
    FIELD(Emitter, glow, TYPE_RECORD, "Makes the particles light solids and `lit` emitters.", .table = &GLOW_TABLE,
          .flags = FIELD_LOOK),
    FIELD(Emitter, shader, TYPE_RECORD, "Your own shaders, in place of the built-in ones.", .table = &SHADER_TABLE,
          .flags = FIELD_LOOK),
    FIELD_NAMED("buffers", Emitter, pipeline.buffers, TYPE_NAMED, "Images for this emitter and its passes alone.",
                .table = &BUFFER_TABLE, .max = LIMIT_BUFFERS, .flags = FIELD_LOOK),
    FIELD_NAMED("passes", Emitter, pipeline.passes, TYPE_LIST,
                "The emitter is drawn alone, these run on that picture, and the result is blended in.",
                .table = &PASS_TABLE, .max = LIMIT_PASSES, .flags = FIELD_LOOK),
    FIELD(Emitter, sort, TYPE_CHOICE, "The order of drawing; `distance` is far to near.", .initial = "oldest_first",
          CHOICES("oldest_first", "newest_first", "distance"), .flags = FIELD_LOOK),
    {0},
};

const Table EMITTER_TABLE = {
    .name = "emitter",
    .help = "A source of particles, with their motion and their look.",
    .fields = EMITTER_FIELDS,
    .size = sizeof(Emitter),
    .finish = emitter_finish,
};
