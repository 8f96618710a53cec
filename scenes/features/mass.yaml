# Heavier particles go farther against drag, and quadratic drag bites hardest at speed.
size: [96, 96]
frames: 30
emitters:
  - bursts: [{count: 60}]
    position: [-1.8, 0.9]
    shape: {type: line, from: [0, -0.6], to: [0, 0.6]}
    velocity: [5, 0]
    mass: {min: 0.3, max: 2}
    forces: [{type: drag, coefficient: 2}]
    size: 0.14
  - rate: 30
    position: [-1.8, -1]
    velocity: [12, 2]
    forces: [{type: drag, quadratic: 0.7}, {type: gravity, acceleration: [0, -3]}]
    size: 0.14
    color: orange
test: {frames: [29]}
