// Reads the sprite's picture afresh: mirrored, bent round a figure, tiled or scrolled.
#ifdef VERTEX_STAGE
void prepare_scroll(vec3 position) {}
#else
uniform vec2 u_tiles;
uniform bool u_wraps;
uniform bool u_runs_past_edge; // as the texture coordinates of a model may
uniform bool u_blends_seams;

// The picture is one cell of a larger texture, so GL cannot wrap it. Within half a texel of a seam, the far side is
// mixed in here.
vec4 wrapped_color(vec2 at)
{
    vec2 near = fract(at) - 0.5;
    vec2 far = -0.5 * sign(near);
    vec2 share = u_blends_seams ? max(0.5 - (0.5 - abs(near)) * 0.5 * v_cell.zw / u_half_texel, 0.0) : vec2(0.0);

    return mix(mix(sprite_color(near), sprite_color(vec2(far.x, near.y)), share.x),
               mix(sprite_color(vec2(near.x, far.y)), sprite_color(far), share.x), share.y);
}

vec4 apply_scroll(vec4 color, vec2 local)
{
    if (!u_wraps)
        return sprite_color(sprite_place) * v_color;

    // An edge's smoothed fringe must not show the other side.
    vec2 place = u_runs_past_edge ? sprite_place : clamp(sprite_place, -0.49999, 0.49999);
    return wrapped_color((place + 0.5) * u_tiles - v_scroll.xy) * v_color;
}
#endif
