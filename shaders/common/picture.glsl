// The picture's pixels as shape and paint, for the built-in passes.
//
// Switches:
//   LINEAR  the picture holds linear light, as an emitter's does with hdr
//   GRID    it is pixel art: each square of u_cell texels has one colour, and edges are to stay hard
#include "common/pass.glsl"
#ifdef LINEAR
#include "common/srgb.glsl"
#endif

uniform sampler2D u_original; // the picture as the pass found it. In a later step, u_source is the step before
uniform float u_cell;

const float TINY = 1e-6;
const float FAR = 1e4;
const float MOST_TEXELS = 8192.0; // ES 2.0 wants a constant bound on each loop. No image is wider than this
const vec2 ACROSS = vec2(1.0, 0.0);
const vec2 DOWN = vec2(0.0, 1.0);
const vec3 LUMA = vec3(0.2126, 0.7152, 0.0722);

vec4 read(sampler2D image, vec2 texels_away)
{
    return texture2D(image, v_uv + texels_away * u_texel);
}

// The column and row of this pixel's square of the grid.
vec2 cell()
{
    return floor(v_uv / u_texel / u_cell);
}

float peak(vec3 color)
{
    return max(color.r, max(color.g, color.b));
}

// How much of the pixel is filled. Additive light has no alpha, so it counts by its brightness, as in a written file.
float cover(vec4 color)
{
    return min(max(color.a, peak(color.rgb)), 1.0);
}

// The straight sRGB colour that it is filled with. An emitter's may be above 1.
vec3 paint_of(vec4 color)
{
    vec3 paint = max(color.rgb, 0.0) / max(cover(color), TINY);
#ifdef LINEAR
    paint = srgb_encode(paint);
#endif
    return paint;
}

// An sRGB colour as the picture holds it.
vec3 from_paint(vec3 paint)
{
#ifdef LINEAR
    paint = mix(paint / 12.92, pow((paint + 0.055) / 1.055, vec3(2.4)), step(0.04045, paint));
#endif
    return paint;
}

// The pixel in another colour. Light stays light.
vec4 repaint(vec4 color, vec3 paint)
{
    return vec4(from_paint(paint) * cover(color), color.a);
}
