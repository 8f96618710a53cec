# A stateless point-sprite shader pair with names of its own.
size: [320, 256]
camera: {type: perspective, position: [0, 0, 5], target: [0, 0, 0]}
frames: 30
warmup: 1
emitters:
  - name: embers
    stateless: true
    rate: 60
    life: {min: 1, max: 1.5}
    position: [0, -1.5]
    speed: {min: 4, max: 5.5}
    spread: 22
    forces:
      - {type: gravity, acceleration: [0, -5]}
    primitive: point
    shader:
      vertex: embers.vert
      fragment: embers.frag
      attributes: {aOrigin: spawn_position, aLaunch: spawn_velocity, aClock: [age, life]}
      uniforms: {uMVP: view_projection, uPull: gravity, uScreen: viewport, uHot: "#ffd070", uCold: "#ff3010"}
test: {frames: [0, 29]}
