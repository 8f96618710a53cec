#include "import/designer/designer.h"

#include "import/effect_images.h"
#include "scene/model/look.h"

#include <string.h>
#include <strings.h>

enum { MOST_SETTINGS = 500 };

Setting *settings_find(const Settings *settings, const char *name)
{
    for (size_t i = 0; i < settings->count; i++)
        if (strcasecmp(settings->items[i].name, name) == 0)
            return &settings->items[i];
    return NULL;
}

bool settings_add(const Reading *reading, Settings *settings, const char *name, const char *text, Place place)
{
    Arena *arena = &reading->import->arena;
    const Setting *earlier = settings_find(settings, name);

    if (earlier != NULL)
        return string_equal(earlier->text, text) ||
               FAIL_AT(reading->error, place, "'%.60s' is given twice, with different values; keep one", name);
    if (settings->count == MOST_SETTINGS)
        return FAIL_AT(reading->error, place, "more than %d settings, so this is no particle effect", MOST_SETTINGS);
    ARRAY_PUSH(settings, (Setting){arena_string(arena, name), arena_string(arena, text), place, false});
    return true;
}

/* Reading the settings as numbers. */

typedef struct {
    const Reading *reading;
    Settings *settings;
    Engine engine;
    bool ok; /* false after the first bad number, whose error stands */
} Effect;

static bool effect_is_cocos(const Effect *effect)
{
    return effect->engine == ENGINE_COCOS2D_X || effect->engine == ENGINE_CREATOR;
}

static bool effect_is_starling(const Effect *effect)
{
    return effect->engine == ENGINE_STARLING || effect->engine == ENGINE_STARLING_2020;
}

/* Marks the setting as used. A missing one is empty. */
static Setting effect_take(Effect *effect, const char *name)
{
    Setting *setting = settings_find(effect->settings, name);

    if (setting == NULL)
        return (Setting){name, "", {.file = effect->reading->path}, false};

    Setting before = *setting;
    setting->used = true;
    return before;
}

/* A missing number is 0. So is a placeholder such as __maxRadius__, which one editor leaves in unused fields. */
static double effect_number(Effect *effect, const char *name)
{
    Setting setting = effect_take(effect, name);
    bool is_placeholder = string_starts_with(setting.text, "__");
    double value = 0;

    if (is_placeholder && !setting.used)
        reading_warn(effect->reading, setting.place, "'%s' holds the placeholder %.40s, and is read as 0", name,
                     setting.text);
    if (effect->ok && !is_placeholder && settings_find(effect->settings, name) != NULL)
        effect->ok = reading_number(effect->reading, setting.place, setting.name, setting.text, &value);
    return effect->ok ? value : 0;
}

/* A uniform draw. The variance is a half-width. */
typedef struct {
    double mean, variance;
} Spread;

/* Without `variance_name`, the variance's name is `name` and then "Variance". */
static Spread effect_spread(Effect *effect, const char *name, const char *variance_name)
{
    double mean = effect_number(effect, name);

    return (Spread){
        mean, fabs(effect_number(effect, variance_name != NULL ? variance_name
                                                               : reading_format(effect->reading, "%sVariance", name)))};
}

static Spread spread_scaled(Spread value, double factor)
{
    return (Spread){value.mean * factor, value.variance};
}

static bool spread_is_zero(Spread value)
{
    return value.mean == 0 && value.variance == 0;
}

/* As YAML, with draws below `least` raised to it. */
static const char *spread_text_above(const Effect *effect, Spread value, double least)
{
    if (value.variance == 0 || value.mean + value.variance <= least)
        return reading_format(effect->reading, "%.7g", maths_max(value.mean, least) + 0.0);
    if (value.mean - value.variance >= least)
        return reading_format(effect->reading, "{mean: %.7g, variance: %.7g}", value.mean, value.variance);
    return reading_format(effect->reading, "{mean: %.7g, variance: %.7g, min: %g}", value.mean, value.variance, least);
}

static const char *spread_text(const Effect *effect, Spread value)
{
    return spread_text_above(effect, value, -HUGE_VAL);
}

