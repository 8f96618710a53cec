# Neighbours pushing each other into an even crowd.
size: [96, 96]
frames: 30
emitters:
  - bursts: [{count: 150}]
    life: 2
    planar: true
    shape: {type: disc, radius: 0.4}
    size: 0.16
    sprite: disc
    forces:
      - {type: separation, radius: 0.28, strength: 60}
      - {type: drag, coefficient: 7}
test: {frames: [29]}
