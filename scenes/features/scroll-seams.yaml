# A small picture, enlarged and scrolled, whose opposite sides are mixed across each seam.
size: [96, 64]
frames: 1
warmup: 1
emitters:
  - {bursts: [{count: 1}], life: 9, size: 5.6, height: 3.6, sprite: {texture: seams.png}, scroll: [0.3, 0.4]}
