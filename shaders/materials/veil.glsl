// Puts a particle behind the part of the gas that is nearer than it. All of the gas is on the target already.
varying float v_gas_depth; // in units from the middle of the gas's box

#ifdef VERTEX_STAGE
#include "common/camera_axes.glsl"
uniform vec3 u_gas_center;

void prepare_veil(vec3 position)
{
    v_gas_depth = dot(position - u_gas_center, cross(u_camera_up, u_camera_right));
}
#else
uniform sampler2D u_gas_picture;
uniform sampler2D u_gas_layers; // from gas/layers.frag
uniform vec2 u_gas_texel;
uniform float u_gas_cell;
uniform vec2 u_veil; // 1 if the blend covers the target by alpha; then 1 if it multiplies the colour by alpha

vec4 apply_veil(vec4 color, vec2 local)
{
    vec2 uv = gl_FragCoord.xy * u_gas_texel;
    vec4 depths = texture2D(u_gas_layers, uv);

    // A layer is as thick as the gap to the nearer of its neighbours. What is level with a flat gas is in front of it.
    vec3 gaps = depths.yzw - depths.xyz;
    vec4 thickness = max(min(gaps.xxyz, gaps.xyzz), 0.0);
    vec4 entered = v_gas_depth - depths + 0.5 * thickness - 0.01 * u_gas_cell;
    vec4 passed = clamp(entered / (thickness + 0.1 * u_gas_cell), 0.0, 1.0);
    vec4 front = texture2D(u_gas_picture, uv) * dot(passed, vec4(0.25));

    // The blend will cover the gas in front too, so that much is put back.
    vec4 faded = color * (1.0 - front.a) + front * color.a * u_veil.x;
    return vec4(mix(faded.rgb, color.rgb, u_veil.y), faded.a);
}
#endif
