# Alpha, additive, multiply, screen and a pair of factors.
size: [96, 96]
frames: 30
background: "#406080"
emitters:
  - bursts: [{count: 2}]
    position: [-1.3, 0.8]
    shape: {type: line, from: [-0.2, 0.2], to: [0.2, -0.2], order: sequence, steps: 2}
    size: 0.8
    sprite: disc
    color: orange
    opacity: 0.6
    blend: alpha
  - bursts: [{count: 2}]
    position: [0, 0.8]
    shape: {type: line, from: [-0.2, 0.2], to: [0.2, -0.2], order: sequence, steps: 2}
    size: 0.8
    sprite: disc
    color: orange
    opacity: 0.6
    blend: additive
  - bursts: [{count: 2}]
    position: [1.3, 0.8]
    shape: {type: line, from: [-0.2, 0.2], to: [0.2, -0.2], order: sequence, steps: 2}
    size: 0.8
    sprite: disc
    color: orange
    opacity: 0.6
    blend: multiply
  - bursts: [{count: 2}]
    position: [-1.3, -0.8]
    shape: {type: line, from: [-0.2, 0.2], to: [0.2, -0.2], order: sequence, steps: 2}
    size: 0.8
    sprite: disc
    color: orange
    opacity: 0.6
    blend: screen
  - bursts: [{count: 2}]
    position: [0, -0.8]
    shape: {type: line, from: [-0.2, 0.2], to: [0.2, -0.2], order: sequence, steps: 2}
    size: 0.8
    sprite: disc
    color: orange
    opacity: 0.6
    blend: {source: src_alpha, destination: one}
  - bursts: [{count: 2}]
    position: [1.3, -0.8]
    shape: {type: line, from: [-0.2, 0.2], to: [0.2, -0.2], order: sequence, steps: 2}
    size: 0.8
    sprite: disc
    color: orange
    opacity: 0.6
    blend: {source: one_minus_dst_color, destination: one_minus_src_alpha, destination_alpha: zero}
test: {frames: [29]}
