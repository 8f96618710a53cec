# A line of particles wound up by a vortex.
size: [96, 96]
frames: 30
emitters:
  - bursts: [{count: 400}]
    size: 0.09
    shape: {type: line, from: [-1.8, 0], to: [1.8, 0]}
    forces: [{type: vortex, speed: 3, radius: 0.5}]
test: {frames: [29]}
