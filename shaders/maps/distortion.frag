// Turns the pushes that materials/distort.glsl has added up into red and green.
#include "common/pass.glsl"

uniform vec4 u_neutral;
uniform vec2 u_gain; // what a push of the image's height adds to each; the second is negative for green down

void main()
{
    vec4 pushes = texture2D(u_source, v_uv);

    gl_FragColor = u_neutral;
    gl_FragColor.rg += u_gain * (pushes.xy - pushes.zw);
}
