// A strip along a trail or a beam. Each vertex lies some pixels to one side of the centre line.
#ifdef VERTEX_STAGE
attribute vec2 a_pixel_offset;

vec2 place(inout vec3 position)
{
    gl_Position = nudge(u_view_projection * vec4(position, 1.0), a_pixel_offset);
    return corner_offset();
}
#else
#include "common/interpolated_offset.glsl"
#endif
