/* libGDX's emitters as ours. */
#include "import/libgdx.h"

#include "import/textures.h"

#include <string.h>

#define MILLISECOND 0.001

typedef struct {
    const Reading *reading;
    const GdxEmitter *gdx;
    double delay, duration; /* seconds */
    Text over_life, tweens; /* the insides of those maps */
} Conversion;

static double middle(Interval interval)
{
    return (interval.min + interval.max) / 2;
}

static bool is_fixed(Interval interval)
{
    return interval.min == interval.max;
}

static bool is_zero(Interval interval)
{
    return interval.min == 0 && interval.max == 0;
}

static bool is_steady(const GdxValue *value)
{
    for (size_t i = 1; i < value->keys; i++)
        if (value->values[i] != value->values[0])
            return false;
    return true;
}

static double curve_at(const GdxValue *value, double time)
{
    for (size_t i = 1; i < value->keys; i++)
        if (value->times[i] > time)
            return maths_mix(value->values[i - 1], value->values[i],
                             maths_clamp((time - value->times[i - 1]) / (value->times[i] - value->times[i - 1]), 0, 1));
    return value->values[value->keys - 1];
}

/* The values that it can take where its curve is at `share`. */
static Interval interval_at(const GdxValue *value, double share)
{
    double keep = value->relative ? 1 : 1 - share;
    double mean = middle(value->low) * keep + middle(value->high) * share;
    double reach =
        (fabs(keep) * (value->low.max - value->low.min) + fabs(share) * (value->high.max - value->high.min)) / 2;

    return (Interval){mean - reach, mean + reach};
}

/* Whether it is one uniform draw, the same all through: interval_at is then the whole truth. */
static bool is_one_draw(const GdxValue *value)
{
    double share = value->values[0];

    return is_steady(value) &&
           (is_fixed(value->low) || is_fixed(value->high) || share == 0 || (share == 1 && !value->relative));
}

static const char *varied(const Conversion *conversion, Interval interval, double factor)
{
    if (is_fixed(interval))
        return reading_format(conversion->reading, "%.7g", interval.min * factor + 0.0);
    return reading_format(conversion->reading, "{min: %.7g, max: %.7g}", interval.min * factor, interval.max * factor);
}

/* offset + factor * the value's curve, as a curve over life. */
static const char *curve(const Conversion *conversion, const GdxValue *value, double offset, double factor)
{
    Text text = {0};

    if (is_steady(value))
        return reading_format(conversion->reading, "%.7g", offset + factor * value->values[0]);
    for (size_t i = 0; i < value->keys; i++)
        text_printf(&text, "%s[%.5g, %.5g]", i > 0 ? ", " : "[", value->times[i], offset + factor * value->values[i]);
    text_append(&text, "]");
    return arena_adopt(&conversion->reading->import->arena, text_release(&text));
}

static void write_tween(Conversion *conversion, const char *key, const GdxValue *value)
{
    text_printf(&conversion->tweens, "%s: {from: %s, to: %s, relative: %s, curve: %s}, ", key,
                varied(conversion, value->low, 1), varied(conversion, value->high, 1),
                value->relative ? "true" : "false", curve(conversion, value, 0, 1));
}

/* In the simplest form that is exact: a draw, a draw times a curve (if `curve_key` names one), or a tween. */
static void write_attribute(Conversion *conversion, const char *key, const char *curve_key, const GdxValue *value,
                            Interval allowed)
{
    Interval draw = is_one_draw(value) ? interval_at(value, value->values[0]) : value->high;
    bool fits = draw.min >= allowed.min && draw.max <= allowed.max;
    bool multiplies = curve_key != NULL && is_zero(value->low);

    for (size_t i = 0; i < value->keys; i++)
        multiplies = multiplies && value->values[i] >= 0;

    if (fits && (is_one_draw(value) || multiplies))
        reading_key(conversion->reading, key, "%s", varied(conversion, draw, 1));
    else
        write_tween(conversion, key, value);
    if (fits && !is_one_draw(value) && multiplies)
        text_printf(&conversion->over_life, "%s: %s, ", curve_key, curve(conversion, value, 0, 1));
    if (!(fits && (is_one_draw(value) || multiplies)) && string_equal(key, "speed"))
        reading_key(conversion->reading, "speed", "1"); /* which the tween multiplies */
}

/* A value of the emitter's cycle at a point of it, as YAML. */
typedef const char *TrackValue(const Conversion *conversion, double progress);

static const char *track_key(const Conversion *conversion, double time, const char *value)
{
    return reading_format(conversion->reading, "[%.7g, %s], ", time, value);
}

