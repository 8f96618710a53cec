# Cells by life, blended, by rate, and at random.
size: [96, 96]
frames: 30
emitters:
  - &row
    rate: 6
    position: [-1.7, 1.4]
    velocity: [3.6, 0]
    size: 0.55
    sprite: {texture: clock.png, flipbook: {grid: [3, 2]}}
  - <<: *row
    position: [-1.7, 0.45]
    sprite: {texture: clock.png, flipbook: {grid: [3, 2], blend: true}}
  - <<: *row
    position: [-1.7, -0.45]
    sprite: {texture: clock.png, flipbook: {grid: [3, 2], rate: 13, count: 4}}
  - <<: *row
    position: [-1.7, -1.4]
    sprite: {texture: clock.png, flipbook: {grid: [3, 2], by: random}}
test: {frames: [29]}
