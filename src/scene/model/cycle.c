#include "scene/model/cycle.h"

static double value_between(const CycleValue *value, double from, double to, double share)
{
    return from + (value->relative ? to : to - from) * share;
}

/* The value is linear in each of its three parts, so it is greatest where each is at one of its ends. */
double cycle_value_peak(const CycleValue *value)
{
    double peak = 0;

    for (int ends = 0; ends < 8; ends++)
        peak = maths_max(peak, value_between(value, varied_at(&value->from, (ends & 1) != 0),
                                             varied_at(&value->to, (ends & 2) != 0),
                                             (ends & 4) != 0 ? curve_peak(&value->curve) : curve_least(&value->curve)));
    return peak;
}

double cycle_value_mean(const CycleValue *value)
{
    enum { SAMPLES = 32 };
    double sum = 0;

    for (int i = 0; i < SAMPLES; i++)
        sum += maths_max(value_between(value, varied_at(&value->from, 0.5), varied_at(&value->to, 0.5),
                                       curve_number(&value->curve, (i + 0.5) / SAMPLES)),
                         0);
    return sum / SAMPLES;
}
