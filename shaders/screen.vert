// Covers the target with one triangle, for the passes that work on whole images.
precision highp float;

uniform vec4 u_window; // the part of the source that is read: its corner, then its size, in texture coordinates

attribute vec2 a_corner; // 0 to 1 across the target

varying vec2 v_uv;

void main()
{
    gl_Position = vec4(2.0 * a_corner - 1.0, 0.0, 1.0);
    v_uv = u_window.xy + a_corner * u_window.zw;
}