/* When particles are born, and how long they live. */

enum { MOST_STARLING_PARTICLES = 16383 };

#define SHORTEST_STARLING_LIFE 0.01 /* seconds */
#define SLACK 1e-6                  /* so that a count that is whole on paper counts as whole */

typedef struct {
    double count; /* the most that are alive at once */
    double rate;  /* births a second, while there is room */
    double steps; /* in which the engine emits; infinite if it never stops */
    Spread life;
} Emission;

/* Every engine emits for the whole of the step in which its time runs out. Starling never stops if the duration is
 * below 0, and the others only if it is exactly -1. */
static double emitting_steps(const Effect *effect, double duration)
{
    if (effect_is_starling(effect))
        return duration < 0 ? HUGE_VAL : maths_max(ceil(duration / ENGINE_STEP - SLACK), 1);
    return duration == -1 ? HUGE_VAL : floor(maths_max(duration, 0) / ENGINE_STEP + SLACK) + 1;
}

/* A life of 0 makes cocos2d's rate infinite, which is the format's way to ask for a burst. */
static double rate_of(Effect *effect, const Emission *emission)
{
    double stated = effect->engine == ENGINE_CREATOR ? effect_number(effect, "emissionRate") : 0;

    if (effect_is_starling(effect))
        return maths_max(emission->count - 1, 1) / emission->life.mean;

    double rate = stated > 0 ? stated : emission->life.mean > 0 ? emission->count / emission->life.mean : HUGE_VAL;
    return maths_min(rate, maths_min(emission->count / ENGINE_STEP, LIMIT_MAGNITUDE));
}

static bool read_emission(Effect *effect, Emission *emission)
{
    Error *error = effect->reading->error;

    emission->count = floor(effect_number(effect, "maxParticles"));
    emission->steps = emitting_steps(effect, effect_number(effect, "duration"));
    emission->life = effect_spread(effect, "particleLifespan", NULL);
    if (!effect->ok)
        return false;
    if (emission->count < 1 || emission->count > LIMIT_PARTICLES)
        return FAIL_AT(error, effect_take(effect, "maxParticles").place,
                       "'maxParticles' is missing, or not from 1 to %d, so this is no usable particle effect",
                       LIMIT_PARTICLES);
    if (effect_is_starling(effect)) {
        emission->count = maths_min(emission->count, MOST_STARLING_PARTICLES);
        emission->life.mean = maths_max(emission->life.mean, SHORTEST_STARLING_LIFE);
    }
    if (emission->life.mean + emission->life.variance <= 0)
        return FAIL_AT(error, effect_take(effect, "particleLifespan").place,
                       "'particleLifespan' and its variance leave no particle any life; raise one");
    emission->rate = rate_of(effect, emission);
    return effect->ok;
}

/* The mean of a life that is cut off at 0. */
static double mean_life(Spread life)
{
    double longest = life.mean + life.variance;

    return life.mean >= life.variance ? life.mean : longest * longest / (4 * life.variance);
}

static void write_looped_rate(Effect *effect, const Emission *emission)
{
    double filling = emission->count / mean_life(emission->life);

    if (emission->rate * (emission->life.mean + emission->life.variance) > emission->count + SLACK)
        reading_warn(effect->reading, effect_take(effect, "maxParticles").place,
                     "a loop cannot cap the particles alive, so maxParticles holds only on average");
    reading_key(effect->reading, "rate", "%.7g", maths_min(emission->rate, filling));
}

/* Starling gives each birth its own moment, and the first comes at once. */
static void write_starling_rate(Effect *effect, const Emission *emission)
{
    const Reading *reading = effect->reading;

    if (emission->count == 1)
        reading_warn(reading, effect_take(effect, "maxParticles").place,
                     "'maxParticles' is 1, and one particle is shown; Starling's rate is then 0, and it emits none");
    reading_key(reading, "rate", "%.7g", emission->rate);
    if (isfinite(emission->steps))
        reading_key(reading, "duration", "%.7g",
                    (ceil(emission->steps * ENGINE_STEP * emission->rate - SLACK) - 0.5) / emission->rate);
    if (!reading->options->looping)
        reading_key(reading, "max_alive", "%.0f", emission->count);
}

