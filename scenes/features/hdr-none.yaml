# Linear light from dim to twenty times white, with the tone map `none`.
size: [96, 96]
frames: 30
hdr: {tone_map: none, exposure: 1.2}
background: "#202830"
emitters:
  - &row
    rate: 9
    position: [-1.7, 0.9]
    velocity: [3.6, 0]
    size: 0.4
    height: 1.4
    sprite: square
    color: "#ff8030"
    over_life: {intensity: [0.002, 0.1, 0.6, 3, 20]}
    blend: additive
  - <<: *row
    position: [-1.7, -0.9]
    color: "#6090ff"
    opacity: 0.6
    blend: alpha
test: {frames: [29]}
