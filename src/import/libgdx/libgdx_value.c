#include "import/libgdx/libgdx_value.h"

bool gdx_is_steady(const GdxValue *value)
{
    for (size_t i = 1; i < value->keys; i++)
        if (value->values[i] != value->values[0])
            return false;
    return true;
}

Interval gdx_interval_at(const GdxValue *value, double share)
{
    double keep = value->relative ? 1 : 1 - share;
    double mean = interval_middle(value->low) * keep + interval_middle(value->high) * share;
    double reach =
        (fabs(keep) * (value->low.max - value->low.min) + fabs(share) * (value->high.max - value->high.min)) / 2;

    return (Interval){mean - reach, mean + reach};
}

bool gdx_is_one_draw(const GdxValue *value)
{
    double share = value->values[0];

    return gdx_is_steady(value) && (interval_is_fixed(value->low) || interval_is_fixed(value->high) || share == 0 ||
                                    (share == 1 && !value->relative));
}

const char *interval_text(const Reading *reading, Interval interval, double factor)
{
    if (interval_is_fixed(interval))
        return reading_format(reading, "%.7g", interval.min * factor + 0.0);
    return reading_format(reading, "{min: %.7g, max: %.7g}", interval.min * factor, interval.max * factor);
}

const char *gdx_curve_text(const Reading *reading, const GdxValue *value, double offset, double factor)
{
    Text text = {0};

    if (gdx_is_steady(value))
        return reading_format(reading, "%.7g", offset + factor * value->values[0]);
    for (size_t i = 0; i < value->keys; i++)
        text_printf(&text, "%s[%.7g, %.7g]", i > 0 ? ", " : "[", value->times[i], offset + factor * value->values[i]);
    text_append(&text, "]");
    return arena_adopt(&reading->import->arena, text_release(&text));
}

Interval gdx_extremes(const GdxValue *value)
{
    Interval all = {HUGE_VAL, -HUGE_VAL};

    for (size_t i = 0; i < value->keys; i++) {
        Interval here = gdx_interval_at(value, value->values[i]);

        all = (Interval){maths_min(all.min, here.min), maths_max(all.max, here.max)};
    }
    return all;
}
