# Radial and tangential acceleration.
size: [96, 96]
frames: 30
emitters:
  - rate: 300
    life: 1
    size: 0.09
    planar: true
    shape: {type: ring, radius: 0.1, order: sequence, steps: 4}
    forces:
      - {type: radial, acceleration: {mean: 1.5, variance: 0.3}}
      - {type: tangential, acceleration: 4}
test: {frames: [29]}
