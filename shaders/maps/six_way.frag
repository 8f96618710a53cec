// Turns the premultiplied brightness under three lights into straight. With ENCODE, linear light becomes sRGB.
#include "common/pass.glsl"
#ifdef ENCODE
#include "common/srgb.glsl"
#endif

uniform vec4 u_neutral;
uniform float u_least_alpha; // any less is stored as none

void main()
{
    vec4 sums = texture2D(u_source, v_uv);
    vec4 straight = sums.a < u_least_alpha ? u_neutral : vec4(sums.rgb / sums.a, sums.a);

#ifdef ENCODE
    straight.rgb = srgb_encode(straight.rgb);
#endif
    gl_FragColor = straight;
}
