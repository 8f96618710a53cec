// Copies an image as it is.
#include "common/pass.glsl"

void main()
{
    gl_FragColor = texture2D(u_source, v_uv);
}