static void write_counted_rate(Effect *effect, const Emission *emission)
{
    const Reading *reading = effect->reading;

    if (emission->steps * ENGINE_STEP * emission->rate < 1 - SLACK)
        reading_warn(reading, effect_take(effect, "duration").place,
                     "'duration' is over before the first particle is due, at %.3g s, so the engine emits none",
                     1 / emission->rate);
    reading_key(reading, "counting", "steps");
    reading_key(reading, "rate", "%.10g", emission->rate);
    if (isfinite(emission->steps))
        reading_key(reading, "duration", "%.7g", (emission->steps - 0.5) * ENGINE_STEP);
    reading_key(reading, "max_alive", "%.0f", emission->count);
}

static void write_births(Effect *effect, const Emission *emission)
{
    if (effect->reading->options->looping && !isfinite(emission->steps))
        write_looped_rate(effect, emission);
    else if (effect_is_starling(effect))
        write_starling_rate(effect, emission);
    else
        write_counted_rate(effect, emission);
    reading_key(effect->reading, "life", "%s", spread_text_above(effect, emission->life, 0));
}

/* How particles move. */

/* How the file's plane maps onto ours: x and y are each kept (1) or reversed (-1). */
typedef struct {
    double x, y;
} AxisSigns;

static Spread mirrored_angle(Spread angle, AxisSigns signs)
{
    return (Spread){angle.mean * signs.x * signs.y + (signs.x < 0 ? 180 : 0), angle.variance};
}

static void write_gravity_mode(Effect *effect, AxisSigns signs, bool runs_backwards)
{
    const Reading *reading = effect->reading;
    Spread angle = mirrored_angle(effect_spread(effect, "angle", NULL), signs);
    Vec3 box = {2 * fabs(effect_number(effect, "sourcePositionVariancex")), 0, 0};
    Vec3 gravity = {effect_number(effect, "gravityx") * signs.x, 0, 0};
    Spread radial =
        spread_scaled(effect_spread(effect, "radialAcceleration", "radialAccelVariance"), runs_backwards ? -1 : 1);
    Spread tangential = spread_scaled(effect_spread(effect, "tangentialAcceleration", "tangentialAccelVariance"),
                                      runs_backwards ? -1 : signs.y);

    box.y = 2 * fabs(effect_number(effect, "sourcePositionVariancey"));
    gravity.y = effect_number(effect, "gravityy") * signs.y;
    if (effect->engine == ENGINE_DESIGNER && radial.variance > 0) {
        reading_warn(reading, effect_take(effect, "radialAccelVariance").place,
                     "'radialAccelVariance' is dropped, as Particle Designer's own runtime drops it");
        radial.variance = 0;
    }
    if (angle.variance > 180 && fmod(angle.variance, 180) != 0)
        reading_warn(reading, effect_take(effect, "angleVariance").place,
                     "'angleVariance' wraps unevenly round the circle, and is taken as an even 180");

    if (box.x > 0 || box.y > 0)
        reading_key(reading, "shape", "{type: rectangle, size: [%.7g, %.7g]}", box.x, box.y);
    reading_key(reading, "direction", "%.7g", angle.mean);
    reading_key(reading, "spread", "%.7g", maths_min(angle.variance, 180));
    reading_key(reading, "speed", "%s", spread_text(effect, effect_spread(effect, "speed", NULL)));
    reading_key(reading, "forces", "[%s%s%s]",
                vec3_length(gravity) == 0
                    ? ""
                    : reading_format(reading, "{type: gravity, acceleration: [%.7g, %.7g]}, ", gravity.x, gravity.y),
                spread_is_zero(radial)
                    ? ""
                    : reading_format(reading, "{type: radial, acceleration: %s}, ", spread_text(effect, radial)),
                spread_is_zero(tangential)
                    ? ""
                    : reading_format(reading, "{type: tangential, acceleration: %s}", spread_text(effect, tangential)));
}

