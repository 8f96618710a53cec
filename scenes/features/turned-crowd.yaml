# A crowd of small turned sprites in perspective, which are drawn as points.
size: [96, 64]
frames: 1
camera: {type: perspective, position: [0, 0, 6]}
emitters:
  - name: chips
    bursts: [{count: 3500}]
    shape: {type: box, size: [12, 7, 2]}
    size_unit: pixels
    size: 4
    height: 2
    rotation: {min: 10, max: 60}
    sprite: square
    color: {palette: [orange, cyan, white]}
    opacity: 0.25
