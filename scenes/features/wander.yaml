# Each particle pushed its own changing way.
size: [96, 96]
frames: 30
emitters:
  - bursts: [{count: 7}]
    life: 2
    planar: true
    position: [0, -1.8]
    speed: 3
    forces: [{type: wander, strength: 16, frequency: 1.2}]
    primitive: trail
    trail: {points: 60, width: 1}
    color: {min: cyan, max: orange}
test: {frames: [29]}