/* `maxRadius` is the radius at birth and `minRadius` at death, whichever is larger. The angle 0 starts on the left. */
static void write_radius_mode(Effect *effect, double y_sign)
{
    Spread angle = effect_spread(effect, "angle", NULL);
    Spread start = effect_spread(effect, "maxRadius", NULL);
    Spread end = effect_spread(effect, "minRadius", NULL);
    Spread turning = effect_spread(effect, "rotatePerSecond", NULL);

    if (effect->engine == ENGINE_COCOS2D_X &&
        effect_take(effect, "configName").text[0] != '\0') { /* cocos2d-x reads these as integers */
        start.mean = trunc(start.mean);
        end.mean = trunc(end.mean);
        turning.mean = trunc(turning.mean);
    }

    bool keeps_radius = effect_is_cocos(effect) && end.mean == -1;
    reading_key(effect->reading, "path", "{type: orbit, radius: %s, %sangle: %s, angular_speed: %s}",
                spread_text(effect, start),
                keeps_radius ? "" : reading_format(effect->reading, "end_radius: %s, ", spread_text(effect, end)),
                spread_text(effect, mirrored_angle(angle, (AxisSigns){-1, -y_sign})),
                spread_text(effect, spread_scaled(turning, y_sign)));
}

static bool is_flipped(Effect *effect)
{
    return effect->engine == ENGINE_COCOS2D_X && effect_number(effect, "yCoordFlipped") == -1;
}

static void write_motion(Effect *effect, bool by_radius)
{
    const Reading *reading = effect->reading;
    bool flipped = is_flipped(effect);
    bool y_down =
        reading->options->y_axis == Y_AXIS_AUTO ? effect_is_starling(effect) : reading->options->y_axis == Y_AXIS_DOWN;

    if (effect->engine == ENGINE_COCOS2D_X && settings_find(effect->settings, "yCoordFlipped") != NULL &&
        fabs(effect_number(effect, "yCoordFlipped")) != 1)
        reading_warn(
            reading, effect_take(effect, "yCoordFlipped").place,
            "'yCoordFlipped' is neither 1 nor -1, and is taken as 1; cocos2d-x would multiply the motion by it");

    /* cocos2d-x's flip reverses both axes of motion in gravity mode, but only y in radius mode. */
    if (by_radius)
        write_radius_mode(effect, flipped != y_down ? -1 : 1);
    else
        write_gravity_mode(effect, (AxisSigns){flipped ? -1 : 1, flipped != y_down ? -1 : 1}, flipped);
}

/* Colour, rotation and size. */

static const char *color_text(Effect *effect, const char *name)
{
    static const char *const channels[] = {"Red", "Green", "Blue", "Alpha"};
    const Reading *reading = effect->reading;
    double mean[4];
    double variance[4];

    for (int i = 0; i < 4; i++) {
        const char *field = reading_format(reading, "%s%s", name, channels[i]);
        Spread value = effect_spread(effect, field, reading_format(reading, "%sVariance%s", name, channels[i]));

        mean[i] = maths_clamp(value.mean, 0, 1);
        variance[i] = maths_min(value.variance, 1);
        if (effect->engine != ENGINE_CREATOR && /* which holds them within that range too */
            (variance[i] != value.variance ||
             (mean[i] != value.mean && (value.variance > 0 || !effect_is_cocos(effect)))))
            reading_warn(reading, effect_take(effect, field).place,
                         "'%s' or its variance lies outside 0 to 1, and is held within that", field);
    }

    const char *plain = reading_format(reading, "[%.4g, %.4g, %.4g, %.4g]", mean[0], mean[1], mean[2], mean[3]);
    if (variance[0] + variance[1] + variance[2] + variance[3] == 0)
        return plain;
    return reading_format(reading, "{mean: %s, variance: [%.4g, %.4g, %.4g, %.4g]}", plain, variance[0], variance[1],
                          variance[2], variance[3]);
}

static bool rotation_is_direction(Effect *effect)
{
    const char *text = effect_is_cocos(effect) ? effect_take(effect, "rotationIsDir").text : "";
    double value = 0;

    return strcasecmp(text, "true") == 0 || (string_to_number(text, &value) && value != 0);
}

