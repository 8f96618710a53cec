// Scales up an emitter that was drawn at a lower `resolution`.
//
// Switches:
//   SOLIDS  solids may hide it. Their edges are kept sharp: a pixel takes from the texels with the same solid behind them
#include "common/pass.glsl"

uniform float u_start; // the grey that it was drawn on: white under a blend that multiplies, or else black

#ifdef SOLIDS
#include "common/solid_depth.glsl"

uniform sampler2D u_source_depths; // the solids' depths at the source's size
uniform mat4 u_projection;

vec4 read_source()
{
    float stored = texture2D(u_solid_depths, v_uv).r;
    float depth = depth_in_units(stored);
    float view_height = 2.0 * (u_depth_terms.w - depth * u_depth_terms.z) / u_projection[1][1];
    vec2 place = v_uv / u_texel - 0.5;
    vec4 plain = vec4(0.0);
    vec4 alike = vec4(0.0);
    float total = 0.0;
    float misfit = 0.0;

    for (int row = 0; row < 2; row++) {
        for (int column = 0; column < 2; column++) {
            vec2 texel = floor(place) + vec2(column, row);
            vec2 uv = (texel + 0.5) * u_texel;
            vec2 sides = 1.0 - abs(place - texel);
            float share = sides.x * sides.y;
            vec4 color = texture2D(u_source, uv);
            float behind = texture2D(u_source_depths, uv).r;
            float gap = (depth_in_units(behind) - depth) / (0.02 * view_height);
            float weight = share / (1.0 + gap * gap);

            plain += share * color;
            misfit += share * (behind - stored);
            alike += weight * color;
            total += weight;
        }
    }

    // Stored depths vary linearly over a plane, however steep. Where the four foretell this pixel's, there is no edge.
    float edge = abs(depth_in_units(stored + misfit) - depth) / (0.005 * view_height);
    return mix(plain, alike / total, min(edge, 1.0));
}
#else
vec4 read_source()
{
    return texture2D(u_source, v_uv);
}
#endif

void main()
{
    vec4 color = read_source();
    gl_FragColor = vec4(color.rgb - u_start * (1.0 - color.a), color.a);
}
