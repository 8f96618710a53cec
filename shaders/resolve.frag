// Turns the premultiplied buffer into the pixels of a file.
//
// Switches:
//   ENCODE    the buffer holds linear light. sRGB targets differ between processors, so the curve is applied here
//   OPAQUE    the background is
//   STRAIGHT  the file has straight alpha
precision highp float;
precision highp sampler2D; // or Mesa rounds every read to 16 bits

uniform sampler2D u_source;

varying vec2 v_uv;

void main()
{
    vec4 color = clamp(texture2D(u_source, v_uv), 0.0, 1.0);

#ifdef ENCODE
    color.rgb = mix(12.92 * color.rgb, 1.055 * pow(color.rgb, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, color.rgb));
#endif
#if defined(OPAQUE)
    color.a = 1.0;
#elif defined(STRAIGHT)
    // Light with no coverage needs alpha to carry it. What will round to no alpha gets no colour.
    color.a = max(max(color.r, color.g), max(color.b, color.a));
    color.rgb = color.a < 0.5 / 255.0 ? vec3(0.0) : color.rgb / color.a;
#endif
    gl_FragColor = color;
}
