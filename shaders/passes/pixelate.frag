// Fills each square of the grid with its mean: first along its rows, then down it.
#pragma steps ROWS
#include "common/picture.glsl"

vec4 mean_along(vec2 direction)
{
    vec2 first = mix(v_uv, (cell() * u_cell + 0.5) * u_texel, direction);
    vec4 sum = vec4(0.0);
    float count = 0.0;

    for (float texels = 0.0; texels < MOST_TEXELS; texels++) {
        vec2 uv = first + texels * direction * u_texel;
        if (texels >= u_cell || dot(uv, direction) > 1.0) // the picture's edge may cut the last square short
            break;
        sum += texture2D(u_source, uv);
        count++;
    }
    return sum / count;
}

void main()
{
#ifdef ROWS
    gl_FragColor = mean_along(ACROSS);
#else
    gl_FragColor = mean_along(DOWN);
#endif
}
