#include "scene/model/curve.h"

#include "base/maths.h"
#include "base/random.h"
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

/* Bounds on its value, which `back` and `elastic` take outside 0 to 1. */
static double easing_least(Easing easing)
{
    return -overshoot(easing, WAY_OUT);
}

static double easing_peak(Easing easing)
{
    return 1 + overshoot(easing, WAY_IN);
}

/* The harmonic mean of the neighbouring slopes, or flat at a peak: never steep enough to overshoot. */
static double slope_between(const CurveKey *before, const CurveKey *after, int channel)
{
    double span_in = before[1].at - before[0].at;
    double span_out = after[1].at - after[0].at;
    double rise_in = before[1].value[channel] - before[0].value[channel];
    double rise_out = after[1].value[channel] - after[0].value[channel];

    if (span_in <= 0 || span_out <= 0 || rise_in * rise_out <= 0)
        return 0;
    return 2 / (span_in / rise_in + span_out / rise_out);
}

void curve_prepare(Curve *curve)
{
    CurveKey *keys = curve->keys;

    for (size_t i = 0; curve->count > 1 && i < curve->count; i++) {
        bool end = i == 0 || i == curve->count - 1;
        const CurveKey *before = end ? &keys[curve->count - 2] : &keys[i - 1];
        const CurveKey *after = end ? &keys[0] : &keys[i];

        for (int channel = 0; channel < CURVE_CHANNELS; channel++)
            keys[i].slope[channel] = end && !curve->repeat ? 0 : slope_between(before, after, channel);
    }
}

/* The key that starts the piece holding a place, and how far along the piece it lies. */
typedef struct {
    const CurveKey *key;
    double span; /* 0 outside the keys */
    double share;
    double eased; /* how much of the piece's change has been made there */
} Piece;

static inline Piece find_piece(const Curve *curve, double at)
{
    const CurveKey *keys = curve->keys;
    size_t low = 0;
    size_t high = curve->count - 1;

    if (curve->repeat && keys[high].at > 0)
        at -= keys[high].at * floor(at / keys[high].at);
    if (at >= keys[high].at || high == 0)
        return (Piece){.key = &keys[high]};
    if (at < keys[0].at)
        return (Piece){.key = &keys[0]};

    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(keys[middle].at <= at ? &low : &high) = middle;
    }
    double span = keys[high].at - keys[low].at;
    double share = (at - keys[low].at) / span;
    return (Piece){&keys[low], span, share, curve->is_eased ? easing_value(keys[low].ease, share) : share};
}

/* A cycle that ends just as the life does shows its last value there, not its first. */
static double cycle(const Cycling *cycling, double fraction, double cycles_share, double phase_share)
{
    double place =
        maths_fraction(varied_at(&cycling->cycles, cycles_share) * fraction + varied_at(&cycling->phase, phase_share));

    return place == 0 && fraction >= 1 ? 1 : place;
}

static inline Piece find_typical_piece(const Curve *curve, double at)
{
    return find_piece(curve, curve->cycling != NULL ? cycle(curve->cycling, at, 0.5, 0.5) : at);
}

static inline Piece find_particles_piece(const Curve *curve, double fraction, uint64_t key)
{
    if (curve->cycling != NULL)
        fraction =
            cycle(curve->cycling, fraction, random_unit(key, DRAW_CURVE_CYCLES), random_unit(key, DRAW_CURVE_PHASE));
    return find_piece(curve, fraction);
}

static inline double eased_value(const Curve *curve, const CurveKey *key, int channel, double eased)
{
    return maths_clamp(maths_mix(key[0].value[channel], key[1].value[channel], eased), curve->floor, curve->ceiling);
}

static inline double piece_value(const Curve *curve, Piece piece, int channel)
{
    const CurveKey *key = piece.key;
    double t = piece.share;

    if (piece.span == 0)
        return key->value[channel];
    if (curve->is_eased)
        return eased_value(curve, key, channel, piece.eased);
    if (!curve->smooth)
        return maths_mix(key[0].value[channel], key[1].value[channel], t);
    return maths_mix(key[0].value[channel], key[1].value[channel], t * t * (3 - 2 * t)) +
           piece.span * t * (1 - t) * (key[0].slope[channel] * (1 - t) - key[1].slope[channel] * t);
}

