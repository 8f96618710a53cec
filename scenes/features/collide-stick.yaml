# Particles that stick to a sphere, and die on a box.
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
      - {type: sphere, center: [-0.8, 0], radius: 0.7, response: stick, margin: 0.05}
      - {type: box, center: [1, 0.5], size: [1.2, 0.1], response: die}
test: {frames: [29]}
