# A sprite-batch shader pair that dissolves each sprite over its life.
size: [256, 256]
frames: 30
warmup: 2
emitters:
  - name: discs
    rate: 3
    life: 2
    position: [0, -1.2]
    shape: {type: line, from: [-1.1, 0], to: [1.1, 0], order: sequence, steps: 3}
    speed: 1.4
    size: 1.1
    rotation: {min: 0, max: 360}
    color: "#58a8f0"
    sprite: {shape: disc, premultiply: false}                    # the shader expects straight alpha,
    blend: {source: src_alpha, destination: one_minus_src_alpha} # and writes it
    shader:
      vertex: batch.vert
      fragment: dissolve.frag
      defines: {RIM_WIDTH: 0.25}
      attributes: {a_position: corner_position, a_color: color, a_texCoord0: uv, a_progress: life_fraction}
      uniforms: {u_projTrans: view_projection, u_texture: texture, u_noise: {texture: noise.png}, u_rim: "#ff9020"}
test: {frames: [0, 29]}