/* The sprite starts along the velocity that the engine has drawn, which a speed below 0 reverses. cocos2d-x's flip
 * reverses the motion and not that velocity. */
static void write_alignment(Effect *effect)
{
    Spread speed = effect_spread(effect, "speed", NULL);

    if (spread_is_zero(speed))
        return;
    if (fabs(speed.mean) < speed.variance)
        reading_warn(effect->reading, effect_take(effect, "rotationIsDir").place,
                     "with 'rotationIsDir', the particles whose 'speed' is drawn %s 0 face away from their motion",
                     speed.mean < 0 ? "above" : "below");
    reading_key(effect->reading, "align", "launch");
    reading_key(effect->reading, "rotation", "%d", (speed.mean < 0) != is_flipped(effect) ? 180 : 0);
}

/* Returns the tween, or "". */
static const char *write_rotation(Effect *effect, bool by_radius)
{
    const Reading *reading = effect->reading;
    double sign = effect->engine == ENGINE_DESIGNER ? 1 : -1; /* the others turn clockwise */
    Spread start = spread_scaled(effect_spread(effect, "rotationStart", NULL), sign);
    Spread end = spread_scaled(effect_spread(effect, "rotationEnd", NULL), sign);

    if (!rotation_is_direction(effect) || by_radius) {
        reading_key(reading, "rotation", "%s", spread_text(effect, start));
        return start.mean == end.mean && start.variance + end.variance == 0
                   ? ""
                   : reading_format(reading, "rotation: {to: %s}, ", spread_text(effect, end));
    }

    if (start.variance > 0 && end.variance > 0)
        reading_warn(reading, effect_take(effect, "rotationIsDir").place,
                     "with 'rotationIsDir', the two rotation variances are taken as one of the same spread");
    write_alignment(effect);
    return reading_format(
        reading, "rotation: {to: %s, relative: true}, ",
        spread_text(effect, (Spread){end.mean - start.mean, vec3_length((Vec3){start.variance, end.variance, 0})}));
}

static void write_appearance(Effect *effect, bool by_radius)
{
    const Reading *reading = effect->reading;
    double least = effect_is_cocos(effect) ? 0 : effect_is_starling(effect) ? 0.1 : -HUGE_VAL;
    Spread start = effect_spread(effect, "startParticleSize", NULL);
    Spread end = effect_spread(effect, "finishParticleSize", NULL);
    const char *sizes = effect_is_cocos(effect) && end.mean == -1
                            ? ""
                            : reading_format(reading, "to: %s", spread_text_above(effect, end, least));
    const char *rotations = write_rotation(effect, by_radius);

    if (start.mean - start.variance < 0 && least < 0) /* the vendor's runtime lets a size start below 0, unseen */
        sizes = reading_format(reading, "from: %s, %s", spread_text(effect, start), sizes);
    else
        reading_key(reading, "size", "%s", spread_text_above(effect, start, maths_max(least, 0)));
    reading_key(reading, "color", "%s", color_text(effect, "startColor"));
    reading_key(reading, "tween", "{%s%scolor: {to: %s, clamp_ends: %s}}",
                sizes[0] != '\0' ? reading_format(reading, "size: {%s}, ", sizes) : "", rotations,
                color_text(effect, "finishColor"), effect_is_cocos(effect) ? "true" : "false");
}

/* The texture and the blend. */

static const char *const FACTOR_NAMES[] = {
    [FACTOR_ZERO] = "zero",           [FACTOR_ONE] = "one",
    [FACTOR_SRC_COLOR] = "src_color", [FACTOR_ONE_MINUS_SRC_COLOR] = "one_minus_src_color",
    [FACTOR_SRC_ALPHA] = "src_alpha", [FACTOR_ONE_MINUS_SRC_ALPHA] = "one_minus_src_alpha",
    [FACTOR_DST_COLOR] = "dst_color", [FACTOR_ONE_MINUS_DST_COLOR] = "one_minus_dst_color"};

