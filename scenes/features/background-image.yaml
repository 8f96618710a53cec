# An image behind the particles.
size: [96, 96]
frames: 30
background_image: backdrop.png
emitters:
  - bursts: [{count: 20}]
    life: 2
    shape: {type: rectangle, size: 3}
    size: 0.8
    sprite: star
    blend: additive
test: {frames: [29]}
