// Averages SIDE x SIDE source pixels, times a weight: supersampling, one moment of motion blur, or a plain copy.
precision highp float;
precision highp sampler2D; // or Mesa rounds every read to 16 bits

uniform sampler2D u_source;
uniform vec2 u_texel;
uniform float u_weight;

varying vec2 v_uv;

void main()
{
    vec4 sum = vec4(0.0);

    for (int row = 0; row < SIDE; row++)
        for (int column = 0; column < SIDE; column++)
            sum += texture2D(u_source, v_uv + (vec2(column, row) - 0.5 * float(SIDE - 1)) * u_texel);
    gl_FragColor = sum * u_weight / float(SIDE * SIDE);
}
