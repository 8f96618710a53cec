/* The keys that say how particles move and die. */
#include "scene/fields/tables.h"

#define FLOWS (KIND(FORCE_WIND) | KIND(FORCE_VORTEX) | KIND(FORCE_CURL) | KIND(FORCE_GAS))
#define SWIRLS (KIND(FORCE_VORTEX) | KIND(FORCE_TANGENTIAL))

static const Field FORCE_FIELDS[] = {
    FIELD(Force, type, TYPE_CHOICE,
          "`wind`, `vortex`, `curl` and the scene's `gas` are flows of air. `wander` pushes each particle its own "
          "changing way. "
          "`separation` pushes neighbours apart. A `kick` changes the velocity once.",
          CHOICES("gravity", "drag", "wind", "attractor", "vortex", "radial", "tangential", "curl", "wander",
                  "separation", "kick", "gas"),
          .flags = FIELD_REQUIRED),
    FIELD(Force, acceleration, TYPE_VECTOR, "The same for any mass.", .initial = "[0, -9.8, 0]", .unit = "units/s²",
          .kinds = KIND(FORCE_GRAVITY)),
    FIELD_NAMED("coefficient", Force, strength, TYPE_VARIED, "Force = -`coefficient` × velocity.", .initial = "0",
                .unit = "mass/s", AT_LEAST(0), .kinds = KIND(FORCE_DRAG)),
    FIELD(Force, quadratic, TYPE_NUMBER, "Adds the force -`quadratic` × speed × velocity.", .initial = "0",
          .unit = "mass/unit", AT_LEAST(0), .kinds = KIND(FORCE_DRAG)),
    FIELD(Force, velocity, TYPE_VECTOR,
          "The air's steady velocity. In a `curl` it parts round the emitter's sphere colliders, as the noise does.",
          .initial = "[0, 0, 0]", .unit = "units/s", .kinds = KIND(FORCE_WIND) | KIND(FORCE_CURL)),
    FIELD(Force, strength, TYPE_VARIED, "Multiplies the wind, for each particle.", .initial = "1",
          .kinds = KIND(FORCE_WIND)),
    FIELD(Force, strength, TYPE_VARIED, "Multiplies the gas's velocity, for each particle.", .initial = "1",
          .kinds = KIND(FORCE_GAS)),
    FIELD(Force, gust, TYPE_VECTOR, "The most that gusts add or take away on each axis; one number for all.",
          .initial = "0", .unit = "units/s", AT_LEAST(0), .kinds = KIND(FORCE_WIND), .flags = FIELD_CUBE),
    FIELD(Force, strength, TYPE_VARIED,
          "The acceleration towards the centre at a distance of 1; a negative one repels.", .initial = "1",
          .unit = "units/s²", .kinds = KIND(FORCE_ATTRACTOR)),
    FIELD(Force, falloff, TYPE_NUMBER,
          "The pull is `strength` / distance to this power: 2 for a planet, 0 for an even pull, -1 for a spring.",
          .initial = "2", BETWEEN(-1, 4), .kinds = KIND(FORCE_ATTRACTOR)),
    FIELD(Force, radius, TYPE_NUMBER, "The core, within which the pull shrinks in a straight line to 0.",
          .initial = "0.05", .unit = "units", AT_LEAST(0), .kinds = KIND(FORCE_ATTRACTOR)),
    FIELD(Force, reach, TYPE_NUMBER, "Fades the pull smoothly to nothing at this distance. Default: no end.",
          .unit = "units", AT_LEAST(0), .kinds = KIND(FORCE_ATTRACTOR), .flags = FIELD_ABOVE),
    FIELD_NAMED("speed", Force, strength, TYPE_VARIED, "The air's speed at `radius` from the axis, counter-clockwise.",
                .initial = "1", .unit = "units/s", .kinds = KIND(FORCE_VORTEX)),
    FIELD(Force, radius, TYPE_NUMBER, "The core, which turns as one body. Outside it the speed falls as 1 / distance.",
          .initial = "1", .unit = "units", AT_LEAST(1e-6), .kinds = KIND(FORCE_VORTEX)),
    FIELD_NAMED("acceleration", Force, strength, TYPE_VARIED,
                "Away from the centre, or counter-clockwise round the axis, at any distance.", .unit = "units/s²",
                .kinds = KIND(FORCE_RADIAL) | KIND(FORCE_TANGENTIAL), .flags = FIELD_REQUIRED),
    FIELD(Force, center, TYPE_VECTOR_TRACK, "The centre. Default: the emitter's position.", .unit = "units",
          .kinds = KIND(FORCE_ATTRACTOR) | KIND(FORCE_RADIAL) | SWIRLS),
    FIELD(Force, axis, TYPE_VECTOR, "What it turns round.", .initial = "[0, 0, 1]", .kinds = SWIRLS,
          .flags = FIELD_NONZERO),
    FIELD(Force, strength, TYPE_VARIED, "The noise's root-mean-square speed.", .initial = "1", .unit = "units/s",
          .kinds = KIND(FORCE_CURL)),
    FIELD(Force, scale, TYPE_NUMBER, "The width of the largest eddies.", .initial = "1", .unit = "units",
          AT_LEAST(1e-6), .kinds = KIND(FORCE_CURL)),
    FIELD(Force, octaves, TYPE_INTEGER, "Sizes of eddy, each half the last.", .initial = "2", BETWEEN(1, 6),
          .kinds = KIND(FORCE_CURL)),
    FIELD(Force, strength, TYPE_VARIED, "The greatest acceleration on each axis.", .initial = "1", .unit = "units/s²",
          .kinds = KIND(FORCE_WANDER)),
    FIELD(Force, frequency, TYPE_NUMBER, "How fast the gusts, eddies or pushes change.", .initial = "0.5",
          .unit = "1/s", BETWEEN(0, 1000), .kinds = KIND(FORCE_WIND) | KIND(FORCE_CURL) | KIND(FORCE_WANDER)),
    FIELD_NAMED("coefficient", Force, coupling, TYPE_NUMBER,
                "Makes the flow act through air friction: force = `coefficient` × (air's velocity - particle's). "
                "Default: the air's velocity is added to the particle's own.",
                .unit = "mass/s", AT_LEAST(0), .kinds = FLOWS, .flags = FIELD_ABOVE),
    FIELD(Force, radius, TYPE_NUMBER, "Particles of this emitter that are closer than this push each other.",
          .initial = "0.1", .unit = "units", AT_LEAST(1e-6), .kinds = KIND(FORCE_SEPARATION)),
    FIELD(Force, strength, TYPE_VARIED,
          "The force between two that coincide; it falls in a straight line to 0 at `radius`.", .initial = "1",
          .unit = "mass × units/s²", .kinds = KIND(FORCE_SEPARATION)),
    FIELD(Force, at, TYPE_NUMBER, "When, as a fraction of life.", .initial = "0.5", BETWEEN(0, 1),
          .kinds = KIND(FORCE_KICK)),
    FIELD(Force, multiply, TYPE_VECTOR, "Multiplies the velocity on each axis; one number for all. `[x, y]` stops z.",
          .initial = "1", .kinds = KIND(FORCE_KICK), .flags = FIELD_CUBE),
    FIELD(Force, add, TYPE_VARIED_VECTOR, "Is then added to the velocity.", .initial = "[0, 0, 0]", .unit = "units/s",
          .kinds = KIND(FORCE_KICK)),
    FIELD(Force, over_life, TYPE_CURVE, "Multiplies the force, or a flow's velocity.", .initial = "1",
          .kinds = ~KIND(FORCE_KICK)),
    {0},
};

