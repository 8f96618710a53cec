# A crowd of sprites under two pixels across, which are drawn as points with no texture.
size: [96, 64]
frames: 1
emitters:
  - name: dust
    bursts: [{count: 1500}]
    shape: {type: disc, radius: 1.9}
    planar: true
    size_unit: pixels
    size: {min: 0.5, max: 2}
    sprite: disc
    color: {palette: [orange, cyan, white]}
    opacity: 0.8
