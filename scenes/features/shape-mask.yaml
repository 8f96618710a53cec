# Births as dense as an image is bright.
size: [96, 96]
frames: 30
emitters:
  - bursts: [{count: 2000}]
    shape: {type: mask, image: letter.png, size: 3.5}
    size: 0.08
test: {frames: [29]}
