# Sprites from a tenth of a pixel to twenty, turning: mipmaps and smooth edges keep their light.
size: [96, 96]
frames: 30
emitters:
  - &row
    rate: 12
    position: [-1.8, 1]
    velocity: [3.4, 0]
    size: 0.8
    spin: 100
    over_life: {size: [0.005, 0.05, 0.3, 1]}
    sprite: {texture: clock.png}
  - <<: *row
    position: [-1.8, -1]
    size: 0.3
    sprite: square
test: {frames: [29]}
