#include "image/srgb.h"

#include "base/maths.h"

double srgb_encode(double light)
{
    return light <= 0.0031308 ? 12.92 * light : 1.055 * maths_power(light, 1 / 2.4) - 0.055;
}

double srgb_decode(double encoded)
{
    if (encoded <= 0.04045 || encoded == 1)
        return encoded == 1 ? 1 : encoded / 12.92;
    return maths_power((encoded + 0.055) / 1.055, 2.4);
}
