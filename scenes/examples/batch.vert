// A sprite batch, as 2D engines have: each corner arrives already placed.
uniform mat4 u_projTrans;

attribute vec4 a_position;
attribute vec4 a_color;
attribute vec2 a_texCoord0;
attribute float a_progress;

varying vec4 v_color;
varying vec2 v_texCoords;
varying float v_progress;

void main()
{
    v_color = a_color;
    v_texCoords = a_texCoord0;
    v_progress = a_progress;
    gl_Position = u_projTrans * a_position;
}
