# Large soft particles that drift through mountains with no hard line.
warmup: 30
step_rate: 10                 # slow, steady motion needs few steps
background: "#86aedb"
supersample: 2
camera: {type: perspective, position: [0, 8.5, 19], target: [0, 4.4, 0], fov: 40}
light: {direction: [2, -1.1, -0.4], color: "#fff0d8", intensity: 0.5, ambient: "#7d8aa5"}
emitters:
  - name: banks               # unseen: each is the middle of one cloud
    visible: false
    rate: 1.5
    life: 1
    position: [-7, 4.1, -3]
    shape: {type: box, size: [26, 0.7, 24], order: sequence, steps: 7}
    colliders:
      - {type: height_field, center: [0, -2.5, -5], size: [40, 11.5, 36], noise: {scale: 8, octaves: 6, seed: 4},
         response: none, draw: solid, color: "#66735f"}
    sub_emitters:
      - {emitter: puffs, when: birth, count: 15}

  - name: puffs
    life: 28
    shape: {scatter: [1.2, 0.3, 0.9]}
    velocity: [0.55, 0, 0]
    size: {min: 2, max: 3.8}
    rotation: {min: 0, max: 360}
    spin: {min: -4, max: 4}
    sprite: puff
    opacity: 0.7
    over_life: {opacity: [[0, 0], [0.15, 1], [0.85, 1], [1, 0]]}
    soft: 1.8                 # fades over this depth in front of the ground
    lit: {shadow: 0.6, relief: 0.45}
    sort: distance
    resolution: 0.5           # only the ground needs the supersampling
test: {size: [160, 160], frames: [0, 59]}
