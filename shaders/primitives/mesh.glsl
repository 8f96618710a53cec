// A vertex of a solid shape, with the sprite wrapped round it.
#ifdef VERTEX_STAGE
attribute vec3 a_corner_position;

vec2 place(inout vec3 position)
{
    position = a_corner_position;
    gl_Position = u_view_projection * vec4(position, 1.0);
    return corner_offset();
}
#else
#include "common/interpolated_offset.glsl"
#endif
