# A texture filtered, sharp, and with hard edges; and a raw file.
size: [96, 96]
frames: 30
emitters:
  - &one
    bursts: [{count: 1}]
    life: 2
    size: 1.4
    rotation: 20
    position: [-1, 1]
    sprite: {texture: arrow.png}
  - <<: *one
    position: [1, 1]
    sprite: {texture: arrow.png, filter: nearest}
    rotation: 0
    size: 1.33333
  - <<: *one
    position: [-1, -1]
    rotation: 0
    antialias: false
  - <<: *one
    position: [1, -1]
    sprite: {texture: bubble.raw, raw_size: [16, 16]}
test: {frames: [29]}
