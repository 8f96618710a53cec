// Averages SIDE x SIDE source pixels, times a weight: supersampling, one moment of motion blur, or a plain copy.
#include "common/pass.glsl"

uniform float u_weight;

void main()
{
    vec4 sum = vec4(0.0);

    for (int row = 0; row < SIDE; row++)
        for (int column = 0; column < SIDE; column++)
            sum += texture2D(u_source, v_uv + (vec2(column, row) - 0.5 * float(SIDE - 1)) * u_texel);
    gl_FragColor = sum * u_weight / float(SIDE * SIDE);
}
