// How heat pushes what is behind it, for the distortion map: away from the hottest gas, as a lens of thin air would.
#include "gas/march.glsl"
#include "gas/slope.glsl"

uniform float u_shimmer; // the greatest push, as a share of the image's height

vec2 sum = vec2(0.0);

float amount_at(vec3 place)
{
    return read_matter(place).y;
}

void gather(Stretch stretch)
{
    sum += slope_at(stretch.ruffled).xy * stretch.cells * (1.0 - opacity);
}

void main()
{
    march();

    vec2 push = sum * u_shimmer / (1.0 + length(sum));
    gl_FragColor = max(vec4(push, -push), 0.0);
}
