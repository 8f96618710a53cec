# Materials on particles that have a colour, on pictures that are not square, and in front of other things.
size: [128, 96]
frames: 30
camera: {height: 3}
x-one: &one {bursts: [{count: 1}], life: 2, size: 0.9}
x-tinted: &tinted {<<: *one, color: "#ffc040", opacity: 0.8}
emitters:
  - {<<: *tinted, position: [-1.5, 1], sprite: {texture: backdrop.png, tiles: [1.5, 2.5]}, scroll: [0.3, 0.1]}
  - {<<: *tinted, position: [-0.5, 1], sprite: {texture: backdrop.png, filter: nearest}, scroll: [0.3, 0.4]}
  - {<<: *tinted, position: [0.5, 1], sprite: {shape: disc, texture: testcard}}
  - {<<: *tinted, position: [1.5, 1], sprite: {shape: star, background: "#4080ff"}}
  - {<<: *one, position: [-1, 0], size: 1.9, height: 0.9, sprite: testcard}
  - {<<: *one, position: [-1, 0], color: red, distort: 0.2}
  - {<<: *one, position: [0.5, 0, 0.5], primitive: mesh, mesh: cube, dissolve: {noise: 2, amount: 0.5}}
  - {<<: *one, position: [0.5, 0, -0.5], primitive: mesh, color: lime}
  - {<<: *one, position: [1.5, 0], sprite: square, dissolve: {sweep: [1, 0], amount: 1}}
  - {<<: *one, position: [0, -1], size: 3.8, height: 0.9, sprite: {shape: disc, falloff: [0, 1]},
     ramp: [[0.3, navy], [0.31, red], [0.7, red], [0.71, yellow], [0.9, yellow], [0.91, white]]}
test: {frames: [29]}
