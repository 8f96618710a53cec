/* The keys at the top of a scene. */
#include "scene/fields/tables.h"
#include "scene/fields/type_maps.h"
#include "scene/rules/rules.h"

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

/* document.c takes these two keys out before the rest is read. Their rows serve the reference and the schema. */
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
