# A stream bent by an attractor, and parted by one that repels within its reach.
size: [96, 96]
frames: 30
emitters:
  - rate: 300
    life: 1
    size: 0.09
    planar: true
    position: [-1.9, 0.8]
    shape: {type: line, from: [0, -0.3], to: [0, 0.3]}
    velocity: [4, 0]
    forces:
      - {type: attractor, center: [0, -1], strength: 9, falloff: 1.5}
      - {type: attractor, center: [-0.5, 0.7], strength: -90, falloff: 0, reach: 0.5}
test: {frames: [29]}
