// A quad that lies in a plane of the world, or stands along an axis.
#ifdef VERTEX_STAGE
attribute vec3 a_across;
attribute vec3 a_upward;

vec2 place(inout vec3 position)
{
    vec2 offset = corner_offset();
    position += a_across * offset.x + a_upward * offset.y;
    gl_Position = u_view_projection * vec4(position, 1.0);
    return offset;
}
#else
#include "common/interpolated_offset.glsl"
#endif
