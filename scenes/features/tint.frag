// Swaps red and blue, after the built-in vertex shader.
precision highp float;
precision highp sampler2D;

uniform sampler2D image;
varying vec4 v_color;

#ifdef FOR_POINTS
#define PLACE gl_PointCoord
#else
varying vec2 v_uv;
#define PLACE v_uv
#endif

void main()
{
    gl_FragColor = (texture2D(image, PLACE) * v_color).bgra;
}
