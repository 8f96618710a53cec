/* libGDX's emitters as ours: how particles move and look, and the effect as a whole. */
#include "import/libgdx/libgdx_births.h"
#include "import/libgdx/libgdx_sprite.h"
#include "import/libgdx/libgdx_value.h"

#include <string.h>

typedef struct {
    const Reading *reading;
    const GdxEmitter *gdx;
    Text over_life, tweens; /* the insides of those maps */
} Conversion;

static void write_tween(Conversion *conversion, const char *key, const GdxValue *value)
{
    text_printf(&conversion->tweens, "%s: {from: %s, to: %s, relative: %s, curve: %s}, ", key,
                interval_text(conversion->reading, value->low, 1), interval_text(conversion->reading, value->high, 1),
                value->relative ? "true" : "false", gdx_curve_text(conversion->reading, value, 0, 1));
}

/* In the simplest form that is exact: a draw, a draw times a curve (if `curve_key` names one), or a tween. */
static void write_attribute(Conversion *conversion, const char *key, const char *curve_key, const GdxValue *value,
                            Interval allowed)
{
    Interval draw = gdx_is_one_draw(value) ? gdx_interval_at(value, value->values[0]) : value->high;
    bool fits = draw.min >= allowed.min && draw.max <= allowed.max;
    bool multiplies = curve_key != NULL && interval_is_zero(value->low);

    for (size_t i = 0; i < value->keys; i++)
        multiplies = multiplies && value->values[i] >= 0;

    if (fits && (gdx_is_one_draw(value) || multiplies))
        reading_key(conversion->reading, key, "%s", interval_text(conversion->reading, draw, 1));
    else
        write_tween(conversion, key, value);
    if (fits && !gdx_is_one_draw(value) && multiplies)
        text_printf(&conversion->over_life, "%s: %s, ", curve_key, gdx_curve_text(conversion->reading, value, 0, 1));
    if (!(fits && (gdx_is_one_draw(value) || multiplies)) && string_equal(key, "speed"))
        reading_key(conversion->reading, "speed", "1"); /* which the tween multiplies */
}

/* Wind and gravity are velocities. Their two draws become two winds, whose curves share the value between them. */
static void write_winds(const Conversion *conversion, const GdxValue *value, const char *direction, Text *forces)
{
    const char *format = "{type: wind, velocity: %s, strength: %s, over_life: %s}, ";

    if (!interval_is_zero(value->low) && (value->relative || !gdx_is_steady(value) || value->values[0] != 1))
        text_printf(forces, format, direction, interval_text(conversion->reading, value->low, 1),
                    gdx_curve_text(conversion->reading, value, 1, value->relative ? 0 : -1));
    if (!interval_is_zero(value->high))
        text_printf(forces, format, direction, interval_text(conversion->reading, value->high, 1),
                    gdx_curve_text(conversion->reading, value, 0, 1));
}

/* The engine adds the angle to the rotation in only some of its branches, which it picks by the number of keys. */
static bool follows_angle(const GdxEmitter *gdx)
{
    bool angle_changes = gdx->angle.keys > 1;
    bool rotation_changes = gdx->rotation.keys > 1;

    if (gdx->velocity.active)
        return gdx->aligned && (!angle_changes || rotation_changes);
    return gdx->aligned && gdx->rotation.active && !angle_changes && !rotation_changes;
}

static void write_motion(Conversion *conversion)
{
    const Reading *reading = conversion->reading;
    const GdxEmitter *gdx = conversion->gdx;
    Interval angle = gdx_interval_at(&gdx->angle, gdx->angle.values[0]);
    bool from_edge = gdx->velocity.active && gdx->edges && gdx->angle.keys == 1 && libgdx_has_shape(gdx);
    bool turns = !from_edge && (!gdx_is_one_draw(&gdx->angle) || angle.max - angle.min > DEGREES_PER_TURN);
    Text forces = {0};

    reading_key(reading, "direction", "%s",
                from_edge ? "outward"
                : turns   ? "0"
                          : reading_format(reading, "%.7g", interval_middle(angle)));
    if (turns)
        write_tween(conversion, "turn", &gdx->angle);
    else if (!from_edge)
        reading_key(reading, "spread", "%.7g", (angle.max - angle.min) / 2);
    if (follows_angle(gdx))
        reading_key(reading, "align", "launch");
    if (!gdx->velocity.active)
        return;

    write_attribute(conversion, "speed", "speed", &gdx->velocity, (Interval){-LIMIT_MAGNITUDE, LIMIT_MAGNITUDE});
    write_winds(conversion, &gdx->wind, "[1, 0]", &forces);
    write_winds(conversion, &gdx->gravity, "[0, 1]", &forces);
    reading_key(reading, "forces", "[%s]", text_string(&forces));
    text_free(&forces);
}

static void write_tint(Conversion *conversion)
{
    const GdxValue *tint = &conversion->gdx->tint;

    for (size_t i = 0; i < tint->keys; i++) {
        const double *rgb = &tint->values[3 * i];
        const char *color = reading_format(conversion->reading, "[%.4g, %.4g, %.4g]", maths_clamp(rgb[0], 0, 1),
                                           maths_clamp(rgb[1], 0, 1), maths_clamp(rgb[2], 0, 1));

        if (tint->keys == 1)
            reading_key(conversion->reading, "color", "%s", color);
        else
            text_printf(&conversion->over_life, "%s[%.5g, %s]%s", i == 0 ? "color: [" : "", tint->times[i], color,
                        i + 1 == tint->keys ? "], " : ", ");
    }
}

