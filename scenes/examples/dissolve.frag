// Burns a sprite away where the noise is lowest. The result has straight alpha.
precision highp float;
precision highp sampler2D;

uniform sampler2D u_texture;
uniform sampler2D u_noise;
uniform vec3 u_rim;

varying vec4 v_color;
varying vec2 v_texCoords;
varying float v_progress;

void main()
{
    vec4 color = v_color * texture2D(u_texture, v_texCoords);
    float left = texture2D(u_noise, v_texCoords).r - v_progress;

    gl_FragColor = vec4(mix(u_rim, color.rgb, smoothstep(0.0, RIM_WIDTH, left)), color.a * smoothstep(0.0, 0.08, left));
}
