/* The keys at the top of a scene, and the maps under them: the camera, light, HDR and the gas. */
#include "scene/fields/tables.h"
#include "scene/model/map.h"
#include "scene/rules/rules.h"

static const MapSet DRAWN_MAPS = ~(1U << MAP_MOTION);

static bool read_map(const FieldReader *reader, const Field *field, const Node *node, MapSet *maps)
{
    MapSet named = node->kind == NODE_SCALAR ? maps_asked_as(node->text) : 0;
    Text known = {0};

    if (map_set_has(named, MAP_MOTION))
        return FAIL_AT(reader->error, node->place,
                       "'%s' cannot have 'motion', whose scale belongs to a whole sheet; remove it", field->key);
    *maps |= named;
    text_append(&known, "one of ");
    maps_write_words(&known, DRAWN_MAPS);

    bool ok = named != 0 || field_fail_expected(reader, field, node, known.data);
    text_free(&known);
    return ok;
}

static bool read_maps(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    if (node->kind != NODE_LIST)
        return field_fail_expected(reader, field, node, "a list of maps, such as [normal, depth]");
    for (const Node *item = node->first; item != NULL; item = item->next)
        if (!read_map(reader, field, item, value))
            return false;
    return true;
}

static void write_maps(const FieldWriter *writer, const Field *field, const void *value)
{
    (void)field;
    text_append(writer->text, "[");
    maps_write_words(writer->text, *(const MapSet *)value);
    text_append(writer->text, "]");
}

/* A MapSet of those that are drawn, so not MAP_MOTION. */
static const FieldType TYPE_MAPS = {
    .name = "maps",
    .help = "a list of any of `normal`, `emissive`, `depth`, `distortion` and `six-way`",
    .schema = "{\"type\": \"array\", \"items\": {\"enum\": [\"normal\", \"emissive\", \"depth\", \"distortion\", "
              "\"six-way\"]}}",
    .size = sizeof(MapSet),
    .read = read_maps,
    .write = write_maps,
};

/* The keys of the camera. */

static bool camera_finish(const FieldReader *reader, void *record)
{
    const Camera *camera = record;

    if (camera->type == CAMERA_ORTHOGRAPHIC)
        return true;
    if (camera->far <= camera->near)
        return FAIL_AT(reader->error, node_place_of(camera->source, "far"), "'far' is not beyond 'near'; raise it");

    for (size_t i = 0; i < camera->position.count + camera->target.count; i++) {
        double time = i < camera->position.count ? camera->position.keys[i].at
                                                 : camera->target.keys[i - camera->position.count].at;
        Vec3 sight = vec3_subtract(curve_vector(&camera->target, time), curve_vector(&camera->position, time));

        if (vec3_length(sight) == 0)
            return FAIL_AT(reader->error, node_place_of(camera->source, "target"),
                           "the camera's 'target' is its 'position', so it looks nowhere; move one");
        if (GIVEN(camera, "up") && vec3_length(vec3_cross(vec3_unit(sight), vec3_unit(camera->up))) < 1e-9)
            return FAIL_AT(reader->error, node_place_of(camera->source, "up"),
                           "the camera looks along its 'up'; choose another, such as [0, 0, -1]");
    }
    return true;
}

#define FLAT .kinds = KIND(CAMERA_ORTHOGRAPHIC)
#define DEEP .kinds = KIND(CAMERA_PERSPECTIVE)

