// Turns the premultiplied buffer into the pixels of a file.
//
// Switches:
//   ENCODE    the buffer holds linear light
//   OPAQUE    the background is
//   STRAIGHT  the file has straight alpha
#include "common/pass.glsl"
#ifdef ENCODE
#include "common/srgb.glsl"
#endif

void main()
{
    vec4 color = clamp(texture2D(u_source, v_uv), 0.0, 1.0);

#ifdef ENCODE
    color.rgb = srgb_encode(color.rgb);
#endif
#if defined(OPAQUE)
    color.a = 1.0;
#elif defined(STRAIGHT)
    // Light with no coverage needs alpha to carry it. What will round to no alpha gets no colour.
    color.a = max(max(color.r, color.g), max(color.b, color.a));
    color.rgb = color.a < 0.5 / 255.0 ? vec3(0.0) : color.rgb / color.a;
#endif
    gl_FragColor = color;
}
