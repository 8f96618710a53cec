# Smoke that shadows itself, lit from within by a glowing particle.
size: [96, 96]
frames: 30
light: {direction: [1, -1, -0.2], ambient: "#181818"}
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
  - bursts: [{count: 1}]
    life: 2
    position: [-1.5, 1.5]
    size: 0.8
    sprite: square
    color: grey
    lit: {shadow: 0, relief: 1}
test: {frames: [29]}
