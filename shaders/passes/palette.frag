// Gives each pixel one of a list of colours, or makes it clear. The dither is a pattern that is fixed to the grid, and
// it mixes only two colours at a place, so a colour that is in the list stays as it is.
#include "common/picture.glsl"

uniform sampler2D u_colors;
uniform float u_colors_count;
uniform float u_level;
uniform float u_dither;
uniform float u_alpha_dither;

const float MOST_COLORS = 256.0;
const vec3 WEIGHTS = vec3(3.0, 4.0, 2.0); // of the channels' squared differences, as in palette_nearest
const float CLASH = 0.05;                 // how much it counts against two colours that they are far apart

vec3 entry(float index)
{
    return texture2D(u_colors, vec2((index + 0.5) / u_colors_count, 0.5)).rgb;
}

float squared(vec3 difference)
{
    return dot(difference * difference, WEIGHTS);
}

// The 2 x 2 Bayer matrix, which has the rows 0 2 and 3 1.
float bayer(vec2 place)
{
    vec2 odd = mod(floor(place), 2.0);

    return 2.0 * abs(odd.x - odd.y) + odd.y;
}

vec3 nearest_to(vec3 paint)
{
    vec3 nearest = entry(0.0);

    for (float index = 1.0; index < MOST_COLORS; index++) {
        if (index >= u_colors_count)
            break;
        vec3 other = entry(index);
        if (squared(other - paint) < squared(nearest - paint))
            nearest = other;
    }
    return nearest;
}

// The colour that, mixed into `nearest`, comes closest to the paint; and its share of that mix.
vec4 partner_of(vec3 nearest, vec3 paint)
{
    vec4 partner = vec4(nearest, 0.0);
    float least = FAR;

    for (float index = 0.0; index < MOST_COLORS; index++) {
        if (index >= u_colors_count)
            break;
        vec3 other = entry(index);
        vec3 way = other - nearest;
        float share = dot((paint - nearest) * way, WEIGHTS) / max(squared(way), TINY);
        float error = squared(nearest + share * way - paint) + CLASH * squared(way);
        if (share > 0.0 && error < least) {
            partner = vec4(other, share);
            least = error;
        }
    }
    return partner;
}

void main()
{
    vec4 color = texture2D(u_source, v_uv);
    float pattern = (4.0 * bayer(cell()) + bayer(cell() / 2.0) + 0.5) / 16.0;

    gl_FragColor = vec4(0.0);
    if (cover(color) >= mix(u_level, pattern, u_alpha_dither)) {
        vec3 paint = min(paint_of(color), 1.0);
        vec3 chosen = nearest_to(paint);

        if (u_dither > 0.0) {
            vec4 partner = partner_of(chosen, paint);

            // The pattern runs from the darker colour to the lighter, so it does not turn over half way between them.
            float bar = dot(partner.rgb - chosen, LUMA) > 0.0 ? pattern : 1.0 - pattern;
            if (partner.a > mix(0.5, bar, u_dither))
                chosen = partner.rgb;
        }
        gl_FragColor = vec4(from_paint(chosen), 1.0);
    }
}
