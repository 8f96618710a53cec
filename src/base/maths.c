#include "base/maths.h"

#define LN_2 0.6931471805599453

/* The reciprocals of 0! to 17!. */
static const double TAYLOR[] = {1.0,
                                1.0,
                                1.0 / 2,
                                1.0 / 6,
                                1.0 / 24,
                                1.0 / 120,
                                1.0 / 720,
                                1.0 / 5040,
                                1.0 / 40320,
                                1.0 / 362880,
                                1.0 / 3628800,
                                1.0 / 39916800,
                                1.0 / 479001600,
                                1.0 / 6227020800,
                                1.0 / 87178291200,
                                1.0 / 1307674368000,
                                1.0 / 20922789888000,
                                1.0 / 355687428096000};

Angle maths_angle(double turns)
{
    double quarters = 4 * maths_fraction(turns);
    double quadrant = maths_clamp(maths_round(quarters), 0, 4);
    double x = (quarters - quadrant) * (TAU / 4);
    double cosine = 0;
    double sine = 0;

    for (int power = 16; power >= 0; power -= 2) {
        cosine = TAYLOR[power] - cosine * (x * x);
        sine = TAYLOR[power + 1] - sine * (x * x);
    }
    sine *= x;

    switch ((int)quadrant) {
    case 1:
        return (Angle){-sine, cosine};
    case 2:
        return (Angle){-cosine, -sine};
    case 3:
        return (Angle){sine, -cosine};
    default:
        return (Angle){cosine, sine};
    }
}

double maths_heading_degrees(double x, double y)
{
    double turns = fabs(y) > fabs(x) ? copysign(0.25, y) : x < 0 ? copysign(0.5, y) : 0;
    double length = sqrt(x * x + y * y);

    /* Adding the sine of what is left cubes the error each time, from at most an eighth of a turn. */
    for (int round = 0; round < 4 && length > 0; round++) {
        Angle guess = maths_angle(turns);
        turns += (y * guess.cosine - x * guess.sine) / (length * TAU);
    }
    return turns * DEGREES_PER_TURN;
}

double maths_exp(double value)
{
    const double largest = 700;

    value = maths_clamp(value, -largest, largest);
    double doublings = maths_round(value / LN_2);
    double rest = value - doublings * LN_2;
    double sum = 0;

    for (int power = 14; power >= 0; power--)
        sum = TAYLOR[power] + sum * rest;
    return ldexp(sum, (int)doublings);
}

double maths_log(double value)
{
    int exponent = 0;
    double mantissa = frexp(value, &exponent);

    if (mantissa < 0.7071067811865476) {
        mantissa *= 2;
        exponent--;
    }

    /* log m = 2 atanh((m - 1) / (m + 1)) */
    double z = (mantissa - 1) / (mantissa + 1);
    double sum = 0;
    for (int power = 21; power >= 1; power -= 2)
        sum = 1.0 / power + sum * (z * z);
    return 2 * z * sum + exponent * LN_2;
}

double maths_power(double base, double exponent)
{
    return base > 0 ? maths_exp(exponent * maths_log(base)) : 0;
}
