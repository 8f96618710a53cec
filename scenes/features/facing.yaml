# Quads that face the camera, turn round an axis, and lie in a plane.
size: [96, 96]
frames: 30
camera: {type: perspective, position: [2, 2.5, 4.5], target: [0, 0, 0]}
emitters:
  - &ring
    bursts: [{count: 5}]
    life: 2
    shape: {type: ring, radius: 1.4, order: sequence, steps: 5}
    size: 0.7
    sprite: {texture: arrow.png}
    position: [0, 1]
  - <<: *ring
    position: [0, 0]
    facing: axis
    rotation: 90
  - <<: *ring
    position: [0, -1]
    facing: plane
    size: 1
    rotation: {min: 0, max: 360}
    sprite: {texture: clock.png}
test: {frames: [29]}
