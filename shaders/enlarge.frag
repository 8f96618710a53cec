// Scales up an emitter that was drawn at a lower `resolution`.
//
// Switches:
//   SOLIDS  solids may hide it. Their edges are kept sharp: a pixel takes from the texels with the same solid behind them
#include "common/pass.glsl"

uniform float u_start; // the grey that it was drawn on: white under a blend that multiplies, or else black

#ifdef SOLIDS
#include "common/solid_depth.glsl"

uniform mat4 u_projection;

vec4 read_source()
{
    float depth = solid_depth(v_uv);
    float view_height = 2.0 * (u_depth_terms.w - depth * u_depth_terms.z) / u_projection[1][1];
    vec2 place = v_uv / u_texel - 0.5;
    vec4 sum = vec4(0.0);
    float total = 0.0;

    for (int row = 0; row < 2; row++) {
        for (int column = 0; column < 2; column++) {
            vec2 texel = floor(place) + vec2(column, row);
            vec2 uv = (texel + 0.5) * u_texel;
            vec2 share = 1.0 - abs(place - texel);
            float gap = (solid_depth(uv) - depth) / (0.02 * view_height);
            float weight = share.x * share.y / (1.0 + gap * gap);

            sum += weight * texture2D(u_source, uv);
            total += weight;
        }
    }
    return sum / total;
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
