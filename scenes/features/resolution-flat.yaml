# An emitter drawn at a lower resolution, with no solids.
size: [64, 48]
frames: 1
emitters:
  - {bursts: [{count: 1}], size: 3.5, rotation: 20, sprite: testcard, resolution: 0.4}
