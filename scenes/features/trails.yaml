# Ribbons: capped and tapering, textured, fading with a hard sprite, and lit.
size: [96, 96]
frames: 30
emitters:
  - &one
    bursts: [{count: 1}]
    life: 2
    primitive: trail
    path: {type: orbit, radius: 0.7, angle: 0, angular_speed: 290}
    size: 0.4
    position: [-1, 1]
    trail: {duration: 1, points: 24}
  - <<: *one
    position: [1, 1]
    trail: {duration: 0.7, width: 1}
    sprite: {texture: arrow.png}
  - <<: *one
    position: [-1, -1]
    sprite: square
    trail: {duration: 0.9, points: 6, width: 0.6, opacity: [1, 0], color: [cyan, blue]}
  - <<: *one
    position: [1, -1]
    sprite: square
    lit: {relief: 0.9}
test: {frames: [29]}
