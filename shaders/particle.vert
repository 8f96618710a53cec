// Places one corner of a particle's sprite, one side of a ribbon, or a whole point sprite.
//
// An input named a_NAME or u_NAME is fed from the source NAME (docs/shaders.md). The switches are listed in
// common/varyings.glsl.
#define VERTEX_STAGE
precision highp float;

#include "common/varyings.glsl"
#include "common/position.glsl"

uniform mat4 u_view_projection;
uniform vec2 u_viewport;

attribute vec4 a_paint;
attribute vec4 a_cell;
attribute vec2 a_pixel_extent;
attribute vec2 a_heading;
attribute vec2 a_corner;

#ifdef TWO_CELLS
attribute vec4 a_next_cell;
attribute float a_cell_mix;
#endif

// This corner, in pixels from the sprite's centre. A smooth edge has half a pixel more on each side, to fade in.
vec2 corner_offset()
{
#ifdef SMOOTH
    return a_corner * (a_pixel_extent + 1.0);
#else
    return a_corner * a_pixel_extent;
#endif
}

// Moves a position in clip space by some pixels on screen.
vec4 nudge(vec4 clip, vec2 pixels)
{
    return clip + vec4(pixels * 2.0 / u_viewport * clip.w, 0.0, 0.0);
}

// The primitive's `place` sets gl_Position, may move the position in the world, and returns the offset for v_place.
#include <primitive>
#include <materials>

void main()
{
    vec3 position = particle_position();
    vec2 offset = place(position);

    v_color = a_paint;
#if !defined(USER_STAGE)
    v_place = vec4(offset, a_pixel_extent);
    v_cell = a_cell;
#elif !defined(POINT)
    v_uv = a_cell.xy + vec2(0.5 + a_corner.x, 0.5 - a_corner.y) * a_cell.zw;
#endif
#ifdef TWO_CELLS
    v_next_cell = a_next_cell;
    v_cell_mix = a_cell_mix;
#endif
    prepare_materials(position);
}
