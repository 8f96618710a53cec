# Sprites with enough pixels to be drawn as cutouts: cropped to what shows, with each way of reading the picture.
size: [192, 128]
frames: 1
warmup: 0.4
light: {direction: [1, -1, -0.3], ambient: "#303030"}
camera: {type: perspective, position: [0, 0, 6]}
emitters:
  - name: cards               # a picture with colour, between two of its sizes
    bursts: [{count: 110}]
    shape: {type: box, size: [9, 6, 0.1]}
    size_unit: pixels
    size: {min: 34, max: 46}
    height: {min: 34, max: 46}
    rotation: {min: 0, max: 360}
    sprite: testcard
    lit: {relief: 1, shadow: 0}
  - name: flames              # off their middles, so the points that hold them are too
    bursts: [{count: 110}]
    position: [-2, 1, 0]
    shape: {type: box, size: [4, 3, 0]}
    size_unit: pixels
    size: 32
    rotation: {min: 0, max: 360}
    sprite: {shape: flame, flipbook: {by: random}}
    color: cyan
  - name: streaks
    bursts: [{count: 1000}]
    position: [2.5, -1.5, 1]
    direction: all
    planar: true
    speed: {min: 1, max: 12}
    primitive: streak
    stretch: 0.12
    size: 0.12
    sprite: star
    color: {palette: [white, red]}
