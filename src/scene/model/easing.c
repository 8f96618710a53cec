#include "scene/model/easing.h"

#include "base/maths.h"
#include "base/text.h"

#include <string.h>

const char *const EASING_NAMES[] = {
    "linear",         "hold",        "in_sine",      "out_sine",      "in_out_sine", "in_quad",     "out_quad",
    "in_out_quad",    "in_cubic",    "out_cubic",    "in_out_cubic",  "in_quart",    "out_quart",   "in_out_quart",
    "in_quint",       "out_quint",   "in_out_quint", "in_expo",       "out_expo",    "in_out_expo", "in_circ",
    "out_circ",       "in_out_circ", "in_back",      "out_back",      "in_out_back", "in_elastic",  "out_elastic",
    "in_out_elastic", "in_bounce",   "out_bounce",   "in_out_bounce", NULL};

typedef enum { SINE, QUAD, CUBIC, QUART, QUINT, EXPO, CIRC, BACK, ELASTIC, BOUNCE } Family;
typedef enum { WAY_IN, WAY_OUT, WAY_IN_OUT, WAY_COUNT } Way;

static Family family_of(Easing easing)
{
    return (Family)((easing - EASE_HOLD - 1) / WAY_COUNT);
}

static Way way_of(Easing easing)
{
    return (Way)((easing - EASE_HOLD - 1) % WAY_COUNT);
}

const char *easing_in_other_words(const char *typed)
{
    char *words = string_fold_case(typed);
    const char *name = strstr(words, "step") != NULL || strstr(words, "const") != NULL ? EASING_NAMES[EASE_HOLD] : NULL;

    for (Easing first = EASE_HOLD + 1; EASING_NAMES[first] != NULL; first += WAY_COUNT) {
        const char *family = EASING_NAMES[first] + strlen("in_");
        char *found = strstr(words, family);

        if (found == NULL)
            continue;
        memset(found, '_', strlen(family)); /* "sine" and "quint" hold an "in" of their own */
        name = EASING_NAMES[first + (strstr(words, "in") == NULL    ? WAY_OUT
                                     : strstr(words, "out") == NULL ? WAY_IN
                                                                    : WAY_IN_OUT)];
    }
    free(words);
    return name;
}

/* Doubles ten times. The usual formula starts with a jump to 1/1024, which would be an endless speed; here a straight
 * line leads up to it in the first thousandth. */
static double doubling(double t)
{
    const double log_of_two = 0.6931471805599453;

    return maths_min(maths_exp(10 * log_of_two * (t - 1)), t);
}

/* How far a ball has fallen. Each bounce is a quarter as high as the one before. */
static double dropped_ball(double t)
{
    double x = 2.75 * t;

    if (x < 1)
        return x * x;
    if (x < 2)
        return (x - 1.5) * (x - 1.5) + 0.75;
    if (x < 2.5)
        return (x - 2.25) * (x - 2.25) + 0.9375;
    return (x - 2.625) * (x - 2.625) + 0.984375;
}

/* As half of an in_out, `back` pulls further and `elastic` swings more slowly. */
static double ease_in(Family family, double t, bool is_half)
{
    switch (family) {
    case SINE:
        return 1 - maths_angle(t / 4).cosine;
    case QUAD:
        return t * t;
    case CUBIC:
        return t * t * t;
    case QUART:
        return t * t * t * t;
    case QUINT:
        return t * t * t * t * t;
    case EXPO:
        return doubling(t);
    case CIRC:
        return 1 - sqrt(1 - t * t);
    case BACK:
        return t * t * (t + 1.70158 * (is_half ? 1.525 : 1) * (t - 1));
    case ELASTIC:
        return doubling(t) * maths_angle((t - 1) / (is_half ? 0.45 : 0.3)).cosine;
    default:
        return 1 - dropped_ball(1 - t);
    }
}

double easing_value(Easing easing, double share)
{
    if (!(share > 0 && share < 1))
        return share >= 1;
    if (easing <= EASE_HOLD)
        return easing == EASE_LINEAR ? share : 0;

    Family family = family_of(easing);
    switch (way_of(easing)) {
    case WAY_IN:
        return ease_in(family, share, false);
    case WAY_OUT:
        return 1 - ease_in(family, 1 - share, false);
    default:
        return share < 0.5 ? ease_in(family, 2 * share, true) / 2 : 1 - ease_in(family, 2 - 2 * share, true) / 2;
    }
}

/* How far it goes past an end, rounded up. `still` is the way that does not pass this end. */
static double overshoot(Easing easing, Way still)
{
    if (easing <= EASE_HOLD || way_of(easing) == still)
        return 0;
    if (family_of(easing) == ELASTIC)
        return way_of(easing) == WAY_IN_OUT ? 0.1184 : 0.3732;
    return family_of(easing) == BACK ? 0.1002 : 0;
}

double easing_least(Easing easing)
{
    return -overshoot(easing, WAY_OUT);
}

double easing_peak(Easing easing)
{
    return 1 + overshoot(easing, WAY_IN);
}
