// Turns the weighted depths that materials/map_depth.glsl has drawn into their mean.
#include "common/pass.glsl"
#include "common/unweighted.glsl"

void main()
{
    gl_FragColor = unweighted(texture2D(u_source, v_uv));
}
