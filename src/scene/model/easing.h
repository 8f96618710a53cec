/* The usual easings, with Robert Penner's formulas, as engines and tweening libraries have them. */
#pragma once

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

/* Bounds on that value, which `back` and `elastic` take outside 0 to 1. */
double easing_least(Easing easing);
double easing_peak(Easing easing);