/* Keys at the times of either curve, from `offset` on. In a continuous emitter's delay the value is `resting`. */
static const char *track(const Conversion *conversion, const GdxValue *first, const GdxValue *second,
                         TrackValue *value_at, double offset, const char *resting)
{
    bool repeats = conversion->gdx->continuous;
    Text text = {0};

    if (is_steady(first) && is_steady(second) && !(repeats && conversion->delay > 0 && resting != NULL))
        return value_at(conversion, 0);

    text_append(&text, "{keys: [");
    if (repeats && offset > 0 && resting != NULL)
        text_printf(&text, "%s%s", track_key(conversion, 0, resting), track_key(conversion, offset, resting));
    double next = 0;
    while (next <= 1) {
        double progress = next;

        text_append(&text,
                    track_key(conversion, offset + progress * conversion->duration, value_at(conversion, progress)));
        next = progress < 1 ? 1 : 2;
        for (size_t i = 0; i < first->keys + second->keys; i++) {
            double time = i < first->keys ? first->times[i] : second->times[i - first->keys];
            next = time > progress ? maths_min(next, time) : next;
        }
    }
    text_printf(&text, "], repeat: %s}", repeats ? "true" : "false");
    return arena_adopt(&conversion->reading->import->arena, text_release(&text));
}

static double mean_at(const GdxValue *value, double progress)
{
    return middle(interval_at(value, curve_at(value, progress)));
}

/* The share of the curve at which the value is largest. */
static double peak_share(const GdxValue *value)
{
    double best = value->values[0];

    for (size_t i = 1; i < value->keys; i++)
        if (middle(interval_at(value, value->values[i])) > middle(interval_at(value, best)))
            best = value->values[i];
    return best;
}

static Interval peak(const GdxValue *value)
{
    Interval interval = interval_at(value, peak_share(value));

    return (Interval){maths_max(floor(interval.min + 1e-6), 0),
                      maths_max(floor(interval.max + 1e-6), 0)}; /* the engine truncates */
}

static const char *share_of_peak(const Conversion *conversion, const GdxValue *value, double progress)
{
    double most = middle(interval_at(value, peak_share(value)));

    return reading_format(conversion->reading, "%.5g", most > 0 ? maths_max(mean_at(value, progress) / most, 0) : 1);
}

static const char *emission_at(const Conversion *conversion, double progress)
{
    return share_of_peak(conversion, &conversion->gdx->emission, progress);
}

static const char *life_at(const Conversion *conversion, double progress)
{
    return share_of_peak(conversion, &conversion->gdx->life, progress);
}

static const char *spawn_size_at(const Conversion *conversion, double progress)
{
    return reading_format(conversion->reading, "[%.7g, %.7g]", mean_at(&conversion->gdx->spawn_width, progress),
                          mean_at(&conversion->gdx->spawn_height, progress));
}

static void warn_if_drawn(const Conversion *conversion, const GdxValue *value, const char *instead)
{
    if (value->active && (!is_fixed(value->low) || !is_fixed(value->high)))
        reading_warn(conversion->reading, value->place, "'%s' is drawn once for each cycle of the emitter; here %s",
                     value->name, instead);
}

static void write_births(const Conversion *conversion)
{
    const Reading *reading = conversion->reading;
    const GdxEmitter *gdx = conversion->gdx;
    Interval rate = peak(&gdx->emission);
    Interval life = peak(&gdx->life);
    double offset = gdx->continuous ? conversion->delay : 0; /* a continuous emitter waits in every cycle */
    double first = maths_min(maths_max(floor(gdx->min_count), 1), gdx->max_count) -
                   (rate.max > 0 && mean_at(&gdx->emission, 0) > 0);

    life.max = maths_max(life.max, 1);
    if (gdx->min_count >= 1) {
        double topping_up = gdx->min_count / (middle(life) * MILLISECOND);

        reading_warn(
            reading, gdx->count_place,
            "'Count' keeps at least %g particles alive; here they come as a burst, and a rate that replaces them",
            gdx->min_count);
        if (gdx->continuous || conversion->duration > middle(life) * MILLISECOND)
            rate = (Interval){maths_max(rate.min, topping_up), maths_max(rate.max, topping_up)};
    }

    reading_key(reading, "start", "%.7g", conversion->delay - offset);
    if (!gdx->continuous)
        reading_key(reading, "duration", "%.7g", conversion->duration);
    reading_key(reading, "rate", "%s", varied(conversion, rate, 1));
    if (!is_fixed(rate))
        reading_key(reading, "rate_interval", "%.7g", conversion->duration + offset);
    reading_key(reading, "rate_over_time", "%s",
                track(conversion, &gdx->emission, &gdx->emission, emission_at, offset, "0"));
    if (first >= 1) /* the first step always emits one */
        reading_key(reading, "bursts", "[{time: %.7g, count: %.0f}]", offset, first);

    bool reaches_cap = first + 1 + rate.max * life.max * MILLISECOND > gdx->max_count;
    if (reaches_cap && reading->options->looping)
        reading_warn(reading, (Place){.file = reading->path},
                     "a loop cannot cap the particles alive, so the Count's max is dropped");
    else if (reaches_cap)
        reading_key(reading, "max_alive", "%.0f", maths_clamp(floor(gdx->max_count), 1, LIMIT_PARTICLES));
    reading_key(reading, "life", "%s", varied(conversion, life, MILLISECOND));
    reading_key(reading, "life_over_time", "%s", track(conversion, &gdx->life, &gdx->life, life_at, offset, NULL));

    warn_if_drawn(conversion, &gdx->delay, "its mean is used");
    warn_if_drawn(conversion, &gdx->duration, "its mean is used");
    if (!gdx->life.independent)
        warn_if_drawn(conversion, &gdx->life, "it is drawn for each particle");
    if (!is_zero(gdx->life_offset.low) || !is_zero(gdx->life_offset.high))
        reading_warn(reading, gdx->life_offset.place,
                     "'Life Offset' is dropped: particles start at the beginning of their lives");
}

