// Covers the target of one of the scene's passes. Its rows run from the top down, so v_uv has (0, 0) at the top left.
precision highp float;

attribute vec2 a_uv; // 0 to 1 across the target

varying vec2 v_uv;

void main()
{
    gl_Position = vec4(2.0 * a_uv - 1.0, 0.0, 1.0);
    v_uv = a_uv;
}
