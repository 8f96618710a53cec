// A quad that faces the camera. With STREAK, its centre lags behind the particle.
#ifdef VERTEX_STAGE
#ifdef STREAK
attribute float a_lag;
#else
const float a_lag = 0.0;
#endif

vec2 place(inout vec3 position)
{
    vec2 offset = corner_offset();
    vec2 turned = a_heading * (offset.x - a_lag) + vec2(-a_heading.y, a_heading.x) * offset.y;
    gl_Position = nudge(u_view_projection * vec4(position, 1.0), turned);
    return offset;
}
#else
#include "common/interpolated_offset.glsl"
#endif
