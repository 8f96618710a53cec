# The dissolve example's shaders on a sprite with no symmetry, which shows a flipped texture coordinate.
size: [64, 64]
frames: 8
emitters:
  - bursts: [{count: 1}]
    life: 1
    size: 3.5
    color: "#58a8f0"
    sprite: {texture: letter.png, premultiply: false}
    blend: {source: src_alpha, destination: one_minus_src_alpha}
    shader:
      vertex: ../examples/batch.vert
      fragment: ../examples/dissolve.frag
      defines: {RIM_WIDTH: 0.25}
      attributes: {a_position: corner_position, a_color: color, a_texCoord0: uv, a_progress: life_fraction}
      uniforms:
        u_projTrans: view_projection
        u_texture: texture
        u_noise: {texture: ../examples/noise.png}
        u_rim: "#ff9020"
test: {frames: [7]}
