#include "import/designer.h"

#include "import/textures.h"

#include <string.h>
#include <strings.h>

enum { MOST_SETTINGS = 500, MOST_STARLING_PARTICLES = 16383 };
enum { GL_ONE_NUMBER = 1, GL_ONE_MINUS_SRC_ALPHA_NUMBER = 771 };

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

typedef struct {
    const Reading *reading;
    Settings *settings;
    Runtime runtime;
    bool ok; /* false after the first bad number, whose error stands */
} Effect;

/* Marks it as used. A missing one is empty. */
static Setting take(Effect *effect, const char *name)
{
    Setting *setting = settings_find(effect->settings, name);

    if (setting == NULL)
        return (Setting){name, "", {.file = effect->reading->path}, false};

    Setting before = *setting;
    setting->used = true;
    return before;
}

/* A missing number is 0. So is a placeholder such as __maxRadius__, which one editor leaves in unused fields. */
static double number(Effect *effect, const char *name)
{
    Setting setting = take(effect, name);
    bool is_placeholder = string_starts_with(setting.text, "__");
    double value = 0;

    if (is_placeholder && !setting.used)
        reading_warn(effect->reading, setting.place, "'%s' holds the placeholder %.40s, and is read as 0", name,
                     setting.text);
    if (effect->ok && !is_placeholder && settings_find(effect->settings, name) != NULL)
        effect->ok = reading_number(effect->reading, setting.place, setting.name, setting.text, &value);
    return effect->ok ? value : 0;
}

typedef struct {
    double mean, variance;
} Spread;

static Spread spread(Effect *effect, const char *name, const char *variance_name)
{
    double mean = number(effect, name);

    return (Spread){mean,
                    fabs(number(effect, variance_name != NULL ? variance_name
                                                              : reading_format(effect->reading, "%sVariance", name)))};
}

static Spread scaled(Spread value, double factor)
{
    return (Spread){value.mean * factor, value.variance};
}

static bool is_zero(Spread value)
{
    return value.mean == 0 && value.variance == 0;
}

/* Draws below `least` are raised to it. */
static const char *varied_above(const Effect *effect, Spread value, double least)
{
    if (value.variance == 0 || value.mean + value.variance <= least)
        return reading_format(effect->reading, "%.7g", maths_max(value.mean, least) + 0.0);
    if (value.mean - value.variance >= least)
        return reading_format(effect->reading, "{mean: %.7g, variance: %.7g}", value.mean, value.variance);
    return reading_format(effect->reading, "{mean: %.7g, variance: %.7g, min: %g}", value.mean, value.variance, least);
}

static const char *varied(const Effect *effect, Spread value)
{
    return varied_above(effect, value, -HUGE_VAL);
}

/* The mean of a life that is cut off at 0. */
static double mean_life(Spread life)
{
    double longest = life.mean + life.variance;

    return life.mean >= life.variance ? life.mean : longest * longest / (4 * life.variance);
}

/* The engines emit at count / life, while there is room. When that fills the pool in one step it is a run of bursts. */
static void write_births(Effect *effect, double count, Spread life, double duration)
{
    const Reading *reading = effect->reading;
    bool is_starling = effect->runtime == RUNTIME_STARLING;
    double steps = floor(duration / ENGINE_STEP + 1e-6) + 1; /* the first step always gets its chance */
    double rate = is_starling ? maths_max(count - 1, 1) / maths_max(life.mean, 0.01) : count / maths_max(life.mean, 0);

    if (reading->options->looping && duration < 0) {
        if (life.variance != 0)
            reading_warn(reading, (Place){.file = reading->path},
                         "a loop cannot cap the particles alive, so maxParticles holds only on average");
        reading_key(reading, "rate", "%.7g", maths_min(rate, count / mean_life(life)));
        return;
    }
    if (rate * ENGINE_STEP >= count && (duration < 0 || steps > 1)) {
        reading_key(reading, "bursts", "[{count: %.0f, interval: %.9g%s}]", count, ENGINE_STEP,
                    duration < 0 ? "" : reading_format(reading, ", times: %.0f", steps));
    } else if (rate * ENGINE_STEP >= count) {
        reading_key(reading, "bursts", "[{count: %.0f}]", count);
        return;
    } else {
        reading_key(reading, "rate", "%.7g", rate);
    }

    /* But for Starling, the first birth waits one interval, and counts from the start of its step. */
    if (duration >= 0 && rate * ENGINE_STEP < count) {
        double births =
            is_starling ? floor(duration * rate) + 1 : maths_max(floor(steps * ENGINE_STEP * rate + 1e-6), 1);

        reading_key(reading, "start", "%.4g", is_starling ? 0 : maths_max(1 / rate - ENGINE_STEP, 0));
        reading_key(reading, "duration", "%.7g", (births - 0.5) / rate);
    }
    if (!reading->options->looping)
        reading_key(reading, "max_alive", "%.0f", count);
}

