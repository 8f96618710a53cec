// A Gaussian blur, cut off at three standard deviations. It runs twice: with u_direction across, then down.
#pragma separable
#include "common/pass.glsl"

uniform float u_radius; // twice the standard deviation, in texels
uniform vec2 u_direction;

void main()
{
    vec4 sum = texture2D(u_source, v_uv);
    float total = 1.0;

    // ES 2.0 wants a constant bound. No image is wider than this.
    for (float texels = 1.0; texels < 8192.0; texels++) {
        if (texels > 1.5 * u_radius)
            break;
        float weight = exp(-2.0 * texels * texels / (u_radius * u_radius));
        vec2 offset = texels * u_direction * u_texel;
        sum += weight * (texture2D(u_source, v_uv - offset) + texture2D(u_source, v_uv + offset));
        total += 2.0 * weight;
    }
    gl_FragColor = sum / total;
}
