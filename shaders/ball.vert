// Places one corner of the ball that stands for a particle when `shade` lights an emitter.
precision highp float;

uniform vec2 u_viewport;
uniform float u_growth; // multiplies its size

attribute vec2 a_center; // in pixels right and up from the middle of the target
attribute vec2 a_radii;  // in pixels, along its own axes
attribute vec2 a_heading;
attribute vec2 a_corner; // -1 or 1
attribute float a_weight;

varying vec2 v_place; // right and up from its centre, in radii
varying vec2 v_look;  // its least radius in pixels, and its weight

vec2 turned(vec2 offset)
{
    return a_heading * offset.x + vec2(-a_heading.y, a_heading.x) * offset.y;
}

void main()
{
    vec2 offset = a_corner * (a_radii * u_growth + 1.0);

    // The target's first row is its top one.
    gl_Position = vec4((a_center + turned(offset)) * vec2(2.0, -2.0) / u_viewport, 0.0, 1.0);
    v_place = turned(offset / a_radii);
    v_look = vec2(min(a_radii.x, a_radii.y), a_weight);
}
