# Two emitters sorted together, far to near.
size: [96, 96]
frames: 30
camera: {type: perspective, position: [2, 2.5, 4.5], target: [0, 0, 0]}
sort: distance
emitters:
  - &ring
    bursts: [{count: 9}]
    life: 2
    shape: {type: ring, radius: 1.2, order: sequence, steps: 9}
    size: 0.9
    sprite: disc
    color: {min: orange, max: red}
  - <<: *ring
    shape: {type: ring, radius: 1.2, arc_start: 20, order: sequence, steps: 9}
    color: {min: cyan, max: blue}
test: {frames: [29]}
