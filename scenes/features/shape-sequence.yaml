# Births in order round a ring that grows, blurred a little.
size: [96, 96]
frames: 30
emitters:
  - rate: 120
    planar: true
    shape: {type: ring, radius: 1, order: sequence, steps: 40, scatter: 0.02, scale: [[0, 0.1], [1, 1.8]]}
    size: 0.15
test: {frames: [29]}
