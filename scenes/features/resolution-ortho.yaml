# An emitter drawn at a lower resolution, between solids, under an orthographic camera.
size: [64, 48]
frames: 1
emitters:
  - bursts: [{count: 1}]
    size: 3.8
    sprite: testcard
    resolution: 0.25
    colliders:
      - {type: sphere, center: [0.5, 0, 0.1], radius: 0.9, draw: solid, color: "#202020"}
      - {type: sphere, center: [-0.8, 0.3, -0.7], radius: 1, draw: solid, color: white}
