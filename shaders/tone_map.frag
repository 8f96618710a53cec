// Fits linear light under white, ready to be laid over the background. TONE_MAP is the scene's choice, from 0.
#include "common/pass.glsl"

uniform float u_exposure;

vec3 tone_map(vec3 x)
{
#if TONE_MAP == 1
    return x / (1.0 + x);
#elif TONE_MAP == 2
    return 1.0 - exp(-x);
#elif TONE_MAP == 3
    return x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14);
#else
    return x;
#endif
}

void main()
{
    vec4 light = texture2D(u_source, v_uv);
    gl_FragColor = vec4(tone_map(light.rgb * u_exposure), light.a);
}
