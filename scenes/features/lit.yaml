# Smoke that shadows itself, lit from within by a glowing particle.
size: [96, 96]
frames: 30
emitters:
  - bursts: [{count: 90}]
    life: 2
    shape: {type: sphere, radius: 1.2}
    size: 0.9
    rotation: {min: 0, max: 360}
    sprite: puff
    lit: {shadow: 1.5, relief: 1}
    sort: distance
  - bursts: [{count: 1}]
    life: 2
    position: [0.8, -0.8, 0.8]
    color: orange
    visible: false
    glow: {strength: 0.9, radius: 0.7}
test: {frames: [29]}
