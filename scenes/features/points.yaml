# Point sprites: turned, sized in units and in pixels, with hard edges, and past the edge of the view.
size: [96, 96]
frames: 30
camera: {type: perspective, position: [0, 0, 2], target: [0, 0, 0], fov: 90}
emitters:
  - &row
    rate: 5
    position: [-1.7, 1.3]
    velocity: [4.2, 0]
    primitive: point
    size: 0.6
    height: 0.35
    spin: 200
    sprite: {texture: arrow.png}
  - <<: *row
    position: [-1.7, 0.3]
    size_unit: pixels
    size: 9
    height: 18
    spin: -130
    sprite: square
  - <<: *row
    position: [-1.7, -0.9]
    size: 0.5
    height: 0.25
    spin: 0
    antialias: false
    sprite: square
    color: orange
  - <<: *row
    position: [-1.7, -2.1]
    size: 0.7
    height: 0.7
    spin: 50
    sprite: square
    color: cyan
test: {frames: [29]}
