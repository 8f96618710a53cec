// Gives, in place of a colour, the way that the surface faces. A sprite that faces the camera stands for a ball, and a
// ribbon for a rod.
varying vec3 v_facing; // the normal as the camera sees it; for a ball or a rod, the heading on screen

#ifdef VERTEX_STAGE
#if defined(MESH) || defined(ORIENTED)
attribute vec3 a_normal;
#include "common/camera_axes.glsl"

void prepare_map_normal(vec3 position)
{
    v_facing = a_normal * mat3(u_camera_right, u_camera_up, cross(u_camera_right, u_camera_up));
}
#else
void prepare_map_normal(vec3 position)
{
    v_facing = vec3(a_heading, 0.0);
}
#endif
#else
#include "common/weight.glsl"

vec4 apply_map_normal(vec4 color, vec2 local)
{
    vec3 normal = normalize(v_facing);
#if defined(ORIENTED)
    normal = gl_FrontFacing ? normal : -normal;
#elif !defined(MESH)
#ifdef RIBBON
    local.x = 0.0;
#endif
    vec2 place = mat2(normal.xy, -normal.y, normal.x) * 2.0 * local;
    normal = normalize(vec3(place, sqrt(max(1.0 - dot(place, place), 0.0))));
#endif
    return weighted(0.5 + 0.5 * normal, color);
}
#endif
