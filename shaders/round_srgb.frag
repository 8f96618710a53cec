// Rounds linear light to what an 8-bit sRGB target would give back.
//
// Switches:
//   ENCODED  the source holds sRGB's levels already, as a file does
#include "common/pass.glsl"
#include "common/srgb.glsl"

void main()
{
    vec4 color = clamp(texture2D(u_source, v_uv), 0.0, 1.0);

#ifndef ENCODED
    color.rgb = srgb_encode(color.rgb);
#endif
    color = floor(255.0 * color + 0.5) / 255.0;
    color.rgb = mix(color.rgb / 12.92, pow((color.rgb + 0.055) / 1.055, vec3(2.4)), step(0.04045, color.rgb));
    gl_FragColor = color;
}
