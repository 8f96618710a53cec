// Changes each pixel's levels, hue, saturation, brightness and opacity, in that order.
#include "common/picture.glsl"

uniform vec2 u_levels;
uniform float u_gamma;
uniform float u_hue; // in degrees
uniform float u_saturation;
uniform float u_brightness;
uniform float u_opacity;

// Round the colour wheel of HSV, so the highest and the lowest channel keep their values.
vec3 turn_hue(vec3 paint)
{
    float high = peak(paint);
    float range = high + peak(-paint);
    vec3 rise = (paint.gbr - paint.brg) / max(range, TINY);
    float sixths = high == paint.r ? rise.r : high == paint.g ? 2.0 + rise.g : 4.0 + rise.b;
    vec3 place = mod(sixths + u_hue / 60.0 + vec3(5.0, 3.0, 1.0), 6.0);

    return high - range * clamp(min(place, 4.0 - place), 0.0, 1.0);
}

void main()
{
    vec4 color = texture2D(u_source, v_uv);
    vec3 before = paint_of(color);
    vec3 paint = max(before - u_levels.x, 0.0) / (u_levels.y - u_levels.x);

#ifndef LINEAR
    float white = max(peak(before), 1.0);
    paint = min(paint, white);
#endif
    paint = turn_hue(pow(paint, vec3(1.0 / u_gamma)));
    paint = max(mix(vec3(dot(paint, LUMA)), paint, u_saturation), 0.0) * u_brightness;
#ifndef LINEAR
    paint = min(paint, white);
#endif
    gl_FragColor = repaint(color, paint) * u_opacity;
}
