// Adds a halo: the mean of a tight blur and a wide one. The wide one starts from the tight one, which is smooth enough
// to be read in strides.
#pragma steps BRIGHT TIGHT TIGHT WIDE_ACROSS
#include "common/picture.glsl"
#include "common/gaussian.glsl"

uniform vec2 u_way; // across, and then down
uniform float u_radius;
uniform float u_strength;
uniform float u_threshold;
uniform vec4 u_color;
uniform bool u_has_color;
uniform sampler2D u_step_tight;

const float TIGHT_SHARE = 0.3; // of the radius

vec4 widen(vec2 direction)
{
    float stride = max(floor(0.7 * TIGHT_SHARE * u_radius), 1.0);

    // The variances of two blurs add up.
    return gaussian(stride * direction, u_radius * sqrt(1.0 - TIGHT_SHARE * TIGHT_SHARE) / stride);
}

vec4 add_halo(vec4 color, vec4 halo)
{
    // A halo with a colour of its own is paint under the picture, so that it may be dark.
    if (u_has_color)
        return color + vec4(from_paint(u_color.rgb), 1.0) * u_color.a * min(halo.a, 1.0) * (1.0 - cover(color));
#ifndef LINEAR
    // With no tone mapping to come, the light is screened on: it keeps its hue, and stops at white.
    halo.rgb *= max(1.0 - color.rgb, 0.0) / max(peak(halo.rgb), 1.0);
#endif
    return vec4(color.rgb + halo.rgb, color.a);
}

void main()
{
#if defined(BRIGHT)
    vec4 color = texture2D(u_source, v_uv);
    float share = u_threshold > 0.0 ? max(1.0 - u_threshold / max(peak(color.rgb), TINY), 0.0) : 1.0;
    gl_FragColor = share * vec4(color.rgb, cover(color));
#elif defined(TIGHT)
    gl_FragColor = gaussian(u_way, TIGHT_SHARE * u_radius);
#elif defined(WIDE_ACROSS)
    gl_FragColor = widen(ACROSS);
#else
    vec4 halo = 0.5 * (texture2D(u_step_tight, v_uv) + widen(DOWN));
    gl_FragColor = add_halo(texture2D(u_original, v_uv), u_strength * halo);
#endif
}
