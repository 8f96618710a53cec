// The mean depth of the gas that is seen, for the depth map.
#include "gas/march.glsl"

uniform vec2 u_map_depths; // the map's value at the box's middle, and its rise for each cell

float sum = 0.0;

void gather(Stretch stretch)
{
    sum += clamp(u_map_depths.x + stretch.depth * u_map_depths.y, 0.0, 1.0) * stretch.weight;
}

void main()
{
    march();
    gl_FragColor = vec4(vec3(sum), opacity);
}
