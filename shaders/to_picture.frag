// Makes the `picture` that the scene's shaders read. Particles were drawn on the background colour, so that a blend
// could work on it; here it is taken out from under them. from_picture.frag undoes all this.
//
// Switches:
//   CLAMP   the colour is between 0 and 1
//   ENCODE  linear light becomes sRGB
#include "common/pass.glsl"
#ifdef ENCODE
#include "common/srgb.glsl"
#endif

uniform vec4 u_background;

void main()
{
    vec4 color = texture2D(u_source, v_uv);

#ifdef CLAMP
    // A blend may darken the background and add no alpha. Here it gets as much as it hides of any channel.
    vec3 shown = max(color.rgb, 1e-9) / max(u_background.rgb, 1e-9);
    color.a = max(color.a, 1.0 - min(shown.r, min(shown.g, shown.b)));
#endif
    color.rgb -= u_background.rgb * (1.0 - color.a);
#ifdef CLAMP
    color = min(color, 1.0);
#endif
#ifdef ENCODE
    color.rgb = srgb_encode(max(color.rgb, 0.0));
#endif
    gl_FragColor = color;
}
