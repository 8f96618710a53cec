# Bounces off a plane, a sphere and a box.
size: [96, 96]
frames: 30
warmup: 1
emitters:
  - rate: 260
    life: 2
    size: 0.09
    position: [0, 1.9]
    shape: {type: line, from: [-1.8, 0], to: [1.8, 0]}
    velocity: [0, -3]
    forces: [gravity]
    colliders:
      - {type: plane, point: [0, -1.6], normal: [0.2, 1], friction: 0.3}
      - {type: sphere, center: [-0.9, 0], radius: 0.6, restitution: 0.6}
      - {type: box, center: [0.9, -0.2], size: [1, 0.5], restitution: 0.1}
test: {frames: [29]}
