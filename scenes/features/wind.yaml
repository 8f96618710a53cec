# Gusty wind that carries particles outright, and wind that acts through air friction.
size: [96, 96]
frames: 30
emitters:
  - rate: 300
    life: 1
    size: 0.09
    planar: true
    position: [-1.6, -1.8]
    speed: 3.5
    spread: 3
    forces: [{type: wind, velocity: [1, 0], gust: 2.5, frequency: 1.5}]
  - rate: 300
    life: 1
    size: 0.09
    planar: true
    position: [0, -1.8]
    speed: 7
    spread: 3
    color: orange
    forces: [{type: wind, velocity: [3, 0], coefficient: 2}]
test: {frames: [29]}
