# Soft particles under an orthographic camera.
size: [96, 96]
frames: 30
emitters:
  - &puff
    bursts: [{count: 1}]
    life: 2
    position: [-1, 0.2]
    size: 1.7
    sprite: disc
    colliders: [{type: plane, normal: [0, 1, 0.7], draw: solid, extent: 4, response: none}]
  - <<: *puff
    position: [1, 0.2]
    soft: 0.8
test: {frames: [29]}
