# With hdr, a multiply blend tints the background, and the passes see tone-mapped sRGB without the background colour.
size: [128, 64]
frames: 1
background: "#c0d0e8"
hdr: {tone_map: none}
emitters:
  - {name: tint, bursts: [{count: 1}], position: [-2.4, 0], size: 2.6, sprite: disc, color: [1, 0.6, 0.3], blend: multiply}
  - {name: smoke, bursts: [{count: 1}], position: [0.2, 0], size: 4, color: "#401808"}
  - {name: flare, bursts: [{count: 1}], position: [2.6, 0], size: 2.6, color: "#ff5020", intensity: 6}
passes:
  - name: dim-lower-half
    shader:
      uniforms: {u_image: picture}
      fragment:
        text: |
          precision highp float;
          uniform sampler2D u_image;
          varying vec2 v_uv;

          void main()
          {
              vec4 color = texture2D(u_image, v_uv);
              gl_FragColor = v_uv.y < 0.5 ? color : vec4(0.5 * color.rgb, min(1.4 * color.a, 1.0));
          }
