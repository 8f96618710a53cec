// Turns the weighted normals that materials/map_normal.glsl has drawn into unit ones.
#include "common/pass.glsl"
#include "common/unweighted.glsl"

uniform float u_green_sign; // -1 for green down

// A little over a half, so that every driver rounds 0 to 128.
const float MIDDLE = 0.500002;

void main()
{
    vec3 mean = unweighted(texture2D(u_source, v_uv), vec3(0.5, 0.5, 1.0)) - 0.5;

    // Where two rims cancel out, what is left faces the viewer.
    vec3 normal = normalize(vec3(mean.x, mean.y * u_green_sign, mean.z + 1e-4));
    gl_FragColor = vec4(MIDDLE + 0.5 * normal, 1.0);
}
