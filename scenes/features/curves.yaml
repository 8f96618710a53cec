# Straight and smooth curves of size; width apart from height; and speed, colour and rotation over life.
size: [96, 96]
frames: 30
emitters:
  - &row
    rate: 12
    position: [-1.8, 1.4]
    velocity: [3.6, 0]
    size: 0.28
    sprite: square
    over_life: {size: [0.1, 1, 0.1]}
  - <<: *row
    position: [-1.8, 0.5]
    over_life: {size: {keys: [0.1, 1, 0.1], smooth: true}}
  - <<: *row
    position: [-1.8, -0.4]
    height: 0.7
    over_life: {width: [1, 0.1], height: [0.1, 1], rotation: [0, 40]}
  - <<: *row
    position: [-1.8, -1.4]
    size: 0.14
    over_life: {speed: [2, 0], color: [cyan, magenta], opacity: [1, 0.4]}
test: {frames: [29]}