/* How the file's plane maps onto ours: x and y are each kept (1) or reversed (-1). */
typedef struct {
    double x, y;
} Mirror;

static Spread mirrored_angle(Spread angle, Mirror mirror)
{
    return (Spread){angle.mean * mirror.x * mirror.y + (mirror.x < 0 ? 180 : 0), angle.variance};
}

static void write_gravity_mode(Effect *effect, Mirror mirror, bool runs_backwards)
{
    const Reading *reading = effect->reading;
    Spread angle = mirrored_angle(spread(effect, "angle", NULL), mirror);
    Vec3 box = {2 * fabs(number(effect, "sourcePositionVariancex")), 0, 0};
    Vec3 gravity = {number(effect, "gravityx") * mirror.x, 0, 0};
    Spread radial = scaled(spread(effect, "radialAcceleration", "radialAccelVariance"), runs_backwards ? -1 : 1);
    Spread tangential =
        scaled(spread(effect, "tangentialAcceleration", "tangentialAccelVariance"), runs_backwards ? -1 : mirror.y);

    box.y = 2 * fabs(number(effect, "sourcePositionVariancey"));
    gravity.y = number(effect, "gravityy") * mirror.y;
    if (effect->runtime == RUNTIME_VENDOR && radial.variance > 0) {
        reading_warn(reading, take(effect, "radialAccelVariance").place,
                     "'radialAccelVariance' is dropped, as Particle Designer's own runtime drops it");
        radial.variance = 0;
    }
    if (angle.variance > 180 && fmod(angle.variance, 180) != 0)
        reading_warn(reading, take(effect, "angleVariance").place,
                     "'angleVariance' wraps unevenly round the circle, and is taken as an even 180");

    if (box.x > 0 || box.y > 0)
        reading_key(reading, "shape", "{type: rectangle, size: [%.7g, %.7g]}", box.x, box.y);
    reading_key(reading, "direction", "%.7g", angle.mean);
    reading_key(reading, "spread", "%.7g", maths_min(angle.variance, 180));
    reading_key(reading, "speed", "%s", varied(effect, spread(effect, "speed", NULL)));
    reading_key(reading, "forces", "[%s%s%s]",
                vec3_length(gravity) == 0
                    ? ""
                    : reading_format(reading, "{type: gravity, acceleration: [%.7g, %.7g]}, ", gravity.x, gravity.y),
                is_zero(radial) ? ""
                                : reading_format(reading, "{type: radial, acceleration: %s}, ", varied(effect, radial)),
                is_zero(tangential)
                    ? ""
                    : reading_format(reading, "{type: tangential, acceleration: %s}", varied(effect, tangential)));
}

/* `maxRadius` is the radius at birth and `minRadius` at death, whichever is larger. The angle 0 starts on the left. */
static void write_radius_mode(Effect *effect, double y_sign)
{
    Spread angle = spread(effect, "angle", NULL);
    Spread start = spread(effect, "maxRadius", NULL);
    Spread end = spread(effect, "minRadius", NULL);
    Spread turning = spread(effect, "rotatePerSecond", NULL);

    if (effect->runtime == RUNTIME_COCOS &&
        take(effect, "configName").text[0] != '\0') { /* cocos2d-x reads these as integers */
        start.mean = trunc(start.mean);
        end.mean = trunc(end.mean);
        turning.mean = trunc(turning.mean);
    }

    bool keeps_radius = effect->runtime == RUNTIME_COCOS && end.mean == -1;
    reading_key(effect->reading, "path", "{type: orbit, radius: %s, %sangle: %s, angular_speed: %s}",
                varied(effect, start),
                keeps_radius ? "" : reading_format(effect->reading, "end_radius: %s, ", varied(effect, end)),
                varied(effect, mirrored_angle(angle, (Mirror){-1, -y_sign})), varied(effect, scaled(turning, y_sign)));
}

static void write_motion(Effect *effect, bool by_radius)
{
    const Reading *reading = effect->reading;
    bool flipped = effect->runtime == RUNTIME_COCOS && number(effect, "yCoordFlipped") == -1;
    bool y_down = reading->options->y_axis == Y_AXIS_AUTO ? effect->runtime == RUNTIME_STARLING
                                                          : reading->options->y_axis == Y_AXIS_DOWN;

    /* cocos2d-x's flip reverses both axes of motion in gravity mode, but only y in radius mode. */
    if (by_radius)
        write_radius_mode(effect, flipped != y_down ? -1 : 1);
    else
        write_gravity_mode(effect, (Mirror){flipped ? -1 : 1, flipped != y_down ? -1 : 1}, flipped);
}

