// Fades a particle out as it comes near a solid behind it.
varying float v_depth;

#ifdef VERTEX_STAGE
uniform mat4 u_view;

void prepare_soft(vec3 position)
{
    v_depth = -(u_view * vec4(position, 1.0)).z;
}
#else
#include "common/solid_depth.glsl"

uniform vec2 u_viewport;
uniform float u_soft;

vec4 apply_soft(vec4 color, vec2 local)
{
    return color * clamp((solid_depth(gl_FragCoord.xy / u_viewport) - v_depth) / u_soft, 0.0, 1.0);
}
#endif
