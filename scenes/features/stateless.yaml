# Motion from the vertex shader, with no drag, a little and a lot.
size: [96, 96]
frames: 30
emitters:
  - &jet
    stateless: true
    rate: 40
    position: [-1.8, -1.5]
    velocity: [3.6, 8]
    size: 0.14
    forces: [{type: gravity, acceleration: [0, -11]}]
  - <<: *jet
    color: orange
    velocity: [30, 30]
    forces: [{type: gravity, acceleration: [-55, -56]}, {type: drag, coefficient: 0.24}]
  - <<: *jet
    color: cyan
    velocity: [12, 9]
    forces: [gravity, {type: drag, coefficient: 4}]
test: {frames: [29]}
