// Gives the x and y of a ball's normal, from 0 to 1, and the ball's weight; all premultiplied.
precision highp float;

uniform float u_growth;

varying vec2 v_place;
varying vec2 v_look;

void main()
{
    float away = length(v_place);
    float covered = clamp((u_growth - away) * v_look.x + 0.5, 0.0, 1.0);

    gl_FragColor = vec4(v_look.y * (0.5 + 0.5 * v_place / max(away, 1.0)), v_look.y, 1.0) * covered;
}
