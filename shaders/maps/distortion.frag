// Turns the pushes that materials/distort.glsl has added up into levels: 128 for none, and 127 more for a full one.
#include "common/pass.glsl"

uniform float u_green_sign; // -1 for green down
uniform float u_full_push;

void main()
{
    vec4 pushes = texture2D(u_source, v_uv);
    vec2 push = (pushes.xy - pushes.zw) * vec2(1.0, u_green_sign) / u_full_push;

    gl_FragColor = vec4((128.0 + 127.0 * vec3(push, 0.0)) / 255.0, 1.0);
}
