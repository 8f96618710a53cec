// Colours one pixel of a particle, premultiplied.
//
// Switches:
//   POINT      a point sprite, which is turned here
//   PLAIN      the vertex shader is the user's, and gives v_uv and v_color only
//   SMOOTH     edges cover part of a pixel
//   TWO_CELLS  a mix of two flipbook cells, or of two sizes of one
//   UPRIGHT    a point that is not turned
//   SPECK      an upright point so small that its sprite is one colour, which v_color already holds
//   RADIAL     a round sprite: the texture has a row of its colours from the middle outwards, and v_cell has
//              the step along it for a pixel, then the row
//   SHADED     one side is brighter than the other
//   SOFT       it fades in front of solids
precision highp float;
precision highp sampler2D; // or Mesa rounds every read to 16 bits

uniform sampler2D u_texture;
varying vec4 v_color;

#if defined(PLAIN) && defined(POINT)
void main()
{
    gl_FragColor = texture2D(u_texture, gl_PointCoord) * v_color;
}
#elif defined(PLAIN)
varying vec2 v_uv;

void main()
{
    gl_FragColor = texture2D(u_texture, v_uv) * v_color;
}
#else
uniform vec2 u_half_texel;
varying vec4 v_place;
varying vec4 v_cell;

#if defined(UPRIGHT)
vec2 pixel_offset()
{
    return gl_FragCoord.xy - v_place.xy;
}
#elif defined(POINT)
varying vec2 v_heading;

// gl_PointCoord would do, but drivers round a point's size and place differently.
vec2 pixel_offset()
{
    vec2 offset = gl_FragCoord.xy - v_place.xy;
    return vec2(dot(offset, v_heading), offset.y * v_heading.x - offset.x * v_heading.y);
}
#else
vec2 pixel_offset()
{
    return v_place.xy;
}
#endif

// Stops half a texel short of the cell's edge, so that no neighbour bleeds in.
vec4 read_cell(vec4 cell, vec2 local)
{
    vec2 within = vec2(0.5 + local.x, 0.5 - local.y) * cell.zw;
    return texture2D(u_texture, cell.xy + min(max(within, u_half_texel), cell.zw - u_half_texel));
}

#ifdef TWO_CELLS
varying vec4 v_next_cell;
varying float v_cell_mix;
#endif

#ifdef SHADED
varying vec2 v_slope;
#endif

#ifdef SOFT
uniform sampler2D u_solid_depths;
uniform vec4 u_depth_terms; // the projection's entries that make z and w from depth
uniform vec2 u_viewport;
uniform float u_soft;
varying float v_depth;

float softness()
{
    float z = 2.0 * texture2D(u_solid_depths, gl_FragCoord.xy / u_viewport).r - 1.0;
    float solid_depth = (u_depth_terms.y - z * u_depth_terms.w) / (u_depth_terms.x - z * u_depth_terms.z);
    return clamp((solid_depth - v_depth) / u_soft, 0.0, 1.0);
}
#endif

void main()
{
    vec2 offset = pixel_offset();
    vec2 local = offset / v_place.zw;
#if defined(SPECK)
    vec4 color = vec4(1.0);
#elif defined(RADIAL)
    vec4 color = texture2D(u_texture, vec2(length(offset) * v_cell.x, v_cell.y));
#else
    vec4 color = read_cell(v_cell, local);
#endif

#ifdef TWO_CELLS
    color = mix(color, read_cell(v_next_cell, local), v_cell_mix);
#endif
    color *= v_color;
#ifdef SHADED
    color.rgb *= max(1.0 + dot(local, v_slope), 0.0);
#endif
#if defined(SMOOTH)
    // The share of the pixel that the sprite covers along each axis.
    vec2 covered = clamp(0.5 * v_place.zw + 0.5 - abs(offset), 0.0, 1.0);
    color *= covered.x * covered.y;
#elif defined(POINT)
    if (max(abs(local.x), abs(local.y)) > 0.5)
        discard;
#endif
#ifdef SOFT
    color *= softness();
#endif
    gl_FragColor = color;
}
#endif