static void write_shape(const Conversion *conversion)
{
    const GdxEmitter *gdx = conversion->gdx;
    const char *form = string_equal(gdx->shape, "line")     ? "type: line, from: [0, 0], to: [1, 1]"
                       : string_equal(gdx->shape, "square") ? "type: rectangle"
                       : !gdx->edges                        ? "type: disc"
                       : string_equal(gdx->side, "top")     ? "type: ring, arc: 179, arc_start: -179"
                       : string_equal(gdx->side, "bottom")  ? "type: ring, arc: 179"
                                                            : "type: ring";

    reading_key(conversion->reading, "offset", "[%s, %s]", varied(conversion, gdx->x_offset.low, 1),
                varied(conversion, gdx->y_offset.low, 1));
    if (string_equal(gdx->shape, "point"))
        return;
    reading_key(conversion->reading, "shape", "{%s, scale: %s}", form,
                track(conversion, &gdx->spawn_width, &gdx->spawn_height, spawn_size_at, conversion->delay, NULL));
    warn_if_drawn(conversion, &gdx->spawn_width, "its mean is used");
    warn_if_drawn(conversion, &gdx->spawn_height, "its mean is used");
}

/* Wind and gravity are velocities. Their two draws become two winds, whose curves share the value between them. */
static void write_winds(const Conversion *conversion, const GdxValue *value, const char *direction, Text *forces)
{
    const char *format = "{type: wind, velocity: %s, strength: %s, over_life: %s}, ";

    if (!is_zero(value->low) && (value->relative || !is_steady(value) || value->values[0] != 1))
        text_printf(forces, format, direction, varied(conversion, value->low, 1),
                    curve(conversion, value, 1, value->relative ? 0 : -1));
    if (!is_zero(value->high))
        text_printf(forces, format, direction, varied(conversion, value->high, 1), curve(conversion, value, 0, 1));
}

