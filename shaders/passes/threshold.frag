// Makes the picture solid where its cover is above a level, and clear elsewhere.
#include "common/picture.glsl"
#include "common/contour.glsl"

uniform float u_level;
uniform float u_softness;

void main()
{
    vec4 color = texture2D(u_source, v_uv);

    gl_FragColor = vec4(color.rgb / max(cover(color), TINY), 1.0) * inside_contour(u_level, u_softness);
}
