// Places a vertex of a drawn collider.
precision highp float;

uniform mat4 u_view_projection;

attribute vec3 a_position;
attribute vec3 a_normal;
attribute vec4 a_glow; // the light from glowing particles, then the opacity

varying vec3 v_normal;
varying vec4 v_glow;

void main()
{
    gl_Position = u_view_projection * vec4(a_position, 1.0);
    v_normal = a_normal;
    v_glow = a_glow;
}
