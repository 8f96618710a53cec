// The gas's fire and its lit smoke, premultiplied. For a map of light, the smoke's texture holds only that light.
#include "gas/march.glsl"

uniform sampler2D u_light_slices;
uniform float u_shows_fire;

vec3 light = vec3(0.0);

// The smoke is lit where it is seen, not where it is read from. So what the detail pushes out is brighter.
void gather(Stretch stretch)
{
    vec3 smoke = read_slices(u_light_slices, stretch.place) * stretch.smoke_share;
    light += (stretch.fire.rgb * u_shows_fire + smoke) * stretch.weight;
}

void main()
{
    march();
    gl_FragColor = vec4(light, opacity);
}