/* The file holds GL's numbers. The effects were made on an opaque screen, where the destination's alpha is 1. */
static BlendFactor blend_factor(Effect *effect, const char *name, BlendFactor fallback)
{
    static const BlendFactor from_768[] = {FACTOR_SRC_COLOR, FACTOR_ONE_MINUS_SRC_COLOR,
                                           FACTOR_SRC_ALPHA, FACTOR_ONE_MINUS_SRC_ALPHA,
                                           FACTOR_ONE,       FACTOR_ZERO,
                                           FACTOR_DST_COLOR, FACTOR_ONE_MINUS_DST_COLOR,
                                           FACTOR_ZERO};
    double value = effect_number(effect, name);

    if (value == 0 && effect->engine == ENGINE_CREATOR) /* which takes a 0 for a missing key */
        return fallback;
    if (value == 0 || value == 1)
        return value == 0 ? FACTOR_ZERO : FACTOR_ONE;
    if (value >= 768 && value <= 776 && value == floor(value))
        return from_768[(int)value - 768];
    reading_warn(effect->reading, effect_take(effect, name).place,
                 "'%s' is %g, which is no GL blend factor, and is taken as %s", name, value, FACTOR_NAMES[fallback]);
    return fallback;
}

/* Particle Designer's runtime looks for the embedded image first, and cocos2d for the named one. */
static bool load_texture(Effect *effect, Texture *texture)
{
    Setting name = effect_take(effect, "textureFileName");
    Setting data = effect_take(effect, "textureImageData");

    return effect->ok && texture_load(effect->reading,
                                      (TextureSource){data.text[0] != '\0' ? data.place : name.place, name.text,
                                                      data.text, effect_is_cocos(effect) ? "textureImageData" : "data",
                                                      !effect_is_cocos(effect)},
                                      texture);
}

/* The size is Starling's width, and Creator's longer side. The others draw a square, whatever the texture's shape. */
static void write_aspect(const Effect *effect, const Image *image)
{
    double aspect = (double)image->height / image->width;

    if (effect->engine == ENGINE_CREATOR && aspect > 1)
        reading_key(effect->reading, "over_life", "{width: %.7g}", 1 / aspect);
    else if (effect->engine == ENGINE_CREATOR || effect_is_starling(effect))
        reading_key(effect->reading, "over_life", "{height: %.7g}", aspect);
}

/* The engines move their last particle into the place of one that dies. That shows only where one particle hides
 * another of a different colour. */
static void warn_of_order(Effect *effect, const Emission *emission)
{
    static const char *const channels[] = {"Red", "Green", "Blue"};
    const Reading *reading = effect->reading;
    bool colors_differ = false;

    for (size_t i = 0; i < COUNT_OF(channels); i++) {
        Spread start = effect_spread(effect, reading_format(reading, "startColor%s", channels[i]),
                                     reading_format(reading, "startColorVariance%s", channels[i]));
        Spread end = effect_spread(effect, reading_format(reading, "finishColor%s", channels[i]),
                                   reading_format(reading, "finishColorVariance%s", channels[i]));

        colors_differ = colors_differ || start.mean != end.mean || start.variance + end.variance > 0;
    }
    if (colors_differ && emission->count > 2)
        reading_warn(reading, effect_take(effect, "blendFuncDestination").place,
                     "with this 'blendFuncDestination' the newest particle hides older ones; in the engine, some go "
                     "behind as others die");
}

/* For the pair (ONE, ONE_MINUS_SRC_ALPHA), most engines see to it that each alpha counts once. For any other they
 * premultiply the texture and not the colour, so with SRC_ALPHA the texture's alpha counts twice. Creator premultiplies
 * neither, and today's Starling both. This ends the emitter, since the blend may need keys of the scene's own. */
