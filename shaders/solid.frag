// Lights a drawn collider as a matt surface. The result is premultiplied.
precision highp float;

uniform vec4 u_color;
uniform vec3 u_ambient;
uniform vec3 u_light;
uniform vec3 u_to_light;

varying vec3 v_normal;
varying vec4 v_glow;

void main()
{
    vec3 light = u_ambient + u_light * max(dot(normalize(v_normal), u_to_light), 0.0) + v_glow.rgb;
    gl_FragColor = vec4(u_color.rgb * light, 1.0) * u_color.a * v_glow.a;
}
