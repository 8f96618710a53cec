// Makes the `picture` that the scene's shaders read. Particles were drawn on the background colour, so that a blend
// could work on it; here it is taken out from under them. from_picture.frag undoes all this.
//
// Switches:
//   CLAMP   nothing is brighter than white
//   ENCODE  linear light becomes sRGB
#include "common/pass.glsl"

uniform vec4 u_background;

void main()
{
    vec4 color = texture2D(u_source, v_uv);

    color.rgb -= u_background.rgb * (1.0 - color.a);
#ifdef CLAMP
    color = min(color, 1.0);
#endif
#ifdef ENCODE
    // A tint on the background is left as a value under 0, so the curve is mirrored there.
    vec3 size = abs(color.rgb);
    color.rgb = sign(color.rgb) * mix(12.92 * size, 1.055 * pow(size, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, size));
#endif
    gl_FragColor = color;
}
