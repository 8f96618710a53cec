// Turns the weighted normals that materials/map_normal.glsl has drawn into unit ones.
#include "common/pass.glsl"
#include "common/unweighted.glsl"

uniform vec2 u_gain; // what a normal of 1 adds to red and to green; the second is negative for green down

// A little over a half, so that every driver rounds 0 to 128.
const float MIDDLE = 0.500002;

void main()
{
    vec4 mean = unweighted(texture2D(u_source, v_uv));

    // Blue leans a little, so that where two rims cancel out, what is left faces the viewer.
    vec3 normal = normalize(mean.rgb - vec3(0.5, 0.5, 0.4999));
    gl_FragColor = vec4(MIDDLE + vec3(u_gain, 0.5) * normal, mean.a);
}