static bool force_finish(const FieldReader *reader, void *record)
{
    const Force *force = record;

    if (force->type == FORCE_DRAG && !GIVEN(force, "coefficient") && !GIVEN(force, "quadratic"))
        return FAIL_AT(reader->error, force->source->place, "this drag needs 'coefficient' or 'quadratic'; add one");
    return true;
}

const Table FORCE_TABLE = {
    .name = "force",
    .help = "Something that acts on every particle of the emitter.",
    .fields = FORCE_FIELDS,
    .size = sizeof(Force),
    .shorthand = "type",
    .finish = force_finish,
};

const Table PATH_TABLE = {
    .name = "path",
    .help = "A position set by age, round the place of birth. With no `speed` and no forces it is the whole motion.",
    .size = sizeof(Path),
    .shorthand = "type",
    .fields =
        (const Field[]){
            FIELD(Path, type, TYPE_CHOICE, "An `orbit` stays in its plane; a `spiral` also climbs its axis.",
                  CHOICES("orbit", "spiral"), .flags = FIELD_REQUIRED),
            FIELD(Path, axis, TYPE_VECTOR, "What it turns round. Default: z for an orbit, up for a spiral.",
                  .flags = FIELD_NONZERO),
            FIELD(Path, radius, TYPE_VARIED, "The distance from the axis at birth.", .initial = "1", .unit = "units"),
            FIELD(Path, end_radius, TYPE_VARIED,
                  "The distance at death, reached in a straight line. Default: no change.", .unit = "units"),
            FIELD(Path, radius_over_life, TYPE_CURVE, "Multiplies the distance.", .initial = "1"),
            FIELD(Path, angle, TYPE_VARIED, "Where it starts, counter-clockwise from +x.",
                  .initial = "{min: 0, max: 360}", .unit = "degrees"),
            FIELD(Path, angular_speed, TYPE_VARIED, "How fast it goes round.", .initial = "180", .unit = "degrees/s"),
            FIELD(Path, climb, TYPE_VARIED, "The speed along the axis.", .initial = "1", .unit = "units/s",
                  .kinds = KIND(PATH_SPIRAL)),
            FIELD(Path, ease, TYPE_EASING,
                  "Changes the pace along the course. By the end of its life a particle has still gone as far round, "
                  "out and up.",
                  .initial = "linear"),
            FIELD(Path, precession, TYPE_NUMBER,
                  "Turns the axis round +y over time; a particle keeps the axis of its birth.", .initial = "0",
                  .unit = "degrees/s"),
            {0},
        },
};

