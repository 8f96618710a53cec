// Leans each quad, before the built-in fragment shader.
uniform mat4 camera;

attribute vec3 place;
attribute vec4 tint;
attribute vec2 texel;

varying vec2 v_uv;
varying vec4 v_color;

void main()
{
    v_uv = texel;
    v_color = tint;
    gl_Position = camera * vec4(place.x + 0.5 * place.y, place.y, 0.0, 1.0);
#ifdef FOR_POINTS
    gl_PointSize = 16.0;
#endif
}
