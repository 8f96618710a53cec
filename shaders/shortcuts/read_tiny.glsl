// Reads a sprite that is drawn from 4 x 4 texels or fewer, with no texture. ROW_0 has the first texel of the top row,
// then the step to each next one. Each further ROW is the step from the row above.

// How much of each of the three steps is taken. Two texels are the means of two each, and one is that of all four.
vec3 steps_taken(float more_texels, float place)
{
    return more_texels > 2.0 ? clamp(3.0 * place - vec3(0.0, 1.0, 2.0), 0.0, 1.0)
                             : vec3(0.5 + 0.5 * place, place, 0.5 * place);
}

vec4 read_cell(vec4 texels, vec2 place)
{
    vec4 across = vec4(1.0, steps_taken(texels.z, place.x));
    vec3 down = steps_taken(texels.w, place.y);

    return ROW_0 * across + ROW_1 * across * down.x + ROW_2 * across * down.y + ROW_3 * across * down.z;
}
