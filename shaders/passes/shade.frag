// Lights the picture as a heap of round lumps, in flat bands.
//
// THICKNESS finds how much lies on each pixel, from the picture as it was before `threshold` flattened it. The logarithm
// of one soft particle's thickness is close to a parabola, whose slope grows from its middle as a ball's normal does,
// and whose curvature tells how large the ball is. So LIGHT gets a normal for lumps of any size from those two.
#pragma steps THICKNESS SMOOTH_ACROSS SMOOTH LIGHT
#include "common/picture.glsl"
#include "common/gaussian.glsl"

uniform sampler2D u_unflattened;
uniform mat4 u_view;
uniform vec3 u_direction; // that the light travels, in the world
uniform float u_bands;
uniform vec4 u_shadow;
uniform float u_highlight;
uniform float u_relief;
uniform float u_radius;

const float THICKEST = 10.0;

float thickness(vec4 color)
{
    // Each layer lets a share of the background through, so the logarithm of what is left adds the layers up.
    return color.a > 0.0 ? -log(max(1.0 - 0.9999 * color.a, 1e-4)) / THICKEST : peak(color.rgb) / THICKEST;
}

// x and y are in strides, to the right and up.
float height(float x, float y, float stride)
{
    return log(read(u_source, vec2(x, -y) * stride).r + 1e-3);
}

vec3 normal()
{
    float stride = max(floor(0.5 * u_radius + 0.5), 1.0);
    float here = height(0.0, 0.0, stride);
    vec2 before = vec2(height(-1.0, 0.0, stride), height(0.0, -1.0, stride));
    vec2 after = vec2(height(1.0, 0.0, stride), height(0.0, 1.0, stride));
    vec2 slope = 0.5 * (before - after);
    vec2 bend = 2.0 * here - before - after;
    float twist = 0.25 * (height(1.0, 1.0, stride) + height(-1.0, -1.0, stride) - height(1.0, -1.0, stride) -
                          height(-1.0, 1.0, stride));
    float curvature = 0.5 * (bend.x + bend.y) + length(vec2(0.5 * (bend.x - bend.y), twist));

    return normalize(vec3(u_relief * slope, sqrt(max(curvature, 0.0) + 1e-4)));
}

// How far the surface is turned to the light, from 0 to 1; and how far to the highlight.
vec2 light()
{
    vec3 to_light = -normalize((u_view * vec4(u_direction, 0.0)).xyz);
    vec3 facing = normal();

    return 0.5 + 0.5 * vec2(dot(facing, to_light), dot(facing, normalize(to_light + vec3(0.0, 0.0, 1.001))));
}

vec4 shade(vec4 color)
{
#ifdef GRID
    vec2 turned = texture2D(u_source, (cell() * u_cell + floor(0.5 * u_cell) + 0.5) * u_texel).xy;
    vec2 change = vec2(1e-6);
#else
    vec2 turned = texture2D(u_source, v_uv).xy;
    vec2 across = read(u_source, ACROSS).xy - read(u_source, -ACROSS).xy;
    vec2 down = read(u_source, DOWN).xy - read(u_source, -DOWN).xy;
    vec2 change = 0.5 * sqrt(across * across + down * down) + 1e-6; // from one texel to the next
#endif
    const float DARKEST = 0.05, LIGHTEST = 0.85; // the bands share this range of `turned`
    float tone = clamp((turned.x - DARKEST) / (LIGHTEST - DARKEST), 0.0, 1.0);

    if (u_bands == 1.0) {
        tone = 1.0;
    } else if (u_bands > 1.0) {
        float border = clamp(floor(tone * u_bands + 0.5), 1.0, u_bands - 1.0);
        float past = (turned.x - mix(DARKEST, LIGHTEST, border / u_bands)) / change.x;
        tone = (border - clamp(0.5 - past, 0.0, 1.0)) / (u_bands - 1.0);
    }

    vec3 paint = paint_of(color) * mix(u_shadow.rgb, vec3(1.0), mix(1.0, tone, u_shadow.a));
    float gleam = clamp(0.5 + (turned.y - 1.0 + 0.1 * u_highlight * u_highlight) / change.y, 0.0, 1.0);
    return repaint(color, mix(paint, max(paint, 1.0), u_highlight > 0.0 ? gleam : 0.0));
}

void main()
{
#if defined(THICKNESS)
    gl_FragColor = vec4(thickness(texture2D(u_unflattened, v_uv)));
#elif defined(SMOOTH_ACROSS)
    gl_FragColor = gaussian(ACROSS, u_radius);
#elif defined(SMOOTH)
    gl_FragColor = gaussian(DOWN, u_radius);
#elif defined(LIGHT)
    gl_FragColor = vec4(light(), 0.0, 0.0);
#else
    gl_FragColor = shade(texture2D(u_original, v_uv));
#endif
}
