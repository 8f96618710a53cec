# A pass paints behind the emitters. Then a blurred copy of the picture, at half the size, is added to it.
size: [128, 96]
frames: 12
warmup: 1
background: "#182848"
buffers:
  halo: {scale: 0.5}
passes:
  - name: ground
    stage: before
    shader:
      uniforms: {u_progress: progress}
      fragment:
        text: |
          precision highp float;
          uniform float u_progress;
          varying vec2 v_uv;

          void main()
          {
              float height = 0.75 + 0.1 * sin(7.0 * v_uv.x + 3.0 * u_progress);
              gl_FragColor = vec4(0.1, 0.3, 0.15, 0.9) * smoothstep(height, height + 0.04, v_uv.y);
          }
  - {type: blur, radius: 6, target: halo}
  - name: glow
    blend: additive
    shader:
      uniforms: {u_halo: {buffer: halo}}
      fragment:
        text: |
          precision highp float;
          uniform sampler2D u_halo;
          varying vec2 v_uv;

          void main()
          {
              gl_FragColor = 1.5 * texture2D(u_halo, v_uv);
          }
emitters:
  - {position: [-1, -1.2], rate: 30, life: 1, spread: 30, speed: 3, direction: [1, 2], size: 0.3, sprite: star,
     color: {palette: [orange, hotpink]}}
