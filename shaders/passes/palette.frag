// Gives each pixel one of a list of colours, or makes it clear. The dither is a pattern that is fixed to the grid. It
// mixes two colours at a place, or more where no two keep the tone. A colour that is in the list stays as it is.
#include "common/picture.glsl"

uniform sampler2D u_colors;
uniform float u_colors_count;
uniform float u_level;
uniform float u_dither;
uniform float u_alpha_dither;

const float MOST_COLORS = 256.0;
const vec3 WEIGHTS = vec3(3.0, 4.0, 2.0); // of the channels' squared differences, as in palette_nearest
const float CLASH = 0.05;                 // how much it counts against two colours that they are far apart
const float SLIGHT_CLASH = 0.005;         // the same, once the tone has been missed
const float NOTICED = 14.53 / 255.0;      // a miss that is worth a harsher mix
const float CELLS = 16.0;                 // in the pattern

// Breaks ties, which each driver would round its own way.
const vec3 NUDGE = vec3(1.3e-4, 0.7e-4, 0.3e-4);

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

float largest(vec3 difference)
{
    return max(max(abs(difference.r), abs(difference.g)), abs(difference.b));
}

struct Pair {
    vec3 base, partner;
    float share; // of the partner
    float miss;  // how far their mix is from the paint, in the channel where that is most
};

// With the colour that, mixed into `base`, comes closest to the paint.
Pair pair_from(vec3 base, vec3 paint, float clash)
{
    Pair pair = Pair(base, base, 0.0, largest(base - paint));
    float least = FAR;

    for (float index = 0.0; index < MOST_COLORS; index++) {
        if (index >= u_colors_count)
            break;
        vec3 other = entry(index);
        vec3 way = other - base;
        float share = min(dot((paint - base) * way, WEIGHTS) / max(squared(way), TINY), 1.0);
        vec3 miss = base + share * way - paint;
        float error = squared(miss) + clash * squared(way);
        if (share > 0.0 && error < least) {
            pair = Pair(base, other, share, largest(miss));
            least = error;
        }
    }
    return pair;
}

// Knoll's pattern dither: each cell takes the colour that best makes up for those before it. Returns the one whose
// place from dark to light is `pattern`, and then how far their mean is from the paint.
vec4 mix_of_many(vec3 paint, float pattern)
{
    mat4 lumas = mat4(0.0); // of the cells; softpipe garbles an array that only some pixels of a quad write
    vec3 owed = vec3(0.0);
    vec3 chosen = vec3(FAR);

    for (float i = 0.0; i < CELLS; i++) {
        vec3 color = nearest_to(paint + owed + NUDGE);

        owed += paint - color;
        lumas = mat4(lumas[1], lumas[2], lumas[3], vec4(lumas[0].yzw, dot(color, LUMA)));
    }
    for (float index = 0.0; index < MOST_COLORS; index++) {
        if (index >= u_colors_count)
            break;
        vec3 color = entry(index);
        vec4 luma = vec4(dot(color, LUMA) + 1e-6);
        vec4 no_lighter = step(lumas[0], luma) + step(lumas[1], luma) + step(lumas[2], luma) + step(lumas[3], luma);
        if (dot(no_lighter, vec4(1.0)) > pattern * CELLS && dot(color, LUMA) < dot(chosen, LUMA))
            chosen = color;
    }
    return vec4(chosen, largest(owed) / CELLS);
}

// The gentlest mix that keeps the tone: of two colours that are alike, of two that are further apart, or of many. A
// faint dither leaves most pixels flat, so it is only towards the full one that a miss counts.
vec3 dithered(vec3 nearest, vec3 paint, float pattern)
{
    Pair pair = pair_from(nearest, paint, CLASH);
    float strength = max(4.0 * u_dither - 3.0, 0.0); // for many colours, which cannot be mixed faintly

    if (pair.miss * u_dither * u_dither > NOTICED) {
        Pair wider = pair_from(pair.partner, paint + NUDGE, SLIGHT_CLASH);

        if (wider.miss > NOTICED)
            wider = pair_from(nearest, paint + NUDGE, SLIGHT_CLASH);
        if ((pair.miss - wider.miss) * u_dither * u_dither > mix(NOTICED, 0.5 * NOTICED, strength))
            pair = wider;
    }
    if (pair.miss * strength > NOTICED) {
        vec4 many = mix_of_many(paint, pattern);

        if ((pair.miss - many.a) * strength > 0.5 * NOTICED)
            return many.rgb;
    }

    // The pattern runs from the darker colour to the lighter, so it does not turn over half way between them.
    float bar = dot(pair.partner - pair.base, LUMA) > 0.0 ? pattern : 1.0 - pattern;
    return pair.share > mix(0.5, bar, u_dither) ? pair.partner : pair.base;
}

void main()
{
    vec4 color = texture2D(u_source, v_uv);
    float pattern = (4.0 * bayer(cell()) + bayer(cell() / 2.0) + 0.5) / 16.0;

    gl_FragColor = vec4(0.0);
    if (cover(color) >= mix(u_level, pattern, u_alpha_dither)) {
        vec3 paint = min(paint_of(color), 1.0);
        vec3 chosen = nearest_to(paint);

        if (u_dither > 0.0)
            chosen = dithered(chosen, paint, pattern);
        gl_FragColor = vec4(from_paint(chosen), 1.0);
    }
}
