// Stands in for gas/color.frag and for the shaders of the gas's maps, so that all gather from one march. Each switch
// names a map that is wanted. The outputs are numbered as the maps are, and the colour is the first.
#if __VERSION__ == 100
#extension GL_EXT_draw_buffers : enable
#endif
#include "gas/march.glsl"

uniform sampler2D u_light_slices, u_emissive_slices, u_six_a_slices, u_six_b_slices;
uniform vec2 u_map_depths;

vec3 light = vec3(0.0), emissive = vec3(0.0), six_a = vec3(0.0), six_b = vec3(0.0), normal = vec3(0.0);
float depth = 0.0;

#ifdef NORMAL
#include "gas/slope.glsl"

float amount_at(vec3 place)
{
    vec2 matter = max(read_matter(place), 0.0);
    return matter.x + read_fire(matter.y).a;
}
#endif

vec3 smoke_of(sampler2D slices, Stretch stretch)
{
    return read_slices(slices, stretch.place) * stretch.smoke_share;
}

void gather(Stretch stretch)
{
    light += (stretch.fire.rgb + smoke_of(u_light_slices, stretch)) * stretch.weight;
#ifdef EMISSIVE
    emissive += (stretch.fire.rgb + smoke_of(u_emissive_slices, stretch)) * stretch.weight;
#endif
#ifdef SIX_A
    six_a += smoke_of(u_six_a_slices, stretch) * stretch.weight;
#endif
#ifdef SIX_B
    six_b += smoke_of(u_six_b_slices, stretch) * stretch.weight;
#endif
#ifdef NORMAL
    vec3 slope = slope_at(stretch.ruffled);
    slope.z = abs(slope.z) + 0.01 * amount_at(stretch.ruffled);
    normal += slope / max(length(slope), TINY) * stretch.weight;
#endif
#ifdef DEPTH
    depth += clamp(u_map_depths.x + stretch.depth * u_map_depths.y, 0.0, 1.0) * stretch.weight;
#endif
}

void main()
{
    march();
    gl_FragData[0] = vec4(light, opacity);
    gl_FragData[1] = vec4(0.5 * (normal + opacity), opacity);
    gl_FragData[2] = vec4(emissive, opacity);
    gl_FragData[3] = vec4(vec3(depth), opacity);
    gl_FragData[5] = vec4(six_a, opacity);
    gl_FragData[6] = vec4(six_b, opacity);
}
