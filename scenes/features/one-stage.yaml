# One stage of the user's with the other built in, for quads and for points.
size: [96, 96]
frames: 30
camera: {type: perspective, position: [0, 0, 2], target: [0, 0, 0], fov: 90}
emitters:
  - &row
    bursts: [{count: 2}]
    position: [0, 1.5]
    shape: {type: line, from: [-0.5, 0], to: [0.5, 0], order: sequence, steps: 2}
    life: 5
    size: 0.66667
    height: 0.5
    color: "#ffffffc0"
    sprite: {texture: clock.png, flipbook: {grid: [3, 2]}}
    shader: {fragment: tint.frag, uniforms: {image: texture}}
  - <<: *row
    position: [0, 0.5]
    primitive: point
    sprite: {texture: arrow.png, filter: nearest}
    shader: {fragment: tint.frag, uniforms: {image: texture}, defines: {FOR_POINTS: }}
  - <<: *row
    position: [0, -0.5]
    shader: &shear
      vertex: shear.vert
      attributes: {place: corner_position, tint: paint, texel: uv}
      uniforms: {camera: view_projection}
  - <<: *row
    position: [0, -1.5]
    primitive: point
    sprite: {texture: arrow.png, filter: nearest}
    shader: {<<: *shear, defines: {FOR_POINTS: }}
test: {frames: [29]}
