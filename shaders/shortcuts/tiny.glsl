// Reads a cell of 4 x 4 texels or fewer, with no texture. The first row has the first texel of the top row, then the
// step to each next one. Each further row is the step from the row above.
#ifndef HAS_READ_ROWS
#define HAS_READ_ROWS

// How much of each of the three steps is taken. Two texels are the means of two each, and one is that of all four.
vec3 shares_of_steps(float more_texels, float place)
{
    return more_texels > 2.0 ? clamp(3.0 * place - vec3(0.0, 1.0, 2.0), 0.0, 1.0)
                             : vec3(0.5 + 0.5 * place, place, 0.5 * place);
}

vec4 read_rows(mat4 first, mat4 second, mat4 third, mat4 fourth, vec4 texels, vec2 place)
{
    vec4 across = vec4(1.0, shares_of_steps(texels.z, place.x));
    vec3 down = shares_of_steps(texels.w, place.y);

    return first * across + second * across * down.x + third * across * down.y + fourth * across * down.z;
}
#endif
