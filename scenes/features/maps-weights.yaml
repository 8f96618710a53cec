# What each blend counts for in a map, over a far sheet: alpha, or the brightest channel of added light. Below, sprites
# that are too faint to count in full.
size: [96, 48]
frames: 1
camera: {height: 4}
x-one: &one {bursts: [{count: 1}], life: 2, speed: 0, size: 1.2, sprite: disc}
x-light: &light {<<: *one, blend: additive}
x-faint: &faint {<<: *one, sprite: square, size: 1}
emitters:
  - {<<: *one, position: [0, 1, -6], size: 8, height: 2, sprite: square}
  - {<<: *one, position: [-3.3, 1, 6], color: [0.2, 0.1, 0.1], opacity: 0.5}
  - {<<: *light, position: [-2, 1, 6], color: [0.6, 0.1, 0.2]}
  - {<<: *light, position: [-0.7, 1, 6], color: [0.1, 0.5, 0.2], opacity: 0.7}
  - {<<: *light, position: [0.7, 1, 6], color: [0.2, 0.1, 0.7]}
  - {<<: *light, position: [2, 1, 6], intensity: 3}
  - {<<: *one, position: [3.3, 1, 6], color: [0.8, 0.2, 0.2], opacity: 0.5,
     blend: {source: src_alpha, destination: one, premultiply_color: false}}
  - {<<: *faint, position: [-3, -1, 6], opacity: 0.0015}
  - {<<: *faint, position: [-1, -1, 6], opacity: 0.005}
  - {<<: *faint, position: [1, -1, 6], opacity: 0.011}
  - {<<: *faint, position: [3, -1, 6], opacity: 0.03}
test: {frames: [0], maps: [normal, depth]}
