// Stands in for the last steps of a scene with hdr: the last of bloom.frag, then tone_map.frag over a plain background,
// then resolve.frag. Apart, each would read and write the whole image.
//
// Switches:
//   BLOOM     u_halo is added to the light
//   TONE_MAP  as in tone_map.frag
//   STRAIGHT  as in resolve.frag
#include "common/pass.glsl"
#include "common/srgb.glsl"

uniform float u_exposure;
uniform vec4 u_background;

#ifdef BLOOM
uniform sampler2D u_halo;
uniform vec2 u_reach; // of the four reads, in texture coordinates
uniform float u_weight;

vec3 halo(float x, float y)
{
    return texture2D(u_halo, v_uv + vec2(x, y) * u_reach).rgb;
}
#endif

void main()
{
    vec4 light = texture2D(u_source, v_uv);
#ifdef BLOOM
    light.rgb += (halo(-1.0, -1.0) + halo(1.0, -1.0) + halo(-1.0, 1.0) + halo(1.0, 1.0)) * 0.25 * u_weight;
#endif

    vec3 x = light.rgb * u_exposure;
#if TONE_MAP == 1
    x = x / (1.0 + x);
#elif TONE_MAP == 2
    x = 1.0 - exp(-x);
#elif TONE_MAP == 3
    x = x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14);
#endif

    vec4 color = clamp(vec4(x, light.a) + u_background * (1.0 - light.a), 0.0, 1.0);
    color.rgb = srgb_encode(color.rgb);
#ifdef STRAIGHT
    color.a = max(max(color.r, color.g), max(color.b, color.a));
    color.rgb = color.a < 0.5 / 255.0 ? vec3(0.0) : color.rgb / color.a;
#endif
    gl_FragColor = color;
}
