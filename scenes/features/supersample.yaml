# Hard-edged quads, smoothed by supersampling.
size: [96, 96]
frames: 30
supersample: 3
emitters:
  - bursts: [{count: 12}]
    life: 2
    shape: {type: rectangle, size: 3}
    size: 0.7
    rotation: {min: 0, max: 90}
    sprite: square
    antialias: false
    color: {min: orange, max: cyan}
test: {frames: [29]}
