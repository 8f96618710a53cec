// The way that the gas faces, for the normal map: the way that it thins out, where it is seen.
#include "gas/march.glsl"
#include "gas/slope.glsl"

vec3 sum = vec3(0.0);

float amount_at(vec3 place)
{
    vec2 matter = max(read_matter(place), 0.0);
    return matter.x + read_fire(matter.y).a;
}

// The far side of thin gas counts as the near one. What is even faces the viewer, and a sheet does so more.
void gather(Stretch stretch)
{
#ifdef FLAT
    float evenness = 1.0 / u_thickness;
#else
    float evenness = 0.01;
#endif
    vec3 slope = slope_at(stretch.ruffled);
    slope.z = abs(slope.z) + evenness * amount_at(stretch.ruffled);
    sum += slope / max(length(slope), TINY) * stretch.weight;
}

void main()
{
    march();
    gl_FragColor = vec4(0.5 * (sum + opacity), opacity);
}
