# A stream with curl noise, parting round a sphere.
size: [96, 96]
frames: 30
emitters:
  - rate: 2500
    life: 1.2
    planar: true
    size: 0.06
    position: [0, -1.9]
    shape: {type: line, from: [-0.8, 0], to: [0.8, 0], order: sequence, steps: 8}
    forces: [{type: curl, velocity: [0, 3.6], strength: 0.9, scale: 0.7}]
    colliders: [{type: sphere, radius: 0.5, center: [0, -0.3]}]
test: {frames: [29]}