static bool write_sprite(Effect *effect, const Emission *emission)
{
    const Reading *reading = effect->reading;
    BlendFactor source = blend_factor(effect, "blendFuncSource", FACTOR_SRC_ALPHA);
    BlendFactor destination = blend_factor(effect, "blendFuncDestination", FACTOR_ONE_MINUS_SRC_ALPHA);
    bool is_creator = effect->engine == ENGINE_CREATOR;
    bool covers = destination == FACTOR_ONE_MINUS_SRC_ALPHA;
    bool is_normal_blend = covers && source == FACTOR_ONE && !is_creator;
    Texture texture;

    if (!load_texture(effect, &texture))
        return false;

    bool premultiplies = is_normal_blend || effect_is_starling(effect) || (texture.loads_as_rgba && !is_creator);
    write_aspect(effect, &texture.image);
    reading_key(reading, "sprite", "{texture: %s, premultiply: %s}", texture_register(reading, texture.image),
                premultiplies ? "true" : "false");
    if (!is_normal_blend) {
        reading_key(reading, "blend", "{source: %s, destination: %s, premultiply_color: %s}", FACTOR_NAMES[source],
                    FACTOR_NAMES[destination], effect->engine == ENGINE_STARLING ? "true" : "false");
        reading_key(reading, "antialias", "false");
    }
    if (covers || destination == FACTOR_ZERO)
        warn_of_order(effect, emission);

    if (source == FACTOR_DST_COLOR || source == FACTOR_ONE_MINUS_DST_COLOR ||
        (destination != FACTOR_ONE && !is_normal_blend && !(covers && source == FACTOR_SRC_ALPHA)))
        reading_use_8_bits(reading);
    if (source == FACTOR_ZERO || source == FACTOR_DST_COLOR) {
        text_append(&reading->import->yaml, "background: grey\n");
        reading_warn(reading, effect_take(effect, "blendFuncSource").place,
                     "'blendFuncSource' only changes what is behind the effect, so it is shown on grey; choose with "
                     "--background");
    }
    return true;
}

/* The effect as a whole. */

/* What is shown of an endless effect holds at least one birth. */
static void write_timing(const Effect *effect, const Emission *emission)
{
    bool endless = !isfinite(emission->steps);
    double longest_life = emission->life.mean + emission->life.variance;

    reading_set_timing(effect->reading, endless, longest_life + (endless ? 0 : emission->steps * ENGINE_STEP),
                       emission->rate < 1 ? 1 / emission->rate : 0);
}

/* Warns of each unread setting that is not zero, unless it means nothing in a baked effect or in this mode. */
static void warn_of_unused(const Effect *effect)
{
    static const char *const harmless[] = {
        "sourcePosition", "absolutePosition", "positionType",    "configName", "textureUuid",     "spriteFrameUuid",
        "yCoordFlipped",  "blendAdditive",    "maxRadius",       "minRadius",  "rotatePerSecond", "speed",
        "gravity",        "radialAccel",      "tangentialAccel",
    };

    FOR_EACH (const Setting, setting, effect->settings) {
        bool quiet = setting->used || setting->text[strspn(setting->text, "0.")] == '\0';

        for (size_t i = 0; i < COUNT_OF(harmless); i++)
            quiet = quiet || strncasecmp(setting->name, harmless[i], strlen(harmless[i])) == 0;
        if (!quiet)
            reading_warn(effect->reading, setting->place,
                         "'%.60s' is dropped, since the engine '%s' does not read it%s", setting->name,
                         engine_name(effect->engine),
                         strcasecmp(setting->name, "emissionRate") == 0 ? "; `--engine creator` does" : "");
    }
}

bool designer_convert(const Reading *reading, Settings *settings, Engine detected)
{
    Effect effect = {reading, settings, reading->options->engine != ENGINE_AUTO ? reading->options->engine : detected,
                     true};
    double type = effect_number(&effect, "emitterType");
    Emission emission;

    if (!read_emission(&effect, &emission))
        return false;
    if (type != 0 && type != 1)
        return FAIL_AT(reading->error, effect_take(&effect, "emitterType").place,
                       "'emitterType' is %g; write 0 for gravity or 1 for radius", type);

    text_append(&reading->import->yaml, "integrator: symplectic\nemitters:\n");
    reading_start_emitter(reading, "particles");
    write_births(&effect, &emission);
    write_motion(&effect, type == 1);
    write_appearance(&effect, type == 1);
    if (!write_sprite(&effect, &emission))
        return false;

    write_timing(&effect, &emission);
    warn_of_unused(&effect);
    return effect.ok;
}
