// Lights the picture as a heap of round lumps, in flat bands.
//
// THICKNESS finds how much lies on each pixel, from the picture as it was before `threshold` flattened it. The
// logarithm of one soft particle's thickness is close to a parabola, whose slope grows from its middle as a ball's
// normal does, and whose curvature tells how large the ball is. From those, LIGHT gets a normal for lumps of any size.
// With BALLS, it also has the normals of the particles themselves, whose sharp overlaps make a cloud's lumps.
#pragma steps THICKNESS SMOOTH SMOOTH LIGHT
#include "common/picture.glsl"
#include "common/gaussian.glsl"

uniform sampler2D u_unflattened;
uniform sampler2D u_balls;
uniform mat4 u_view;
uniform vec3 u_direction; // that the light travels, in the world
uniform vec2 u_way;       // across, and then down
uniform float u_bands;
uniform vec4 u_shadow;
uniform float u_highlight;
uniform float u_relief;
uniform float u_radius;

const float DARKEST = 0.32, LIGHTEST = 0.96; // the bands share this range of how far a surface is turned to the light

// From 0 to 1.
float thickness(vec4 color)
{
    // Each layer lets a share of the background through, so the logarithm of what is left adds the layers up. It levels
    // off at a few layers, which leaves the inside of a liquid calm.
    return log(1.0 - 0.9 * cover(color)) / log(0.1);
}

// x and y are in strides, to the right and up.
float height(float x, float y)
{
    float stride = max(floor(0.5 * u_radius + 0.5), 1.0);

    return log(read(u_source, vec2(x, -y) * stride).r + 1e-3);
}

vec3 normal_of_heap()
{
    vec2 before = vec2(height(-1.0, 0.0), height(0.0, -1.0));
    vec2 after = vec2(height(1.0, 0.0), height(0.0, 1.0));
    vec2 bend = 2.0 * height(0.0, 0.0) - before - after;
    float twist = 0.5 * (height(1.0, 1.0) + height(-1.0, -1.0) - height(1.0, -1.0) - height(-1.0, 1.0));
    float curvature = 0.5 * (bend.x + bend.y + length(vec2(bend.x - bend.y, twist))); // the way that it curves most

    return normalize(vec3(0.5 * (before - after), sqrt(max(curvature, 0.0) + 1e-4)));
}

vec3 normal()
{
    vec3 facing = normal_of_heap();
#ifdef BALLS
    vec3 ball = texture2D(u_balls, v_uv).xyz;
    facing.xy = facing.xy * (1.0 - ball.z) + 0.97 * (2.0 * ball.xy - ball.z);
    facing.z = sqrt(max(1.0 - dot(facing.xy, facing.xy), 0.0));
#endif
    return normalize(vec3(u_relief * facing.xy, facing.z));
}

// How far the surface is turned to the light, from 0 to 1; and how far to the highlight.
vec2 light()
{
    // The light is brought a little to the front, which bends the shadows into crescents.
    vec3 to_light = normalize(vec3(0.0, 0.0, 0.4) - normalize((u_view * vec4(u_direction, 0.0)).xyz));
    vec3 facing = normal();

    return 0.5 + 0.5 * vec2(dot(facing, to_light), dot(facing, normalize(to_light + vec3(0.0, 0.0, 0.3))));
}

vec4 shade(vec4 color)
{
#ifdef GRID
    vec2 turned = texture2D(u_source, (cell() * u_cell + floor(0.5 * u_cell) + 0.5) * u_texel).xy;
    vec2 change = vec2(TINY);
#else
    vec2 turned = texture2D(u_source, v_uv).xy;
    vec2 across = min(abs(read(u_source, ACROSS).xy - turned), abs(read(u_source, -ACROSS).xy - turned));
    vec2 down = min(abs(read(u_source, DOWN).xy - turned), abs(read(u_source, -DOWN).xy - turned));
    vec2 change = sqrt(across * across + down * down) + TINY; // over this texel, and not over a ball's edge beside it
#endif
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
#elif defined(SMOOTH)
    gl_FragColor = gaussian(u_way, u_radius);
#elif defined(LIGHT)
    gl_FragColor = light().xyxy;
#else
    gl_FragColor = shade(texture2D(u_original, v_uv));
#endif
}