static const Table CAMERA_TABLE = {
    .name = "camera",
    .help = "The view. It fixes the height of what is seen; the width follows the image's shape.",
    .size = sizeof(Camera),
    .shorthand = "type",
    .finish = camera_finish,
    .fields =
        (const Field[]){
            FIELD(Camera, type, TYPE_CHOICE,
                  "An `orthographic` camera looks along -z, unless it has a `pitch` or a `yaw`.",
                  .initial = "orthographic", CHOICES("orthographic", "perspective")),
            FIELD(Camera, center, TYPE_VECTOR_TRACK, "What is in the middle of the image.", .initial = "[0, 0]",
                  .unit = "units", FLAT),
            FIELD(Camera, height, TYPE_NUMBER_TRACK, "How much the image shows, top to bottom.", .initial = "4",
                  .unit = "units", AT_LEAST(1e-6), FLAT),
            FIELD(Camera, pitch, TYPE_NUMBER_TRACK,
                  "How steeply it looks down on the ground: 30 is the usual isometric view, and 90 is from above. "
                  "Default: it looks along -z.",
                  .unit = "degrees", BETWEEN(-90, 90), FLAT),
            FIELD(Camera, yaw, TYPE_NUMBER_TRACK,
                  "How far it has gone round `center`, counter-clockwise from above: at 90 it looks from +x.",
                  .unit = "degrees", FLAT),
            FIELD(Camera, position, TYPE_VECTOR_TRACK, "Where the camera is.", .initial = "[0, 1, 5]", .unit = "units",
                  DEEP),
            FIELD(Camera, target, TYPE_VECTOR_TRACK, "What it looks at.", .initial = "[0, 1, 0]", .unit = "units",
                  DEEP),
            FIELD(Camera, up, TYPE_VECTOR, "Which way is up in the image.", .initial = "[0, 1, 0]", DEEP,
                  .flags = FIELD_NONZERO),
            FIELD(Camera, fov, TYPE_NUMBER_TRACK, "The angle of view, top to bottom.", .initial = "45",
                  .unit = "degrees", BETWEEN(0.01, 179), DEEP),
            FIELD(Camera, near, TYPE_NUMBER, "Nothing nearer is drawn.", .initial = "0.05", .unit = "units",
                  AT_LEAST(1e-6), DEEP),
            FIELD(Camera, far, TYPE_NUMBER, "Nothing farther is drawn.", .initial = "10000", .unit = "units",
                  AT_LEAST(1e-6), DEEP),
            FIELD(Camera, ground, TYPE_CHOICE,
                  "The plane that `pitch` looks down on, and in which `yaw` and `--views` turn. With `auto` it is `xy` "
                  "if an emitter is `planar` and the camera is orthographic, with no `pitch` or `yaw`; otherwise `xz`.",
                  .initial = "auto", CHOICES("auto", "xz", "xy")),
            {0},
        },
};

/* The keys for light, and for what happens to the image as a whole. */

