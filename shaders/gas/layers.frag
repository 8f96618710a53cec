// Cuts the gas that each pixel shows into four layers of equal opacity, and gives the mean depth of each, in units from
// the box's middle. materials/veil.glsl reads them.
#include "gas/march.glsl"

uniform sampler2D u_gas_picture;
uniform float u_cell;

float per_opacity;
vec4 filled = vec4(0.0); // the share of each layer that the ray has passed
vec4 sums = vec4(0.0);

void gather(Stretch stretch)
{
    vec4 now = clamp(opacity * per_opacity - vec4(0.0, 1.0, 2.0, 3.0), 0.0, 1.0);
    sums += (now - filled) * stretch.depth;
    filled = now;
}

void main()
{
    per_opacity = 4.0 / max(texture2D(u_gas_picture, v_uv).a, TINY);
    march();

    // This march has no detail, so it may find less. What is missing lies at the mean depth of the rest.
    float mean = dot(sums, vec4(1.0)) / max(dot(filled, vec4(1.0)), TINY);
    gl_FragColor = (sums + (1.0 - filled) * mean) * u_cell;
}
