// Stands in for particle.vert, for many or large sprites that face the camera. It draws a cutout: any point or quad that
// holds all that shows of the sprite. Every varying is the same at each corner, so none need be interpolated.
#define VERTEX_STAGE
precision highp float;

#include "shortcuts/cutout_varyings.glsl"
#include "common/position.glsl"

uniform mat4 u_view_projection;
uniform vec2 u_viewport;
uniform vec2 u_texture_size;

attribute vec4 a_paint;
attribute vec4 a_cell;
attribute vec2 a_pixel_extent;
attribute vec2 a_heading;
attribute vec2 a_corner;      // where in the sprite this corner is, or the middle of the point
attribute float a_point_size; // 0 for a quad

#ifdef STREAK
attribute float a_lag;
#else
const float a_lag = 0.0;
#endif

#ifdef TWO_CELLS
attribute vec4 a_next_cell;
attribute float a_cell_mix;
#endif

#include <materials>

void describe_cell(vec4 cell, out vec4 texels, out vec2 scale)
{
    const float SLIGHT = 0.001; // a cell of one texel is read at its middle everywhere
    vec2 count = cell.zw * u_texture_size;

    texels = vec4(cell.xy * u_texture_size, count - 1.0);
    scale = vec2(1.0, -1.0) * step(SLIGHT, texels.zw) * count / (max(texels.zw, SLIGHT) * a_pixel_extent);
}

void main()
{
    vec3 position = particle_position();
    vec2 offset = a_corner * (a_pixel_extent + 1.0);
    vec2 turned = a_heading * (offset.x - a_lag) + vec2(-a_heading.y, a_heading.x) * offset.y;

    gl_Position = u_view_projection * vec4(position, 1.0);
    v_place.xy = (gl_Position.xy / gl_Position.w + 1.0) * 0.5 * u_viewport - a_heading * a_lag;
    v_place.zw = 0.5 * a_pixel_extent + 0.5;
    gl_Position.xy += turned * 2.0 / u_viewport * gl_Position.w;
    gl_PointSize = a_point_size;

    // A point whose middle is out of view may be dropped. Held at the edge, it still covers all that shows.
    if (a_point_size > 0.0)
        gl_Position.xy = clamp(gl_Position.xy / gl_Position.w, -0.99999, 0.99999) * gl_Position.w;

    v_color = a_paint;
    v_heading = a_heading;
    v_per_pixel = 1.0 / a_pixel_extent;
    describe_cell(a_cell, v_texels, v_scale);
#ifdef TWO_CELLS
    describe_cell(a_next_cell, v_next_texels, v_next_scale);
    v_cell_mix = a_cell_mix;
#endif
    prepare_materials(position);
}
