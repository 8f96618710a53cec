#include "import/designer/designer_effect.h"

Setting effect_take(Effect *effect, const char *name)
{
    Setting *setting = settings_find(effect->settings, name);

    if (setting == NULL)
        return (Setting){name, "", {.file = effect->reading->path}, false};

    Setting before = *setting;
    setting->used = true;
    return before;
}

double effect_number(Effect *effect, const char *name)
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

Spread effect_spread(Effect *effect, const char *name, const char *variance_name)
{
    double mean = effect_number(effect, name);

    return (Spread){
        mean, fabs(effect_number(effect, variance_name != NULL ? variance_name
                                                               : reading_format(effect->reading, "%sVariance", name)))};
}

Spread spread_scaled(Spread value, double factor)
{
    return (Spread){value.mean * factor, value.variance};
}

bool spread_is_zero(Spread value)
{
    return value.mean == 0 && value.variance == 0;
}

const char *spread_text_above(const Effect *effect, Spread value, double least)
{
    if (value.variance == 0 || value.mean + value.variance <= least)
        return reading_format(effect->reading, "%.7g", maths_max(value.mean, least) + 0.0);
    if (value.mean - value.variance >= least)
        return reading_format(effect->reading, "{mean: %.7g, variance: %.7g}", value.mean, value.variance);
    return reading_format(effect->reading, "{mean: %.7g, variance: %.7g, min: %g}", value.mean, value.variance, least);
}

const char *spread_text(const Effect *effect, Spread value)
{
    return spread_text_above(effect, value, -HUGE_VAL);
}
