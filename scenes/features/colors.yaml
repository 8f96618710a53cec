# Random colours from a range, a variance and a palette; a tween to another; and flicker.
size: [96, 96]
frames: 30
emitters:
  - &row
    rate: 14
    position: [-1.8, 1.4]
    velocity: [3.6, 0]
    size: 0.25
    sprite: disc
    color: {min: red, max: yellow}
  - <<: *row
    position: [-1.8, 0.7]
    color: {mean: grey, variance: [0.5, 0.5, 0.5]}
  - <<: *row
    position: [-1.8, 0]
    color: {palette: [cyan, magenta, white]}
  - <<: *row
    position: [-1.8, -0.7]
    color: orange
    tween: {color: "#0080ff40"}
  - <<: *row
    position: [-1.8, -1.4]
    color: white
    flicker: 0.9
test: {frames: [29]}
