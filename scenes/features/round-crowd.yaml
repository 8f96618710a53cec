# A crowd of round sprites, which are drawn as points.
size: [160, 96]
frames: 1
emitters:
  - name: large
    position: [-1.6, 0]
    bursts: [{count: 700}]
    shape: {type: ring, radius: 1.1}
    planar: true
    size: {min: 0.7, max: 1.4}
    color: {palette: [orange, cyan]}
    opacity: 0.05
  - name: small
    position: [1.7, 0]
    bursts: [{count: 1100}]
    shape: {type: disc, radius: 1.4}
    planar: true
    size: {min: 0.1, max: 0.25}
    color: {palette: [orange, cyan, white]}