static const Table NOISE_TABLE = {
    .name = "noise",
    .help = "Rolling ground, for a height field with no image.",
    .size = sizeof(TerrainNoise),
    .fields =
        (const Field[]){
            FIELD(TerrainNoise, scale, TYPE_NUMBER, "The width of the largest hills.", .initial = "2", .unit = "units",
                  AT_LEAST(1e-3)),
            FIELD(TerrainNoise, octaves, TYPE_INTEGER, "Sizes of hill, each half the last.", .initial = "3",
                  BETWEEN(1, 8)),
            FIELD(TerrainNoise, seed, TYPE_INTEGER, "Picks the hills. The scene's seed leaves them alone.",
                  .initial = "1", AT_LEAST(0)),
            {0},
        },
};

static bool collider_finish(const FieldReader *reader, void *record)
{
    Collider *collider = record;

    if (collider->type != COLLIDER_HEIGHT_FIELD)
        return true;
    if (GIVEN(collider, "image") && GIVEN(collider, "noise"))
        return FAIL_AT(reader->error, node_place_of(collider->source, "noise"),
                       "a height field has an 'image' or 'noise', not both; remove one");
    if (collider->size.x < 1e-6 || collider->size.z < 1e-6)
        return FAIL_AT(reader->error, node_place_of(collider->source, "size"),
                       "this height field has no area; write its size as [width, height, depth]");
    collider->terrain = terrain_build(reader->arena, collider);
    return true;
}

