// Moves each pixel of an image by the pushes that materials/distort.glsl has added up.
#include "common/pass.glsl"

uniform sampler2D u_pushes;

void main()
{
    vec4 pushes = texture2D(u_pushes, v_uv);
    gl_FragColor = texture2D(u_source, v_uv - (pushes.xy - pushes.zw) * vec2(u_texel.x / u_texel.y, 1.0));
}
