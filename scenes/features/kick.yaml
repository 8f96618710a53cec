# A change of velocity at half of life.
size: [96, 96]
frames: 30
emitters:
  - rate: 300
    life: 1
    size: 0.09
    planar: true
    position: [0, -1.8]
    speed: 3.6
    spread: 35
    forces: [{type: kick, at: 0.5, multiply: [-1, 1], add: [{min: 0.5, max: 1}, 0]}]
test: {frames: [29]}
