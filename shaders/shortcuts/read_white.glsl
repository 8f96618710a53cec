// Reads a white sprite, which is only an alpha. Each texel of its texture holds the whole patch between four of the
// sprite's, so one unfiltered read does the work of four.
uniform sampler2D u_texture;
uniform vec2 u_half_texel;

vec4 read_cell(vec4 texels, vec2 place)
{
    vec2 at = texels.xy + place * texels.zw;
    vec2 within = fract(at);
    vec4 terms = texture2D(u_texture, (2.0 * floor(at) + 1.0) * u_half_texel);

    return vec4(terms.x + terms.y * within.x + (terms.z + terms.w * within.x) * within.y);
}
