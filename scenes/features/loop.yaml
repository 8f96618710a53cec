# A loop whose particles outlive it.
size: [96, 96]
frames: 30
loop: true
emitters:
  - rate: 47
    life: 2.3
    position: {keys: [[0, [-0.5, -1.7]], [0.5, [0.5, -1.7]], [1, [-0.5, -1.7]]], smooth: true}
    speed: 1.4
    size: 0.2
    forces: [{type: curl, strength: 0.4}]
test: {frames: [0, 29]}
