#include "import/designer/designer.h"

#include "import/designer/designer_births.h"
#include "import/designer/designer_sprite.h"

#include <string.h>
#include <strings.h>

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
    Spread angle = mirrored_angle(effect_spread(effect, "angle", NULL), mirror);
    Vec3 box = {2 * fabs(effect_number(effect, "sourcePositionVariancex")), 0, 0};
    Vec3 gravity = {effect_number(effect, "gravityx") * mirror.x, 0, 0};
    Spread radial =
        spread_scaled(effect_spread(effect, "radialAcceleration", "radialAccelVariance"), runs_backwards ? -1 : 1);
    Spread tangential = spread_scaled(effect_spread(effect, "tangentialAcceleration", "tangentialAccelVariance"),
                                      runs_backwards ? -1 : mirror.y);

    box.y = 2 * fabs(effect_number(effect, "sourcePositionVariancey"));
    gravity.y = effect_number(effect, "gravityy") * mirror.y;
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
                spread_text(effect, mirrored_angle(angle, (Mirror){-1, -y_sign})),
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
    reading_key(reading, "color", "%s", color(effect, "startColor"));
    reading_key(reading, "tween", "{%s%scolor: {to: %s, clamp_ends: %s}}",
                sizes[0] != '\0' ? reading_format(reading, "size: {%s}, ", sizes) : "", rotations,
                color(effect, "finishColor"), effect_is_cocos(effect) ? "true" : "false");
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
            reading_warn(effect->reading, setting->place,
                         "'%.60s' is dropped, since the engine '%s' does not read it%s", setting->name,
                         engine_name(effect->engine),
                         strcasecmp(setting->name, "emissionRate") == 0 ? "; `--engine creator` does" : "");
    }
}

bool designer_convert(const Reading *reading, Settings *settings, Engine shown)
{
    Effect effect = {reading, settings, reading->options->engine != ENGINE_AUTO ? reading->options->engine : shown,
                     true};
    double type = effect_number(&effect, "emitterType");
    Emission emission;

    if (!designer_read_emission(&effect, &emission))
        return false;
    if (type != 0 && type != 1)
        return FAIL_AT(reading->error, effect_take(&effect, "emitterType").place,
                       "'emitterType' is %g; write 0 for gravity or 1 for radius", type);

    text_append(&reading->import->yaml, "integrator: symplectic\nemitters:\n");
    reading_start_emitter(reading, "particles");
    designer_write_births(&effect, &emission);
    write_motion(&effect, type == 1);
    write_appearance(&effect, type == 1);
    if (!designer_write_sprite(&effect, &emission))
        return false;

    designer_write_timing(&effect, &emission);
    warn_of_unused(&effect);
    return effect.ok;
}
