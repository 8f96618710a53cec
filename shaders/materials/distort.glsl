// Gives, in place of a colour, how far the pixel pushes what is behind it: right, up, left and down, as shares of the
// image's height. Particles add these up, and bend.frag applies the sum.
varying vec3 v_push; // on a mesh, the way that the surface faces on screen; then how far it pushes

#ifdef VERTEX_STAGE
attribute float a_distort;
#ifdef MESH
attribute vec3 a_normal;
#include "common/camera_axes.glsl"
#endif

void prepare_distort(vec3 position)
{
#ifdef MESH
    v_push = vec3(dot(a_normal, u_camera_right), dot(a_normal, u_camera_up), a_distort);
#else
    v_push = vec3(0.0, 0.0, a_distort);
#endif
}
#else
vec4 apply_distort(vec4 color, vec2 local)
{
#ifdef MESH
    vec2 way = v_push.xy;
#else
#ifdef RIBBON
    local.x = 0.0;
#endif
    // Away from the middle. It dies down within a quarter of the radius, or the picture would tear there.
    vec2 way = mat2(v_axes) * (local / max(length(local), 0.125));
#endif
    vec2 push = way * v_push.z * color.a;
    return max(vec4(push, -push), 0.0);
}
#endif
