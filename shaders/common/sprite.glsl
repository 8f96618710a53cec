// Reads the sprite's picture at a place from -0.5 to 0.5 across it.
uniform vec2 u_half_texel;

// Stops half a texel short of the cell's edge, so that no neighbour bleeds in.
vec4 read_cell(vec4 cell, vec2 local)
{
    vec2 within = vec2(0.5 + local.x, 0.5 - local.y) * cell.zw;
    return texture2D(u_texture, cell.xy + min(max(within, u_half_texel), cell.zw - u_half_texel));
}

vec4 sprite_color(vec2 local)
{
#ifdef TWO_CELLS
    return mix(read_cell(v_cell, local), read_cell(v_next_cell, local), v_cell_mix);
#else
    return read_cell(v_cell, local);
#endif
}
