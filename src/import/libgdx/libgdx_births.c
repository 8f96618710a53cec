#include "import/libgdx/libgdx_births.h"

#include "import/libgdx/libgdx_value.h"

#define MILLISECOND 0.001

static const char *seconds_text(const Reading *reading, Interval milliseconds)
{
    const double most = LIMIT_SECONDS / MILLISECOND;

    return interval_text(reading,
                         (Interval){maths_clamp(milliseconds.min, 0, most), maths_clamp(milliseconds.max, 0, most)},
                         MILLISECOND);
}

/* One of the cycle's values, as its key in that map. `own_key` is the emitter's key for the high end, or NULL. */
static const char *cycle_value(const Reading *reading, const GdxValue *value, const char *key, const char *own_key,
                               double unit)
{
    bool is_own = own_key != NULL && value->high.min >= 0 && value->high.max > 0;
    bool is_drawn = !interval_is_fixed(value->low) || !interval_is_fixed(value->high);
    const char *high = interval_text(reading, value->high, unit);

    if (is_own)
        reading_key(reading, own_key, "%s", high);
    return reading_format(reading, "%s: {from: %s, %srelative: %s, curve: %s, shared: %s}, ", key,
                          interval_text(reading, value->low, unit),
                          is_own ? "" : reading_format(reading, "to: %s, ", high), value->relative ? "true" : "false",
                          gdx_curve_text(reading, value, 0, 1), is_drawn && !value->independent ? "true" : "false");
}

bool libgdx_has_shape(const GdxEmitter *gdx)
{
    return string_equal(gdx->shape, "ellipse") ? !interval_is_zero(gdx_extremes(&gdx->spawn_width)) &&
                                                     !interval_is_zero(gdx_extremes(&gdx->spawn_height))
                                               : !string_equal(gdx->shape, "point");
}

static bool is_ever_zero(const GdxValue *value)
{
    for (size_t i = 0; i < value->keys; i++)
        if (interval_is_zero(gdx_interval_at(value, value->values[i])))
            return true;
    return false;
}

/* Returns the cycle's keys for the shape's size. */
static const char *write_shape(const Reading *reading, const GdxEmitter *gdx)
{
    const char *form = string_equal(gdx->shape, "line")     ? "type: line, from: [0, 0], to: [1, 1]"
                       : string_equal(gdx->shape, "square") ? "type: rectangle"
                       : !gdx->edges                        ? "type: disc"
                       : string_equal(gdx->side, "top")     ? "type: ring, arc: 179, arc_start: -179"
                       : string_equal(gdx->side, "bottom")  ? "type: ring, arc: 179"
                                                            : "type: ring";
    bool width_vanishes = is_ever_zero(&gdx->spawn_width);
    bool height_vanishes = is_ever_zero(&gdx->spawn_height);

    reading_key(reading, "offset", "[%s, %s]", interval_text(reading, gdx->x_offset.low, 1),
                interval_text(reading, gdx->y_offset.low, 1));
    if (!libgdx_has_shape(gdx))
        return "";
    if (string_equal(gdx->shape, "ellipse") && (width_vanishes != height_vanishes || (width_vanishes && gdx->edges)))
        reading_warn(reading, gdx->shape_place,
                     "'Spawn Shape' stays an ellipse at the moments when its width or height is 0; libGDX then emits "
                     "from its centre, by 'Angle'");
    reading_key(reading, "shape", "{%s}", form);
    return reading_format(reading, "%s%s", cycle_value(reading, &gdx->spawn_width, "width", NULL, 1),
                          cycle_value(reading, &gdx->spawn_height, "height", NULL, 1));
}

static bool has_rate(const GdxEmitter *gdx)
{
    return gdx_extremes(&gdx->emission).max > 0 && maths_max(gdx->emission.low.max, gdx->emission.high.max) >= 1;
}

static double longest_life(const GdxEmitter *gdx)
{
    return maths_max(gdx_extremes(&gdx->life).max, 0) * MILLISECOND;
}

static bool is_ruled_by_count(const GdxEmitter *gdx)
{
    return gdx->min_count >= 1 || gdx_extremes(&gdx->emission).max * longest_life(gdx) > gdx->max_count;
}