static const char *color(Effect *effect, const char *name)
{
    static const char *const channels[] = {"Red", "Green", "Blue", "Alpha"};
    const Reading *reading = effect->reading;
    double mean[4];
    double variance[4];

    for (int i = 0; i < 4; i++) {
        const char *field = reading_format(reading, "%s%s", name, channels[i]);
        Spread value = spread(effect, field, reading_format(reading, "%sVariance%s", name, channels[i]));

        mean[i] = maths_clamp(value.mean, 0, 1);
        variance[i] = maths_min(value.variance, 1);
        if (variance[i] != value.variance ||
            (mean[i] != value.mean && (value.variance > 0 || effect->runtime != RUNTIME_COCOS)))
            reading_warn(reading, take(effect, field).place,
                         "'%s' or its variance lies outside 0 to 1, and is held within that", field);
    }

    const char *plain = reading_format(reading, "[%.4g, %.4g, %.4g, %.4g]", mean[0], mean[1], mean[2], mean[3]);
    if (variance[0] + variance[1] + variance[2] + variance[3] == 0)
        return plain;
    return reading_format(reading, "{mean: %s, variance: [%.4g, %.4g, %.4g, %.4g]}", plain, variance[0], variance[1],
                          variance[2], variance[3]);
}

/* Returns the tween, or "". */
static const char *write_rotation(Effect *effect, bool by_radius)
{
    const Reading *reading = effect->reading;
    double sign = effect->runtime == RUNTIME_VENDOR ? 1 : -1; /* the others turn clockwise */
    Spread start = scaled(spread(effect, "rotationStart", NULL), sign);
    Spread end = scaled(spread(effect, "rotationEnd", NULL), sign);
    const char *is_direction = take(effect, "rotationIsDir").text;

    if (by_radius || (!string_equal(is_direction, "true") && !string_equal(is_direction, "1"))) {
        reading_key(reading, "rotation", "%s", varied(effect, start));
        return start.mean == end.mean && start.variance + end.variance == 0
                   ? ""
                   : reading_format(reading, "rotation: {to: %s}, ", varied(effect, end));
    }

    if (start.variance > 0 && end.variance > 0)
        reading_warn(reading, take(effect, "rotationIsDir").place,
                     "with 'rotationIsDir', the two rotation variances are taken as one of the same spread");
    reading_key(reading, "align", "launch");
    return reading_format(
        reading, "rotation: {to: %s}, ",
        varied(effect, (Spread){end.mean - start.mean, vec3_length((Vec3){start.variance, end.variance, 0})}));
}

static void write_appearance(Effect *effect, bool by_radius)
{
    const Reading *reading = effect->reading;
    double least = effect->runtime == RUNTIME_COCOS ? 0 : effect->runtime == RUNTIME_STARLING ? 0.1 : -HUGE_VAL;
    Spread start = spread(effect, "startParticleSize", NULL);
    Spread end = spread(effect, "finishParticleSize", NULL);
    const char *sizes = effect->runtime == RUNTIME_COCOS && end.mean == -1
                            ? ""
                            : reading_format(reading, "to: %s", varied_above(effect, end, least));
    const char *rotations = write_rotation(effect, by_radius);

    if (start.mean - start.variance < 0 && least < 0) /* the vendor's runtime lets a size start below 0, unseen */
        sizes = reading_format(reading, "from: %s, %s", varied(effect, start), sizes);
    else
        reading_key(reading, "size", "%s", varied_above(effect, start, maths_max(least, 0)));
    reading_key(reading, "color", "%s", color(effect, "startColor"));
    reading_key(reading, "tween", "{%s%scolor: {to: %s, clamp_ends: %s}}",
                sizes[0] != '\0' ? reading_format(reading, "size: {%s}, ", sizes) : "", rotations,
                color(effect, "finishColor"), effect->runtime == RUNTIME_COCOS ? "true" : "false");
}

/* The effects were made on an opaque screen, where the destination's alpha is 1. */
static const char *blend_factor(Effect *effect, const char *name, const char *fallback)
{
    static const char *const from_768[] = {
        "src_color", "one_minus_src_color", "src_alpha", "one_minus_src_alpha", "one", "zero",
        "dst_color", "one_minus_dst_color", "zero"};
    double value = number(effect, name);

    if (value == 0 || value == 1)
        return value == 0 ? "zero" : "one";
    if (value >= 768 && value <= 776 && value == floor(value))
        return from_768[(int)value - 768];
    reading_warn(effect->reading, take(effect, name).place,
                 "'%s' is %g, which is no GL blend factor, and is taken as %s", name, value, fallback);
    return fallback;
}

