# sRGB buffers: one that a pass adds to twice, on the left, and one that starts from an image, on the right. In the lower half
# the light is made 160 times brighter, so that the steps between dark levels show.
size: [128, 32]
frames: 1
buffers:
  written: {format: srgb}
  loaded: {format: srgb, initial: testramp}
passes:
  - target: written
    blend: {source: one, destination: one}
    repeat: 2
    shader:
      fragment:
        text: |
          precision highp float;
          varying vec2 v_uv;
          void main() { gl_FragColor = vec4(pow(vec3(2.0 * v_uv.x), vec3(1.0, 3.0, 6.0)), 1.0); }
  - shader:
      uniforms: {u_written: {buffer: written}, u_loaded: {buffer: loaded}}
      fragment:
        text: |
          precision highp float;
          uniform sampler2D u_written, u_loaded;
          varying vec2 v_uv;
          void main()
          {
              vec4 light = v_uv.x < 0.5 ? texture2D(u_written, v_uv) : texture2D(u_loaded, 2.0 * v_uv - vec2(1.0, 0.5));
              gl_FragColor = vec4(v_uv.y < 0.5 ? 0.6 * light.rgb : 160.0 * light.rgb, 1.0);
          }
