// Colours the sprite by its brightness. With LINEAR_LIGHT, brightness is still that of sRGB.
#ifdef VERTEX_STAGE
void prepare_ramp(vec3 position) {}
#else
#ifdef LINEAR_LIGHT
#include "common/srgb.glsl"
#endif

uniform sampler2D u_ramp;
uniform vec2 u_ramp_span; // where it starts in that texture, and how far it runs

vec4 apply_ramp(vec4 color, vec2 local)
{
    vec3 straight = color.rgb / max(color.a, TINY);
    float excess = max(dot(straight, vec3(0.2126, 0.7152, 0.0722)), 1.0);
#ifdef LINEAR_LIGHT
    straight = srgb_encode(straight / excess) * excess;
#endif
    float brightness = dot(straight, vec3(0.2126, 0.7152, 0.0722)) * fade * color.a / max(v_color.a, TINY);
    vec4 found = texture2D(u_ramp, vec2(u_ramp_span.x + min(brightness, 1.0) * u_ramp_span.y, 0.5));

    fade = 1.0;
    return vec4(found.rgb * max(brightness, 1.0), found.a) * color.a;
}
#endif