static const Field COLLIDER_FIELDS[] = {
    FIELD(Collider, type, TYPE_CHOICE,
          "A `plane` is solid behind its normal. A `height_field` is ground over x and z; past its edges it goes on at "
          "their height.",
          CHOICES("plane", "sphere", "box", "height_field"), .flags = FIELD_REQUIRED),
    FIELD_NAMED("point", Collider, center, TYPE_VECTOR, "Any point of the plane.", .initial = "[0, 0, 0]",
                .unit = "units", .kinds = KIND(COLLIDER_PLANE)),
    FIELD(Collider, normal, TYPE_VECTOR, "Points to the open side; any length.", .initial = "[0, 1, 0]",
          .kinds = KIND(COLLIDER_PLANE), .flags = FIELD_NONZERO),
    FIELD(Collider, center, TYPE_VECTOR, "The centre; of a height field, at the height of black.",
          .initial = "[0, 0, 0]", .unit = "units", .kinds = ~KIND(COLLIDER_PLANE)),
    FIELD(Collider, radius, TYPE_NUMBER, "The radius.", .initial = "1", .unit = "units", AT_LEAST(0),
          .kinds = KIND(COLLIDER_SPHERE), .flags = FIELD_ABOVE),
    FIELD(Collider, size, TYPE_VECTOR,
          "The full lengths along x, y and z; one number for all. With `[x, y]`, z is without end.", .initial = "1",
          .unit = "units", AT_LEAST(0), .kinds = KIND(COLLIDER_BOX), .flags = FIELD_CUBE),
    FIELD(Collider, size, TYPE_VECTOR, "The width, the height of white, and the depth.", .initial = "[10, 1, 10]",
          .unit = "units", AT_LEAST(0), .kinds = KIND(COLLIDER_HEIGHT_FIELD), .flags = FIELD_CUBE),
    FIELD(Collider, inside, TYPE_BOOLEAN, "Keeps particles in instead of out.", .initial = "false",
          .kinds = KIND(COLLIDER_SPHERE) | KIND(COLLIDER_BOX)),
    FIELD(Collider, image, TYPE_IMAGE, "Heights by brightness, seen from above: +x to the right, +z down.",
          .kinds = KIND(COLLIDER_HEIGHT_FIELD)),
    FIELD(Collider, noise, TYPE_RECORD, "The hills, if there is no image.", .table = &NOISE_TABLE,
          .kinds = KIND(COLLIDER_HEIGHT_FIELD)),
    FIELD(Collider, response, TYPE_CHOICE, "What a particle does on contact. With `none` it passes through.",
          .initial = "bounce", CHOICES("bounce", "stick", "die", "none")),
    FIELD(Collider, restitution, TYPE_NUMBER, "The share of the speed into the surface that a bounce gives back.",
          .initial = "0.3", BETWEEN(0, 1)),
    FIELD(Collider, friction, TYPE_NUMBER,
          "The share of the speed along the surface that a bounce takes away; for a sliding particle, the coefficient "
          "of friction.",
          .initial = "0", BETWEEN(0, 1)),
    FIELD(Collider, margin, TYPE_NUMBER, "Contact happens this far from the surface: the particles' radius.",
          .initial = "0", .unit = "units", AT_LEAST(0)),
    FIELD(Collider, draw, TYPE_CHOICE,
          "A `solid` is drawn, lit by the scene's `light`; a `holdout` is not. Both hide every emitter's particles "
          "behind them.",
          .initial = "none", CHOICES("none", "solid", "holdout"), .flags = FIELD_LOOK),
    FIELD(Collider, color, TYPE_COLOR, "A solid's colour.", .initial = "grey", .flags = FIELD_LOOK),
    FIELD(Collider, extent, TYPE_NUMBER,
          "How far from its `point` the plane is drawn. A solid one fades out over the outer half.", .initial = "50",
          .unit = "units", AT_LEAST(1e-6), .kinds = KIND(COLLIDER_PLANE), .flags = FIELD_LOOK),
    {0},
};

const Table COLLIDER_TABLE = {
    .name = "collider",
    .help = "A fixed surface. A particle born within the solid is put on its surface.",
    .fields = COLLIDER_FIELDS,
    .size = sizeof(Collider),
    .shorthand = "type",
    .finish = collider_finish,
};

static const Table REGION_TABLE = {
    .name = "region",
    .help = "A part of space.",
    .size = sizeof(Region),
    .fields =
        (const Field[]){
            FIELD(Region, type, TYPE_CHOICE, "Its form.", .initial = "box", CHOICES("box", "sphere")),
            FIELD(Region, center, TYPE_VECTOR, "The centre.", .initial = "[0, 0, 0]", .unit = "units"),
            FIELD(Region, size, TYPE_VECTOR,
                  "The full lengths along x, y and z; one number for all. With `[x, y]`, z is without end.",
                  .unit = "units", AT_LEAST(0), .kinds = KIND(REGION_BOX), .flags = FIELD_CUBE | FIELD_REQUIRED),
            FIELD(Region, radius, TYPE_NUMBER, "The radius.", .unit = "units", AT_LEAST(0),
                  .kinds = KIND(REGION_SPHERE), .flags = FIELD_ABOVE | FIELD_REQUIRED),
            {0},
        },
};

const Table DEATH_TABLE = {
    .name = "death",
    .help = "Ways to die before the end of life. To die inside a region, use a collider with `response: die`.",
    .size = sizeof(Death),
    .fields =
        (const Field[]){
            FIELD(Death, outside, TYPE_RECORD, "A particle dies at the moment that it is outside this region.",
                  .table = &REGION_TABLE),
            FIELD(Death, leaves_view, TYPE_BOOLEAN,
                  "A particle dies at the end of the step in which its whole sprite leaves the view. One that has not "
                  "entered yet lives.",
                  .initial = "false"),
            FIELD(Death, opacity_below, TYPE_NUMBER,
                  "A particle dies when its opacity falls under this. Fading in does not count, nor does flicker.",
                  .initial = "0", BETWEEN(0, 1)),
            {0},
        },
};
