// Takes the `picture` back from the scene's passes, and lays the background colour under it. With DECODE, sRGB becomes
// linear light.
#include "common/pass.glsl"

uniform vec4 u_background;

void main()
{
    vec4 color = texture2D(u_source, v_uv);

#ifdef DECODE
    color.rgb = mix(color.rgb / 12.92, pow((color.rgb + 0.055) / 1.055, vec3(2.4)), step(0.04045, color.rgb));
#endif
    color.a = clamp(color.a, 0.0, 1.0);
    gl_FragColor = color + u_background * (1.0 - color.a);
}
