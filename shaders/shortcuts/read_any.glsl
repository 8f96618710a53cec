// Reads any sprite, from its texture.
uniform sampler2D u_texture;
uniform vec2 u_half_texel;

vec4 read_cell(vec4 texels, vec2 place)
{
    return texture2D(u_texture, place * (2.0 * texels.zw * u_half_texel) + (2.0 * texels.xy + 1.0) * u_half_texel);
}
