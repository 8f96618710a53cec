# Each emitter's passes see it alone: one is blurred, one leaves a fading trail, and the sphere hides parts of both.
size: [128, 96]
frames: 16
supersample: 2
emitters:
  - name: blurred
    position: [-1.6, -0.7]
    rate: 6
    velocity: [5, 0]
    size: 0.6
    sprite: square
    color: deepskyblue
    intensity: 12  # shows where the blur ends
    colliders: [{type: sphere, center: [0, 0, 0.5], radius: 0.8, response: none, draw: solid}]
    passes: [{type: blur, radius: 3}]
  - name: trailing
    position: [-2.2, 1.5]
    bursts: [{count: 1}]
    velocity: [8, -3]
    size: 0.6
    sprite: disc
    color: orange
    buffers:
      trail: {keep: true}
    passes:
      - target: trail
        shader:
          uniforms: {u_now: picture, u_before: {buffer: trail}}
          fragment: &fade
            text: |
              precision highp float;
              uniform sampler2D u_now, u_before;
              varying vec2 v_uv;

              void main()
              {
                  gl_FragColor = max(texture2D(u_now, v_uv), 0.85 * texture2D(u_before, v_uv));
              }
      - shader: {fragment: *fade, uniforms: {u_now: picture, u_before: {buffer: trail}}}
