#include "scene/curve.h"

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
    return (Piece){&keys[low], span, (at - keys[low].at) / span};
}

static inline double piece_value(const Curve *curve, Piece piece, int channel)
{
    const CurveKey *key = piece.key;
    double t = piece.share;

    if (piece.span == 0)
        return key->value[channel];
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

double curve_peak(const Curve *curve)
{
    double peak = -HUGE_VAL;

    for (size_t i = 0; i < curve->count; i++)
        peak = maths_max(peak, curve->keys[i].value[0]);
    return peak;
}

double curve_least(const Curve *curve)
{
    double least = HUGE_VAL;

    for (size_t i = 0; i < curve->count; i++)
        least = maths_min(least, curve->keys[i].value[0]);
    return least;
}

double curve_number(const Curve *curve, double at)
{
    return piece_value(curve, find_piece(curve, at), 0);
}

Vec3 curve_vector(const Curve *curve, double at)
{
    Piece piece = find_piece(curve, at);

    return (Vec3){piece_value(curve, piece, 0), piece_value(curve, piece, 1), piece_value(curve, piece, 2)};
}

Color curve_color(const Curve *curve, double at)
{
    Piece piece = find_piece(curve, at);
    Color color;

    for (int channel = 0; channel < CURVE_CHANNELS; channel++)
        color.channels[channel] = piece_value(curve, piece, channel);
    return color;
}

Vec3 curve_slope(const Curve *curve, double at)
{
    Piece piece = find_piece(curve, at);

    return (Vec3){piece_slope(curve, piece, 0), piece_slope(curve, piece, 1), piece_slope(curve, piece, 2)};
}
