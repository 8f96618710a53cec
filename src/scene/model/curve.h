/* Keyframed values: numbers, vectors or colours, over a particle's life or over time. */
#pragma once

#include "scene/model/values.h"

/* The usual easings, with Robert Penner's formulas, as engines and tweening libraries have them. */

/* An index into EASING_NAMES. After these two come the in, the out and the in_out of each family. */
typedef int Easing;
enum { EASE_LINEAR, EASE_HOLD };

/* The speed of what is eased is its mean over this many seconds, since at one end `circ` has no finite speed. */
#define EASING_INSTANT 0.002

/* Ends with NULL. */
extern const char *const EASING_NAMES[];

/* Our name for one as other tools spell it, such as easeOutExpo, expo.out or step; or NULL. */
const char *easing_in_other_words(const char *typed);

/* How far a change has got at `share` of its time: 0 up to 0, and 1 from 1 on. All but `hold` are continuous. */
double easing_value(Easing easing, double share);

enum { CURVE_CHANNELS = 4 };

/* The counters of a particle's two draws for curves, among those of sim/draws.h. All its curves share them, so those
 * with the same `cycles` and `phase` keep in step. */
enum { DRAW_CURVE_CYCLES = 1 << 12, DRAW_CURVE_PHASE };

typedef struct {
    double at;
    double value[CURVE_CHANNELS];
    double slope[CURVE_CHANNELS];
    Easing ease; /* of the piece that starts here */
} CurveKey;

/* A curve over life that runs `cycles` times in it, starting `phase` of the way through. */
typedef struct {
    Varied cycles, phase;
} Cycling;

/* Keys are in order; two at one place make a jump. Outside them the curve holds its end values, or repeats. */
typedef struct {
    CurveKey *keys;
    size_t count;           /* 0 only for an absent key with no default */
    bool smooth;            /* a cubic through the keys that never overshoots them; otherwise straight lines */
    bool repeat;            /* with the last key's place as its period */
    bool is_eased;          /* some piece is */
    double floor, ceiling;  /* of an eased curve: the key's range, at which an overshoot stops */
    const Cycling *cycling; /* or NULL */
} Curve;

/* Works out the slopes, once the keys are filled in. */
void curve_prepare(Curve *curve);

static inline bool curve_is_constant(const Curve *curve)
{
    return curve->count <= 1;
}

/* Whether it takes more than a list of keys to write it. */
static inline bool curve_has_options(const Curve *curve)
{
    return curve->smooth || curve->repeat || curve->is_eased || curve->cycling != NULL;
}

/* Whether it is the constant 1, the default of multipliers. */
static inline bool curve_is_one(const Curve *curve)
{
    return curve->count == 1 && curve->keys[0].value[0] == 1;
}

/* Bounds on a curve of numbers: its extreme keys, or as far as an easing overshoots them. */
double curve_peak(const Curve *curve);
double curve_least(const Curve *curve);

/* These take the middle of a varied `cycles` or `phase`. */
double curve_number(const Curve *curve, double at);
Vec3 curve_vector(const Curve *curve, double at);
Color curve_color(const Curve *curve, double at);

/* For a curve over a particle's life. `key` is the particle's. */
double curve_over_life(const Curve *curve, double fraction, uint64_t key);
Color curve_color_over_life(const Curve *curve, double fraction, uint64_t key);

/* A track's rate of change, just after `at`. A jump has none. */
Vec3 curve_slope(const Curve *curve, double at);

/* The same, for summing over slices of time of this `width`, with `at` in the middle of one. An eased piece can be too
 * steep for one sample to stand for a slice, so there it is the mean. */
Vec3 curve_mean_slope(const Curve *curve, double at, double width);
