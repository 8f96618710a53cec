// Colours each pixel by how bright it would be on black.
#include "common/picture.glsl"

uniform sampler2D u_colors; // the curve, from the middle of its first texel to the middle of its last, which lasts beyond
uniform float u_colors_count;

void main()
{
    vec4 color = texture2D(u_source, v_uv);
    float brightness = dot(paint_of(color), LUMA) * cover(color);
    vec4 ramp = texture2D(u_colors, vec2((brightness * (u_colors_count - 1.0) + 0.5) / u_colors_count, 0.5));

    gl_FragColor = repaint(color, ramp.rgb) * ramp.a;
}
