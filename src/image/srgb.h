/* The sRGB curve, between a stored colour channel and linear light. */
#pragma once

double srgb_decode(double encoded);
double srgb_encode(double light);
