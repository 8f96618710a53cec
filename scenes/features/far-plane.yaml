# Soft and scaled-up particles show against a far plane that is 10^8 times as distant as the near one.
size: [64, 48]
frames: 1
background: navy
camera: {type: perspective, target: [0, 0, 0], near: 0.01, far: 1000000}
emitters:
  - &glow
    bursts: [{count: 1}]
    position: [-1.1, 0, 0]
    size: 2.5
    color: orange
    soft: 0.3
    colliders: [{type: sphere, radius: 0.9, response: none, draw: solid}]
  - {<<: *glow, position: [1.1, 0, 0], color: cyan, soft: 0, resolution: 0.5}
