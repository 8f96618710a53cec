// Turns the premultiplied brightness under three lights into straight. With ENCODE, linear light becomes sRGB.
#include "common/pass.glsl"
#ifdef ENCODE
#include "common/srgb.glsl"
#endif

void main()
{
    vec4 sums = texture2D(u_source, v_uv);
    vec3 brightness = sums.a < 0.5 / 255.0 ? vec3(0.0) : sums.rgb / sums.a;

#ifdef ENCODE
    brightness = srgb_encode(brightness);
#endif
    gl_FragColor = vec4(brightness, sums.a);
}
