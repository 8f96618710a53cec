// One step down or up the chain of smaller images that spreads light into a halo. Four filtered reads make a smooth
// kernel that keeps the sum of the light. With THRESHOLD, only the light above u_threshold goes on.
#include "common/pass.glsl"

uniform float u_weight;
uniform float u_threshold;

vec3 read(float x, float y)
{
    vec3 light = texture2D(u_source, v_uv + vec2(x, y) * u_texel).rgb;
#ifdef THRESHOLD
    float peak = max(light.r, max(light.g, light.b));
    light *= max(peak - u_threshold, 0.0) / max(peak, 1e-6);
#endif
    return light;
}

void main()
{
    vec3 sum = read(-0.75, -0.75) + read(0.75, -0.75) + read(-0.75, 0.75) + read(0.75, 0.75);
    gl_FragColor = vec4(sum * 0.25 * u_weight, 0.0);
}