static void write_motion(Conversion *conversion)
{
    const Reading *reading = conversion->reading;
    const GdxEmitter *gdx = conversion->gdx;
    Interval angle = interval_at(&gdx->angle, gdx->angle.values[0]);
    bool from_edge = gdx->edges && gdx->angle.keys == 1;
    bool turns = !from_edge && (!is_one_draw(&gdx->angle) || angle.max - angle.min > DEGREES_PER_TURN);
    Text forces = {0};

    reading_key(reading, "direction", "%s",
                from_edge ? "outward"
                : turns   ? "0"
                          : reading_format(reading, "%.7g", middle(angle)));
    if (turns)
        write_tween(conversion, "turn", &gdx->angle);
    else if (!from_edge)
        reading_key(reading, "spread", "%.7g", (angle.max - angle.min) / 2);
    if (gdx->aligned)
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

/* Sets `aspect` to a cell's height over its width. */
static bool write_sprite(const Conversion *conversion, double *aspect)
{
    const Reading *reading = conversion->reading;
    const GdxEmitter *gdx = conversion->gdx;
    size_t count =
        string_equal(gdx->sprite_mode, "single") || reading->options->texture != NULL ? 1 : gdx->images.count;
    Image *images = arena_allocate(&reading->import->arena, count, sizeof *images);
    size_t loaded = 0;
    size_t texels = 0;
    Extent grid;

    for (Texture texture; loaded < count; images[loaded++] = texture.image) {
        Place place = {reading->path, gdx->images_place.line + (int)loaded, 1};
        bool has_room = texels < 4 * (size_t)LIMIT_TEXTURE_SIDE * LIMIT_TEXTURE_SIDE ||
                        FAIL_AT(reading->error, place, "the emitter's images are too large together; scale them down");

        if (!has_room ||
            !texture_load(reading, (TextureSource){place, gdx->images.items[loaded], "", "", false}, &texture)) {
            while (loaded > 0)
                image_free(&images[--loaded]);
            return false;
        }
        texels += image_pixel_count(&texture.image);
    }

    Image sheet = textures_stitch(images, count, &grid);
    *aspect = (double)sheet.height * grid.width / ((double)sheet.width * grid.height);
    reading_key(reading, "sprite", "{texture: %s, premultiply: %s%s}", texture_register(reading, sheet),
                gdx->premultiplied ? "false" : "true",
                count == 1
                    ? ""
                    : reading_format(reading, ", flipbook: {grid: [%d, %d], count: %zu, by: %s}", grid.width,
                                     grid.height, count, string_equal(gdx->sprite_mode, "random") ? "random" : "life"));
    reading_key(reading, "blend", "%s", gdx->additive ? "additive" : "alpha");
    return true;
}

/* Scale is the sprite's width in units. Its height follows the image, unless that has a value of its own. */
static bool write_appearance(Conversion *conversion)
{
    const GdxEmitter *gdx = conversion->gdx;
    const Interval sizes = {0, LIMIT_MAGNITUDE};
    GdxValue transparency = gdx->transparency;
    double aspect = 1;

    if (!write_sprite(conversion, &aspect))
        return false;

    write_attribute(conversion, "size", gdx->y_scale.active ? "width" : "size", &gdx->x_scale, sizes);
    if (gdx->y_scale.active)
        write_attribute(conversion, "height", "height", &gdx->y_scale, sizes);
    else
        text_printf(&conversion->over_life, "height: %.7g, ", aspect);
    write_attribute(conversion, "rotation", NULL, &gdx->rotation, (Interval){-LIMIT_MAGNITUDE, LIMIT_MAGNITUDE});
    transparency.relative = false;
    write_attribute(conversion, "opacity", "opacity", &transparency, (Interval){0, 1});
    write_tint(conversion);
    return true;
}

static Conversion start_conversion(const Reading *reading, const GdxEmitter *gdx)
{
    return (Conversion){reading,
                        gdx,
                        maths_max(middle(gdx->delay.low), 0) * MILLISECOND,
                        maths_max(middle(gdx->duration.low), 1) * MILLISECOND,
                        {0},
                        {0}};
}

static bool write_emitter(const Reading *reading, const GdxEmitters *emitters, size_t index)
{
    const GdxEmitter *gdx = &emitters->items[index];
    Conversion conversion = start_conversion(reading, gdx);
    bool is_unique = gdx->name[0] != '\0' && strchr(gdx->name, '#') == NULL;

    for (size_t i = 0; i < index; i++)
        is_unique = is_unique && !string_equal(emitters->items[i].name, gdx->name);
    reading_start_emitter(reading, is_unique ? gdx->name : reading_format(reading, "%s#%zu", gdx->name, index + 1));
    write_births(&conversion);
    write_shape(&conversion);
    write_motion(&conversion);

    bool ok = write_appearance(&conversion);
    reading_key(reading, "over_life", "{%s}", text_string(&conversion.over_life));
    reading_key(reading, "tween", "{%s}", text_string(&conversion.tweens));
    text_free(&conversion.over_life);
    text_free(&conversion.tweens);
    return ok;
}

/* An effect with any one-shot part is shown from its start; only one that is all continuous is warmed up. */
static void write_timing(const Reading *reading, const GdxEmitters *emitters)
{
    bool endless = true;
    bool saturates = false;
    bool has_additive = false;
    double settling = 0;
    double cycle = 0;

    for (size_t i = 0; i < emitters->count; i++) {
        const GdxEmitter *gdx = &emitters->items[i];
        Conversion conversion = start_conversion(reading, gdx);

        endless = endless && gdx->continuous;
        if (conversion.delay > 0 || !is_steady(&gdx->emission) || !is_steady(&gdx->life) ||
            !is_steady(&gdx->spawn_width))
            cycle = maths_max(cycle, conversion.delay + conversion.duration);
        settling = maths_max(settling, conversion.delay + (gdx->continuous ? 0 : conversion.duration) +
                                           peak(&gdx->life).max * MILLISECOND);
        saturates = saturates || (has_additive && !gdx->additive);
        has_additive = has_additive || gdx->additive;
    }
    reading_set_timing(reading, endless, settling, cycle);
    if (saturates)
        reading_use_8_bits(reading);
}

bool libgdx_read(const Reading *reading, const Text *text)
{
    GdxEmitters emitters = {0};
    bool ok = libgdx_parse(reading, text->data, &emitters);

    text_append(&reading->import->yaml, "emitters:\n");
    for (size_t i = 0; ok && i < emitters.count; i++)
        ok = write_emitter(reading, &emitters, i);
    if (ok)
        write_timing(reading, &emitters);
    free(emitters.items);
    return ok;
}
