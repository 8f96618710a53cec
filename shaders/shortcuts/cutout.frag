// Stands in for particle.frag. It finds its place in the sprite from its place in the window, with no division.
precision highp float;
precision highp sampler2D;

#include "shortcuts/cutout_varyings.glsl"

// These give read_cell and apply_materials. The first is given a place from 0 to 1 between the cell's outer texels.
#include <reader>
#include <materials>

// The second cell is often the sprite at its next size down, which may be tiny though the first is not.
#ifdef NEXT_IS_TINY
#include "shortcuts/tiny.glsl"
#define read_next_cell(texels, place) read_rows(NEXT_ROW_0, NEXT_ROW_1, NEXT_ROW_2, NEXT_ROW_3, texels, place)
#else
#define read_next_cell read_cell
#endif

void main()
{
    vec2 offset = gl_FragCoord.xy - v_place.xy;
#ifndef UPRIGHT
    offset = vec2(dot(offset, v_heading), offset.y * v_heading.x - offset.x * v_heading.y);
#endif

    vec4 color = read_cell(v_texels, clamp(offset * v_scale + 0.5, 0.0, 1.0));
#ifdef TWO_CELLS
    color = mix(color, read_next_cell(v_next_texels, clamp(offset * v_next_scale + 0.5, 0.0, 1.0)), v_cell_mix);
#endif

    vec2 covered = clamp(v_place.zw - abs(offset), 0.0, 1.0);
    gl_FragColor = apply_materials(color * v_color, offset * v_per_pixel) * (covered.x * covered.y);
}
