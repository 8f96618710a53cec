// Gives, in place of a colour, the depth: 0.5 at that of the world's origin, and more beyond it.
varying float v_map_depth;

#ifdef VERTEX_STAGE
#include "common/camera_axes.glsl"
uniform float u_depth_span;

void prepare_map_depth(vec3 position)
{
    v_map_depth = 0.5 + dot(position, cross(u_camera_up, u_camera_right)) / u_depth_span;
}
#else
#include "common/weight.glsl"

vec4 apply_map_depth(vec4 color, vec2 local)
{
    return weighted(vec3(clamp(v_map_depth, 0.0, 1.0)), color);
}
#endif
