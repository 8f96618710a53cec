/* IEEE 754's 16-bit floats, which C11 has no type for. Only finite values from 0 up are kept. */
#pragma once

#include <math.h>
#include <stdint.h>

enum { HALF_FRACTION_BITS = 10, HALF_LEAST_EXPONENT = -14, HALF_LARGEST = 65504 };

static inline uint16_t half_from_number(double value)
{
    double held = fmin(fmax(value, 0), HALF_LARGEST);
    int exponent = held < ldexp(1, HALF_LEAST_EXPONENT) ? HALF_LEAST_EXPONENT : ilogb(held);

    /* The fraction's leading 1 carries into the exponent's bits, as does rounding up to the next power of 2. */
    return (uint16_t)(((exponent - HALF_LEAST_EXPONENT) << HALF_FRACTION_BITS) +
                      lrint(ldexp(held, HALF_FRACTION_BITS - exponent)));
}

static inline double half_to_number(uint16_t half)
{
    int above_least = half >> HALF_FRACTION_BITS > 0 ? (half >> HALF_FRACTION_BITS) - 1 : 0;

    return ldexp(half - (above_least << HALF_FRACTION_BITS), above_least + HALF_LEAST_EXPONENT - HALF_FRACTION_BITS);
}