static double piece_slope(const Curve *curve, Piece piece, int channel)
{
    const CurveKey *key = piece.key;
    double t = piece.share;

    if (piece.span == 0)
        return 0;

    double straight = (key[1].value[channel] - key[0].value[channel]) / piece.span;
    if (!curve->smooth)
        return straight;
    return straight * 6 * t * (1 - t) + key[0].slope[channel] * (1 - t) * (1 - 3 * t) +
           key[1].slope[channel] * t * (3 * t - 2);
}

/* The mean over as much of `width`, round the place, as lies within the piece. */
static Vec3 eased_slope(const Curve *curve, Piece piece, double width)
{
    const CurveKey *key = piece.key;
    double from = maths_max(piece.share - width / 2 / piece.span, 0);
    double to = maths_min(piece.share + width / 2 / piece.span, 1);
    double before = easing_value(key->ease, from);
    double after = easing_value(key->ease, to);
    double slope[3] = {0};

    for (int channel = 0; key->ease != EASE_HOLD && to > from && channel < 3; channel++)
        slope[channel] = (eased_value(curve, key, channel, after) - eased_value(curve, key, channel, before)) /
                         ((to - from) * piece.span);
    return (Vec3){slope[0], slope[1], slope[2]};
}

/* The largest value, times `sign`. */
static double extreme(const Curve *curve, double sign)
{
    double most = -HUGE_VAL;

    for (size_t i = 0; i < curve->count; i++) {
        const CurveKey *key = &curve->keys[i];

        most = maths_max(most, sign * key->value[0]);
        if (curve->is_eased && i + 1 < curve->count && key[1].at > key[0].at)
            most = maths_max(most, maths_max(sign * eased_value(curve, key, 0, easing_least(key->ease)),
                                             sign * eased_value(curve, key, 0, easing_peak(key->ease))));
    }
    return most;
}

double curve_peak(const Curve *curve)
{
    return extreme(curve, 1);
}

double curve_least(const Curve *curve)
{
    return -extreme(curve, -1);
}

static inline Color piece_color(const Curve *curve, Piece piece)
{
    const CurveKey *key = piece.key;
    Color color;

    /* The usual case, apart so that the channels are mixed side by side. */
    if (piece.span != 0 && !curve->is_eased && !curve->smooth) {
        for (int channel = 0; channel < CURVE_CHANNELS; channel++)
            color.channels[channel] = maths_mix(key[0].value[channel], key[1].value[channel], piece.share);
        return color;
    }
    for (int channel = 0; channel < CURVE_CHANNELS; channel++)
        color.channels[channel] = piece_value(curve, piece, channel);
    return color;
}

double curve_number(const Curve *curve, double at)
{
    return piece_value(curve, find_typical_piece(curve, at), 0);
}

Vec3 curve_vector(const Curve *curve, double at)
{
    Piece piece = find_typical_piece(curve, at);

    return (Vec3){piece_value(curve, piece, 0), piece_value(curve, piece, 1), piece_value(curve, piece, 2)};
}

Color curve_color(const Curve *curve, double at)
{
    return piece_color(curve, find_typical_piece(curve, at));
}

double curve_over_life(const Curve *curve, double fraction, uint64_t key)
{
    return piece_value(curve, find_particles_piece(curve, fraction, key), 0);
}

Color curve_color_over_life(const Curve *curve, double fraction, uint64_t key)
{
    return piece_color(curve, find_particles_piece(curve, fraction, key));
}

Vec3 curve_mean_slope(const Curve *curve, double at, double width)
{
    Piece piece = find_piece(curve, at);

    if (piece.span > 0 && piece.key->ease != EASE_LINEAR)
        return eased_slope(curve, piece, width);
    return (Vec3){piece_slope(curve, piece, 0), piece_slope(curve, piece, 1), piece_slope(curve, piece, 2)};
}

Vec3 curve_slope(const Curve *curve, double at)
{
    return curve_mean_slope(curve, at, EASING_INSTANT);
}
