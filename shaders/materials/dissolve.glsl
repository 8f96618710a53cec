// Gives each place a number from 0 to 1, and cuts away those below a level that rises with the amount.
varying vec3 v_dissolve; // the amount, then how far the pattern is shifted

#ifdef VERTEX_STAGE
attribute vec3 a_dissolve;

void prepare_dissolve(vec3 position)
{
    v_dissolve = a_dissolve;
}
#else
uniform sampler2D u_pattern;
uniform vec3 u_pattern_weights; // of its red, green and blue
uniform vec2 u_sweep;
uniform float u_roughness;
uniform float u_softness;
uniform float u_lead; // the level starts this far below 0, so that at amount 0 nothing yet fades or burns

float above_level;      // how far this pixel is from going
float above_level_rate; // how much that changes for each pixel

float staying_power(vec2 at)
{
    vec2 shifted = at - v_dissolve.yz;
    float pattern = dot(texture2D(u_pattern, vec2(0.5 + shifted.x, 0.5 - shifted.y)).rgb, u_pattern_weights);
    return mix(0.5 + dot(at + sweep_shift, u_sweep), pattern, u_roughness);
}

vec4 apply_dissolve(vec4 color, vec2 local)
{
    float amount = v_dissolve.x;
    float power = staying_power(surface_place);

    above_level = clamp(power, TINY, 1.0 - TINY) - mix(-u_lead, 1.0, amount);
    above_level_rate = length(vec2(staying_power(surface_place + surface_steps[0]),
                                   staying_power(surface_place + surface_steps[1])) - power);

    // The smoothed edge lies wholly outside at amount 0, and wholly inside at 1.
    coverage *= cover(above_level + (0.5 - amount) * above_level_rate, above_level_rate);
    if (u_softness > 0.0)
        fade *= clamp(above_level / u_softness, 0.0, 1.0);
    return color;
}
#endif
