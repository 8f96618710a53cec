// Cuts the sprite to a shape that lies along its width, and is as high at each place as its taper says.
varying float v_spike_thickness;

#ifdef VERTEX_STAGE
#ifndef FIGURE
attribute vec3 a_figure;
#endif

void prepare_spike(vec3 position)
{
    v_spike_thickness = a_figure.x;
}
#else
#include "common/figure.glsl"

vec4 apply_spike(vec4 color, vec2 local)
{
    vec2 half_height = 0.5 * v_spike_thickness * taper_at(0.5 + sprite_place.x);
    float rate = length(vec2(half_height.y, sprite_place.y < 0.0 ? 1.0 : -1.0) * sprite_steps);
    float from_middle = abs(sprite_place.y);

    coverage *= cover_strip(from_middle, half_height.x, rate);
    fade *= falloff_at(half_height.x - from_middle, rate, half_height.x);
    return color;
}
#endif