/* The engines premultiply an RGBA texture, and the particle's colour only for the pair (ONE, ONE_MINUS_SRC_ALPHA).
 * So with SRC_ALPHA the texture's alpha counts twice. */
static bool write_sprite(Effect *effect, bool *saturates, bool *needs_backdrop)
{
    const Reading *reading = effect->reading;
    bool is_plain = number(effect, "blendFuncSource") == GL_ONE_NUMBER &&
                    number(effect, "blendFuncDestination") == GL_ONE_MINUS_SRC_ALPHA_NUMBER;
    const char *source = blend_factor(effect, "blendFuncSource", "src_alpha");
    const char *destination = blend_factor(effect, "blendFuncDestination", "one_minus_src_alpha");
    Setting name = take(effect, "textureFileName");
    Setting data = take(effect, "textureImageData");
    Texture texture;

    if (!effect->ok ||
        !texture_load(reading,
                      (TextureSource){data.text[0] != '\0' ? data.place : name.place, name.text, data.text,
                                      effect->runtime == RUNTIME_COCOS ? "textureImageData" : "data",
                                      effect->runtime != RUNTIME_COCOS},
                      &texture))
        return false;

    if (effect->runtime == RUNTIME_STARLING)
        reading_key(reading, "over_life", "{height: %.7g}", (double)texture.image.height / texture.image.width);
    reading_key(reading, "sprite", "{texture: %s, premultiply: %s}", texture_register(reading, texture.image),
                is_plain || texture.has_alpha_channel || effect->runtime == RUNTIME_STARLING ? "true" : "false");
    if (!is_plain) {
        reading_key(reading, "blend", "{source: %s, destination: %s, premultiply_color: false}", source, destination);
        reading_key(reading, "antialias", "false");
    }

    *needs_backdrop = string_equal(source, "zero") || string_equal(source, "dst_color");
    *saturates = strstr(source, "dst_") != NULL ||
                 (!string_equal(destination, "one") && !is_plain &&
                  !(string_equal(source, "src_alpha") && string_equal(destination, "one_minus_src_alpha")));
    return true;
}

/* Some mean nothing in a baked effect, or nothing in this mode; the rest are named if they hold anything. */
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
            reading_warn(effect->reading, setting->place, "'%.60s' is dropped, as the engine does not read it either",
                         setting->name);
    }
}

bool designer_convert(const Reading *reading, Settings *settings, Runtime runtime)
{
    Effect effect = {reading, settings, runtime, true};
    double count = floor(number(&effect, "maxParticles"));
    double duration = number(&effect, "duration");
    double type = number(&effect, "emitterType");
    Spread life = spread(&effect, "particleLifespan", NULL);
    bool saturates = false;
    bool needs_backdrop = false;

    if (!effect.ok)
        return false;
    if (count < 1 || count > LIMIT_PARTICLES)
        return FAIL_AT(reading->error, take(&effect, "maxParticles").place,
                       "'maxParticles' is missing, or not from 1 to %d, so this is no usable particle effect",
                       LIMIT_PARTICLES);
    if (type != 0 && type != 1)
        return FAIL_AT(reading->error, take(&effect, "emitterType").place,
                       "'emitterType' is %g; write 0 for gravity or 1 for radius", type);
    if (life.mean + life.variance <= 0)
        return FAIL_AT(reading->error, take(&effect, "particleLifespan").place,
                       "'particleLifespan' and its variance leave no particle any life; raise one");
    if (runtime == RUNTIME_STARLING)
        count = maths_min(count, MOST_STARLING_PARTICLES);

    text_append(&reading->import->yaml, "integrator: symplectic\nemitters:\n");
    reading_start_emitter(reading, "particles");
    write_births(&effect, count, life, duration);
    reading_key(reading, "life", "%s", varied_above(&effect, life, 0));
    write_motion(&effect, type == 1);
    write_appearance(&effect, type == 1);
    if (!write_sprite(&effect, &saturates, &needs_backdrop))
        return false;

    if (saturates)
        reading_use_8_bits(reading);
    if (needs_backdrop) {
        text_append(&reading->import->yaml, "background: grey\n");
        reading_warn(reading, take(&effect, "blendFuncSource").place,
                     "'blendFuncSource' only changes what is behind the effect, so it is shown on grey; choose with "
                     "--background");
    }
    reading_set_timing(reading, duration < 0,
                       maths_max(duration, 0) + life.mean + life.variance +
                           (duration < 0 ? 0 : ENGINE_STEP + maths_max(life.mean, 0) / count),
                       0);
    warn_of_unused(&effect);
    return effect.ok;
}
