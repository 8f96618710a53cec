# Even smoke that fills its box, seen between two steps. A row of squares leads through it, to show how they are veiled.
size: [96, 48]
frames: 2
step_rate: 20
camera: {height: 2.4, pitch: 10}
light: {ambient: "#c0c0c0"}
gas: {center: [0, 0, 0], size: [4, 2, 2], cells: 16, fade: 0, detail: 0, smoke: {color: blue, density: 1.2}}
emitters:
  - {bursts: [{count: 1}], size: 9, feeds: {smoke: 1, noise: 0}}
  - &row
    name: laid-over
    bursts: [{count: 9}]
    position: [0, 0.4, 0]
    shape: {type: line, from: [-1.7, 0, -1.2], to: [1.7, 0, 1.3], order: sequence, steps: 9}
    size: 0.36
    sprite: square
    color: yellow
  - {<<: *row, name: straight, position: [0, -0.4, 0], color: red, blend: {source: src_alpha, destination: one}}
test: {frames: [1]}
