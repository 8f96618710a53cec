// Fades a particle out as it comes near a solid behind it.
varying float v_depth;

#ifdef VERTEX_STAGE
uniform mat4 u_view;

void prepare_soft(vec3 position)
{
    v_depth = -(u_view * vec4(position, 1.0)).z;
}
#else
uniform sampler2D u_solid_depths;
uniform vec4 u_depth_terms; // the projection's entries that make z and w from depth
uniform vec2 u_viewport;
uniform float u_soft;

vec4 apply_soft(vec4 color, vec2 local)
{
    float z = 2.0 * texture2D(u_solid_depths, gl_FragCoord.xy / u_viewport).r - 1.0;
    float solid_depth = (u_depth_terms.y - z * u_depth_terms.w) / (u_depth_terms.x - z * u_depth_terms.z);
    return color * clamp((solid_depth - v_depth) / u_soft, 0.0, 1.0);
}
#endif
