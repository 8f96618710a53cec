# With hdr, a multiply blend tints the background, and the passes see tone-mapped sRGB without the background colour.
size: [128, 64]
frames: 1
background: "#c0d0e8"
hdr: {tone_map: none}
emitters:
  - {name: orange, <<: &tint {bursts: [{count: 1}], size: 1, height: 3, sprite: disc, blend: multiply},
     position: [-3.3, 0], color: [1, 0.6, 0.3]}
  - {name: cyan, <<: *tint, position: [-2.3, 0], color: [0.3, 1, 0.8]}
  - {name: violet, <<: *tint, position: [-1.3, 0], color: [0.8, 0.3, 1]}
  - {name: smoke, bursts: [{count: 1}], position: [0.6, 0], size: 3.4, color: "#803010"}
  - {name: flare, bursts: [{count: 1}], position: [2.8, 0], size: 2.4, color: "#ff5020", intensity: 6}
passes:
  - name: dim
    shader:
      uniforms: {u_image: picture}
      fragment:
        text: |
          precision highp float;
          uniform sampler2D u_image;
          varying vec2 v_uv;
          void main() { gl_FragColor = 0.6 * texture2D(u_image, v_uv); }
  - name: thicken-lower-half
    blend: {source: one, destination: one, source_alpha: one}
    shader:
      uniforms: {u_image: picture}
      fragment:
        text: |
          precision highp float;
          uniform sampler2D u_image;
          varying vec2 v_uv;

          void main()
          {
              gl_FragColor = v_uv.y < 0.5 ? vec4(0.0) : vec4(vec3(0.0), 2.0 * texture2D(u_image, v_uv).a);
          }