static const Table LIGHT_TABLE = {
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

static const Table HDR_TABLE = {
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

static const Table MOTION_BLUR_TABLE = {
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

/* The keys of the gas, and of what an emitter feeds it. */

/* With no keys, an emitter feeds a fire. */
static bool feeds_finish(const FieldReader *reader, void *record)
{
    GasEmission *feeds = record;

    (void)reader;
    if (!GIVEN(feeds, "fuel") && !GIVEN(feeds, "heat") && !GIVEN(feeds, "smoke"))
        feeds->fuel = feeds->heat = 1;
    return true;
}

const Table FEEDS_TABLE = {
    .name = "feeds",
    .help = "Each particle is a ball of source for the gas, as wide as its `size`. Within it the gas is topped up to "
            "these amounts, times the particle's opacity. With none of the first three, `fuel` and `heat` are 1.",
    .size = sizeof(GasEmission),
    .is_switch = true,
    .finish = feeds_finish,
    .fields =
        (const Field[]){
            FIELD(GasEmission, fuel, TYPE_NUMBER, "Burns into heat, soot and expansion.", .initial = "0",
                  BETWEEN(0, 100)),
            FIELD(GasEmission, heat, TYPE_NUMBER, "Lifts the gas. It glows from about 0.2, and 1 is a bright flame.",
                  .initial = "0", BETWEEN(0, 100)),
            FIELD(GasEmission, smoke, TYPE_NUMBER, "Blocks and scatters light.", .initial = "0", BETWEEN(0, 100)),
            FIELD(GasEmission, velocity, TYPE_NUMBER,
                  "The gas is pushed the way that the particle moves, up to this share of its speed.", .initial = "0.6",
                  BETWEEN(0, 100)),
            FIELD(GasEmission, noise, TYPE_NUMBER, "Breaks the ball into changing patches.", .initial = "0.6",
                  BETWEEN(0, 1)),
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

static const Table GAS_TABLE = {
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

static const Table TEST_TABLE = {
    .name = "test",
    .help = "How `emberbake test` treats the scene.",
    .size = sizeof(TestPlan),
    .fields =
        (const Field[]){
            FIELD(TestPlan, tolerance, TYPE_NUMBER, "How far a channel may be from the golden's.", .initial = "2",
                  .unit = "levels", BETWEEN(0, 255)),
            FIELD(TestPlan, frames, TYPE_INTEGERS,
                  "The frames that have goldens. Default: four, evenly spread up to the last.",
                  BETWEEN(0, LIMIT_FRAMES)),
            FIELD(TestPlan, size, TYPE_EXTENT, "The size of the goldens, to keep them small. Default: the scene's.",
                  .unit = "pixels", BETWEEN(1, LIMIT_CANVAS_SIDE)),
            FIELD(TestPlan, cells, TYPE_INTEGER,
                  "The gas's `cells` for the goldens, to keep the test fast. Default: its own.",
                  BETWEEN(GAS_BLOCK, LIMIT_GAS_SIDE)),
            FIELD(TestPlan, maps, TYPE_MAPS, "The [maps](maps.md) that have goldens too, at the same frames."),
            {0},
        },
};

/* scene_file.c takes these two keys out before the rest is read. Their rows serve the reference and the schema. */
static const FieldType TYPE_PARAMETERS = {
    .name = "parameters",
    .help = "a map from each name to any value, or to `{value: 1, min: 0, max: 3, help: ...}`",
    .schema = "{\"type\": \"object\", \"propertyNames\": {\"pattern\": \"^([A-Za-z_][A-Za-z0-9_]*$|x-)\"}}",
    .size = sizeof(Parameters),
};

static const FieldType TYPE_VARIANTS = {
    .name = "variants",
    .help = "a map from each name to its changes, with keys as `--set` takes them: `{ice: {params.hot: cyan}}`",
    .schema = "{\"type\": \"object\", \"additionalProperties\": {\"type\": [\"object\", \"null\"]}}",
    .size = sizeof(StringList),
};

static const Field SCENE_FIELDS[] = {
    FIELD(Scene, version, TYPE_INTEGER, "The version of the scene format.", .initial = "1", BETWEEN(1, SCENE_VERSION),
          .flags = FIELD_NOTE),
    FIELD(Scene, params, TYPE_PARAMETERS,
          "[Named values](scenes.md#parameters). `$name` stands for one, anywhere in the scene.", .flags = FIELD_NOTE),
    FIELD_NAMED("variants", Scene, variant_names, TYPE_VARIANTS,
                "[Named sets of changes](scenes.md#variants), which `--variant` picks from.", .flags = FIELD_NOTE),
    FIELD(Scene, size, TYPE_EXTENT, "The image's width and height.", .initial = "[512, 512]", .unit = "pixels",
          BETWEEN(1, LIMIT_CANVAS_SIDE), .flags = FIELD_LOOK),
    FIELD(Scene, reference_height, TYPE_INTEGER,
          "The image height at which sizes in pixels hold; at another height they scale with it. Default: they never "
          "scale.",
          .unit = "pixels", BETWEEN(1, LIMIT_CANVAS_SIDE), .flags = FIELD_LOOK),
    FIELD(Scene, fps, TYPE_RATIO, "Frame n shows the time `warmup` + n / `fps`.", .initial = "30", .unit = "1/s",
          BETWEEN(0.001, 1000)),
    FIELD(Scene, frames, TYPE_INTEGER, "How many frames there are.", .initial = "60", BETWEEN(1, LIMIT_FRAMES)),
    FIELD(Scene, duration, TYPE_NUMBER, "The length, in place of `frames`, which then follows the `fps`.", .unit = "s",
          BETWEEN(0, LIMIT_SECONDS), .flags = FIELD_ABOVE),
    FIELD(Scene, seed, TYPE_INTEGER, "Picks every random draw.", .initial = "1", BETWEEN(0, 2147483647)),
    FIELD(Scene, warmup, TYPE_NUMBER, "Time simulated before frame 0.", .initial = "0", .unit = "s",
          BETWEEN(0, LIMIT_SECONDS)),
    FIELD(Scene, loop, TYPE_BOOLEAN,
          "Makes the frame after the last equal frame 0, and warms up as long as that needs.", .initial = "false"),
    FIELD(Scene, step_rate, TYPE_NUMBER, "Simulation steps a second, whatever the `fps`.", .initial = "60",
          .unit = "1/s", BETWEEN(1, 100000)),
    FIELD(Scene, integrator, TYPE_CHOICE,
          "How forces become motion. Their orders are 1, 1, 2, 2, 4 and 1. `late_euler` is `symplectic` with curves "
          "read at the end of each step, as libGDX reads them.",
          .initial = "verlet", CHOICES("euler", "symplectic", "verlet", "midpoint", "rk4", "late_euler")),
    FIELD(Scene, background, TYPE_COLOR, "What lies behind the particles.", .initial = "transparent",
          .flags = FIELD_LOOK),
    FIELD(Scene, background_image, TYPE_IMAGE, "Laid over the background, scaled to cover the image.",
          .flags = FIELD_LOOK),
    FIELD(Scene, precision, TYPE_CHOICE, "`8bit` blends in 8 bits a channel, as a phone would.", .initial = "float",
          CHOICES("float", "8bit"), .flags = FIELD_LOOK),
    FIELD(Scene, supersample, TYPE_INTEGER,
          "Draws this many times larger each way, and averages. Particles are smooth without it; solids need it.",
          .initial = "1", BETWEEN(1, 4), .flags = FIELD_LOOK),
    FIELD(Scene, motion_blur, TYPE_RECORD, "Averages several moments for each frame.", .table = &MOTION_BLUR_TABLE,
          .flags = FIELD_LOOK),
    FIELD(Scene, hdr, TYPE_RECORD, "Blends in linear light, with tone mapping and bloom.", .table = &HDR_TABLE,
          .flags = FIELD_LOOK),
    FIELD(Scene, light, TYPE_RECORD, "Lights solids, and emitters that are `lit`.", .table = &LIGHT_TABLE,
          .flags = FIELD_LOOK),
    FIELD(Scene, sort, TYPE_CHOICE,
          "`by_emitter` draws each emitter in turn, in its own `sort`. The others sort all particles together.",
          .initial = "by_emitter", CHOICES("oldest_first", "newest_first", "distance", "by_emitter"),
          .flags = FIELD_LOOK),
    FIELD(Scene, camera, TYPE_RECORD, "The view.", .table = &CAMERA_TABLE, .flags = FIELD_LOOK),
    FIELD(Scene, gas, TYPE_RECORD, "Fire and smoke that billow, from the emitters that have `feeds`.",
          .table = &GAS_TABLE),
    FIELD(Scene, emitters, TYPE_LIST, "Drawn in this order. Required, unless there are `passes`.",
          .table = &EMITTER_TABLE, .max = LIMIT_EMITTERS),
    FIELD_NAMED("buffers", Scene, pipeline.buffers, TYPE_NAMED, "Images for any pass or emitter to use.",
                .table = &BUFFER_TABLE, .max = LIMIT_BUFFERS, .flags = FIELD_LOOK),
    FIELD_NAMED("passes", Scene, pipeline.passes, TYPE_LIST, "Run on the whole image, in this order.",
                .table = &PASS_TABLE, .max = LIMIT_PASSES, .flags = FIELD_LOOK),
    FIELD(Scene, test, TYPE_RECORD, "The scene's goldens.", .table = &TEST_TABLE, .flags = FIELD_NOTE),
    {0},
};

const Table SCENE_TABLE = {
    .name = "scene",
    .help = "The top level of the file.",
    .fields = SCENE_FIELDS,
    .size = sizeof(Scene),
    .is_root = true,
    .finish = scene_finish,
};