static GdxValue stretched(GdxValue value, double factor)
{
    value.low = (Interval){value.low.min * factor, value.low.max * factor};
    value.high = (Interval){value.high.min * factor, value.high.max * factor};
    return value;
}

/* Scale is the sprite's width in units. Its height follows the image, unless that has a value of its own. */
static bool write_appearance(Conversion *conversion)
{
    const GdxEmitter *gdx = conversion->gdx;
    const Interval sizes = {0, LIMIT_MAGNITUDE};
    GdxValue transparency = gdx->transparency;
    GdxCell cell;

    if (!libgdx_write_sprite(conversion->reading, gdx, &cell))
        return false;

    GdxValue width = stretched(gdx->x_scale, cell.widening);
    GdxValue height = stretched(gdx->y_scale, cell.heightening);
    write_attribute(conversion, "size", height.active ? "width" : "size", &width, sizes);
    if (height.active)
        write_attribute(conversion, "height", "height", &height, sizes);
    else
        text_printf(&conversion->over_life, "height: %.7g, ", cell.aspect);
    write_attribute(conversion, "rotation", NULL, &gdx->rotation, (Interval){-LIMIT_MAGNITUDE, LIMIT_MAGNITUDE});
    transparency.relative = false;
    write_attribute(conversion, "opacity", "opacity", &transparency, (Interval){0, 1});
    write_tint(conversion);
    return true;
}

/* The engine draws by the places in its array, and a newborn takes the first that is free. That shows only once a place
 * is used again, and only where one particle hides another of a different colour. */
static void warn_of_order(const Reading *reading, const GdxEmitter *gdx)
{
    const GdxValue *tint = &gdx->tint;
    bool reuses_places = gdx->continuous || gdx->duration.low.max > gdx_extremes(&gdx->life).min;
    bool changes_color = false;

    for (size_t i = 3; i < 3 * tint->keys; i++)
        changes_color = changes_color || tint->values[i] != tint->values[i % 3];
    if (!gdx->additive && gdx->max_count > 1 && reuses_places && changes_color)
        reading_warn(
            reading, tint->place,
            "where particles of different 'Tint' overlap, the newest is in front; libGDX puts one that takes a "
            "dead particle's place at that one's depth");
}

static bool write_emitter(const Reading *reading, const GdxEmitters *emitters, size_t index)
{
    const GdxEmitter *gdx = &emitters->items[index];
    Conversion conversion = {.reading = reading, .gdx = gdx};
    bool is_unique = gdx->name[0] != '\0' && strchr(gdx->name, '#') == NULL;

    for (size_t i = 0; i < index; i++)
        is_unique = is_unique && !string_equal(emitters->items[i].name, gdx->name);
    reading_start_emitter(reading, is_unique ? gdx->name : reading_format(reading, "%s#%zu", gdx->name, index + 1));
    libgdx_write_births(reading, gdx);
    write_motion(&conversion);

    bool ok = write_appearance(&conversion);
    reading_key(reading, "over_life", "{%s}", text_string(&conversion.over_life));
    reading_key(reading, "tween", "{%s}", text_string(&conversion.tweens));
    warn_of_order(reading, gdx);
    text_free(&conversion.over_life);
    text_free(&conversion.tweens);
    return ok;
}

/* An effect with any one-shot part is shown from its start; only one that is all endless is warmed up. Either way, a
 * whole cycle of each emitter that pulses is shown. */
static void write_timing(const Reading *reading, const GdxEmitters *emitters)
{
    bool endless = true;
    bool saturates = false;
    bool has_additive = false;
    double settling = 0;
    double pulse = 0;

    FOR_EACH (const GdxEmitter, gdx, emitters) {
        GdxTimes times = libgdx_times(reading, gdx);

        endless = endless && (times.is_endless || gdx->max_count < 1);
        settling = maths_max(settling, times.settling);
        pulse = maths_max(pulse, times.pulse);
        saturates = saturates || (has_additive && !gdx->additive);
        has_additive = has_additive || gdx->additive;
    }
    reading_set_timing(reading, endless, endless ? settling : maths_max(settling, pulse), pulse);
    if (saturates)
        reading_use_8_bits(reading);
}

bool libgdx_read(const Reading *reading, const Text *text)
{
    GdxEmitters emitters = {0};
    bool ok = libgdx_parse(reading, text->data, &emitters);

    if (reading->options->engine != ENGINE_AUTO)
        reading_warn(reading, (Place){.file = reading->path},
                     "--engine has no effect on a file that only libGDX plays");
    text_append(&reading->import->yaml, "integrator: late_euler\nemitters:\n");
    for (size_t i = 0; ok && i < emitters.count; i++)
        ok = write_emitter(reading, &emitters, i);
    if (ok)
        write_timing(reading, &emitters);
    free(emitters.items);
    return ok;
}