static void write_counts(const Reading *reading, const GdxEmitter *gdx)
{
    double most = maths_min(floor(gdx->max_count), LIMIT_PARTICLES);
    double least = maths_clamp(floor(gdx->min_count), 0, most);

    reading_key(reading, "counting", "milliseconds");
    reading_key(reading, "min_alive", "%.0f", least);
    reading_key(reading, "max_alive", "%.0f", most);
    if (reading->options->looping && gdx->continuous && is_ruled_by_count(gdx))
        reading_warn(reading, gdx->count_place,
                     "a loop keeps to 'Count' afresh in each of its rounds, so more particles may be alive just after "
                     "the join than in libGDX");
}

/* The engine reads the first particle's graphs a millisecond before they start. Where one starts steeply, or the
 * duration is 0, that is far outside it. */
static void warn_of_first_particle(const Reading *reading, const GdxEmitter *gdx, const GdxValue *value)
{
    if (value->keys < 2)
        return;

    double first_piece = value->times[1] * gdx->duration.low.min; /* milliseconds */
    double rise = value->values[1] - value->values[0];
    bool is_outside = gdx->duration.low.min <= 0 || (value == &gdx->life && first_piece > 0 &&
                                                     gdx_interval_at(value, value->values[0] - rise / first_piece).max >
                                                         gdx_extremes(value).max + ENGINE_STEP / MILLISECOND);

    if (is_outside)
        reading_warn(reading, value->place,
                     "the first particle's '%s' is kept within its graph; with so short a 'Duration', libGDX takes it "
                     "outside",
                     value->name);
}

void libgdx_write_births(const Reading *reading, const GdxEmitter *gdx)
{
    if (gdx->max_count < 1) /* how people switch an emitter off */
        return;

    write_counts(reading, gdx);
    warn_of_first_particle(reading, gdx, &gdx->life);
    warn_of_first_particle(reading, gdx, &gdx->life_offset);

    const char *rate = cycle_value(reading, &gdx->emission, "rate", "rate", 1);
    const char *life = cycle_value(reading, &gdx->life, "life", "life", MILLISECOND);
    const char *head_start = gdx_extremes(&gdx->life_offset).max >= 1
                                 ? cycle_value(reading, &gdx->life_offset, "head_start", NULL, MILLISECOND)
                                 : "";
    const char *size = write_shape(reading, gdx);

    reading_key(reading, "cycle", "{delay: %s, duration: %s, repeat: %s, %s%s%s%s}",
                seconds_text(reading, gdx->delay.low), seconds_text(reading, gdx->duration.low),
                gdx->continuous ? "true" : "false", rate, life, head_start, size);
}

static double in_whole_steps(double seconds)
{
    return ceil(seconds / ENGINE_STEP - 1e-6) * ENGINE_STEP;
}

GdxTimes libgdx_times(const Reading *reading, const GdxEmitter *gdx)
{
    double delay = maths_max(gdx->delay.low.max, 0) * MILLISECOND;
    double duration = maths_max(gdx->duration.low.max, 0) * MILLISECOND;
    double round = in_whole_steps(delay) + duration + ENGINE_STEP;
    bool goes_on = gdx->min_count >= 1 || has_rate(gdx); /* or else there is only the first particle */
    bool pulses = delay > 0 || !gdx_is_steady(&gdx->emission) || !gdx_is_steady(&gdx->life) ||
                  (libgdx_has_shape(gdx) && !(gdx_is_steady(&gdx->spawn_width) && gdx_is_steady(&gdx->spawn_height)));

    if (gdx->max_count < 1)
        return (GdxTimes){0};
    if (gdx->continuous && goes_on && !pulses && reading->options->looping && is_ruled_by_count(gdx))
        return (GdxTimes){true, longest_life(gdx), in_whole_steps(longest_life(gdx))}; /* whole generations join best */
    if (gdx->continuous && goes_on)
        return (GdxTimes){true, delay + longest_life(gdx), pulses ? round : 0};
    return (GdxTimes){false, (goes_on ? round : delay + ENGINE_STEP) + longest_life(gdx), 0};
}
