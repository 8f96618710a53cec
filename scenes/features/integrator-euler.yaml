# An orbit at a coarse step with the euler integrator.
size: [96, 96]
frames: 30
integrator: euler
step_rate: 20
camera: {height: 7}
emitters:
  - bursts: [{count: 1}]
    life: 2
    position: [1, 0]
    velocity: [0, 7]
    forces: [{type: attractor, center: [0, 0], strength: 49, falloff: -1}]
    primitive: trail
    trail: {duration: 1, points: 60, width: 1}
    size: 0.12
test: {frames: [29]}
